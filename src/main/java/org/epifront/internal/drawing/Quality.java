package org.epifront.internal.drawing;


/**
 * How finely to paint.
 *
 * @param zoom device pixels per unit of layout
 * @param levels the number of steps in a colour scale; odd, so that 0 has one of its own
 */
record Quality(double zoom, int levels) {
  static final Quality SCREEN = new Quality(1, 97);
  static final Quality PRINT = new Quality(2, 193);

  /** Fewer steps make fewer edges, and so much smaller frames. */
  static final Quality COMPACT = new Quality(1, 41);
}
