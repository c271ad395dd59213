package org.epifront.simulation;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.epifront.internal.figure.view.FrameDrawings;
import org.epifront.internal.figure.view.FrameTables;
import org.epifront.internal.figure.view.RunDrawings;
import org.epifront.internal.figure.view.RunTables;
import org.epifront.internal.io.saved.RunFile;
import org.epifront.internal.simulate.measure.BetweenFrames;
import org.epifront.internal.simulate.measure.EarlyGrowth;
import org.epifront.internal.simulate.measure.Fronts;
import org.epifront.internal.simulate.measure.RandomFront;
import org.epifront.internal.simulate.run.Solution;
import org.epifront.internal.simulate.run.Trajectory;
import org.epifront.internal.space.mesh.Footprint;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.discrete.Frame;
import org.epifront.internal.support.Facade;
import org.epifront.internal.support.Facades;
import org.epifront.internal.support.Page;
import org.epifront.internal.support.Progress;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.TypedPath;
import org.epifront.internal.support.ValueWithError;
import org.epifront.internal.support.Words;
import org.epifront.internal.support.table.ResultTables;
import org.epifront.internal.support.table.TableColumns;
import org.epifront.internal.theory.threshold.EffectiveReproduction;
import org.epifront.plot.Animation;
import org.epifront.plot.Figure;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/**
 * A simulation from t = 0. It keeps frames; peaks, arrivals, the growth rate and the speed need
 * every step, so each costs up to as much as the run did.
 */
public final class Run extends Facade<Trajectory> {
  static {
    Facades.register(Run.class, Run::new);
  }

  private final Map<Double, ValueWithError> speeds = new ConcurrentHashMap<>();

  private Run(Trajectory content) {
    super(content);
  }

  /** Reads what {@link #save(Path)} wrote. The result can be measured, drawn and extended. */
  public static Run load(Path path) {
    return new Run(RunFile.load(path));
  }

  /** As {@link #load(Path)}. */
  public static Run load(String path) {
    return load(TypedPath.of(path));
  }

  /** Writes every frame and the scenario, as an .npz archive that NumPy opens too. */
  public void save(Path path) {
    RunFile.save(content, path);
  }

  /** As {@link #save(Path)}. */
  public void save(String path) {
    save(TypedPath.of(path));
  }

  /** The times of the frames. */
  public double[] times() {
    return content.solution().times().clone();
  }

  /** The state at any time of the run; between frames it is computed from the one before. */
  public Snapshot at(double time) {
    return Facades.wrap(Snapshot.class, content.at(time));
  }

  /** The state at the start of a day, if the scenario has a calendar. */
  public Snapshot at(LocalDate date) {
    return at(content.bindings().origin().timeOf(date));
  }

  /** The state at the end. */
  public Snapshot last() {
    return at(content.solution().until());
  }

  /**
   * A row per frame: t, then each compartment's total. With groups there is a row for each, and a
   * column for each grouping. Tablesaw ignores case, so beside a compartment T the first column is
   * called "time".
   */
  public Table totals() {
    return FrameTables.totals(content);
  }

  /**
   * A row per frame, place and group: t, the place or its coordinates, the groupings, then the
   * compartments.
   */
  public Table table() {
    return FrameTables.of(content);
  }

  /**
   * How many passed through a named flow in each whole interval, such as weekly cases: t at the
   * interval's end, a column for each grouping, and the amount. The frames need not fall on those
   * times.
   */
  public Table incidence(String flow, double interval) {
    return RunTables.incidence(content, flow, interval, false);
  }

  /**
   * The same with a row for each place too. On a line, a plane or a road the amount is a density.
   */
  public Table incidenceByPlace(String flow, double interval) {
    return RunTables.incidence(content, flow, interval, true);
  }

  /**
   * A row per frame: t, and Rt, the number of cases that a case would cause if the state and the
   * rates stayed as they are then. It is that of the most favourable place, reached or not.
   */
  public Table reproductionNumber() {
    return dated(
        FrameTables.of(
            "reproduction number",
            List.of("t", "Rt"),
            new double[][] {times(), EffectiveReproduction.of(content)}),
        "t");
  }

  /**
   * A row for each event that happened, in order: t, and event. Of tests that switch one parameter
   * back and forth, one that found its value already in place has no row.
   */
  public Table events() {
    return RunTables.events(content);
  }

  /** The columns t and c: a compartment's value at x, in each frame. */
  public Table series(String compartment, double x) {
    return series(compartment, state -> state.value(compartment, x));
  }

  /** The same at x and y, which are longitude and latitude on a region in degrees. */
  public Table series(String compartment, double x, double y) {
    return series(compartment, state -> state.value(compartment, x, y));
  }

