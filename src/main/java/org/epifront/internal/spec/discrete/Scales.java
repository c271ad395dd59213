package org.epifront.internal.spec.discrete;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epifront.internal.algebra.eigen.Perron;
import org.epifront.internal.formula.Box;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.Op;
import org.epifront.internal.geo.layer.LayerData;
import org.epifront.internal.space.convolution.KernelProfile;
import org.epifront.internal.space.convolution.KernelSpec;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Resolution;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.space.mesh.StateSampler;
import org.epifront.internal.space.operator.Movement;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.Slope;
import org.epifront.internal.spec.Trigger;
import org.epifront.internal.support.NameList;

/**
 * A scenario's own rates and lengths, from which a first grid is chosen in whatever units. A length
 * that does not apply is infinite.
 *
 * @param growth about the fastest local growth rate, and at least one over the duration
 * @param front the width of a diffusing front, √(d/growth)
 * @param kernel the spacing that the narrowest kernel asks for
 * @param feature the shortest length over which a start or a coefficient varies smoothly
 * @param roadStretch about how much faster a road makes the front
 * @param rough whether anything jumps from place to place, which lowers the order of convergence
 * @param carried the spacing at which drift keeps the shape of what it carries
 * @param widthsCarried how many of its own widths such a shape travels before it has changed
 */
