package org.epifront.internal.geo.layer;

import java.util.List;
import java.util.Objects;
import org.epifront.internal.geo.crs.Crs;
import org.epifront.internal.geo.raster.Raster;
import org.epifront.internal.geo.shapes.CellGrid;
import org.epifront.internal.geo.shapes.Geometries;
import org.epifront.internal.geo.shapes.LonLat;
import org.epifront.internal.geo.shapes.Projection;
import org.epifront.internal.geo.shapes.ShapeSet;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** Where a layer's values belong. NaN is a missing value. */
public sealed interface LayerSource {
  double[] values();

  /** The sum of the values that are given. */
  default double sum() {
    return Raster.sumOf(values());
  }

  /** The names of the places; none for a grid or for bare points. */
  default List<String> names() {
    return List.of();
  }

  /** The area in km² that a value is for; 0 for a name or a point. */
  default double area(int index) {
    return 0;
  }

  /** Whether the values lie on the globe. */
  default boolean isGeographic() {
    return false;
  }

  /** The system of their coordinates, if it is known and is not degrees on WGS 84. */
  default @Nullable Crs crs() {
    return null;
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

    /** The same values on shapes in what a projection takes. */
    public Shaped suiting(Projection projection, String what) {
      return new Shaped(shapes.suiting(projection, what), names, values, spreads);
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

    @Override
    public boolean isGeographic() {
      return shapes.isGeographic();
    }

    @Override
    public @Nullable Crs crs() {
      return shapes.plane();
    }

    public Geometry geometry(int index) {
      return shapes.features().get(index).geometry();
    }

    String nameOf(int index) {
      return names.isEmpty() ? "row " + (index + 1) : names.get(index);
    }
  }

  /**
   * A value for each cell of a grid.
   *
   * @param isGeographic whether it lies on the globe, or else in a plane, in km
   * @param crs the system of the cells; null for degrees on WGS 84, and for an unknown plane
   */
  record Gridded(CellGrid cells, boolean isGeographic, @Nullable Crs crs, Raster raster)
      implements LayerSource {
    public Gridded(CellGrid cells, boolean isGeographic, double[] values) {
      this(cells, isGeographic, null, Raster.of(cells.nx(), cells.ny(), values));
    }

    /** Only for a raster that is in memory. */
    @Override
    public double[] values() {
      return raster.read(raster.all());
    }

    @Override
    public double sum() {
      return raster.sum();
    }

    /** Changes interleaved pairs in place. */
    public double[] toDegrees(double[] points) {
      return crs == null ? points : crs.toDegrees(points);
    }

    /** Changes interleaved pairs in place, to the turn of the globe that the grid is on. */
    public double[] fromDegrees(double[] points) {
      double[] own = crs == null ? points : crs.fromDegrees(points);
      double middle = cells.x0() + cells.nx() * cells.hx() / 2;
      for (int k = 0; k < own.length; k += 2) {
        own[k] = turnedNear(own[k], middle);
      }
      return own;
    }

    /** Moves an x by whole turns of the globe, to within half a turn of another. */
    double turnedNear(double x, double other) {
      double period = period();
      return period > 0 ? x + period * Math.rint((other - x) / period) : x;
    }

    /** The change in x that goes once round the globe, or 0 if there is none. */
    double period() {
      return crs != null ? crs.period() : isGeographic ? 360 : 0;
    }

    /** The area in km² of a cell centred at a point; on the ground, if the grid is on the globe. */
    public double cellArea(double x, double y) {
      double east = cells.hx() / 2;
      double north = cells.hy() / 2;
      if (!isGeographic || crs == null) {
        return isGeographic
            ? LonLat.boxArea(cells.hx(), y - north, y + north)
            : cells.hx() * cells.hy();
      }
      double[] ring =
          crs.toDegrees(
              new double[] {
                x - east, y - north, x + east, y - north, x + east, y + north, x - east, y + north
              });
      return Math.abs(
          Geometries.signedArea(Projection.centredOn(ring[0], ring[1]).projectAll(ring)));
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Gridded that
          && cells.equals(that.cells)
          && isGeographic == that.isGeographic
          && (isGeographic ? Objects.equals(crs, that.crs) : Crs.mayBeSame(crs, that.crs))
          && raster.agreesWith(that.raster);
    }

    @Override
    public int hashCode() {
      return cells.hashCode();
    }
  }
}
