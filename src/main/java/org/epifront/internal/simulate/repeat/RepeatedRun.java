package org.epifront.internal.simulate.repeat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ObjIntConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Evaluator;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.Op;
import org.epifront.internal.formula.compiler.PlaceProgram;
import org.epifront.internal.simulate.time.Switches;
import org.epifront.internal.space.mesh.Footprint;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.Resolution;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.space.mesh.Value;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.Change;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.spec.Trigger;
import org.epifront.internal.spec.discrete.Suitability;

/**
 * A scenario on a point or a few places, bound and compiled once, and run for many values of its
 * unknowns. It covers the usual case. Whatever it does not cover, or finds amiss, is left to the
 * ordinary engine, which also gives the errors. It serves one thread.
 */
public final class RepeatedRun {
  /** Beyond this many values, the ordinary engine's vector loops outweigh its set-up. */
  private static final int MOST_VALUES = 2000;

  private static final int MOST_TERMS = 50_000;

  /** An event at a time; its values or amounts are in the order of its changes. */
  private record Timed(
      Evaluator time, List<Change> changes, List<Evaluator> values, PlaceProgram amounts) {}

  private record Seed(int compartment, Evaluator amount, Footprint where) {}

  private final Bindings bindings;
  private final Mesh mesh;
  private final int compartments;

  /** The unknowns, then the parameters that events set. */
  private final List<String> open;

  private final List<Evaluator> firstValues = new ArrayList<>();
  private final List<Timed> events = new ArrayList<>();
  private final List<Seed> seeds = new ArrayList<>();
  private final OpenEquations equations;
  private final SmallStepper stepper;
  private final PlaceProgram starts;
  private final PlaceProgram nonNegative;
  private final double[] checked;
  private final PlaceProgram results;
  private final double[] read;
  private final double[][] fields;
  private final List<Expr> inTime;
  private List<Expr> watched = List.of();
  private Switches switches = new Switches(0, 0, new double[0], 0, 0);

  /**
   * Compiles a scenario in which the unknowns have been left as names, if it can.
   *
   * @param wanted formulas in the state, which {@link #visit} reads at each place
   */
  public static Optional<RepeatedRun> of(
      Bindings bindings, List<String> unknowns, List<Expr> wanted) {
    if (!isCovered(bindings)) {
      return Optional.empty();
    }
    try {
      Suitability.checkMovements(bindings);
      RepeatedRun run = new RepeatedRun(bindings, unknowns, wanted);
      return run.equations.movesByMatrices() ? Optional.of(run) : Optional.empty();
    } catch (IllegalArgumentException uncovered) {
      // The scenario is at fault, or a name stands where a number must, as in a kernel's width.
      return Optional.empty();
    }
  }

  private static boolean isCovered(Bindings bindings) {
    HabitatSpec habitat = bindings.habitat();
    return !habitat.isContinuous()
        && habitat.masks().isEmpty()
        && bindings.model().roads().isEmpty()
        && habitat.shape().places(Resolution.GIVEN) * bindings.model().compartments().size()
            <= MOST_VALUES
        && bindings.rates().stream().mapToLong(Expr::size).sum() <= MOST_TERMS
        && bindings.scenario().triggers().stream().allMatch(RepeatedRun::isCovered)
        // The ordinary engine turns a switch that chatters into a ramp.
        && !bindings.switchesWithState();
  }

  private static boolean isCovered(Trigger event) {
    return event.timed()
        && event.changes().stream()
            .noneMatch(change -> change.amount().expr().anyNode(node -> node.is(Op.TOTAL)));
  }