public record Scales(
    double growth,
    double front,
    double kernel,
    double feature,
    double roadStretch,
    boolean rough,
    double carried,
    double widthsCarried) {
  private static final int PROBES_IN_TIME = 7;
  private static final double CARRIED_ERROR = 1e-3;

  /** Takes the finest of the scales before and after each event that sets a value. */
  public static Scales of(Bindings bindings, double duration) {
    Scales scales = withoutEvents(bindings, duration);
    for (Trigger trigger : bindings.scenario().triggers()) {
      if (trigger.sets() && trigger.totalsInValues().isEmpty()) {
        scales =
            scales.finest(
                withoutEvents(trigger.applyTo(bindings, duration, new double[0]), duration));
      }
    }
    return scales;
  }

  private Scales finest(Scales other) {
    return new Scales(
        Math.max(growth, other.growth),
        Math.min(front, other.front),
        Math.min(kernel, other.kernel),
        Math.min(feature, other.feature),
        Math.max(roadStretch, other.roadStretch),
        rough || other.rough,
        Math.min(carried, other.carried),
        Math.max(widthsCarried, other.widthsCarried));
  }

  Scales withLengths(double ofFront, double ofKernel, double ofFeature) {
    return new Scales(
        growth, ofFront, ofKernel, ofFeature, roadStretch, rough, carried, widthsCarried);
  }

  /** Nothing travels in a state at rest, so a road does not stretch the grid. */
  public Scales atRest() {
    return new Scales(growth, front, kernel, feature, 1, rough, carried, widthsCarried);
  }

  private static Scales withoutEvents(Bindings bindings, double duration) {
    Discretisation probe = probe(bindings);
    boolean timed = bindings.dynamics().stream().anyMatch(bindings::onTime);
    double[] times = new double[timed ? PROBES_IN_TIME : 1];
    double period = bindings.scenario().period();
    double span = period > 0 ? Math.min(period, duration) : duration;
    Arrays.setAll(times, k -> span * k / (PROBES_IN_TIME - 1));
    List<String> infected = bindings.infected().names();
    double growth = Math.max(growth(probe, infected, times), 1 / duration);
    double infinite = Double.POSITIVE_INFINITY;
    if (!bindings.habitat().isContinuous()) {
      return new Scales(growth, infinite, infinite, infinite, 1, false, infinite, 0);
    }
    double d = diffusivity(probe, infected, times);
    d = d > 0 ? d : diffusivity(probe, bindings.model().compartments(), times);
    double stretch = 1;
    for (ModelSpec.Road road : bindings.model().roads()) {
      double onRoad = diffusivity(probe, List.of(road.onRoad()), times);
      stretch = Math.max(stretch, d > 0 ? Math.sqrt(onRoad / (4 * d)) : 1);
    }
    List<Expr> varying = varyingInPlace(bindings, duration);
    double feature = infinite;
    for (Expr expr : varying) {
      if (Sampler.isPlainFormula(expr)) {
        feature = Math.min(feature, bindings.features(expr).length());
      }
    }
    for (LayerData layer : bindings.layers().values()) {
      double size = layer.resolution(bindings.habitat().projection());
      feature = size > 0 ? Math.min(feature, size) : feature;
    }
    boolean rough =
        varying.stream().anyMatch(Expr::hasJumps)
            || !bindings.layers().isEmpty()
            || !bindings.scenario().seeds().isEmpty();
    Scales still =
        new Scales(
            growth,
            d > 0 ? Math.sqrt(d / growth) : infinite,
            kernelSpacing(bindings),
            feature,
            stretch,
            rough,
            infinite,
            0);
    Currents currents = Currents.of(probe, bindings.model().inField(), 0, duration);
    return currents.speed() > 0 ? still.carriedBy(currents, bindings) : still;
  }

  /**
   * A bump of width σ loses about X h⁵ / 4σ⁶ of its height to the scheme over a distance X. It is
   * at its narrowest for a growth time, or until diffusion has widened it.
   */
  private Scales carriedBy(Currents currents, Bindings bindings) {
    double widened = Math.sqrt(2 * currents.diffusivity() / growth);
    // Without diffusion a seed or a step has no width, and the grid can only be refined.
    double own = widened > 0 ? widened : bindings.habitat().box().width() / 50;
    boolean shapesItself = rough || !bindings.flows().isEmpty();
    double narrowest =
        IntStream.range(0, bindings.model().compartments().size())
            .mapToObj(bindings::start)
            .filter(Sampler::isPlainFormula)
            .mapToDouble(start -> bindings.features(start).length())
            .reduce(Double.POSITIVE_INFINITY, Math::min);
    double width = Math.min(0.6 * narrowest, shapesItself ? own : Double.POSITIVE_INFINITY);
    double distance =
        currents.speed() * Math.min(1 / growth, width * width / (4 * currents.diffusivity()));
    double widths = Double.isFinite(width) ? distance / width : 0;
    double spacing = width * Math.pow(4 * CARRIED_ERROR / widths, 0.2);
    return new Scales(growth, front, kernel, feature, roadStretch, rough, spacing, widths);
  }

  /** Samples on a small grid, or on a finer one if a narrow mask or its roads vanish on that. */
  public static Discretisation probe(Bindings bindings) {
    HabitatSpec habitat = bindings.habitat();
    Box box = habitat.box();
    double spacing =
        habitat.isPlane() ? Math.sqrt(box.width() * box.height()) / 41 : box.width() / 127;
    HabitatSpec unrepeated = habitat.withPeriod(0, 0);
    try {
      return new Discretisation(bindings, Resolution.of(unrepeated, spacing, spacing, false));
    } catch (IllegalArgumentException e) {
      if (!habitat.isMasked()) {
        throw e;
      }
      return new Discretisation(
          bindings, Resolution.of(unrepeated, spacing / 12, spacing / 12, false));
    }
  }

  private static double growth(Discretisation probe, List<String> infected, double[] times) {
    Bindings bindings = probe.bindings();
    ModelSpec model = bindings.model();
    List<String> active =
        NameList.of(
            (infected.isEmpty() ? model.compartments() : infected)
                .stream().filter(c -> !model.isOnRoad(c)).toList());
    double[][] state = probe.startWithoutSeeds();
    infected.forEach(c -> Arrays.fill(state[model.indexOf(c)], 0));
    Function<String, StateSampler> samplers = probe.at(probe.namedUnmixed(state, 0));
    double[][] most = new double[active.size()][active.size()];
    for (int row = 0; row < most.length; row++) {
      StateSampler sampler = samplers.apply(active.get(row));
      Expr reaction = bindings.reaction(active.get(row));
      boolean timed = bindings.onTime(bindings.unmixed(reaction));
      for (Slope slope : bindings.slopes(reaction, active::contains)) {
        double highest = Double.NEGATIVE_INFINITY;
        for (int k = 0; k < (timed ? times.length : 1); k++) {
          Expr rate = timed ? bindings.at(slope.whole(), times[k]) : slope.whole();
          highest = highestFinite(highest, sampler.sample(rate));
        }
        most[row][active.indexOf(slope.compartment())] += Double.isFinite(highest) ? highest : 0;
      }
    }
    return most.length == 0 ? 0 : Perron.rightmost(most);
  }

  /** A hot loop within its caller would cost the JIT seconds, while the stepper's loops wait. */
  private static double highestFinite(double soFar, double[] rates) {
    double highest = soFar;
    for (double rate : rates) {
      highest = rate > highest && Double.isFinite(rate) ? rate : highest;
    }
    return highest;
  }

  /** Gives the fastest of the compartments' diffusivities, each taken where it is slowest. */
  private static double diffusivity(
      Discretisation probe, List<String> compartments, double[] times) {
    Bindings bindings = probe.bindings();
    double fastest = 0;
    for (String compartment : compartments) {
      if (compartments.size() > 1 && bindings.model().isOnRoad(compartment)) {
        continue;
      }
      for (Movement movement : probe.movements(compartment)) {
        List<Formula> tensor = movement.diffusivity();
        if (!tensor.isEmpty()) {
          List<Formula> diagonal =
              List.of(tensor.get(0), tensor.get(bindings.habitat().isPlane() ? 2 : 0));
          var values =
              diagonal.stream()
                  .distinct()
                  .map(bindings::expand)
                  .flatMapToDouble(
                      d ->
                          Arrays.stream(times)
                              .flatMap(
                                  t ->
                                      Arrays.stream(
                                          probe.samplerOf(compartment).sample(bindings.at(d, t)))))
                  .filter(d -> d > 0 && Double.isFinite(d))
                  .summaryStatistics();
          if (values.getCount() > 0) {
            fastest = Math.max(fastest, Math.max(values.getMin(), 1e-3 * values.getMax()));
          }
        }
      }
    }
    return fastest;
  }

  private static double kernelSpacing(Bindings bindings) {
    double spacing = Double.POSITIVE_INFINITY;
    for (KernelSpec kernel : bindings.model().kernels()) {
      KernelProfile profile = KernelProfile.of(bindings, kernel);
      // Sums over a Gaussian converge faster than any power of the spacing.
      double share =
          kernel.kind() == KernelSpec.Kind.GAUSSIAN ? 0.8 : profile.hasJumps() ? 0.25 : 0.5;
      spacing = Math.min(spacing, profile.reach(0.5) * share);
    }
    return spacing;
  }

  private static List<Expr> varyingInPlace(Bindings bindings, double duration) {
    Stream<Expr> starts =
        IntStream.range(0, bindings.model().compartments().size())
            .mapToObj(c -> bindings.at(bindings.start(c), 0))
            .filter(bindings::onPlace);
    Stream<Expr> moved =
        bindings.scenario().triggers().stream()
            .flatMap(trigger -> trigger.changes().stream())
            .filter(change -> !change.sets())
            .flatMap(
                change ->
                    bindings
                        .at(change.amount(), 0)
                        .replace(part -> part.is(Op.TOTAL), total -> Calculus.ONE)
                        .parts(part -> bindings.onPlace(part) && !bindings.onState(part))
                        .stream());
    return Stream.concat(
            bindings.placedDynamics(duration / 2).stream(), Stream.concat(starts, moved))
        .toList();
  }
}
