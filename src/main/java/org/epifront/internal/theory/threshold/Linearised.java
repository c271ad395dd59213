package org.epifront.internal.theory.threshold;

import java.util.Arrays;
import java.util.Map;
import org.epifront.internal.algebra.eigen.Perron;
import org.epifront.internal.space.grid.Grid;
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
  private final TheoryDomain subject;
  private final Map<String, double[]> named;
  private @Nullable BlockOperator reactions;
  private double @Nullable [] lastTilted;

  Linearised(TheoryDomain subject, Discretisation problem) {
    this(subject, problem, DiseaseFree.from(subject, problem, subject.healthyStart(problem)));
  }

  public Linearised(TheoryDomain subject, Discretisation problem, double[][] diseaseFree) {
    this.subject = subject;
    state = diseaseFree;
    checkRates(subject, problem, state);
    named = problem.named(state);
    infected = new Subsystem(problem, subject.infected());
  }

  /** A flow out of an empty compartment hides its sign, so a little infection is put in. */
  public static void checkRates(
      TheoryDomain subject, Discretisation problem, double[][] diseaseFree) {
    double[][] touched = diseaseFree.clone();
    for (String compartment : subject.infected()) {
      int index = subject.model().indexOf(compartment);
      touched[index] = Subsystem.filled(touched[index].length, 1e-30);
    }
    problem.checkRates(touched, 0);
  }

  /** Gives F − V. */
  public BlockOperator generator(Tilt tilt) {
    BlockOperator slopes = reactions;
    if (slopes == null || !subject.model().nearby().isEmpty()) {
      slopes = infected.slopes(subject.bindings()::reaction, named, tilt);
      reactions = slopes;
    }
    return infected.transport(tilt).combine(1, slopes, 1);
  }

  public BlockOperator transitions() {
    return infected
        .transport(Tilt.NONE)
        .combine(-1, infected.slopes(subject::progression, named, Tilt.NONE), -1);
  }

  public Perron.Eigenpair growth(double @Nullable [] guess) {
    BlockOperator generator = generator(Tilt.NONE);
    return Perron.rightmost(generator.exact(), generator.near(), guess);
  }

  /** Gives the growth rate of a tail that decays as the tilt says. */
  public double growth(Tilt tilt) {
    BlockOperator generator = generator(tilt);
    Perron.Eigenpair pair = Perron.rightmost(generator.exact(), generator.near(), lastTilted);
    lastTilted = pair.vector();
    return pair.value();
  }

  public Perron.Eigenpair reproduction(double @Nullable [] guess) {
    BlockOperator f = infected.slopes(subject::newInfections, named, Tilt.NONE);
    BlockOperator v = transitions();
    try {
      return Perron.nextGeneration(f.exact(), f.near(), v.exact(), v.near(), guess);
    } catch (Perron.SingularException e) {
      throw neverRecover();
    }
  }

  public static IllegalStateException neverRecover() {
    return new IllegalStateException(
        "R0 is not finite: some of the infected never stop being so. Add recovery or death, or use"
            + " growthRate().");
  }

  /** Carries a coarser grid's vector over as a guess; roads make that not worth the trouble. */
  public double @Nullable [] guessFrom(Linearised coarser, double[] vector) {
    if (!(infected.problem.mesh() instanceof Grid fine)
        || !(coarser.infected.problem.mesh() instanceof Grid coarse)
        || !subject.model().roads().isEmpty()) {
      return null;
    }
    double[] guess = new double[infected.size()];
    for (int c = 0; c < infected.names.size(); c++) {
      for (int place = 0; place < fine.size(); place++) {
        guess[c * fine.size() + place] =
            between(coarse, vector, c * coarse.size(), fine.x(place), fine.y(place));
      }
    }
    // A floor lets a hot spot that the coarser grid underrated take over.
    Arrays.setAll(guess, i -> Math.max(guess[i], 1e-6));
    return guess;
  }

  /** Interpolates linearly, without the allocations of a footprint. */
  private static double between(Grid grid, double[] vector, int offset, double x, double y) {
    double px = grid.xs().position(x);
    double py = grid.dimension() == 2 ? grid.ys().position(y) : 0;
    int left = (int) Math.floor(px);
    int bottom = (int) Math.floor(py);
    double sum = 0;
    double weights = 0;
    for (int corner = 0; corner < 2 * grid.dimension(); corner++) {
      int column = left + corner % 2;
      int row = bottom + corner / 2;
      int place = grid.place(column, row);
      if (place >= 0) {
        double weight = (1 - Math.abs(px - column)) * (1 - Math.abs(py - row)) * grid.share(place);
        sum += weight * vector[offset + place];
        weights += weight;
      }
    }
    return weights > 0 ? sum / weights : 0;
  }
}
