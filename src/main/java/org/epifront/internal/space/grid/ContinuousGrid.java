package org.epifront.internal.space.grid;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.geo.layer.LayerData;
import org.epifront.internal.geo.layer.Towns;
import org.epifront.internal.geo.shapes.CellGrid;
import org.epifront.internal.geo.shapes.Geometries;
import org.epifront.internal.geo.shapes.Projection;
import org.epifront.internal.space.mesh.Footprint;
import org.epifront.internal.space.mesh.Medium;
import org.epifront.internal.space.mesh.Resolution;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** The cells of a line or a plane. A value is a density, and a formula is averaged over a cell. */
public class ContinuousGrid extends Grid {
  private final Medium medium;

  public ContinuousGrid(Medium medium, Resolution resolution) {
    this(medium, resolution, Masks.of(medium, resolution));
  }

  protected ContinuousGrid(Medium medium, Resolution resolution, @Nullable Mask mask) {
    super(
        medium.habitat(),
        resolution.axis(medium.habitat(), 0),
        resolution.axis(medium.habitat(), 1),
        resolution.highOrder(),
        mask);
    this.medium = medium;
  }

  protected Medium medium() {
    return medium;
  }

  /** Gives how much of the habitat a unit of length or area at x stands for. */
  public double girth(double x) {
    return 1;
  }

  /** Gives the ground on which towns may lie, before any mask. */
  public Geometry ground() {
    return Geometries.FACTORY.toGeometry(cells().bounds());
  }

  /** Gives the share of each cell of the box from which a layer's counts are taken. */
  public double[] coverage() {
    return Arrays.stream(shares()).map(Math::ceil).toArray();
  }

  private double[] shares() {
    double[] shares = new double[columns() * rows()];
    IntStream.range(0, size()).forEach(place -> shares[cell(place)] = share(place));
    return shares;
  }

  @Override
  public double[] sample(Expr formula) {
    return CellAverages.of(formula, medium.features(formula), this);
  }

  @Override
  public double[] placeStart(Expr formula, double[] samples) {
    return NarrowStart.placed(this, formula, medium.features(formula), samples);
  }

  @Override
  public double valueAt(double[] values, double[] point) {
    return Interpolation.at(this, values, point);
  }

  /**
   * Spreads a seed by a quadratic B-spline. Unlike linear weights it has the same variance wherever
   * the seed falls in its cell, so that the error falls steadily with the spacing and can be
   * estimated.
   */
  @Override
  public Footprint seed(double[] point) {
    Footprint linear = footprint(point);
    double px = xs().position(point[0]);
    double py = ys().position(point[point.length - 1]);
    int[] places = new int[dimension() == 2 ? 9 : 3];
    double[] weights = new double[places.length];
    for (int k = 0; k < places.length; k++) {
      int column = (int) Math.round(px) + k % 3 - 1;
      int row = dimension() == 2 ? (int) Math.round(py) + k / 3 - 1 : 0;
      places[k] = place(column, row);
      if (places[k] < 0 || share(places[k]) < 1) {
        return linear;
      }
      weights[k] = spline(column - px) * (dimension() == 2 ? spline(row - py) : 1);
    }
    return new Footprint(places, weights);
  }

  /** The spline's variance is h²/4, and an eighth of its second differences has as much. */
  @Override
  public Footprint sharpening(double[] point) {
    if (mask() != null || !highOrder() || !habitat().shape().isCartesian()) {
      return Footprint.of();
    }
    Footprint spread = seed(point);
    int sides = 2 * dimension();
    int[] places = new int[2 * sides * spread.places().length];
    double[] weights = new double[places.length];
    for (int k = 0; k < places.length / 2; k++) {
      int place = spread.places()[k / sides];
      int step = k % 2 == 0 ? 1 : -1;
      boolean alongX = k % sides < 2;
      places[2 * k] = place;
      places[2 * k + 1] =
          place(column(place) + (alongX ? step : 0), row(place) + (alongX ? 0 : step));
      weights[2 * k] = spread.weights()[k / sides] / 8;
      weights[2 * k + 1] = -weights[2 * k];
    }
    return new Footprint(places, weights);
  }

  private static double spline(double offset) {
    double distance = Math.abs(offset);
    return distance < 0.5 ? 0.75 - distance * distance : (1.5 - distance) * (1.5 - distance) / 2;
  }

  @Override
  public double[] layer(LayerData layer, String name) {
    if (dimension() == 1) {
      throw new IllegalArgumentException(
          "A Layer needs a network or a plane; on a line give " + name + " as a formula in x.");
    }
    Projection projection = habitat().projection();
    double[] shares = shares();
    double[] cells;
    if (layer.isSpread()) {
      var ground = new Towns.Ground(ground(), Masks.keeps(medium), cells(), shares, xs().wrapped());
      cells = Towns.density(layer, ground, projection, "the layer for " + Words.quote(name));
    } else {
      boolean[] inside = new boolean[shares.length];
      IntStream.range(0, size()).forEach(place -> inside[cell(place)] = true);
      cells = layer.onCells(cells(), bins(), inside, coverage(), ground(), projection, name);
    }
    return IntStream.range(0, size()).mapToDouble(place -> cells[cell(place)]).toArray();
  }

  /** The cells of the spacing that the user chose, whichever grid an error estimate has made. */
  private CellGrid bins() {
    CellGrid cells = cells();
    if (!habitat().spacing().isFixed()) {
      return cells;
    }
    var chosen = Resolution.fixed(habitat());
    if (chosen.nx() == cells.nx() && chosen.ny() == cells.ny()) {
      return cells;
    }
    double hx = cells.hx() * cells.nx() / chosen.nx();
    double hy = cells.hy() * cells.ny() / chosen.ny();
    return new CellGrid(cells.x0(), cells.y0(), hx, hy, chosen.nx(), chosen.ny());
  }
}
