package org.epifront.internal.theory.speed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.algebra.eigen.Perron;
import org.epifront.internal.space.mesh.Medium;
import org.epifront.internal.space.mesh.StateSampler;
import org.epifront.internal.space.operator.Tilt;
import org.epifront.internal.support.Progress;
import org.epifront.internal.support.ValueWithError;
import org.epifront.internal.theory.season.Floquet;
import org.epifront.internal.theory.season.TimeSteps;
import org.epifront.internal.theory.system.BlockOperator;
import org.epifront.internal.theory.system.Generator;
import org.epifront.internal.theory.system.TheoryDomain;
import org.epifront.internal.theory.threshold.Linearised;
import org.epifront.internal.theory.threshold.SeasonalRates;
import org.jspecify.annotations.Nullable;

/** A medium that is the same everywhere, with seasons: a tail grows at its Floquet exponent. */
public final class SeasonalDispersion implements UniformMedium {
  /** A tail that is steeper than this, in paces, would take too long to follow. */
  private static final double STEEPEST = 1e4;

  private final TheoryDomain domain;
  private final UniformState state;
  private final List<DispersionRelation.Entry> entries;
  private final Floquet floquet;

  /** The medium at some times all through the period. */
  private final List<DispersionRelation> probes;

  private @Nullable ValueWithError inPlace;

  public SeasonalDispersion(TheoryDomain domain, UniformState state) {
    this.domain = domain;
    this.state = state;
    entries = DispersionRelation.entries(domain, domain.bindings()::slopes);
    TimeSteps steps = TimeSteps.of(domain.bindings(), state.pace());
    double[] first = steps.nodes();
    probes = at(first);
    BlockOperator still =
        BlockOperator.of(new SparseMatrix.Builder(domain.infected().size()).build());
    floquet =
        new Floquet(
            steps,
            times -> {
              List<DispersionRelation> media = Arrays.equals(times, first) ? probes : at(times);
              return tilt ->
                  media.stream()
                      .map(
                          medium ->
                              new Generator(
                                  part(medium, tilt, 1, 0), part(medium, tilt, 0, 1), still))
                      .toList();
            },
            state.pace(),
            3e-7);
  }

  private BlockOperator part(
      DispersionRelation medium, Tilt tilt, double ofInfections, double ofProgression) {
    Tilt whole = new Tilt(tilt.x() + medium.atRest().x(), tilt.y());
    return BlockOperator.of(SparseMatrix.of(medium.combined(whole, ofInfections, ofProgression)));
  }

  /** The Floquet problem counts tilts from the tail that a fixed place sees. */
  private Tilt fromRest(Tilt tilt) {
    double rest = probes.get(0).atRest().x();
    return rest == 0 ? tilt : new Tilt(tilt.length() - rest, 0);
  }

  private List<DispersionRelation> at(double[] times) {
    List<StateSampler> states = state.at(times);
    boolean moves = domain.movesByTheSeason(domain.infected());
    List<DispersionRelation> media = new ArrayList<>();
    for (int k = 0; k < times.length; k++) {
      Progress.checkStop();
      Medium moving = (moves ? domain.frozenAt(times[k]) : domain).bindings();
      media.add(new DispersionRelation(domain, entries, states.get(k), times[k], moving));
      SeasonalRates.requireForward(
          SparseMatrix.of(media.get(k).combined(Tilt.NONE, 1, 0)), times[k]);
    }
    return media;
  }

  private double steepness(Tilt tilt) {
    return probes.stream().mapToDouble(medium -> medium.steepness(tilt)).reduce(0, Math::max);
  }

  @Override
  public double growth(Tilt tilt) {
    return steepness(tilt) < STEEPEST * state.pace()
        ? floquet.roughGrowth(fromRest(tilt), Vectors.ones(domain.infected().size())).value()
        : Double.POSITIVE_INFINITY;
  }

  @Override
  public ValueWithError checkedGrowth(Tilt tilt) {
    return floquet.growth(fromRest(tilt), null).estimate();
  }

  @Override
  public ValueWithError growthInPlace() {
    if (inPlace == null) {
      inPlace = floquet.growth(Tilt.NONE, null).estimate();
    }
    return inPlace;
  }

  @Override
  public ValueWithError reproduction() {
    try {
      return floquet.reproduction(null).estimate();
    } catch (Perron.SingularException e) {
      throw Linearised.neverRecover();
    }
  }

  @Override
  public double typicalDecay() {
    double decay = 1;
    while (!(steepness(new Tilt(decay, isPlane() ? decay : 0)) < 10 * state.pace())
        && decay > 1e-30) {
      decay /= 2;
    }
    return decay;
  }

  @Override
  public double tolerance() {
    return 1e-5;
  }

  @Override
  public double abscissa() {
    return probes.stream().mapToDouble(DispersionRelation::abscissa).min().orElseThrow();
  }

  @Override
  public boolean isIsotropic() {
    return probes.stream().allMatch(DispersionRelation::isIsotropic);
  }

  @Override
  public boolean isPlane() {
    return domain.habitat().isPlane();
  }
}
