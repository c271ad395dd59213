package org.epifront.internal.simulate.ensemble;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.epifront.internal.formula.Evaluator;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.simulate.chance.RandomProcess;
import org.epifront.internal.simulate.events.StateReader;
import org.epifront.internal.simulate.measure.RandomFront;
import org.epifront.internal.simulate.run.RunSettings;
import org.epifront.internal.simulate.run.RunWarnings;
import org.epifront.internal.simulate.run.Simulator;
import org.epifront.internal.simulate.run.Trajectory;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.spec.discrete.Reading;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.ValueWithError;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;

/**
 * A finished ensemble. It holds totals alone; anything else comes of running the replicates again.
 */
public final class Outcomes {
  private static final int REMEMBERED = 8;

  private final Preparation plan;
  private final List<double[]> totals;
  private final Bindings bindings;
  private final double[] times;
  private final Map<List<Object>, Object> remembered = new HashMap<>();
  private @Nullable List<String> warnings;

  private Outcomes(Preparation plan, List<double[]> totals) {
    this.plan = plan;
    this.totals = totals;
    bindings = plan.replicates().bindings();
    times = plan.replicates().recipe().times();
  }

  /** Takes what {@link Replicates#totals} gave for each. */
  public static Outcomes of(Preparation plan, List<double[]> totals) {
    Outcomes outcomes = new Outcomes(plan, totals);
    RunWarnings.announce(outcomes::warnings);
    return outcomes;
  }

  public Bindings bindings() {
    return bindings;
  }

  public Recipe recipe() {
    return plan.replicates().recipe();
  }

  public int count() {
    return totals.size();
  }

  public double[] times() {
    return times;
  }

  /** Gives the scenario on the replicates' mesh, for one thread. */
  public Discretisation problem() {
    return new Discretisation(bindings, recipe().grid());
  }

  /** Gives, in each replicate, the total of a user's name or a formula in such totals. */
  public double[] at(String quantity, double time) {
    double until = recipe().until();
    double slack = 1e-11 * until;
    if (!(time >= -slack && time <= until + slack)) {
      throw Words.refusal(
          "The ensemble goes from t = 0 to %s, not to %s. Make a longer one.", until, time);
    }
    int found = Arrays.binarySearch(times, time + slack);
    double frame = times[found >= 0 ? found : Math.max(0, -found - 2)];
    return at(quantity, new double[] {time - frame <= slack ? frame : Math.min(time, until)})[0];
  }

  /** The same at each of the times that are kept. */
  public double[][] overTime(String quantity) {
    return at(quantity, times);
  }

  private double[][] at(String quantity, double[] when) {
    int[] frames = Arrays.stream(when).mapToInt(time -> Arrays.binarySearch(times, time)).toArray();
    boolean kept = Arrays.stream(frames).allMatch(frame -> frame >= 0);
    Formula typed = Formula.parse(Require.value(quantity, "compartment"));
    if (typed.expr() instanceof Expr.Var) {
      Reading reading = Reading.of(bindings, quantity);
      if (kept && reading.isPlainSum()) {
        return Arrays.stream(frames)
            .mapToObj(frame -> kept(reading.compartments(), frame))
            .toArray(double[][]::new);
      }
    } else {
      TotalsFormula formula = new TotalsFormula(bindings, typed);
      if (kept && !formula.needsHistory(bindings)) {
        return Arrays.stream(frames)
            .mapToObj(frame -> kept(formula.on(bindings, times[frame]), frame))
            .toArray(double[][]::new);
      }
    }
    return again(quantity, when);
  }

  private ToDoubleBiFunction<StateReader, Double> reader(String quantity) {
    Formula typed = Formula.parse(quantity);
    return typed.expr() instanceof Expr.Var
        ? (state, time) -> state.total(quantity)
        : new TotalsFormula(bindings, typed)::read;
  }

  private double[] kept(Evaluator formula, int frame) {
    int count = bindings.model().compartments().size();
    return totals.stream()
        .mapToDouble(own -> formula.at(Arrays.copyOfRange(own, frame * count, (frame + 1) * count)))
        .toArray();
  }

  private double[] kept(List<String> compartments, int frame) {
    double[] sums = new double[count()];
    for (String name : compartments) {
      int index = frame * bindings.model().compartments().size() + bindings.model().indexOf(name);
      Arrays.setAll(sums, replicate -> sums[replicate] + totals.get(replicate)[index]);
    }
    return sums;
  }