  /** The same at a network's place. */
  public Table series(String compartment, String place) {
    return series(compartment, state -> state.value(compartment, place));
  }

  /** Any number in each frame, as in {@code series("highest I", state -> state.max("I"))}. */
  public Table series(String name, ToDoubleFunction<Snapshot> reading) {
    Require.value(name, "name of a series");
    Require.value(reading, "function");
    double[] times = times();
    double[] values = new double[times.length];
    for (int k = 0; k < times.length; k++) {
      Progress.checkStop();
      values[k] = reading.applyAsDouble(Facades.wrap(Snapshot.class, content.frame(k)));
    }
    return dated(FrameTables.of("series", List.of("t", name), new double[][] {times, values}), "t");
  }

  /** When a compartment first reaches a level at x, between frames too; NaN if it never does. */
  public double arrivalTime(String compartment, double level, double x) {
    return arrivalsAt(compartment, level, List.of(new double[] {x}))[0];
  }

  /** The same at x and y, which are longitude and latitude on a region in degrees. */
  public double arrivalTime(String compartment, double level, double x, double y) {
    return arrivalsAt(compartment, level, List.of(content.bindings().habitat().locate(x, y)))[0];
  }

  /** The same at a network's place. */
  public double arrivalTime(String compartment, double level, String place) {
    Footprint there = meshOf(compartment).footprint(place);
    return BetweenFrames.arrivals(content, compartment, level, List.of(there::read))[0];
  }

  /**
   * A copy of a table of points, such as towns, with the column {@code arrival}: the time at which
   * each first reaches a level, if ever. One pass over the run serves them all.
   *
   * @param x the column of x, or of longitude on a region in degrees
   * @param y the column of y, or of latitude
   */
  public Table arrivalTimes(String compartment, double level, Table points, String x, String y) {
    double[] across = TableColumns.numbers(Require.value(points, "table"), x);
    double[] up = TableColumns.numbers(points, y);
    HabitatSpec habitat = content.bindings().habitat();
    List<double[]> located =
        IntStream.range(0, up.length)
            .mapToObj(row -> habitat.locate(across[row], up[row]))
            .toList();
    Table table = points.copy();
    if (table.containsColumn("arrival")) {
      throw new IllegalArgumentException(
          "The table already has a column 'arrival'. Rename it first, with setName.");
    }
    return dated(
        table.addColumns(DoubleColumn.create("arrival", arrivalsAt(compartment, level, located))),
        "arrival");
  }

  private double[] arrivalsAt(String compartment, double level, List<double[]> points) {
    Mesh mesh = meshOf(compartment);
    List<ToDoubleFunction<double[]>> probes = new ArrayList<>();
    points.forEach(point -> probes.add(values -> mesh.valueAt(values, point)));
    return BetweenFrames.arrivals(content, compartment, level, probes);
  }

  private Mesh meshOf(String compartment) {
    return content.problem().meshOfResult(compartment);
  }

  /**
   * The rate at which the total of the infected grows in the early, exponential phase; negative if
   * it decays. The error is large if the run has no such phase: start with fewer infected.
   */
  public Estimate growthRate() {
    content.requireSmooth(
        "growthRate()",
        "Fit a line to the logarithm of its totals() with Estimate.slope, or use simulate(t).");
    return new Estimate(EarlyGrowth.of(content));
  }

  /** The greatest total of a compartment, between frames too. */
  public double peak(String compartment) {
    return BetweenFrames.peak(content, compartment);
  }

  /** A row per place, with the time {@code arrival} at which it first reaches a level, if ever. */
  public Table arrivalTimes(String compartment, double level) {
    Frame arrivals = arrivals(compartment, level);
    Table table =
        FrameTables.places(arrivals.title(), arrivals.habitat(), arrivals.meshes().get(0));
    return dated(table.addColumns(DoubleColumn.create("arrival", arrivals.values()[0])), "arrival");
  }

  /** The same as a map, or as a curve on a line. */
  public Figure plotArrivalTimes(String compartment, double level) {
    return Facades.wrap(Figure.class, new FrameDrawings(arrivals(compartment, level)).all());
  }

  private Frame arrivals(String compartment, double level) {
    double[][] times = {BetweenFrames.arrivals(content, compartment, level)};
    String name = FrameDrawings.ARRIVAL;
    return new Frame(
        "When " + compartment + " first reaches " + Words.number(level),
        content.bindings(),
        Double.NaN,
        List.of(name),
        List.of(meshOf(compartment)),
        times,
        name);
  }

