package org.epifront.internal.theory.branching;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.formula.IndexedName;
import org.epifront.internal.simulate.chance.Rounding;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.Expansion;
import org.epifront.internal.spec.Flow;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.spec.discrete.Frame;
import org.epifront.internal.spec.discrete.Reading;
import org.epifront.internal.spec.groups.Selection;
import org.epifront.internal.support.ValueWithError;
import org.epifront.internal.support.Words;
import org.epifront.internal.theory.equilibrium.SteadyState;
import org.epifront.internal.theory.system.Subsystem;
import org.epifront.internal.theory.system.TheoryDomain;
import org.epifront.internal.theory.system.TimeMarching;
import org.epifront.internal.theory.threshold.DiseaseFree;

/**
 * The chance that one case starts a large outbreak, by compartment and place, and what follows from
 * it for a scenario's own cases.
 */
public final class OutbreakRisk {
  private static final double DOUBTFUL = 0.05;

  /** The healthy may change the answer by this much while the first cases decide. */
  private static final double DRIFT = 0.01;

  private final TheoryDomain domain;
  private final SteadyState solved;

  /** The scenario on the mesh of the result, and the healthy there. */
  private final Discretisation finest;

  private final double[][] healthy;

  private OutbreakRisk(TheoryDomain domain, Function<Discretisation, double[][]> background) {
    domain.requireInfection();
    this.domain = domain;
    Map<Mesh, Discretisation> problems = new HashMap<>();
    Map<Mesh, double[][]> backgrounds = new HashMap<>();
    solved =
        SteadyState.of(
            domain,
            "chance of an outbreak",
            domain.bindings().featured(),
            problem -> {
              double[][] state = background.apply(problem);
              problems.put(problem.mesh(), problem);
              backgrounds.put(problem.mesh(), state);
              return BackwardEquation.solve(domain, problem, state);
            });
    Mesh mesh = solved.frame().mesh(domain.model().inField().get(0));
    finest = Objects.requireNonNull(problems.get(mesh));
    healthy = Objects.requireNonNull(backgrounds.get(mesh));
    if (solved.error() > DOUBTFUL) {
      throw new ArithmeticException(solved.warning().orElseThrow());
    }
  }

  public static OutbreakRisk of(TheoryDomain domain) {
    return new OutbreakRisk(
        domain, problem -> DiseaseFree.from(domain, problem, domain.healthyStart(problem)));
  }

  /**
   * Takes a domain whose healthy are as they start, and refuses it if they do not stay so for long
   * enough.
   */
  public static ValueWithError probability(TheoryDomain domain, DoubleSupplier growthRate) {
    ValueWithError chance = of(domain).ofStart();
    if (DiseaseFree.mayDifferFromStart(domain)) {
      double growth = Math.abs(growthRate.getAsDouble());
      ValueWithError later =
          new OutbreakRisk(
                  domain,
                  problem -> {
                    double[][] start = domain.healthyStart(problem);
                    double pace = domain.pace(problem, start);
                    return TimeMarching.advance(
                        DiseaseFree.withoutInfection(domain, problem),
                        start,
                        1 / Math.max(growth, 0.05 * pace),
                        pace);
                  })
              .ofStart();
      double drift = Math.abs(later.value() - chance.value());
      if (drift > DRIFT + chance.error() + later.error()) {
        throw new IllegalStateException(
            "The healthy change while the first cases decide: the chance is %s with them as they start, and %s a generation later. Start them as diseaseFree() has them, or use ensemble(...)."
                .formatted(Words.number(chance.value(), 3), Words.number(later.value(), 3)));
      }
      return new ValueWithError(chance.value(), chance.error() + drift);
    }
    return chance;
  }

  /**
   * A case is new, so in its first stage; one whose group is not named is any of a place's people.
   */
  public Frame frame(String title) {
    Bindings bindings = domain.bindings();
    String doubt =
        solved.warning().isEmpty()
            ? ""
            : ", to about " + Words.number(100 * solved.error(), 1) + "%";
    List<String> shown = bindings.expansion().compartmentsOf(domain.infected());
    return Frame.reading(
        title + doubt,
        bindings,
        Double.NaN,
        shown,
        solved.frame().featured(),
        name -> field(name, shown));
  }

