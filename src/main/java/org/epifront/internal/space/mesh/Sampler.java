package org.epifront.internal.space.mesh;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.epifront.internal.formula.Box;
import org.epifront.internal.formula.Columnwise;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.geo.layer.LayerData;
import org.epifront.internal.geo.layer.Towns;
import org.epifront.internal.geo.shapes.CellGrid;
import org.epifront.internal.geo.shapes.Geometries;
import org.epifront.internal.geo.shapes.Projection;
import org.epifront.internal.geo.shapes.ShapeSet;
import org.epifront.internal.space.grid.CellValues;
import org.epifront.internal.space.grid.Grid;
import org.epifront.internal.space.grid.Masks;
import org.epifront.internal.space.grid.RoadMesh;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.support.Words;
import org.locationtech.jts.geom.Geometry;

/** Gives expressions, with their time fixed, a value at every place of a mesh. */
public final class Sampler {
  private final Bindings bindings;
  private final Mesh mesh;
  private final Map<String, double[]> layers = new HashMap<>();

  public Sampler(Bindings bindings, Mesh mesh) {
    this.bindings = bindings;
    this.mesh = mesh;
  }

  public Bindings bindings() {
    return bindings;
  }

  public Mesh mesh() {
    return mesh;
  }

  /** Samples an expression in x, y and layers. */
  public double[] sample(Expr expr) {
    if (!(expr instanceof Expr.Num)
        && mesh instanceof Grid grid
        && grid.habitat().isContinuous()
        && isPlainFormula(expr)) {
      return CellValues.of(expr, bindings.features(expr), grid);
    }
    return pointwise(expr, Map.of());
  }

  /** Samples an expression that may also use the state, which is given by name. */
  public double[] sample(Expr expr, Map<String, double[]> state) {
    Map<String, double[]> known = new HashMap<>(state);
    Map<Expr, String> names = new HashMap<>();
    Expr rest =
        expr.replace(
            part -> !bindings.onState(part) && bindings.onPlace(part),
            part -> new Expr.Var(names.computeIfAbsent(part, added -> "#" + names.size())));
    names.forEach((part, name) -> known.put(name, factor(part)));
    return pointwise(rest, known);
  }

  /** Samples a factor of a rate. One over a population is taken as 0 where nobody lives. */
  public double[] factor(Expr expr) {
    double[] values = sample(expr);
    for (int place = 0; place < values.length; place++) {
      values[place] = Double.isInfinite(values[place]) ? 0 : values[place];
    }
    return values;
  }

  /** Samples a coefficient that must be finite and not negative; {@code what} names it. */
  public double[] nonNegative(Expr expr, String what) {
    double[] values = sample(expr);
    for (int place = 0; place < values.length; place++) {
      if (!(values[place] >= 0 && values[place] < Double.POSITIVE_INFINITY)) {
        throw invalid(what, values[place], bindings.onPlace(expr) ? mesh.describe(place) : "");
      }
    }
    return values;
  }

  /** Refuses a value that is negative or not finite; {@code where} may be empty. */
  public static IllegalArgumentException invalid(String what, double value, String where) {
    return new IllegalArgumentException(
        "%s is %s%s. Give it a finite value of 0 or more everywhere."
            .formatted(
                what,
                value < 0 ? "negative (" + Words.number(value, 3) + ")" : value,
                where.isEmpty() ? "" : " at " + where));
  }

  /** Whether an expression uses nothing but x and y. */
  public static boolean isPlainFormula(Expr expr) {
    return !expr.uses(name -> !Box.AXES.contains(name));
  }

  private double[] pointwise(Expr expr, Map<String, double[]> known) {
    double[] values = new double[mesh.size()];
    if (expr instanceof Expr.Num number) {
      Arrays.fill(values, number.value());
      return values;
    }
    Map<String, double[]> columns = new HashMap<>();
    for (String name : expr.names()) {
      columns.put(name, known.containsKey(name) ? known.get(name) : column(name));
    }
    return new Columnwise(columns::get).into(values, expr);
  }

