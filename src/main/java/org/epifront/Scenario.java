package org.epifront;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.epifront.data.Layer;
import org.epifront.data.Schedule;
import org.epifront.habitat.Habitat;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.IndexedName;
import org.epifront.internal.io.saved.ScenarioFile;
import org.epifront.internal.simulate.ensemble.Preparation;
import org.epifront.internal.simulate.run.Simulator;
import org.epifront.internal.space.mesh.Value;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.Parameters;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.spec.discrete.Averaging;
import org.epifront.internal.spec.discrete.CalendarWarnings;
import org.epifront.internal.spec.discrete.FormulaField;
import org.epifront.internal.spec.groups.GroupTable;
import org.epifront.internal.spec.groups.Groups;
import org.epifront.internal.support.Facade;
import org.epifront.internal.support.Facades;
import org.epifront.internal.support.Page;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.TimeOrigin;
import org.epifront.internal.support.TypedPath;
import org.epifront.internal.support.Values;
import org.epifront.internal.support.Words;
import org.epifront.internal.theory.Analysis;
import org.epifront.model.Event;
import org.epifront.model.Model;
import org.epifront.simulation.Ensemble;
import org.epifront.simulation.Run;
import org.epifront.simulation.RunOptions;
import org.epifront.simulation.Snapshot;
import org.epifront.theory.Theory;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * A model on a habitat, with its parameters and its start. Every method returns a new scenario.
 * Missing and unused parameters are reported when it is simulated or analysed.
 */
public final class Scenario extends Facade<ScenarioSpec> {
  static {
    Facades.register(Scenario.class, Scenario::new);
  }

  private Scenario(ScenarioSpec content) {
    super(content);
  }

  /** Puts a model on a habitat, with every compartment empty. */
  public static Scenario of(Model model, Habitat habitat) {
    return new Scenario(new ScenarioSpec(Facades.open(model), Facades.open(habitat)));
  }

  /** Reads what {@link #save(Path)} wrote, and checks it as the calls that build a scenario do. */
  public static Scenario load(Path path) {
    return new Scenario(ScenarioFile.load(path));
  }

  /** As {@link #load(Path)}. */
  public static Scenario load(String path) {
    return load(TypedPath.of(path));
  }

  /** Writes readable JSON that holds every layer and shape, and gives the same numbers again. */
  public void save(Path path) {
    ScenarioFile.save(content, path);
  }

  /** As {@link #save(Path)}. */
  public void save(String path) {
    save(TypedPath.of(path));
  }

  /**
   * Sets a parameter: in each group or, as in {@code gamma[old]}, in some. The more specific value
   * wins.
   */
  public Scenario with(String name, double value) {
    return with(name, new Value.Written(Formula.of(value, name)));
  }

  /** Sets a parameter to a formula in x, y, t and other parameters. */
  public Scenario with(String name, String formula) {
    return with(name, new Value.Written(Formula.of(formula, name)));
  }

  /** Sets a parameter to a value per place. */
  public Scenario with(String name, Layer layer) {
    return with(name, new Value.ByPlace(Facades.open(layer)));
  }

  /** Sets a parameter to a value over time. */
  public Scenario with(String name, Schedule schedule) {
    return with(name, new Value.ByTime(Facades.open(schedule)));
  }

  /**
   * Sets a parameter by group, from a table with a column named after each grouping that it depends
   * on. On a network the table may have a column of places too.
   */
  public Scenario with(String name, Table table, String column) {
    Scenario scenario = this;
    for (var value :
        rows(parameterName(name), table, column)
            .values(name, places(), content.values())
            .entrySet()) {
      scenario = scenario.with(value.getKey(), value.getValue());
    }
    return scenario;
  }

  private GroupTable rows(String name, Table table, String column) {
    Groups groups = content.model().groups();
    return new GroupTable(groups, groups.in(name), table, column);
  }

  private List<String> places() {
    return content.habitat().shape().placeNames();
  }

  private String parameterName(String name) {
    return Parameters.checkName(content.model(), name, "Set it with start(\"" + name + "\", ...).");
  }

  private Scenario with(String name, Value value) {
    return new Scenario(content.with(parameterName(name), value));
  }

  /**
   * Sets a compartment's value at t = 0, everywhere: in each group or, as in {@code I[adult]}, in
   * some.
   */
  public Scenario start(String compartment, double value) {
    return start(compartment, new Value.Written(Formula.of(value, "the start of " + compartment)));
  }

  /** Sets it to a formula in x, y and parameters. */
  public Scenario start(String compartment, String formula) {
    return start(
        compartment, new Value.Written(Formula.of(formula, "the start of " + compartment)));
  }

  /** Sets it to a value per place. */
  public Scenario start(String compartment, Layer layer) {
    return start(compartment, new Value.ByPlace(Facades.open(layer)));
  }

