package org.epifront.internal.geo.layer;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.epifront.internal.geo.crs.Crs;
import org.epifront.internal.geo.raster.Window;
import org.epifront.internal.geo.shapes.CellGrid;
import org.epifront.internal.geo.shapes.LonLat;
import org.epifront.internal.geo.shapes.Projection;
import org.locationtech.jts.geom.Envelope;

/** Where a grid's cells lie in a habitat's km, whichever systems the two are in. */
public final class GridPlacement {
  private static final int SAMPLES = 64;

  /** Farther than this from a habitat's centre, in km, the projection tears cells apart. */
  private static final double NEAR_ANTIPODE = 12_500;

  /** A corner that is interpolated strays by less than this share of a cell. */
  private static final double TOLERANCE = 1e-3;

  private static final int LONGEST_SPAN = 64;

  private final LayerSource.Gridded grid;
  private final CellGrid cells;
  private final Projection projection;
  private final boolean converts;

  /** Refuses a grid that has no place in the projection; {@code what} names it in messages. */
  public GridPlacement(LayerSource.Gridded grid, Projection projection, String what) {
    this.grid = grid;
    this.projection = projection;
    cells = grid.cells();
    converts = projection.mustConvert(grid.isGeographic(), grid.crs(), what);
  }

  /** The cells that may reach into a box of km: two windows if it spans the grid's seam. */
  public List<Window> windows(Envelope box) {
    Envelope own = converts ? converted(box) : box;
    List<Window> windows = new ArrayList<>();
    double period = converts ? grid.period() : 0;
    int turns = period > 0 ? 2 : 0;
    int south = index((own.getMinY() - cells.y0()) / cells.hy() - 1, cells.ny());
    int north = index((own.getMaxY() - cells.y0()) / cells.hy() + 2, cells.ny());
    int east = 0;
    for (int turn = -turns; turn <= turns && !own.isNull(); turn++) {
      double origin = cells.x0() - turn * period;
      int west = Math.max(east, index((own.getMinX() - origin) / cells.hx() - 1, cells.nx()));
      east = Math.max(west, index((own.getMaxX() - origin) / cells.hx() + 2, cells.nx()));
      if (east > west && north > south) {
        windows.add(new Window(west, south, east - west, north - south));
      }
    }
    return windows;
  }

  /** The longer side of a cell, roughly, in km; 0 if its edges stay straight. */
  double curvedSide() {
    Crs crs = grid.crs();
    return converts ? Math.max(cells.hx(), cells.hy()) * (crs == null ? 112 : crs.kilometres()) : 0;
  }

  /** Takes columns and rows, which may be fractions, to km, in place. NaN is out of reach. */
  double[] place(double[] points) {
    for (int k = 0; k < points.length; k += 2) {
      points[k] = cells.x0() + points[k] * cells.hx();
      points[k + 1] = cells.y0() + points[k + 1] * cells.hy();
    }
    if (converts) {
      projection.fromDegrees(grid.toDegrees(points));
    }
    for (int k = 0; projection.isGeographic() && grid.crs() != null && k < points.length; k += 2) {
      if (points[k] * points[k] + points[k + 1] * points[k + 1] > NEAR_ANTIPODE * NEAR_ANTIPODE) {
        points[k] = Double.NaN;
      }
    }
    return points;
  }

  /**
   * The corners along the south of one of a window's rows; if not exact, as gdalwarp finds them.
   */
  double[] corners(Window window, int row, boolean exact) {
    double[] corners = new double[2 * window.width() + 2];
    setCorner(corners, window, row, 0);
    int span = exact ? 1 : LONGEST_SPAN;
    for (int from = 0; from < window.width(); from += span) {
      int to = Math.min(window.width(), from + span);
      setCorner(corners, window, row, to);
      fill(corners, window, row, from, to);
    }
    return corners;
  }

  private void setCorner(double[] corners, Window window, int row, int i) {
    System.arraycopy(place(new double[] {window.column() + i, row}), 0, corners, 2 * i, 2);
  }

  /** Halves a span until its middle lies on the straight line between its ends. */
  private void fill(double[] corners, Window window, int row, int from, int to) {
    if (to - from < 2) {
      return;
    }
    int middle = (from + to) / 2;
    setCorner(corners, window, row, middle);
    double x = corners[2 * from];
    double y = corners[2 * from + 1];
    double east = (corners[2 * to] - x) / (to - from);
    double north = (corners[2 * to + 1] - y) / (to - from);
    double stray =
        Math.hypot(
            x + (middle - from) * east - corners[2 * middle],
            y + (middle - from) * north - corners[2 * middle + 1]);
    if (stray <= TOLERANCE * Math.hypot(east, north)) {
      for (int i = from + 1; i < to; i++) {
        corners[2 * i] = x + (i - from) * east;
        corners[2 * i + 1] = y + (i - from) * north;
      }
    } else {
      fill(corners, window, row, from, middle);
      fill(corners, window, row, middle, to);
    }
  }

  /** The box in the grid's own coordinates, with x running on across its seam. */
  private Envelope converted(Envelope box) {
    DoubleStream.Builder degrees = DoubleStream.builder();
    DoubleStream.of(projection.toDegrees(lattice(box))).forEach(degrees);
    for (double pole : new double[] {-90, 90}) {
      double[] at = projection.fromDegrees(new double[] {0, pole});
      for (int east = -180; box.contains(at[0], at[1]) && east < 180; east += 5) {
        // Mercator's poles are infinitely far.
        degrees.add(east).add(pole * (1 - 1e-7));
      }
    }
    double[] points = grid.fromDegrees(degrees.build().toArray());
    double centre =
        grid.fromDegrees(projection.toDegrees(new double[] {box.centre().x, box.centre().y}))[0];
    Envelope own = new Envelope();
    for (int k = 0; k < points.length; k += 2) {
      double x = Double.isNaN(centre) ? points[k] : grid.turnedNear(points[k], centre);
      if (!Double.isNaN(x + points[k + 1])) {
        own.expandToInclude(x, points[k + 1]);
      }
    }
    own.expandBy(own.getWidth() / SAMPLES, own.getHeight() / SAMPLES);
    return own;
  }

  /** The box of degrees around a grid whose place is known. */
  public static Envelope degrees(LayerSource.Gridded grid) {
    Envelope own = grid.cells().bounds();
    if (grid.crs() == null) {
      return own;
    }
    double[] points = grid.toDegrees(lattice(own));
    double centre = grid.toDegrees(new double[] {own.centre().x, own.centre().y})[0];
    Envelope box = new Envelope();
    for (int k = 0; k < points.length; k += 2) {
      if (!Double.isNaN(points[k])) {
        box.expandToInclude(
            points[k] + (Double.isNaN(centre) ? 0 : LonLat.turnsTowards(points[k], centre)),
            points[k + 1]);
      }
    }
    return box;
  }

  /** Points all over a box, with x and y interleaved. */
  public static double[] lattice(Envelope box) {
    DoubleStream.Builder points = DoubleStream.builder();
    for (int i = 0; i <= SAMPLES; i++) {
      for (int j = 0; j <= SAMPLES; j++) {
        points
            .add(box.getMinX() + box.getWidth() * i / SAMPLES)
            .add(box.getMinY() + box.getHeight() * j / SAMPLES);
      }
    }
    return points.build().toArray();
  }

  private static int index(double position, int count) {
    return (int) Math.max(0, Math.min(count, position));
  }
}
