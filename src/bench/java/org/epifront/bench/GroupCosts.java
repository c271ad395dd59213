package org.epifront.bench;

import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.epifront.Scenario;
import org.epifront.data.Layer;
import org.epifront.internal.support.Progress;
import org.epifront.simulation.RunOptions;

/** What groups cost beside the run of {@link AgeModel}: its R0, more places, and compiling. */
final class GroupCosts {
  private static final int UNTIL = 150;
  private static final int NEW_MODELS = 15;
  private static final int LATER_RUNS = 9;

  private GroupCosts() {}

  static void addTo(Map<String, Supplier<Timing>> all) {
    all.put("groups-r0", () -> r0(ages(AgeModel.PLACES)));
    all.put("groups-r0-uneven", () -> r0(uneven()));
    all.put("groups-time", () -> run(ages(10 * AgeModel.PLACES)).over(run(ages(AgeModel.PLACES))));
    all.put("groups-memory", () -> Timing.of(held(10 * AgeModel.PLACES) / held(AgeModel.PLACES)));
    all.put("groups-compiling", GroupCosts::compiling);
  }

  private static Scenario ages(int places) {
    return AgeModel.seeded(10, places).with("beta", 0.05).with("travel", 0.02);
  }

  static Scenario uneven() {
    SplittableRandom random = new SplittableRandom(1);
    Map<String, Double> betas = new HashMap<>();
    IntStream.range(0, AgeModel.PLACES)
        .forEach(place -> betas.put("p" + place, random.nextDouble(0.04, 0.06)));
    return ages(AgeModel.PLACES).with("beta", Layer.of(betas));
  }

  private static Timing run(Scenario scenario) {
    return Timing.fastest(Timing.WARM_SECONDS, () -> scenario.simulate(UNTIL).last().total("D"));
  }

  /** A copy each time, since a scenario remembers its theory. */
  private static Timing r0(Scenario scenario) {
    return Timing.fastest(Timing.WARM_SECONDS, () -> scenario.on(scenario.habitat()).theory().r0())
        .over(run(scenario));
  }

  /** The heap while stepping, without the frames, which have a budget of their own. */
  private static double held(int places) {
    Scenario scenario = ages(places);
    double before = Growth.liveBytes();
    Growth.Gauge gauge = new Growth.Gauge();
    Progress.showWith(label -> gauge);
    scenario.simulate(RunOptions.until(1).every(1));
    return gauge.bytes - before;
  }

  /**
   * Each model is new by one more flow, of a shape that none before it had: with ages or without,
   * the same shape is the same code.
   */
  private static Timing compiling() {
    double[] grouped = new double[NEW_MODELS];
    double[] alone = new double[NEW_MODELS];
    for (int k = 0; k < NEW_MODELS; k++) {
      grouped[k] = compiling(ages(AgeModel.PLACES), death(2 * k + k % 2));
      alone[k] =
          compiling(
              AgeModel.withoutAges(10, AgeModel.PLACES).with("beta", 0.05).with("travel", 0.02),
              death(2 * k + 1 - k % 2));
    }
    return Timing.of(StatUtils.percentile(grouped, 50) / StatUtils.percentile(alone, 50));
  }

  private static String death(int shape) {
    return IntStream.range(0, 5)
        .mapToObj(bit -> (shape >> bit & 1) == 0 ? " * I" : " + 1e-9 * H")
        .collect(Collectors.joining("", "1e-9 * H", ""));
  }

  /** Gives how much longer a first short run takes than the median of the next. */
  private static double compiling(Scenario known, String rate) {
    Scenario scenario = known.using(known.model().flow("H", "D", rate));
    RunOptions instant = RunOptions.until(1e-3).every(1e-3).threads(1);
    double[] seconds = new double[LATER_RUNS + 1];
    for (int k = 0; k < seconds.length; k++) {
      long start = System.nanoTime();
      scenario.simulate(instant);
      seconds[k] = (System.nanoTime() - start) / 1e9;
    }
    return seconds[0] - StatUtils.percentile(seconds, 1, LATER_RUNS, 50);
  }
}