  private double[] column(String name) {
    if (Box.AXES.contains(name)) {
      double[] values = new double[mesh.size()];
      Arrays.setAll(values, name.equals("x") ? mesh::x : mesh::y);
      return values;
    }
    if (!bindings.layers().containsKey(name)) {
      throw new IllegalArgumentException(
          "A rate uses "
              + name
              + " where it has no value: flows on the roads and flows in the"
              + " field can each use only their own compartments.");
    }
    return layers.computeIfAbsent(name, this::layer);
  }

  private double[] layer(String name) {
    LayerData layer = Objects.requireNonNull(bindings.layers().get(name));
    if (mesh instanceof Graph graph) {
      return layer.onPlaces(graph.network().places(), name);
    }
    double[] values = new double[mesh.size()];
    if (mesh instanceof RoadMesh roads) {
      double[] field = new Sampler(bindings, roads.grid()).layer(name);
      Arrays.setAll(
          values, i -> Footprint.around(roads.grid(), mesh.x(i), mesh.y(i), 2).read(field));
      return values;
    }
    Grid grid = (Grid) mesh;
    if (!grid.habitat().isContinuous()) {
      String[] sites = new String[mesh.size()];
      Arrays.setAll(sites, i -> String.valueOf((int) mesh.x(i)));
      return layer.onPlaces(List.of(sites), name);
    }
    if (grid.dimension() == 1) {
      throw new IllegalArgumentException(
          "A Layer needs a network or a plane; on a line give " + name + " as a formula in x.");
    }
    double[] cells = layer.isSpread() ? towns(layer, grid, name) : onCells(layer, grid, name);
    Arrays.setAll(values, place -> cells[grid.cell(place)]);
    return values;
  }

  private double[] towns(LayerData layer, Grid grid, String name) {
    double[] shares = new double[grid.cells().size()];
    for (int place = 0; place < grid.size(); place++) {
      shares[grid.cell(place)] = grid.share(place);
    }
    Projection projection = grid.habitat().projection();
    ShapeSet region = grid.habitat().region();
    Geometry land =
        region == null
            ? Geometries.FACTORY.toGeometry(grid.cells().bounds())
            : region.area(projection);
    var ground =
        new Towns.Ground(land, Masks.keeps(bindings), grid.cells(), shares, grid.xs().wrapped());
    return Towns.density(layer, ground, projection, "the layer for " + Words.quote(name));
  }

  private double[] onCells(LayerData layer, Grid grid, String name) {
    boolean[] inside = new boolean[grid.cells().size()];
    for (int place = 0; place < grid.size(); place++) {
      inside[grid.cell(place)] = true;
    }
    Projection projection = grid.habitat().projection();
    ShapeSet region = grid.habitat().region();
    // Counts are kept just where the habitat is: by its true coast, or else by its cells.
    double[] coverage = new double[inside.length];
    Arrays.setAll(coverage, cell -> inside[cell] ? 1 : 0);
    if (region != null) {
      coverage = Masks.coverage(bindings, grid, region);
    }
    return layer.onCells(grid.cells(), bins(grid), inside, coverage, projection, name);
  }

  /** The cells of the spacing that the user chose, whichever grid an error estimate has made. */
  private static CellGrid bins(Grid grid) {
    CellGrid cells = grid.cells();
    if (!grid.habitat().spacing().isFixed()) {
      return cells;
    }
    var chosen = Meshes.Resolution.fixed(grid.habitat());
    if (chosen.nx() == cells.nx() && chosen.ny() == cells.ny()) {
      return cells;
    }
    double hx = cells.hx() * cells.nx() / chosen.nx();
    double hy = cells.hy() * cells.ny() / chosen.ny();
    return new CellGrid(cells.x0(), cells.y0(), hx, hy, chosen.nx(), chosen.ny());
  }
}