  private double[][] again(String name, double[] when) {
    var reader = reader(name);
    return remembered(
        List.of(name, Arrays.stream(when).boxed().toList()),
        double[][].class,
        () -> {
          List<double[]> each =
              plan.again(
                  run -> {
                    double[] seen = new double[when.length];
                    run.visit(when, (state, k) -> seen[k] = reader.applyAsDouble(state, when[k]));
                    return seen;
                  });
          return IntStream.range(0, when.length)
              .mapToObj(k -> each.stream().mapToDouble(seen -> seen[k]).toArray())
              .toArray(double[][]::new);
        });
  }

  private synchronized <T> T remembered(List<Object> key, Class<T> type, Supplier<T> work) {
    if (!remembered.containsKey(key)) {
      T result = work.get();
      if (remembered.size() >= REMEMBERED) {
        remembered.clear();
      }
      remembered.put(key, result);
    }
    return type.cast(remembered.get(key));
  }

  /** Gives the share of the replicates whose totals at the end pass a test. */
  public ValueWithError probability(String test) {
    return Statistics.share(
        Arrays.stream(at(TotalsFormula.test(test).text(), recipe().until()))
            .filter(answer -> answer != 0)
            .count(),
        count());
  }

  public LargeOutbreaks largeOutbreaks() {
    return LargeOutbreaks.of(
        problem(),
        IntStream.range(0, count()).mapToDouble(this::infections).toArray(),
        kept(bindings.infected().names(), times.length - 1));
  }

  private double infections(int replicate) {
    double[] own = totals.get(replicate);
    return own[own.length - 1];
  }

  /**
   * Gives the mean speed of the fronts that last; NaN asks for the direction along x that has more
   * room.
   */
  public ValueWithError speed(double degrees) {
    return remembered(
        List.of(degrees),
        ValueWithError.class,
        () -> {
          RandomFront front = new RandomFront(problem(), degrees, recipe().until());
          double[] speeds =
              plan.again(run -> front.follow(run::visit).value()).stream()
                  .mapToDouble(Double::doubleValue)
                  .filter(speed -> !Double.isNaN(speed))
                  .toArray();
          if (speeds.length == 0) {
            throw new IllegalStateException(
                "Every replicate died out, so there is no front. Start with more cases, or take"
                    + " more replicates.");
          }
          return Statistics.mean(speeds);
        });
  }

  public Reach reach(String name, double level) {
    Require.positive(level, "level of an arrival");
    return remembered(
        List.of(Require.value(name, "compartment"), level),
        Reach.class,
        () -> Reach.of(plan, problem().meshOfResult(name), name, level));
  }

  public Trajectory run(int replicate) {
    if (replicate < 0 || replicate >= count()) {
      throw Words.refusal(
          "The replicates are numbered from 0 to %s, and %s is not among them.",
          count() - 1, replicate);
    }
    return run(replicate, plan.settings());
  }

  private Trajectory run(int replicate, RunSettings settings) {
    return Trajectory.replicate(
        problem(),
        settings.withStepper(new RandomProcess(recipe().chance(replicate))),
        recipe().accuracy(),
        plan.warnings());
  }

  /**
   * Gives a name's total at the times that are kept, in the run without chance; nothing if that
   * fails.
   */
  public Optional<double[]> withoutChance(String name) {
    var reader = reader(name);
    try {
      Trajectory smooth =
          remembered(
              List.of(),
              Trajectory.class,
              () -> Simulator.run(bindings.typed(), RunSettings.until(recipe().until())));
      double[] seen = new double[times.length];
      smooth.visit(times, (state, k) -> seen[k] = reader.applyAsDouble(state, times[k]));
      return Optional.of(seen);
    } catch (CancellationException stopped) {
      throw stopped;
    } catch (ArithmeticException | IllegalStateException | IllegalArgumentException failure) {
      return Optional.empty();
    }
  }

  /** Lists those of the replicate with the most infections, which has gone furthest. */
  public synchronized List<String> warnings() {
    if (warnings == null) {
      int furthest =
          IntStream.range(0, count())
              .boxed()
              .max(Comparator.comparingDouble(this::infections))
              .orElseThrow();
      warnings = run(furthest, plan.settings().withEvery(0)).warnings();
    }
    return warnings;
  }
}