  /**
   * Sets it by group, from a table with a column named after each grouping. On a network the table
   * may have a column of places too. A number given before fills the table's gaps.
   */
  public Scenario start(String compartment, Table table, String column) {
    GroupTable rows =
        rows(content.model().holdingPeople(compartment), table, column)
            .requireEveryGrouping(compartment);
    Scenario scenario = this;
    for (var value : rows.values(compartment, places(), content.starts()).entrySet()) {
      scenario = scenario.start(value.getKey(), value.getValue());
    }
    return scenario;
  }

  private Scenario start(String compartment, Value value) {
    return new Scenario(content.start(compartment, value));
  }

  /**
   * Adds an amount, which is a number or a formula in parameters, to a compartment at x; to each of
   * its groups, unless the name has one.
   */
  public Scenario seed(String compartment, Object amount, double x) {
    return seed(compartment, amount, new double[] {x}, null);
  }

  /** Adds an amount at x and y, which are longitude and latitude on a region in degrees. */
  public Scenario seed(String compartment, Object amount, double x, double y) {
    return seed(compartment, amount, content.habitat().locate(x, y), null);
  }

  /** Adds an amount at a network's place. */
  public Scenario seed(String compartment, Object amount, String place) {
    return seed(compartment, amount, new double[0], Require.value(place, "place of a seed"));
  }

  private Scenario seed(String compartment, Object amount, double[] point, @Nullable String place) {
    if (!Arrays.stream(point).allMatch(Double::isFinite)) {
      throw new IllegalArgumentException(
          "A seed needs finite coordinates, not " + Arrays.toString(point) + ".");
    }
    Formula formula = Formula.of(amount, "the seed of " + compartment);
    return new Scenario(content.seed(new ScenarioSpec.Seed(compartment, formula, point, place)));
  }

  /** Makes an event happen at a time. The run at that very time shows the state after it. */
  public Scenario at(double time, Event event) {
    return new Scenario(
        content.with(true, Formula.of(time, "the time of an event"), Facades.open(event)));
  }

  /** The same at the start of a day. The scenario needs {@link #startingOn}, before or after. */
  public Scenario at(LocalDate date, Event event) {
    return new Scenario(content.with(TimeOrigin.of(date), Facades.open(event)));
  }

  /**
   * The same at a time that is a formula in parameters, which a sweep or a fit can then vary. Text
   * such as {@code "2020-03-09"} is a date.
   */
  public Scenario at(String time, Event event) {
    if (time != null && CalendarWarnings.DATE.matcher(time.strip()).matches()) {
      return new Scenario(content.with(TimeOrigin.parse(time), Facades.open(event)));
    }
    return new Scenario(
        content.with(true, Formula.of(time, "the time of an event"), Facades.open(event)));
  }

  /**
   * Makes an event happen each time that a test turns true, but not for being true at the start.
   *
   * @param test in t, parameters and totals over all places and groups, as in {@code "total(I) >
   *     200"}
   */
  public Scenario when(String test, Event event) {
    return new Scenario(
        content.with(false, Formula.of(test, "the test of an event"), Facades.open(event)));
  }

  /**
   * Says that the rates repeat after this time, so that theory applies to them. Formulas are
   * checked against it. A schedule goes round: what it does from t = 0 up to the period repeats, in
   * runs too.
   */
  public Scenario repeating(double period) {
    return new Scenario(content.repeating(Require.positive(period, "period")));
  }

  /**
   * Makes this day t = 0, with time in days. Dates in schedules, events and fits then count from
   * it; tables of times get a column {@code date}, and axes of time show dates.
   */
  public Scenario startingOn(LocalDate date) {
    return new Scenario(content.startingOn(TimeOrigin.of(date)));
  }

  /** The same for a date written as {@code "2020-02-24"}. */
  public Scenario startingOn(String date) {
    TimeOrigin day = TimeOrigin.parse(Require.value(date, "date"));
    return new Scenario(content.startingOn(day));
  }

  /** The time t of a date, for any call that takes one, as in {@code run.at(s.timeOf(date))}. */
  public double timeOf(LocalDate date) {
    return content.origin().timeOf(date);
  }

  /** The same without its events, and without parameters that only they used. */
  public Scenario withoutEvents() {
    return new Scenario(content.withoutEvents().withoutValuesIdleSince(content));
  }

  /** The same without its seeds, and without parameters that only they used. Starts stay. */
  public Scenario withoutSeeds() {
    return new Scenario(content.withoutSeeds());
  }

  /** The same model, values and start on another habitat. */
  public Scenario on(Habitat habitat) {
    return new Scenario(content.on(Facades.open(habitat)));
  }

  /** The same habitat and start with another model, and those parameters that it still uses. */
  public Scenario using(Model model) {
    return new Scenario(content.using(Facades.open(model)));
  }

