package org.epifront.internal.simulate.ensemble;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import org.epifront.internal.simulate.chance.Chance;
import org.epifront.internal.simulate.run.FrameTimes;
import org.epifront.internal.simulate.run.RunSettings;
import org.epifront.internal.simulate.run.Simulator;
import org.epifront.internal.simulate.run.Trajectory;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Resolution;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.spec.discrete.GridChoice;
import org.epifront.internal.spec.discrete.Scales;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Words;

/**
 * An ensemble before its replicates are run: its scenario checked, and its grid chosen.
 *
 * @param warnings those of the grid
 */
public record Preparation(
    Replicates replicates, int count, RunSettings settings, List<String> warnings) {
  public static final int MOST_REPLICATES = 10_000_000;

  /** A seed that we choose is short enough to type. */
  private static final int SEEDS = 1_000_000_000;

  public static Preparation of(ScenarioSpec scenario, int count, RunSettings settings) {
    Require.count(count, 1, MOST_REPLICATES, "replicates");
    Bindings bindings = Bindings.of(scenario);
    HabitatSpec habitat = bindings.habitat();
    Scales scales = Scales.of(bindings, settings.until());
    Resolution grid =
        habitat.shape().forWholePeople(new GridChoice(bindings, scales).firstForHops());
    Require.memory(
        habitat.shape().places(grid),
        200.0 * bindings.model().compartments().size(),
        "Use a larger spacing or a smaller habitat.");
    Headcount people = new Headcount(new Discretisation(bindings, grid));
    people.requirePeople();
    List<String> warnings = new ArrayList<>();
    if (habitat.isContinuous()) {
      try {
        Trajectory smooth =
            Simulator.onMonotoneGrid(
                bindings,
                RunSettings.until(settings.until())
                    .withThreads(settings.threads())
                    .withEvery(settings.until() / 20),
                Math.min(people.mostCells(), GridChoice.MOST_CELLS));
        grid = smooth.problem().resolution();
        warnings.addAll(smooth.gridWarnings());
      } catch (ArithmeticException | IllegalStateException failure) {
        warnings.add(
            "The grid is unchecked, since the run without chance failed. " + failure.getMessage());
      }
      warnings.addAll(new Headcount(new Discretisation(bindings, grid)).warnings());
    }
    double frameBytes = 8.0 * count * bindings.model().compartments().size();
    double[] times = FrameTimes.of(0, settings, frameBytes);
    if (frameBytes * times.length > 0.7 * (double) Runtime.getRuntime().maxMemory()) {
      throw Words.refusal(
          "The totals of %s replicates at %s times need %s GB, which is more than this JVM can"
              + " spare. Take fewer replicates, or a longer every(...).",
          count, times.length, Words.number(frameBytes * times.length / 1e9, 3));
    }
    Recipe recipe =
        new Recipe(
            settings.seed().orElseGet(() -> ThreadLocalRandom.current().nextInt(SEEDS)),
            settings.exact(),
            settings.tolerance() > 0 ? settings.tolerance() : Chance.TOLERANCE,
            scales.growth(),
            grid.nx(),
            grid.ny(),
            times);
    return new Preparation(
        new Replicates(bindings, recipe), count, settings, List.copyOf(warnings));
  }

  public String label() {
    return "Simulating " + count + " replicates";
  }

  /** Runs them on this machine. */
  public Outcomes run() {
    return Outcomes.of(
        this, Replicates.each(label(), count, settings.threads(), replicates::totals));
  }

  <T> List<T> again(Function<Replicates.Pending, T> work) {
    return Replicates.each(
        "Measuring", count, settings.threads(), replicate -> replicates.with(replicate, work));
  }
}