  private Frame.Field field(String name, List<String> shown) {
    if (name == null || !shown.contains(IndexedName.baseOf(name))) {
      throw Words.unknown("infected compartment", String.valueOf(name), shown);
    }
    Expansion expansion = domain.bindings().expansion();
    Map<Selection, String> firstStages = new LinkedHashMap<>();
    Reading.of(domain.bindings(), name)
        .compartments()
        .forEach(part -> firstStages.putIfAbsent(expansion.part(part).group(), part));
    Frame all = solved.frame();
    Mesh mesh = all.mesh(firstStages.values().iterator().next());
    double[] sums = new double[mesh.size()];
    double[] weights = new double[mesh.size()];
    firstStages.forEach(
        (group, part) -> {
          double[] people =
              firstStages.size() == 1 ? Vectors.ones(sums.length) : people(group, mesh);
          Vectors.addScaled(weights, 1, people);
          double[] risk = domain.isInfected(part) ? all.of(part) : new double[sums.length];
          Arrays.setAll(sums, place -> sums[place] + people[place] * risk[place]);
        });
    Arrays.setAll(sums, place -> sums[place] / weights[place]);
    return new Frame.Field(mesh, sums);
  }

  private double[] people(Selection group, Mesh mesh) {
    double[] people = Subsystem.filled(mesh.size(), 1e-100);
    for (String name : domain.healthy()) {
      if (domain.bindings().expansion().part(name).group().equals(group)
          && finest.meshOf(name).equals(mesh)) {
        Vectors.addScaled(people, 1, healthy[domain.model().indexOf(name)]);
      }
    }
    return people;
  }

  /**
   * Some cases, which need not be whole, and the logarithm of the chance that the line of one dies
   * out.
   */
  private record Cases(double count, double dying) {}

  private ValueWithError ofStart() {
    Bindings bindings = domain.bindings();
    Frame risk = solved.frame();
    boolean continuous = domain.habitat().isContinuous();
    double[][] start = continuous ? finest.startWithoutSeeds() : finest.start();
    List<Cases> all = new ArrayList<>();
    for (String name : domain.infected()) {
      double[] values = start[domain.model().indexOf(name)];
      Mesh mesh = risk.mesh(name);
      double[] own = risk.of(name);
      IntStream.range(0, values.length)
          .filter(place -> values[place] > 0)
          .forEach(place -> all.add(cases(values[place] * mesh.volume(place), own[place])));
      // A grid would smear a seed over some cells.
      bindings.scenario().seeds().stream()
          .filter(seed -> continuous && seed.compartment().equals(name))
          .forEach(
              seed ->
                  all.add(
                      cases(
                          bindings.constant(seed.amount(), "the amount of a seed"),
                          risk.value(name, seed.point()))));
    }
    if (all.isEmpty() && bindings.flows().stream().anyMatch(this::imports)) {
      throw new IllegalStateException(
          "Nobody is infected at the start, but cases are imported, and each has the chance that"
              + " outbreakRisk() gives. For the chance of an outbreak by some time, use"
              + " ensemble(...).");
    }
    double chance = takingOff(all);
    return new ValueWithError(chance, solved.error() * chance);
  }

  private boolean imports(Flow flow) {
    String to = flow.to();
    return to != null
        && domain.isInfected(to)
        && !domain.withoutInfection(flow.rate().expr()).is(0);
  }

  private static Cases cases(double count, double risk) {
    return new Cases(count, Math.max(Math.log1p(-Math.min(1, Math.max(0, risk))), -50));
  }

  /**
   * Averages over the one random number of {@link Rounding}. As it goes from 0 to 1, each amount
   * that is not whole gains a case at one value and loses it at another.
   */
  private static double takingOff(List<Cases> all) {
    Map<Double, Double> changes = new TreeMap<>(Map.of(1.0, 0.0));
    double dying = 0;
    double carried = 0;
    for (Cases cases : all) {
      double fraction = Rounding.fraction(cases.count());
      double wraps = Math.floor(carried + fraction);
      dying += (Math.rint(cases.count() - fraction) + wraps) * cases.dying();
      changes.merge(1 - carried, -cases.dying(), Double::sum);
      carried += fraction - wraps;
      changes.merge(1 - carried, cases.dying(), Double::sum);
    }
    double chance = 0;
    double from = 0;
    for (Map.Entry<Double, Double> change : changes.entrySet()) {
      chance -= (change.getKey() - from) * Math.expm1(Math.min(0, dying));
      from = change.getKey();
      dying += change.getValue();
    }
    return chance;
  }
}
