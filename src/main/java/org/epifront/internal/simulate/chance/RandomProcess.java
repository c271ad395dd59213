package org.epifront.internal.simulate.chance;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.epifront.internal.simulate.channels.Channels;
import org.epifront.internal.simulate.loop.Accuracy;
import org.epifront.internal.simulate.time.Stepper;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.Value;
import org.epifront.internal.spec.discrete.Discretisation;

/**
 * Starts the steppers of one replicate. Those made from it for other replicates share its compiled
 * channels, and so its thread.
 */
public final class RandomProcess implements Stepper.Factory {
  private static final int REMEMBERED = 16;

  private final Chance chance;
  private final int restarts;

  /** By the values that hold; most events switch between a few sets of them. */
  private final Map<Map<String, Value>, Channels> compiled;

  public RandomProcess(Chance chance) {
    this(chance, 0, new HashMap<>());
  }

  private RandomProcess(Chance chance, int restarts, Map<Map<String, Value>, Channels> compiled) {
    this.chance = chance;
    this.restarts = restarts;
    this.compiled = compiled;
  }

  public Chance chance() {
    return chance;
  }

  public RandomProcess replicate(int index) {
    return new RandomProcess(chance.replicate(index), 0, compiled);
  }

  @Override
  public boolean isRandom() {
    return true;
  }

  @Override
  public Stepper.Factory restarted() {
    return new RandomProcess(chance, restarts + 1, compiled);
  }

  @Override
  public DoubleUnaryOperator rounding() {
    return new Rounding(chance.draws(2 * restarts + 1).getAsDouble());
  }

  /** Rounds a start to whole people. */
  public double[][] whole(Discretisation problem, double[][] start) {
    DoubleUnaryOperator rounding = new Rounding(chance.draws(-1).getAsDouble());
    double[][] state = new double[start.length][];
    for (String name : Rounding.order(problem.bindings())) {
      int c = problem.model().indexOf(name);
      Mesh mesh = problem.meshOf(name);
      state[c] = new double[start[c].length];
      Arrays.setAll(
          state[c],
          place ->
              rounding.applyAsDouble(start[c][place] * mesh.volume(place)) / mesh.volume(place));
    }
    return state;
  }

  @Override
  public Stepper start(
      Discretisation problem,
      double[][] state,
      double from,
      double to,
      Accuracy accuracy,
      int threads) {
    if (compiled.size() > REMEMBERED) {
      compiled.clear();
    }
    Channels channels =
        compiled.computeIfAbsent(
            problem.bindings().scenario().values(),
            values -> new Channels(problem, chance.horizon(), accuracy.growth()));
    return new RandomStepper(channels, state, from, chance.draws(2 * restarts), chance, accuracy);
  }
}