  /**
   * The columns t and x: the furthest point, along x from the outbreak's origin, at which the
   * infected reach half the front's height. It looks towards greater x, unless the other way has
   * over twice the room. Frames without such a point are left out.
   */
  public Table front() {
    Fronts fronts = new Fronts(content, Double.NaN);
    Solution solution = content.solution();
    DoubleColumn times = DoubleColumn.create("t");
    DoubleColumn positions = DoubleColumn.create("x");
    for (int k = 0; k < solution.times().length; k++) {
      double position = fronts.position(solution, solution.states()[k]);
      if (!Double.isNaN(position)) {
        times.append(solution.times()[k]);
        positions.append(position);
      }
    }
    return dated(ResultTables.of("front", times, positions), "t");
  }

  /**
   * The front's long-run speed in the direction of {@link #front()}, corrected for its logarithmic
   * lag; 0 if it has stopped. The error covers the fit, the grid and the steps.
   */
  public Estimate speed() {
    return speedTowards(Double.NaN);
  }

  /** The same along the ray from the outbreak's origin at this angle to the x axis. */
  public Estimate speed(double degrees) {
    return speedTowards(Require.finite(degrees, "direction"));
  }

  private Estimate speedTowards(double degrees) {
    return new Estimate(
        speeds.computeIfAbsent(
            degrees,
            key ->
                content.isRandom()
                    ? speedByChance(degrees)
                    : new Fronts(content, degrees).speed()));
  }

  private ValueWithError speedByChance(double degrees) {
    ValueWithError speed =
        new RandomFront(content.problem(), degrees, content.solution().until())
            .follow(content::visit);
    if (Double.isNaN(speed.value())) {
      throw new IllegalStateException(
          "This replicate died out, so it has no front. Take another, or the ensemble's speed().");
    }
    return speed;
  }

  /** Theory beside simulation: quantity, theory, simulation, their joint error, and a verdict. */
  public Table compare() {
    content.requireSmooth("compare()", "Call it on the ensemble.");
    return Comparison.of(content, () -> Facades.open(speed()));
  }

  /** The final totals and front, with the errors that a run on another grid reveals. */
  public Table accuracy() {
    content.requireSmooth(
        "accuracy()",
        "The ensemble's estimates have standard errors, and it warns of a coarse grid.");
    return AccuracyTable.of(content);
  }

  /** What may make this run misleading; empty if nothing does. */
  public List<String> warnings() {
    return content.warnings();
  }

  /** This run continued, on the same grid, to a later time. */
  public Run extend(double until) {
    return new Run(content.extend(until));
  }

  /** Totals on a point or a network, the infected in space and time on a line, or the last map. */
  public Figure plot() {
    List<String> all = model().population();
    return Facades.wrap(Figure.class, new RunDrawings(content).overview(all, content.featured()));
  }

  /** The same for one compartment. */
  public Figure plot(String compartment) {
    return Facades.wrap(
        Figure.class,
        new RunDrawings(content).overview(List.of(model().readable(compartment)), compartment));
  }

  /** One compartment's total over time, with a curve for each group of a grouping. */
  public Figure plot(String compartment, String grouping) {
    return Facades.wrap(Figure.class, new RunDrawings(content).split(compartment, grouping));
  }

  /** Plays the frames as {@link Snapshot#plot()} draws them, on fixed scales. */
  public Animation animate() {
    return Facades.wrap(Animation.class, new RunDrawings(content).film(FrameDrawings::all));
  }

  /** The same for one compartment. */
  public Animation animate(String compartment) {
    String name = model().readable(compartment);
    return Facades.wrap(Animation.class, new RunDrawings(content).film(frame -> frame.one(name)));
  }

  private Table dated(Table table, String time) {
    return content.bindings().origin().dated(table, time);
  }

  private ModelSpec model() {
    return content.bindings().typed().model();
  }

  @Override
  protected Page page() {
    return Page.of(new Page.Nested(plot()), new Page.Text(summary())).withWarnings(warnings());
  }

  static String places(Mesh mesh) {
    if (mesh.habitat().isContinuous()) {
      return " on " + mesh.size() + " cells of size " + mesh.spacing().sides();
    }
    return mesh.size() == 1 ? "" : " on " + mesh.size() + " places";
  }

  private String summary() {

    return content
            .settings()
            .chance()
            .map(path -> "Replicate " + path.replicate() + " of seed " + path.seed() + ", in ")
            .orElse("A run of ")
        + times().length
        + " frames"
        + places(content.problem().mesh())
        + ". At "
        + last()
        + ".";
  }

  @Override
  public String toString() {
    return Words.warned(summary(), warnings());
  }
}
