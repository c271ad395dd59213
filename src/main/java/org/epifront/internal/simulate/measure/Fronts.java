package org.epifront.internal.simulate.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.simulate.events.Firing;
import org.epifront.internal.simulate.run.ErrorEstimate;
import org.epifront.internal.simulate.run.Solution;
import org.epifront.internal.simulate.run.Trajectory;
import org.epifront.internal.space.convolution.KernelProfile;
import org.epifront.internal.space.convolution.KernelSpec;
import org.epifront.internal.space.mesh.Axis;
import org.epifront.internal.space.mesh.Footprint;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.Ray;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.support.ValueWithError;
import org.epifront.internal.support.Words;

/** Follows a run's front along a ray from where the outbreak began. */
public final class Fronts {
  /** A speed is timed at this share of the front's height, where growth is still exponential. */
  private static final double FOOT = 1e-2;

  /** Its error is checked at this share, far ahead of the front. */
  private static final double TAIL = 1e-8;

  /** An error of this share of the speed, after a late event, is taken to be its doing. */
  private static final double SPOILT = 0.25;

  private final Trajectory run;
  private final int[] tracked;
  private final double[] origin;
  private final double degrees;

  private final double height;

  /** Takes a direction, or NaN for that along x in which there is more room. */
  public Fronts(Trajectory run, double direction) {
    this.run = run;
    Mesh mesh = run.problem().mesh();

    tracked = run.tracked().stream().mapToInt(run.bindings().model()::indexOf).toArray();
    origin = mesh.origin(sum(run.solution().states()[0]));
    degrees = direction(mesh, origin, direction);
    height = FrontHeight.of(run, mesh.ray(origin, degrees), this::sum);
  }

  static double direction(Mesh mesh, double[] origin, double given) {
    boolean leftward =
        Double.isNaN(given) && mesh.ray(origin, 180).size() > 2 * mesh.ray(origin, 0).size();
    return Double.isNaN(given) ? (leftward ? 180 : 0) : given;
  }

  /** Whether a run has distances, and anything to follow along them. */
  public static boolean existIn(Trajectory run) {

    return run.bindings().habitat().dimension() > 0
        && Arrays.stream(run.totals(run.featured())).skip(1).anyMatch(total -> total > 1e-100);
  }

  private IntToDoubleFunction sum(double[][] state) {
    return place -> {
      double sum = 0;
      for (int compartment : tracked) {
        sum += state[compartment][place];
      }
      return sum;
    };
  }

  public double degrees() {
    return degrees;
  }

  /**
   * Gives how far out a state of a solution last reaches half the front's height, or NaN. Along x
   * that is the coordinate x, and otherwise the distance from the origin.
   */
  public double position(Solution solution, double[][] state) {
    Ray probes = solution.problem().mesh().ray(origin, degrees);
    IntToDoubleFunction field = sum(state);
    double level = height / 2;
    int last = probes.size() - 1;
    while (last >= 0 && probes.read(last, field) < level) {
      last--;
    }
    if (last < 0 || last == probes.size() - 1) {
      return Double.NaN;
    }
    double distance = probes.distance(last + refinedFraction(probes, field, last, level));
    return degrees % 180 == 0 ? origin[0] + (degrees % 360 == 0 ? distance : -distance) : distance;
  }

  /** Solves for the crossing on the cubic through four probes' logarithms. */
  private static double refinedFraction(
      Ray probes, IntToDoubleFunction field, int last, double level) {
    double fraction =
        Crossing.fraction(probes.read(last, field), probes.read(last + 1, field), level);
    if (last < 1 || last + 2 >= probes.size()) {
      return fraction;
    }
    double[] logs = new double[4];
    Arrays.setAll(logs, k -> Math.log(probes.read(last - 1 + k, field) / level));
    double refined = fraction;
    for (int pass = 0; pass < 4; pass++) {
      double[] weights = Axis.lagrange(1 + refined, 4);
      double residual = 0;
      for (int k = 0; k < 4; k++) {
        residual += weights[k] * logs[k];
      }
      refined -= residual / (logs[2] - logs[1]);
    }
    return Math.abs(refined - fraction) < 0.25 ? refined : fraction;
  }

  /** Measures the long-run speed; its error includes that of the grid and the steps. */
  public ValueWithError speed() {
    requireThinTails(run.bindings(), run.tracked());
    ValueWithError own = speed(run.solution());
    if (own.value() == 0 && run.bindings().drifts(run.tracked()) && isCarriedOff()) {
      Fronts downstream = new Fronts(run, degrees + 180);
      return downstream.withGridError(downstream.rear(run.solution()), downstream::rear);
    }
    if (own.value() == 0 && hasRetreated()) {
      return withGridError(retreat(run.solution()), this::retreat);
    }
    return withGridError(own, this::speed);
  }