  private RepeatedRun(Bindings given, List<String> unknowns, List<Expr> wanted) {
    List<Trigger> triggers = given.scenario().triggers();
    List<String> set =
        triggers.stream()
            .flatMap(event -> event.changes().stream())
            .filter(Change::sets)
            .map(Change::name)
            .distinct()
            .toList();
    open = new ArrayList<>(unknowns);
    ScenarioSpec scenario = given.scenario();
    for (String name : set) {
      open.add(whileSet(name));
      scenario = scenario.withValues(replaced(scenario.values(), name));
    }
    bindings = given.with(scenario);
    for (String name : set) {
      Value first = given.scenario().values().get(name);
      Expr formula =
          first instanceof Value.Written written
              ? bindings.expand(written.formula())
              : new Expr.Var(name);
      firstValues.add(Evaluator.of(formula, unknowns));
    }
    mesh = bindings.mesh(Resolution.GIVEN);
    List<String> names = bindings.model().compartments();
    compartments = names.size();
    List<Expr> start = names.stream().map(bindings::start).toList();
    List<Expr> signs = neverNegative();
    List<Expr> readings =
        wanted.stream().map(formula -> bindings.expand(new Formula("", formula))).toList();
    List<Expr> all =
        Stream.of(start, signs, readings)
            .flatMap(List::stream)
            .collect(Collectors.toCollection(ArrayList::new));
    triggers.forEach(event -> all.addAll(amounts(event)));
    equations = new OpenEquations(bindings, new Sampler(bindings, mesh), open, all);
    stepper = new SmallStepper(equations, compartments, mesh.size());
    starts = equations.compile(start);
    nonNegative = equations.compile(signs);
    checked = new double[signs.size() * mesh.size()];
    results = equations.compile(readings);
    read = new double[readings.size() * mesh.size()];
    fields = new double[readings.size()][mesh.size()];
    triggers.forEach(event -> events.add(timed(event, unknowns)));
    for (ScenarioSpec.Seed seed : bindings.scenario().seeds()) {
      String place = seed.place();
      seeds.add(
          new Seed(
              bindings.model().indexOf(seed.compartment()),
              Evaluator.of(bindings.expand(seed.amount()), open),
              place == null ? mesh.seed(seed.point()) : mesh.footprint(place)));
    }
    inTime =
        bindings.dynamics().stream()
            .flatMap(rate -> rate.parts(bindings::onTime, part -> !bindings.onState(part)).stream())
            .distinct()
            .toList();
  }

  /** No name that a user types has a space. */
  private static String whileSet(String name) {
    return name + " now";
  }

  private static Map<String, Value> replaced(Map<String, Value> values, String name) {
    Map<String, Value> copy = new LinkedHashMap<>(values);
    copy.put(name, new Value.Written(new Formula(name, new Expr.Var(whileSet(name)))));
    return copy;
  }

  /** Lists what the ordinary engine refuses to find negative at the start. */
  private List<Expr> neverNegative() {
    List<Expr> signs = new ArrayList<>();
    bindings.flows().stream()
        .filter(flow -> flow.from() != null)
        .forEach(flow -> signs.add(flow.rate().expr()));
    for (Formula away : bindings.expansion().shares()) {
      signs.add(bindings.expand(away));
      signs.add(Calculus.subtract(Calculus.ONE, bindings.expand(away)));
    }
    return signs;
  }

  private List<Expr> amounts(Trigger event) {
    return event.sets()
        ? List.of()
        : event.changes().stream().map(change -> bindings.expand(change.amount())).toList();
  }

  private Timed timed(Trigger event, List<String> unknowns) {
    List<String> withTime = ScenarioSpec.appended(open, "t");
    return new Timed(
        Evaluator.of(bindings.expand(event.condition()), unknowns),
        event.changes(),
        event.changes().stream()
            .filter(Change::sets)
            .map(change -> Evaluator.of(bindings.expand(change.amount()), withTime))
            .toList(),
        equations.compile(amounts(event)));
  }

  public Mesh mesh() {
    return mesh;
  }

