package org.epifront.internal.layer;

import java.util.List;
import org.epifront.internal.geo.Cells;
import org.epifront.internal.geo.Globe;
import org.epifront.internal.geo.ShapeSet;

/** Where a layer's values belong. NaN is a missing value. */
public sealed interface Source {
  double[] values();

  /** A value for each name. */
  record Named(List<String> names, double[] values) implements Source {}

  /** A value for each feature, and a name for each or for none. */
  record Shaped(ShapeSet shapes, List<String> names, double[] values) implements Source {}

  /** A value for each cell of a grid in degrees or in km. */
  record Gridded(Cells cells, boolean isGeographic, double[] values) implements Source {
    /** The area in km² of a cell centred at this y. */
    public double cellArea(double y) {
      return isGeographic
          ? Globe.boxArea(cells.hx(), y - cells.hy() / 2, y + cells.hy() / 2)
          : cells.hx() * cells.hy();
    }
  }
}