  /** Whether the outbreak, at its height somewhere, has left the place where it began. */
  private boolean isCarriedOff() {
    Mesh mesh = run.problem().mesh();
    IntToDoubleFunction last = sum(run.solution().last());
    double[] totals = run.totals(run.featured());
    return totals[totals.length - 1] > FOOT * Vectors.largest(totals)
        && mesh.ray(origin, degrees).read(0, last)
            < 1e-4 * IntStream.range(0, mesh.size()).mapToDouble(last).max().orElse(0);
  }

  /** Times the rear of an outbreak that drifts along this ray; its speed counts as negative. */
  private ValueWithError rear(Solution solution) {
    LevelTiming rear =
        new LevelTiming(
            solution.problem().mesh().ray(origin, degrees),
            tracked,
            FOOT * height,
            LevelTiming.Passage.REAR);
    run.replay(solution, rear);
    ValueWithError speed = SpeedFit.of(rear, run.bindings().season());
    if (speed.value() == 0) {
      throw new IllegalStateException(
          "The drift carries the whole outbreak away, so no front travels at %s degrees from where it began. Measure along the drift, or against it."
              .formatted(Words.number(degrees - 180)));
    }
    return new ValueWithError(-speed.value(), speed.error());
  }

  /** Gives the last probe at which a state reaches the front's foot. */
  private int reach(Ray probes, double[][] state) {
    IntToDoubleFunction field = sum(state);
    return IntStream.range(0, probes.size())
        .filter(probe -> probes.read(probe, field) >= FOOT * height)
        .max()
        .orElse(-1);
  }

  /**
   * Whether the outbreak has lost ground since a quarter of the run, while it still holds its
   * origin.
   */
  private boolean hasRetreated() {
    Ray probes = run.problem().mesh().ray(origin, degrees);
    double[][][] states = run.solution().states();
    return probes.read(0, sum(run.solution().last())) > height / 2
        && reach(probes, run.solution().last()) < reach(probes, states[states.length / 4]) - 2;
  }

  /** Times a front that goes back the way it came. */
  private ValueWithError retreat(Solution solution) {
    Ray outward = solution.problem().mesh().ray(origin, degrees);
    List<Footprint> inward =
        new ArrayList<>(
            outward
                .probes()
                .subList(0, reach(outward, run.settings().startOf(solution.problem())) + 1));
    Collections.reverse(inward);
    LevelTiming timing =
        new LevelTiming(
            new Ray(inward, 0, outward.step(), outward.period()),
            tracked,
            FOOT * height,
            LevelTiming.Passage.RETREAT);
    run.replay(solution, timing);
    ValueWithError speed = SpeedFit.of(timing, run.bindings().season());
    return new ValueWithError(0 - speed.value(), speed.error());
  }

  private ValueWithError withGridError(
      ValueWithError own, Function<Solution, ValueWithError> speed) {
    requireSteady(own);
    ErrorEstimate estimate = run.estimate();
    double gap;
    try {
      gap = estimate.factor() * Math.abs(own.value() - speed.apply(estimate.other()).value());
    } catch (IllegalStateException tooFewCells) {
      gap = own.error();
    }
    return new ValueWithError(own.value(), own.error() + 1.5 * gap);
  }

  /** The fit takes the later three quarters of a run as one stretch. */
  private void requireSteady(ValueWithError speed) {
    double last =
        run.solution().history().noteworthy().stream().mapToDouble(Firing::time).max().orElse(0);
    if (last > run.solution().until() / 4
        && speed.value() != 0
        && speed.error() > SPOILT * Math.abs(speed.value())) {
      throw new IllegalStateException(
          "An event at t = %s changes the front, so it has no one speed. Follow it with front(), or run to four times that."
              .formatted(Words.number(last)));
    }
  }

  static void requireThinTails(Bindings bindings, List<String> tracked) {
    for (KernelSpec kernel : bindings.kernelsOf(tracked)) {
      if (KernelProfile.of(bindings, kernel).abscissa() == 0) {
        throw new IllegalStateException(
            "The kernel "
                + kernel
                + " has a fat tail, so a front accelerates and has no speed. Follow it with front()"
                + " or arrivalTimes(c, level).");
      }
    }
  }

  private ValueWithError speed(Solution solution) {
    Ray probes = solution.problem().mesh().ray(origin, degrees);
    LevelTiming foot = new LevelTiming(probes, tracked, FOOT * height);
    LevelTiming tail = new LevelTiming(probes, tracked, TAIL * height);
    run.replay(solution, foot.andThen(tail));
    ValueWithError speed = SpeedFit.of(foot, run.bindings().season());
    try {
      // Where jumps reach far, the tail has its final speed long before the front does.
      ValueWithError ahead = SpeedFit.of(tail, run.bindings().season());
      double lead = ahead.value() - speed.value();
      return lead > ahead.error()
          ? new ValueWithError(speed.value(), Math.max(speed.error(), lead + ahead.error()))
          : speed;
    } catch (IllegalStateException tooFewCells) {
      return speed;
    }
  }
}
