package org.epifront.internal.geo.layer;

import java.util.List;
import org.epifront.internal.geo.shapes.CellGrid;
import org.epifront.internal.geo.shapes.LonLat;
import org.epifront.internal.geo.shapes.ShapeSet;
import org.epifront.internal.support.Words;
import org.locationtech.jts.geom.Geometry;

/** Where a layer's values belong. NaN is a missing value. */
public sealed interface LayerSource {
  double[] values();

  /** The names of the places; none for a grid or for bare points. */
  default List<String> names() {
    return List.of();
  }

  /** The area in km² that a value is for; 0 for a name or a point. */
  default double area(int index) {
    return 0;
  }

  /** A value for each name. */
  record Named(List<String> names, double[] values) implements LayerSource {}

  /**
   * A value for each feature, and a name for each or for none.
   *
   * @param spreads each point's standard deviation in km; empty if the features have no such size
   */
  record Shaped(ShapeSet shapes, List<String> names, double[] values, double[] spreads)
      implements LayerSource {
    public Shaped(ShapeSet shapes, List<String> names, double[] values) {
      this(shapes, names, values, new double[0]);
    }

    /** Gives the points their sizes, or says which cannot have one. */
    public Shaped spread(double[] km) {
      double[] sizes = new double[values.length];
      for (int k = 0; k < sizes.length; k++) {
        Geometry geometry = geometry(k);
        if (geometry.isEmpty() ? values[k] > 0 : geometry.getDimension() > 0) {
          throw Words.refusal(
              "spread gives a size to points, but %s is no point. Choose the points with"
                  + " shapes.where(property, values); a polygon's count is spread by perArea().",
              Words.quote(nameOf(k)));
        }
        boolean usable = km[k] > 0 && Double.isFinite(km[k]);
        // A size worked out from the count is 0 where nobody lives.
        if (!usable && values[k] != 0) {
          throw Words.refusal(
              "The spread of %s is %s. Give every point a standard deviation above 0, in km.",
              Words.quote(nameOf(k)), Double.isNaN(km[k]) ? "missing" : Words.number(km[k]));
        }
        sizes[k] = usable ? km[k] : 0;
      }
      return new Shaped(shapes, names, values, sizes);
    }

    @Override
    public double area(int index) {
      return shapes.areaOf(geometry(index));
    }

    public Geometry geometry(int index) {
      return shapes.features().get(index).geometry();
    }

    String nameOf(int index) {
      return names.isEmpty() ? "row " + (index + 1) : names.get(index);
    }
  }

  /** A value for each cell of a grid in degrees or in km. */
  record Gridded(CellGrid cells, boolean isGeographic, double[] values) implements LayerSource {
    /** The area in km² of a cell centred at this y. */
    public double cellArea(double y) {
      return isGeographic
          ? LonLat.boxArea(cells.hx(), y - cells.hy() / 2, y + cells.hy() / 2)
          : cells.hx() * cells.hy();
    }
  }
}
