package org.epifront.internal.support;

/**
 * A public value that wraps internal content. Other packages reach the content through {@link
 * Facades}, so that it never becomes part of the public API.
 */
public abstract class Facade<T> extends Shown {
  static {
    // A study's measures, on its threads or on Spark's, may be the first to make a table.
    ColumnTypes.load();
  }

  protected final T content;

  protected Facade(T content) {
    this.content = content;
  }
}
