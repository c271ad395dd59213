package org.epifront.notebook;

/** Where outputs that change in place appear. */
interface Screen {
  /** Tells whether a cell is running; between cells the kernels drop whatever is sent. */
  boolean isListening();

  void show(String id, Output output);

  void replace(String id, Output output);
}