  /**
   * Runs from time 0, and shows the values of each wanted formula at each of some rising times. It
   * gives false if the ordinary engine must do this run.
   */
  public boolean visit(
      double[] unknowns, double tolerance, double[] times, ObjIntConsumer<double[][]> visitor) {
    double end = times[times.length - 1];
    double[] numbers = Arrays.copyOf(unknowns, open.size() + 1);
    for (int k = 0; k < firstValues.size(); k++) {
      numbers[open.size() - firstValues.size() + k] = firstValues.get(k).at(unknowns);
    }
    double[] due = new double[events.size()];
    Arrays.setAll(due, k -> events.get(k).time.at(unknowns));
    if (!isValid(due) || !start(numbers)) {
      return false;
    }
    stepper.begin(tolerance, end);
    watch(end);
    int passed = 0;
    for (int k = 0; k < times.length; ) {
      double now = stepper.time();
      double stop = times[k];
      for (int event = 0; event < due.length; event++) {
        if (due[event] <= now) {
          due[event] = Double.POSITIVE_INFINITY;
          if (!fire(events.get(event), numbers, now)) {
            return false;
          }
          passed = watch(end) ? 0 : passed;
        }
        stop = Math.min(stop, due[event]);
      }
      if (now >= times[k]) {
        visitor.accept(fields(now), k++);
        continue;
      }
      double[] jumps = switches.times();
      double slack = switches.slack();
      while (passed < jumps.length && jumps[passed] <= now + slack) {
        passed++;
        stepper.restart();
      }
      double from = (passed > 0 ? jumps[passed - 1] : 0) + slack;
      double to = (passed < jumps.length ? jumps[passed] : end) - slack;
      equations.assemble(Math.max(from, now));
      if (!stepper.advance(
          to + 2 * slack < stop ? jumps[passed] : stop, switches.longestStep(), from, to)) {
        return false;
      }
    }
    return true;
  }

  private double[][] fields(double time) {
    equations.read(results, stepper.state(), time, read);
    for (int f = 0; f < fields.length; f++) {
      for (int place = 0; place < fields[f].length; place++) {
        fields[f][place] = read[place * fields.length + f];
      }
    }
    return fields;
  }

  private boolean start(double[] numbers) {
    double[] state = stepper.state();
    equations.bind(numbers, 0);
    Arrays.fill(state, 0);
    equations.read(starts, state, 0, state);
    boolean valid = isValid(state);
    for (Seed seed : seeds) {
      double amount = seed.amount.at(numbers);
      valid &= isValid(amount);
      for (int k = 0; k < seed.where.places().length; k++) {
        int place = seed.where.places()[k];
        state[place * compartments + seed.compartment] +=
            amount * seed.where.weights()[k] / mesh.volume(place);
      }
    }
    return valid && isValid(equations.read(nonNegative, state, 0, checked));
  }

  private static boolean isValid(double... values) {
    for (double value : values) {
      if (!(value >= 0 && value < Double.POSITIVE_INFINITY)) {
        return false;
      }
    }
    return true;
  }

  /** Finds the switches again if the numbers have moved them, and says whether it did. */
  private boolean watch(double end) {
    List<Expr> now = inTime.isEmpty() ? inTime : inTime.stream().map(equations::closed).toList();
    if (end == switches.to() && now.equals(watched)) {
      return false;
    }
    switches = Switches.of(bindings, now, 0, end);
    watched = now;
    return true;
  }

  /** Every value and amount is read before any of them takes effect. */
  private boolean fire(Timed event, double[] numbers, double time) {
    double[] state = stepper.state();
    int count = event.changes.size();
    if (event.values.isEmpty()) {
      double[] amounts =
          equations.read(event.amounts, state, time, new double[count * mesh.size()]);
      if (!isValid(amounts)) {
        return false;
      }
      double[] before = state.clone();
      for (int k = 0; k < amounts.length; k++) {
        Change change = event.changes.get(k % count);
        int at = k / count * compartments;
        int from = at + bindings.model().indexOf(change.name());
        double taken = Math.min(amounts[k], Math.max(0, before[from]));
        state[from] -= taken;
        state[at + bindings.model().indexOf(Objects.requireNonNull(change.to()))] += taken;
      }
    } else {
      numbers[open.size()] = time;
      double[] before = numbers.clone();
      for (int k = 0; k < count; k++) {
        numbers[open.indexOf(whileSet(event.changes.get(k).name()))] =
            event.values.get(k).at(before);
      }
      equations.bind(numbers, time);
    }
    stepper.restart();
    return true;
  }
}
