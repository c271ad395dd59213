package org.epifront.internal.theory.threshold;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.space.operator.Tilt;
import org.epifront.internal.spec.Slope;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.support.Progress;
import org.epifront.internal.support.Words;
import org.epifront.internal.theory.season.Floquet;
import org.epifront.internal.theory.system.BlockOperator;
import org.epifront.internal.theory.system.Generator;
import org.epifront.internal.theory.system.Subsystem;
import org.epifront.internal.theory.system.TheoryDomain;

/** The linearised infected on one mesh, at any times of the period. */
public final class SeasonalRates implements Floquet.Rates {
  private static final int PROBES = 8;

  private final TheoryDomain domain;
  private final Subsystem infected;
  private final double[][] first;
  private final DriftTilt drift;
  private final Map<String, List<Slope>> infections = new HashMap<>();
  private final Map<String, List<Slope>> progression = new HashMap<>();

  /** Takes the disease-free state at the start of a period. */
  SeasonalRates(TheoryDomain domain, Subsystem infected, double[][] first, DriftTilt drift) {
    this.domain = domain;
    this.infected = infected;
    this.first = first;
    this.drift = drift;
    for (String name : infected.names) {
      infections.put(
          name, domain.bindings().slopes(domain.newInfections(name), domain::isInfected));
      progression.put(name, domain.bindings().slopes(domain.progression(name), domain::isInfected));
    }
  }

  /**
   * Gives about the mean of the movement over a period, or the movement itself if that is steady.
   */
  static SparseMatrix meanMovement(TheoryDomain domain, Subsystem infected) {
    SparseMatrix mean = infected.transport(Tilt.NONE).near();
    for (int k = 1; k < PROBES && domain.movesByTheSeason(infected.names); k++) {
      double time = domain.bindings().scenario().period() * k / PROBES;
      SparseMatrix now =
          new Subsystem(infected.problem, infected.names, time).transport(Tilt.NONE).near();
      mean = mean.combine(k / (k + 1.0), now, 1 / (k + 1.0));
    }
    return mean;
  }

  /** Gives the disease-free state by name, at each of some rising times of the period. */
  public static List<Map<String, double[]>> healthyAt(
      TheoryDomain domain, Discretisation problem, double[][] first, double[] times) {
    boolean cycles = HealthyCycle.existsIn(domain);
    List<double[][]> states =
        cycles
            ? new HealthyCycle(domain, problem, first).at(first, times)
            : Collections.nCopies(times.length, first);
    List<Map<String, double[]>> named = new ArrayList<>();
    boolean same = !cycles && domain.model().nearby().isEmpty();
    for (int k = 0; k < times.length; k++) {
      named.add(same && k > 0 ? named.get(0) : problem.named(states.get(k), times[k]));
    }
    return named;
  }

  @Override
  public Function<Tilt, List<Generator>> at(double[] times) {
    List<Map<String, double[]>> states = healthyAt(domain, infected.problem, first, times);
    boolean moves = domain.movesByTheSeason(infected.names);
    List<Subsystem> systems =
        Arrays.stream(times)
            .mapToObj(
                time -> moves ? new Subsystem(infected.problem, infected.names, time) : infected)
            .toList();
    List<Generator> flat = generators(times, states, systems, Tilt.NONE);
    return tilt -> {
      if (tilt.isNone()) {
        return flat;
      }
      if (!domain.model().nearby().isEmpty()) {
        return generators(times, states, systems, tilt);
      }
      List<BlockOperator> transports = transports(systems, tilt);
      return IntStream.range(0, times.length)
          .mapToObj(
              k ->
                  new Generator(
                      flat.get(k).infections(), flat.get(k).progression(), transports.get(k)))
          .toList();
    };
  }

  private List<BlockOperator> transports(List<Subsystem> systems, Tilt tilt) {
    Map<Subsystem, BlockOperator> made = new HashMap<>();
    return systems.stream()
        .map(
            system ->
                made.computeIfAbsent(system, key -> drift.removedFrom(system.transport(tilt))))
        .toList();
  }

  private List<Generator> generators(
      double[] times, List<Map<String, double[]>> states, List<Subsystem> systems, Tilt tilt) {
    List<BlockOperator> transports = transports(systems, tilt);
    List<Generator> all = new ArrayList<>();
    for (int k = 0; k < times.length; k++) {
      Progress.checkStop();
      BlockOperator arising =
          infected.assembled(
              name -> infections.getOrDefault(name, List.of()), states.get(k), tilt, times[k]);
      requireForward(arising.sparse(), times[k]);
      all.add(
          new Generator(
              arising,
              infected.assembled(
                  name -> progression.getOrDefault(name, List.of()), states.get(k), tilt, times[k]),
              transports.get(k)));
    }
    return all;
  }

  /** A wave such as 1 + 1.2 cos(t) is positive at the start, where all rates are checked. */
  public static void requireForward(SparseMatrix infections, double time) {
    if (StatUtils.min(infections.values()) < -1e-9 * Vectors.largest(infections.values())) {
      throw Words.refusal(
          "The rate of infection is negative at t = %s. Keep the seasons' amplitude below the mean,"
              + " or use max(0, ...).",
          Words.number(time, 3));
    }
  }
}
