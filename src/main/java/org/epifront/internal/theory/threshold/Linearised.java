package org.epifront.internal.theory.threshold;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.algebra.eigen.Perron;
import org.epifront.internal.algebra.eigen.Perron.Tolerance;
import org.epifront.internal.algebra.solve.SparseLu;
import org.epifront.internal.space.operator.Tilt;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.support.ValueWithError;
import org.epifront.internal.theory.season.Floquet;
import org.epifront.internal.theory.season.TimeSteps;
import org.epifront.internal.theory.system.BlockOperator;
import org.epifront.internal.theory.system.Generator;
import org.epifront.internal.theory.system.Mode;
import org.epifront.internal.theory.system.Subsystem;
import org.epifront.internal.theory.system.TheoryDomain;
import org.jspecify.annotations.Nullable;

/**
 * The infected compartments on one mesh, linearised at the disease-free state: u′ = (F − V) u. The
 * vectors of its modes have any {@link DriftTilt} taken out and, with seasons, are those at t = 0.
 */
public final class Linearised {
  /** An entry of an eigenvector below this may be all error. */
  private static final double NOISE = 1e-8;

  public final Subsystem infected;
  public final double[][] state;
  private final TheoryDomain domain;
  private final Map<String, double[]> named;
  private @Nullable BlockOperator reactions;
  private double @Nullable [] lastTilted;
  private @Nullable DriftTilt drift;
  private @Nullable Floquet seasons;

  Linearised(TheoryDomain domain, Discretisation problem) {
    this(domain, problem, DiseaseFree.from(domain, problem, domain.healthyStart(problem)));
  }

  public Linearised(TheoryDomain domain, Discretisation problem, double[][] diseaseFree) {
    this.domain = domain;
    state = diseaseFree;
    checkRates(domain, problem, state);
    named = problem.named(state, 0);
    infected = new Subsystem(problem, domain.infected());
  }

  /** A flow out of an empty compartment hides its sign, so a little infection is put in. */
  public static void checkRates(
      TheoryDomain domain, Discretisation problem, double[][] diseaseFree) {
    double[][] touched = diseaseFree.clone();
    for (String compartment : domain.infected()) {
      int index = domain.model().indexOf(compartment);
      touched[index] = Subsystem.filled(touched[index].length, 1e-30);
    }
    problem.checkRates(touched, 0);
  }

  /** Gives F − V. */
  public BlockOperator generator(Tilt tilt) {
    BlockOperator slopes = reactions;
    if (slopes == null || !domain.model().nearby().isEmpty()) {
      slopes = infected.slopes(domain.bindings()::reaction, named, tilt);
      reactions = slopes;
    }
    return infected.transport(tilt).combine(1, slopes, 1);
  }

  public BlockOperator transitions() {
    return infected
        .transport(Tilt.NONE)
        .combine(-1, infected.slopes(domain::progression, named, Tilt.NONE), -1);
  }

  public DriftTilt driftTilt() {
    if (drift == null) {
      drift =
          !domain.drifts()
              ? DriftTilt.NONE
              : DriftTilt.of(domain, infected, SeasonalRates.meanMovement(domain, infected));
    }
    return drift;
  }

  /** Gives the problem with seasons. */
  public Floquet seasons() {
    if (seasons == null) {
      double pace = domain.pace(infected.problem, state);
      double target =
          domain.habitat().isPlane() ? 1e-4 : domain.habitat().isContinuous() ? 3e-6 : 3e-7;
      seasons =
          new Floquet(
              TimeSteps.of(domain.bindings(), pace),
              new SeasonalRates(domain, infected, state, driftTilt()),
              pace,
              target);
    }
    return seasons;
  }

  /** Gives the growth rate below which its error is judged absolutely. */
  double slowGrowth() {
    return 0.05 * domain.pace(infected.problem, state);
  }

  public Mode growth(double @Nullable [] guess) {
    return growth(Tilt.NONE, guess, Tolerance.NONE);
  }

  Mode growth(Tilt tilt, double @Nullable [] guess, Tolerance tolerance) {
    return domain.isSeasonal()
        ? seasons().growth(tilt, guess)
        : Mode.of(
            Perron.rightmost(driftTilt().removedFrom(generator(tilt)).exact(), guess, tolerance));
  }

