package org.epifront.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.epifront.internal.simulate.measure.EarlyGrowth;
import org.epifront.internal.simulate.measure.Fronts;
import org.epifront.internal.simulate.run.Solution;
import org.epifront.internal.simulate.run.Trajectory;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.spec.discrete.Frame;
import org.epifront.internal.support.ValueWithError;
import org.epifront.internal.theory.Analysis;
import org.epifront.internal.theory.equilibrium.SteadyState;
import org.epifront.internal.theory.wave.TrueFront;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;

/** Sets a run beside its theory. */
final class Comparison {
  /** The share of the susceptibles that may be gone while growth still counts as linear. */
  private static final double LINEAR_PHASE = 0.01;

  private static final int LINEAR_FRAMES = 4;

  private final Trajectory run;
  private final Analysis theory;
  private final Verdicts verdicts = new Verdicts();

  private Comparison(Trajectory run) {
    this.run = run;
    theory = Analysis.of(run.bindings().typed());
  }

  static Table of(Trajectory run, Supplier<ValueWithError> speed) {
    Comparison rows = new Comparison(run);
    HabitatSpec habitat = run.bindings().habitat();
    boolean regular = habitat.periodX() > 0 || run.bindings().placedDynamics().isEmpty();
    if (habitat.dimension() > 0 && regular) {
      rows.attempt("speed", () -> rows.speed(speed));
    }
    rows.attempt("growth rate", rows::growth);
    rows.attempt("final state", rows::ending);
    return rows.verdicts.table();
  }

  private void speed(Supplier<ValueWithError> measure) {
    double degrees = new Fronts(run, Double.NaN).degrees();
    ValueWithError linear = theory.speed(degrees);
    if (Double.isInfinite(linear.value())) {
      verdicts.add(
          "speed", linear.value(), Double.NaN, Double.NaN, "a fat tail: the front accelerates");
      return;
    }
    ValueWithError seen = measure.get();
    TrueFront front = trueFront(degrees);
    if (front != null && front.kind() == TrueFront.Kind.BISTABLE && seen.value() == 0) {
      verdicts.judge(
          "speed", front.speed(), seen, "no front has formed: a bistable one needs a large seed");
      return;
    }
    ValueWithError expected = front == null ? linear : front.speed();
    String name =
        front == null || front.kind() == TrueFront.Kind.PULLED
            ? "the linear speed"
            : "the front's speed";
    String otherwise =
        seen.value() > expected.value()
            ? "outruns "
                + name
                + (front == null ? ": the front is pushed, or its" : ": its")
                + " start decays slowly"
            : seen.value() < 0 && run.bindings().drifts(run.tracked())
                ? "washed back faster, as where the outbreak has used up susceptibles that stay"
                    + " behind"
                : "slower than " + name + ": try a longer run or a larger habitat";
    verdicts.judge("speed", expected, seen, otherwise);
  }

  /** Gives null where only the linear speed is known. */
  private @Nullable TrueFront trueFront(double degrees) {
    try {
      return theory.trueFront(degrees);
    } catch (CancellationException stopped) {
      throw stopped;
    } catch (IllegalStateException | ArithmeticException unknown) {
      return null;
    }
  }

  /** Compares growth if some frames come before the susceptibles are dented. */
  private void growth() {

    double[] totals = run.totals(run.featured());
    double[] before = run.frame(0).of(theory.susceptible());
    double allowed = LINEAR_PHASE * Arrays.stream(before).max().orElse(0);
    for (int k = 1; k <= LINEAR_FRAMES; k++) {
      if (k == totals.length || totals[k] <= 1e-100) {
        return;
      }
      double[] now = run.frame(k).of(theory.susceptible());
      if (IntStream.range(0, now.length).anyMatch(i -> Math.abs(now[i] - before[i]) > allowed)) {
        return;
      }
    }
    if (!run.bindings().habitat().shape().isEndless()) {
      verdicts.judge(
          "growth rate",
          theory.growthRate(),
          EarlyGrowth.of(run),
          theory.startsUnsettled()
              ? "differs: theory takes the healthy where they would settle, not as they start"
              : "differs: the seed has not yet taken the hot spot's shape");
    }
  }

  /** Compares means once the run has settled, and until then the place where it began. */
  private void ending() {
    SteadyState end = theory.finalState();
    int last = run.solution().times().length - 1;
    Frame now = run.frame(last);
    Frame earlier = run.frame(last * 4 / 5);
    Solution other = run.estimate().other();
    Frame coarser = run.frame(other, other.times().length - 1);
    HabitatSpec habitat = run.bindings().habitat();
    for (String name : List.of(theory.susceptible(), run.featured()).stream().distinct().toList()) {
      ToDoubleFunction<Frame> mean = frame -> frame.mesh(name).mean(frame.of(name));
      if (mean.applyAsDouble(end.frame()) == 0 && !name.equals(theory.susceptible())) {
        continue;
      }
      boolean settled =
          Math.abs(mean.applyAsDouble(now) - mean.applyAsDouble(earlier))
              <= 1e-3 * Math.abs(mean.applyAsDouble(now) - mean.applyAsDouble(run.frame(0)));
      boolean whole =
          now.mesh(name).size() == 1
              || (settled && habitat.periodX() == 0 && !habitat.shape().isEndless());
      ToDoubleFunction<Frame> reading = whole ? mean : atOrigin(name);
      double value = reading.applyAsDouble(now);
      double drift = Math.abs(value - reading.applyAsDouble(earlier));
      double error = run.estimate().factor() * Math.abs(value - reading.applyAsDouble(coarser));
      double size = Arrays.stream(end.frame().of(name)).max().orElse(0);
      boolean moving = drift > 1e-3 * size;
      verdicts.judge(
          "final "
              + name
              + (whole ? (now.mesh(name).size() > 1 ? ", mean" : "") : " at the origin"),
          new ValueWithError(reading.applyAsDouble(end.frame()), end.error() * size),
          new ValueWithError(value, 2 * error + (moving ? 0 : drift) + 1e-4 * value),
          moving || !whole ? "not settled yet: run longer" : "differs");
    }
  }

  private ToDoubleFunction<Frame> atOrigin(String name) {
    Frame first = run.frame(0);
    Mesh mesh = first.mesh(run.featured());
    int top = 0;
    double highest = 0;
    for (String infected : run.tracked()) {
      for (int place = 0; place < mesh.size(); place++) {
        if (first.of(infected)[place] > highest) {
          highest = first.of(infected)[place];
          top = place;
        }
      }
    }
    int origin = top;
    return frame -> mesh.readFrom(frame.mesh(name), frame.of(name), origin);
  }

  private void attempt(String quantity, Runnable rows) {
    if (run.solution().history().firings().isEmpty()) {
      verdicts.attempt(quantity, rows);
    } else {
      verdicts.add(
          quantity,
          Double.NaN,
          Double.NaN,
          Double.NaN,
          "not compared: events changed this run, and theory ignores them");
    }
  }
}
