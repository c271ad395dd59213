package org.epifront.internal.geo.layer;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.epifront.internal.geo.shapes.CellGrid;
import org.epifront.internal.geo.shapes.Geometries;
import org.epifront.internal.geo.shapes.Projection;
import org.epifront.internal.support.Progress;
import org.epifront.internal.support.Words;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.operation.distance.IndexedFacetDistance;

/**
 * The density of counts at points that have a size. Each is a Gaussian, cut to the habitat and
 * scaled to keep its count.
 */
public final class Towns {
  /**
   * A Gaussian ends this many standard deviations out, which leaves out 4e-6 of it. A longer tail
   * would make a rate such as S I / N too stiff to integrate, once the infectious wander there.
   */
  private static final double REACH = 5;

  private static final double FAINTEST = Math.exp(-REACH * REACH / 2);

  /** In cells, as for a seed. A narrower Gaussian would move to the centre of its cell. */
  public static final double NARROWEST = 0.5;

  /** A simplified coast may miss a port by this share of the square root of the land's area. */
  private static final double COAST_ERROR = 0.01;

  /**
   * Where towns may lie, in km.
   *
   * @param land with {@code unmasked}, decides which towns count, so that the grid has no say
   * @param shares the part of each cell that holds people
   */
  public record Ground(
      Geometry land,
      Predicate<Coordinate> unmasked,
      CellGrid cells,
      double[] shares,
      boolean wrapped) {
    /** Whole cells, wherever there is some land. */
    public static Ground of(Geometry land, CellGrid cells) {
      double[] shares = Arrays.stream(cells.coverage(land)).map(Math::signum).toArray();
      return new Ground(land, point -> true, cells, shares, false);
    }
  }

  /** A Gaussian along one axis, at the centres of the cells from {@code first} on. */
  private record Bell(int first, double[] heights) {
    /** The centre and the width are in cells, from the edge of the grid. */
    static Bell of(double centre, double width, int count, boolean wrapped) {
      // Round a torus, one as wide as two turns is flat to round-off.
      double sd = Math.min(Math.max(width, NARROWEST), wrapped ? 2.0 * count : 1e150);
      double from = Math.floor(centre - REACH * sd);
      double to = Math.floor(centre + REACH * sd);
      boolean folds = wrapped && (from < 0 || to >= count);
      int first = (int) (folds ? from : Math.max(0, from));
      int last = (int) (folds ? to : Math.min(count - 1, to));
      double[] heights = new double[folds ? count : last - first + 1];
      for (int cell = first; cell <= last; cell++) {
        double z = (cell + 0.5 - centre) / sd;
        heights[folds ? Math.floorMod(cell, count) : cell - first] += Math.exp(-z * z / 2);
      }
      return new Bell(folds ? 0 : first, heights);
    }
  }

  private Towns() {}

  /** The density on each cell; {@code what} names the layer in messages. */
  public static double[] density(
      LayerData layer, Ground ground, Projection projection, String what) {
    LayerSource.Shaped source = ((LayerSource.Shaped) layer.source()).suiting(projection, what);
    var locator = new IndexedPointInAreaLocator(ground.land());
    var coast = new IndexedFacetDistance(ground.land());
    double slack = COAST_ERROR * Math.sqrt(ground.land().getArea());
    double[] density = new double[ground.cells().size()];
    boolean reached = false;
    for (int k = 0; k < source.values().length; k++) {
      Progress.checkStop();
      List<Point> points = Geometries.points(source.geometry(k));
      double count = layer.filled(k);
      double spread = source.spreads()[k];
      for (Point point : points) {
        double[] xy = projection.project(point.getX(), point.getY());
        Coordinate given = new Coordinate(xy[0], xy[1]);
        Coordinate at =
            locator.locate(given) == Location.EXTERIOR
                ? coast.nearestPoints(Geometries.point(xy[0], xy[1]))[0]
                : given;
        if (at.distance(given) > Math.max(spread, slack) || !ground.unmasked().test(at)) {
          continue;
        }
        if (Double.isNaN(count)) {
          throw LayerData.noValue(what, "for " + Words.quote(source.nameOf(k)));
        }
        add(density, ground, at.x, at.y, spread, count / points.size());
        reached = true;
      }
    }
    layer.requireReached(reached, what);
    Arrays.setAll(density, cell -> ground.shares()[cell] > 0 ? density[cell] : 0);
    return density;
  }

  /**
   * The standard deviation that a grid must resolve: the highest peak over the steepest slope, so
   * that hamlets count for little. NaN if nobody lives anywhere.
   */
  static double typicalSpread(LayerData layer, double[] spreads) {
    double peak = 0;
    double slope = 0;
    for (int k = 0; k < spreads.length; k++) {
      double height = Math.abs(layer.filled(k)) / (spreads[k] * spreads[k]);
      if (height > 0) {
        peak = Math.max(peak, height);
        slope = Math.max(slope, height / spreads[k]);
      }
    }
    return peak / slope;
  }

  private static void add(
      double[] density, Ground ground, double x, double y, double spread, double count) {
    CellGrid cells = ground.cells();
    double hx = cells.hx();
    double hy = cells.hy();
    Bell across = Bell.of((x - cells.x0()) / hx, spread / hx, cells.nx(), ground.wrapped());
    Bell up = Bell.of((y - cells.y0()) / hy, spread / hy, cells.ny(), ground.wrapped());
    double[] shares = ground.shares();
    double held = 0;
    for (int j = 0; j < up.heights().length; j++) {
      int start = (up.first() + j) * cells.nx() + across.first();
      for (int i = 0; i < across.heights().length; i++) {
        held += height(across, up, i, j) * shares[start + i];
      }
    }
    if (held == 0) {
      // The town is on an island too small for a cell.
      int cell = cells.nearest(cells.indexOf(x, y), other -> shares[other] > 0, Integer.MAX_VALUE);
      add(density, ground, cells.centreX(cell), cells.centreY(cell), spread, count);
      return;
    }
    double scale = count / (held * hx * hy);
    for (int j = 0; j < up.heights().length; j++) {
      int start = (up.first() + j) * cells.nx() + across.first();
      for (int i = 0; i < across.heights().length; i++) {
        density[start + i] += scale * height(across, up, i, j);
      }
    }
  }

  private static double height(Bell across, Bell up, int i, int j) {
    double height = across.heights()[i] * up.heights()[j];
    return height < FAINTEST ? 0 : height;
  }
}
