package org.epifront.internal.theory.threshold;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.algebra.eigen.Perron;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.operator.Tilt;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.theory.system.BlockOperator;
import org.epifront.internal.theory.system.Subsystem;
import org.epifront.internal.theory.system.TheoryDomain;
import org.jspecify.annotations.Nullable;

/** The infected compartments on one mesh, linearised at the disease-free state: u′ = (F − V) u. */
public final class Linearised {
  public final Subsystem infected;
  public final double[][] state;
  private final TheoryDomain domain;
  private final Map<String, double[]> named;
  private @Nullable BlockOperator reactions;
  private double @Nullable [] lastTilted;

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

  public Perron.Eigenpair growth(double @Nullable [] guess) {
    BlockOperator generator = generator(Tilt.NONE);
    return Perron.rightmost(generator.exact(), guess);
  }

  /** Gives the growth rate of a tail that decays as the tilt says. */
  public double growth(Tilt tilt) {
    BlockOperator generator = generator(tilt);
    Perron.Eigenpair pair = Perron.rightmost(generator.exact(), lastTilted);
    lastTilted = pair.vector();
    return pair.value();
  }

  public Perron.Eigenpair reproduction(double @Nullable [] guess) {
    BlockOperator f = infected.slopes(domain::newInfections, named, Tilt.NONE);
    BlockOperator v = transitions();
    try {
      return Perron.nextGeneration(f.exact(), v.exact(), guess == null ? lumpedGuess(f, v) : guess);
    } catch (Perron.SingularException e) {
      throw neverRecover();
    }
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

  /** Carries a coarser grid's vector over as a guess; roads make that not worth the trouble. */
  public double @Nullable [] guessFrom(Linearised coarser, double[] vector) {
    if (!domain.model().roads().isEmpty()) {
      return null;
    }
    Mesh fine = infected.problem.mesh();
    Mesh coarse = coarser.infected.problem.mesh();
    double[] guess = new double[infected.size()];
    for (int c = 0; c < infected.names.size(); c++) {
      double[] own = Arrays.copyOfRange(vector, c * coarse.size(), (c + 1) * coarse.size());
      for (int place = 0; place < fine.size(); place++) {
        // A floor lets a hot spot that the coarser grid underrated take over.
        guess[c * fine.size() + place] =
            Math.max(coarse.around(fine.x(place), fine.y(place)).read(own), 1e-6);
      }
    }
    return guess;
  }
}
