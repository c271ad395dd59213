package org.epifront.notebook;

import org.epifront.internal.support.Page;
import org.epifront.internal.support.Shown;

/** A value with any page. */
final class Sample extends Shown {
  private final Page page;

  Sample(Page.Block... blocks) {
    page = Page.of(blocks);
  }

  @Override
  protected Page page() {
    return page;
  }

  @Override
  public String toString() {
    return "a sample";
  }
}
