package org.epifront.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.epifront.internal.figure.view.Families;
import org.epifront.internal.figure.view.FrameDrawings;
import org.epifront.internal.figure.view.FrameTables;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.Parser;
import org.epifront.internal.simulate.measure.DerivedFields;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.spec.discrete.Frame;
import org.epifront.internal.support.Facade;
import org.epifront.internal.support.Facades;
import org.epifront.internal.support.Page;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Words;
import org.epifront.plot.Figure;
import tech.tablesaw.api.Table;

/**
 * The compartments at one time. A value is a density on a line, in a plane and along a road, and an
 * amount at one place of a point, network, lattice or tree.
 *
 * <p>A compartment's name means the sum over its groups and stages, and {@code I[old]} one group. A
 * named flow or a definition is read as a compartment is.
 */
public final class Snapshot extends Facade<Frame> {
  static {
    Facades.register(Snapshot.class, Snapshot::new);
  }

  private Snapshot(Frame content) {
    super(content);
  }

  /** The time; NaN for a result of theory. */
  public double time() {
    return content.time();
  }

  /** The value on a point. */
  public double value(String compartment) {
    return content.value(compartment);
  }

  /** The value at x, interpolated between cells; on a lattice or tree x is a whole number. */
  public double value(String compartment, double x) {
    return content.value(compartment, x);
  }

  /** The value at x and y, which are longitude and latitude on a region in degrees. */
  public double value(String compartment, double x, double y) {
    return content.value(compartment, content.habitat().locate(x, y));
  }

  /** The value at a network's place. */
  public double value(String compartment, String place) {
    return content.value(compartment, place);
  }

  /** The integral, or the sum, over the habitat. */
  public double total(String compartment) {
    return content.total(compartment);
  }

  /** The total over the habitat's length, area or number of places. */
  public double mean(String compartment) {
    return content.mesh(compartment).mean(content.of(compartment));
  }

  /** The least value of any cell or place. */
  public double min(String compartment) {
    return Arrays.stream(content.of(compartment)).min().orElseThrow();
  }

  /** The greatest value of any cell or place. */
  public double max(String compartment) {
    return Arrays.stream(content.of(compartment)).max().orElseThrow();
  }

  /**
   * This snapshot with one more field, which every other call then takes as a compartment. The
   * formula may use compartments, earlier fields, parameters, x, y and t, as in {@code
   * derive("prevalence", "I / (S + I + R)")}.
   */
  public Snapshot derive(String name, String formula) {
    return derive(name, Formula.of(formula, "a field"));
  }

  /** As {@link #derive(String, String)}. */
  public Snapshot derive(String name, double value) {
    return derive(name, Formula.of(value, "a field"));
  }

  private Snapshot derive(String name, Formula formula) {
    return new Snapshot(DerivedFields.derive(content, Parser.checkName(name, "field"), formula));
  }

  /**
   * A transect of a plane: the columns distance and c, along the straight line between two points.
   * On a region in degrees the points are longitude and latitude, and the distance is in km. Where
   * the line leaves the habitat, values are missing.
   */
  public Table along(String compartment, double x0, double y0, double x1, double y1) {
    HabitatSpec habitat = content.habitat();
    return FrameTables.of(
        content.title(),
        List.of("distance", Require.value(compartment, "compartment")),
        DerivedFields.transect(
            content, compartment, habitat.locate(x0, y0), habitat.locate(x1, y1)));
  }

  /** This less another snapshot of the same habitat, in the compartments that both have. */
  public Snapshot minus(Snapshot other) {
    Frame theirs = Facades.open(other);
    List<String> shared = content.shown().stream().filter(theirs.shown()::contains).toList();
    if (shared.isEmpty()) {
      throw new IllegalArgumentException(
          "The snapshots share no compartment, so they have no difference.");
    }
    String featured = shared.contains(content.featured()) ? content.featured() : shared.get(0);
    // A definition's difference is not that of the differences, so each name is read anew.
    return new Snapshot(
        Frame.reading(
            "difference",
            content.bindings(),
            content.time(),
            shared,
            featured,
            name -> difference(name, theirs)));
  }

  private Frame.Field difference(String compartment, Frame theirs) {
    Frame.Field own = content.field(compartment);
    Frame.Field other = theirs.field(compartment);
    double[] values = own.values().clone();
    for (int place = 0; place < values.length; place++) {
      values[place] -= own.mesh().readFrom(other.mesh(), other.values(), place);
    }
    return new Frame.Field(own.mesh(), values);
  }

  /**
   * A row per place and group: where it is, the groupings, then the compartments. One on a road is
   * given per area.
   */
  public Table table() {
    return FrameTables.of(content);
  }

  /** A row per place of one compartment. One on a road is given along it, per length. */
  public Table table(String compartment) {
    return FrameTables.of(content, compartment);
  }

  /**
   * Curves on a line; a map of the infected in a plane or on a located network; otherwise bars. A
   * tree is drawn as curves over the depth.
   */
  public Figure plot() {
    return Facades.wrap(Figure.class, new FrameDrawings(content).all());
  }

  /** One compartment; on a tree, the tree itself in rings about its root. */
  public Figure plot(String compartment) {
    return Facades.wrap(Figure.class, new FrameDrawings(content).one(compartment));
  }

  /**
   * One compartment in each group of a grouping: bars on a point, curves on a line, and otherwise
   * panels.
   */
  public Figure plot(String compartment, String grouping) {
    return Facades.wrap(Figure.class, new FrameDrawings(content).split(compartment, grouping));
  }

  @Override
  protected Page page() {
    return content.meshes().get(0).size() == 1
        ? Page.of(new Page.Rows(table()))
        : Page.of(new Page.Nested(plot()), new Page.Text(toString()));
  }

  @Override
  public String toString() {
    ToDoubleFunction<List<String>> sum = names -> names.stream().mapToDouble(this::total).sum();
    return Families.of(content.shown(), sum).entrySet().stream()
        .map(family -> family.getKey() + " = " + Words.number(sum.applyAsDouble(family.getValue())))
        .collect(Collectors.joining(", ", content.title() + ": totals ", ""));
  }
}