  /** The model. */
  public Model model() {
    return Facades.wrap(Model.class, content.model());
  }

  /** The habitat. */
  public Habitat habitat() {
    return Facades.wrap(Habitat.class, content.habitat());
  }

  /**
   * The value of a parameter, or of a formula in parameters, that varies in neither place nor time.
   */
  public double parameter(String formula) {
    Bindings bindings = Bindings.of(content);
    return bindings.constant(
        new Formula(formula, bindings.asResult(inParameters(formula))), "here it");
  }

  /**
   * A formula in x, y and parameters at t = 0, over the habitat or one period of it. The snapshot's
   * one compartment is named by the formula.
   */
  public Snapshot field(String formula) {
    return Facades.wrap(Snapshot.class, FormulaField.of(content, inParameters(formula)));
  }

  private Formula inParameters(String formula) {
    Formula parsed = Formula.of(formula, "a parameter");
    Set<String> given = content.model().groups().byBase(content.values().keySet()).keySet();
    for (String name : parsed.expr().names()) {
      if (!given.contains(IndexedName.baseOf(name)) && !List.of("pi", "x", "y").contains(name)) {
        throw Words.unknown("parameter", name, content.values().keySet());
      }
    }
    return parsed;
  }

  /** Thresholds, speeds and the final state, without simulating. */
  public Theory theory() {
    return Facades.wrap(Theory.class, Analysis.of(content));
  }

  /** The well-mixed scenario: each parameter and each start is its mean, and nobody moves. */
  public Scenario averaged() {
    return new Scenario(Averaging.of(content));
  }

  /** Simulates from t = 0, with a grid and steps chosen for totals and fronts good to 1e-3. */
  public Run simulate(double until) {
    return simulate(RunOptions.until(until));
  }

  /** Simulates from the day of {@link #startingOn} to a later one. */
  public Run simulate(LocalDate until) {
    return simulate(content.origin().after(until));
  }

  /** Simulates with other frames, another tolerance or fewer threads. */
  public Run simulate(RunOptions options) {
    return Facades.wrap(Run.class, Simulator.run(content, Facades.open(options)));
  }

  /**
   * Runs it so many times as a random process of whole people, with a seed that the result reports.
   */
  public Ensemble ensemble(int replicates, double until) {
    return ensemble(replicates, RunOptions.until(until));
  }

  /** The same with a seed of your own, without leaps, or with other frames or threads. */
  public Ensemble ensemble(int replicates, RunOptions options) {
    return Facades.wrap(
        Ensemble.class, Preparation.of(content, replicates, Facades.open(options)).run());
  }

  /** Layers and schedules count by name alone, as they are large and hold arrays. */
  private static int hash(Map<String, Value> values) {
    return values.entrySet().stream()
        .mapToInt(e -> e.getValue() instanceof Value.Written ? e.hashCode() : e.getKey().hashCode())
        .sum();
  }

  private List<List<String>> settings() {
    List<List<String>> rows = new ArrayList<>();
    if (content.origin().isDated()) {
      rows.add(List.of("t = 0", content.origin().toString()));
    }
    content.values().forEach((name, value) -> rows.add(List.of(name, value.toString())));
    content
        .starts()
        .forEach((name, value) -> rows.add(List.of(name + " at t = 0", value.toString())));
    for (ScenarioSpec.Seed seed : content.seeds()) {
      String where =
          seed.place() != null
              ? seed.place()
              : Arrays.stream(seed.point())
                  .mapToObj(Words::number)
                  .collect(Collectors.joining(", ", "(", ")"));
      rows.add(List.of("seed of " + seed.compartment(), seed.amount() + " at " + where));
    }
    content.triggers().forEach(trigger -> rows.add(List.of(trigger.when(), trigger.label())));
    if (content.period() > 0) {
      rows.add(List.of("rates repeat every", Words.number(content.period())));
    }
    return rows;
  }

  @Override
  protected Page page() {
    List<List<String>> rows = settings();
    Table table =
        Table.create(
            "",
            StringColumn.create("name", rows.stream().map(row -> row.get(0))),
            StringColumn.create("value", rows.stream().map(row -> row.get(1))));
    return Page.of(
        new Page.Nested(model()), new Page.Text("On " + habitat() + "."), new Page.Rows(table));
  }

  /**
   * Whether model, habitat, values, start, seeds and events are equal; the order of values is free.
   */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Scenario that && Values.equal(content, that.content);
  }

  @Override
  public int hashCode() {
    return Objects.hash(model(), habitat(), hash(content.values()), hash(content.starts()));
  }

  @Override
  public String toString() {
    return settings().stream()
        .map(row -> "\n" + row.get(0) + ": " + row.get(1))
        .collect(Collectors.joining("", model() + "\nOn " + habitat() + ".", ""));
  }
}