  /** Gives the growth rate of a tail that decays as the tilt says. */
  public ValueWithError growth(Tilt tilt) {
    Mode mode = growth(tilt, lastTilted, Tolerance.NONE);
    lastTilted = mode.vector();
    return mode.estimate();
  }

  /** The same for a search, without what only an error estimate needs. */
  public double roughGrowth(Tilt tilt) {
    Mode mode =
        domain.isSeasonal()
            ? seasons().roughGrowth(tilt, lastTilted)
            : growth(tilt, lastTilted, Tolerance.NONE);
    lastTilted = mode.vector();
    return mode.value();
  }

  /** Gives the parts of F − V, for rates without seasons. */
  public Generator parts() {
    return new Generator(
            infected.slopes(domain::newInfections, named, Tilt.NONE),
            infected.slopes(domain::progression, named, Tilt.NONE),
            infected.transport(Tilt.NONE))
        .with(driftTilt()::removedFrom);
  }

  public Mode reproduction(double @Nullable [] guess, Tolerance tolerance) {
    try {
      if (domain.isSeasonal()) {
        return seasons().reproduction(guess);
      }
      Generator parts = parts();
      BlockOperator f = parts.infections();
      BlockOperator v = parts.transitions();
      return Mode.of(
          Perron.nextGeneration(
              f.exact(), v.exact(), guess == null ? lumpedGuess(f, v) : guess, tolerance));
    } catch (Perron.SingularException e) {
      throw neverRecover();
    }
  }

  /** Gives the true eigenfunction of a growth rate. */
  double[] untilted(double[] vector) {
    DriftTilt tilt = driftTilt();
    if (tilt.isNone()) {
      return vector;
    }
    double[] least = tilt.restored(vector, y -> y > NOISE ? y : 0);
    if (MathArrays.distanceInf(least, tilt.restored(vector, y -> Math.max(y, NOISE))) < 1e-4) {
      return least;
    }
    // The tilt would magnify the solver's noise, and elimination has none even in a tiny entry.
    SparseLu factors = null;
    if (!domain.isSeasonal()) {
      double shift = growth(vector).value() + 1e-7 * domain.pace(infected.problem, state);
      factors =
          SparseLu.of(generator(Tilt.NONE).sparse().shifted(shift, -1), SparseLu.LAST_RESORT_WORK);
    }
    if (factors == null || !factors.hasPositivePivots()) {
      throw new ArithmeticException(
          "The drift carries the hot spot's tail too far for its shape to be computed. Use a"
              + " shorter reach, or simulate from a small seed.");
    }
    for (int pass = 0; pass < 4; pass++) {
      factors.solveUpToScale(least);
      Vectors.divide(least, Vectors.largest(least));
    }
    return least;
  }

  /**
   * Guesses that each group is infected in proportion to a place's people, and solves for its
   * share. That is right if rates and travel are the same everywhere, and a good start otherwise.
   */
  private double @Nullable [] lumpedGuess(BlockOperator f, BlockOperator v) {
    int places = infected.problem.mesh().size();
    if (domain.bindings().expansion().groups().isEmpty()
        || !domain.model().roads().isEmpty()
        || places == 1) {
      return null;
    }
    double[] people = new double[places];
    Arrays.stream(state).forEach(values -> Vectors.addScaled(people, 1, values));
    double[] weights =
        Vectors.largest(people) > 0 ? Vectors.positive(people, 1e-9) : Vectors.ones(places);
    try {
      double[] shares =
          Perron.nextGeneration(lumped(f, weights), lumped(v, weights), null).vector();
      return IntStream.range(0, infected.size())
          .mapToDouble(k -> shares[k / places] * weights[k % places])
          .toArray();
    } catch (ArithmeticException noGuess) {
      return null;
    }
  }

  private SparseMatrix lumped(BlockOperator operator, double[] weights) {
    int places = weights.length;
    SparseMatrix.Builder sums = new SparseMatrix.Builder(infected.names.size());
    operator
        .near()
        .forEach(
            (row, column, value) ->
                sums.add(row / places, column / places, value * weights[column % places]));
    return sums.build();
  }

  public static IllegalStateException neverRecover() {
    return new IllegalStateException(
        "R0 is not finite: some of the infected never stop being so. Add recovery or death, or use"
            + " growthRate().");
  }
}
