package org.epifront.data;

import org.epifront.internal.facade.Facade;
import org.epifront.internal.facade.Page;
import org.epifront.internal.geo.ShapeSet;

/** Polygons, lines and points, each with its properties. */
public final class Shapes extends Facade<ShapeSet> {
  Shapes(ShapeSet shapes) {
    super(shapes);
  }

  /** The number of features. */
  public int size() {
    return content.features().size();
  }

  /** The area that the polygons cover, in km², without their holes. An overlap counts once. */
  public double area() {
    return content.squareKilometres();
  }

  /** The length of the lines, in km. The outlines of polygons do not count. */
  public double length() {
    return content.kilometres();
  }

  @Override
  protected Page page() {
    return Page.of(new Page.Text(size() + " shapes"));
  }
}
