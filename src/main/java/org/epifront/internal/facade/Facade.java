package org.epifront.internal.facade;

/**
 * A public value that wraps internal content. Other packages reach the content through {@link
 * Facades}, so that it never becomes part of the public API.
 */
public abstract class Facade<T> extends Shown {
  protected final T content;

  protected Facade(T content) {
    this.content = content;
  }
}
