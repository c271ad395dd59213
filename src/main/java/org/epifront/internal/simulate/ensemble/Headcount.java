package org.epifront.internal.simulate.ensemble;

import java.util.Arrays;
import java.util.List;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.simulate.chance.Rounding;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.Flow;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.support.Words;

/** Counts the people at a scenario's start, to tell whether they are enough to be whole. */
final class Headcount {
  /** With fewer in a cell, who can meet whom depends on the grid. */
  private static final double FEW = 10;

  private final Discretisation problem;
  private final double[][] start;

  Headcount(Discretisation problem) {
    this.problem = problem;
    start = problem.start();
    problem.checkRates(start, 0);
  }

  /**
   * Refuses a start that is not whole, in which no value exceeds 1 and no place holds two people.
   * People who never meet may be as sparse as that, if there are some of them in all.
   */
  void requirePeople() {
    Bindings bindings = problem.bindings();
    ModelSpec model = problem.model();
    double[][] given = problem.startWithoutSeeds();
    boolean fractional =
        bindings.scenario().seeds().stream()
            .anyMatch(
                seed -> isFractional(bindings.constant(seed.amount(), "the amount of a seed")));
    for (int c = 0; c < given.length; c++) {
      Mesh mesh = problem.meshOf(model.compartments().get(c));
      for (int place = 0; place < given[c].length; place++) {
        if (given[c][place] > 1 + 1e-9 || given[c][place] * mesh.volume(place) >= 2) {
          return;
        }
        fractional |= isFractional(given[c][place] * mesh.volume(place));
      }
    }
    boolean meet =
        bindings.rates().stream()
            .flatMap(rate -> bindings.slopes(rate, name -> true).stream())
            .anyMatch(slope -> bindings.onState(slope.whole()));
    boolean seedsAlone = Arrays.stream(given).allMatch(values -> Vectors.largest(values) == 0);
    if (fractional && ((meet && !seedsAlone) || total(model.compartments()) < 2)) {
      throw new IllegalArgumentException(
          "This start looks like shares of a population, and chance needs whole people. Multiply"
              + " the starts and seeds by the number N of people"
              + (bindings.habitat().isContinuous() ? " per unit of length or area" : " at a place")
              + ", and divide each rate in which two compartments meet by it, as in \"beta * S * I"
              + " / N\".");
    }
  }

  private static boolean isFractional(double people) {
    return people > 0 && (people < 0.5 || Rounding.fraction(people) > 0);
  }

  private double total(List<String> compartments) {
    return compartments.stream()
        .mapToDouble(name -> problem.meshOf(name).total(start[problem.model().indexOf(name)]))
        .sum();
  }

  /** Gives how many cells the habitat may have before they hold too few. */
  double mostCells() {
    return problem.resolution().cells() * company() / FEW;
  }

  List<String> warnings() {
    double company = company();
    return problem.mesh().habitat().isContinuous() && company < FEW / 2
        ? List.of(
            "A cell holds only about %s people, and they meet only within it, so the results depend on its size (%s). Use a larger spacing(...), a lattice, or nearby(...) with a kernel for who meets whom."
                .formatted(Words.number(company, 2), problem.mesh().spacing().sides()))
        : List.of();
  }

  /**
   * Gives the number of susceptibles in the cell of a typical one; infinite if nobody has to be met
   * there.
   */
  private double company() {
    ModelSpec model = problem.model();
    List<String> susceptible =
        problem.bindings().flows().stream()
            .filter(flow -> flow.infection() && !model.isOnRoad(flow.home()))
            .filter(
                flow ->
                    !Calculus.atZero(
                            flow.rate().expr(), name -> problem.bindings().nearby(name) != null)
                        .is(0))
            .map(Flow::home)
            .distinct()
            .toList();
    double[] people = problem.people(start, susceptible);
    double all = Arrays.stream(people).sum();
    return all > 0 ? Vectors.dot(people, people) / all : Double.POSITIVE_INFINITY;
  }
}
