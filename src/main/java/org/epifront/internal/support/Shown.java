package org.epifront.internal.support;

/** A value that shows itself when it ends a notebook cell. */
public abstract class Shown {
  protected Shown() {}

  /** Builds the rich form; {@code toString()} is the plain one, and serves by default. */
  protected Page page() {
    return Page.of(new Page.Text(toString()));
  }
}
