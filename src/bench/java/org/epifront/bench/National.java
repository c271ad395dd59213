package org.epifront.bench;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.epifront.Scenario;
import org.epifront.simulation.Run;
import org.epifront.simulation.Snapshot;

/**
 * A year of {@link AgeModel} on 10,000 places, at the defaults, as a JVM's first run. The values
 * are the bytes of the heap at its peak and of the finished run, the frames, the share of people
 * lost or gained, and the largest error of the deaths.
 */
final class National {
  private static final int PLACES = 10_000;
  private static final int DAYS = 365;

  private National() {}

  static void addTo(Map<String, Supplier<Timing>> all) {
    all.put("national", National::year);
  }

  private static Timing year() {
    // The variants are three days of one epidemic.
    List<Variant> days = Variant.of("national");
    Variant given = days.get(0);
    Scenario nation = given.into(AgeModel.seeded(given.get("seed"), PLACES), "beta", "travel");
    double before = Growth.liveBytes();
    List<MemoryPoolMXBean> heap =
        ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(pool -> pool.getType() == MemoryType.HEAP)
            .toList();
    heap.forEach(MemoryPoolMXBean::resetPeakUsage);
    long start = System.nanoTime();
    Run run = nation.simulate(DAYS);
    double seconds = (System.nanoTime() - start) / 1e9;
    // The pools need not peak together, so their sum is an upper bound.
    double peak = heap.stream().mapToDouble(pool -> pool.getPeakUsage().getUsed()).sum();
    double kept = Growth.liveBytes() - before;
    double drift = Math.abs(people(run.last()) / people(run.at(0)) - 1);
    double error = days.stream().mapToDouble(day -> error(run, day)).max().orElseThrow();
    if (!(drift < 1e-9 && error < 1e-3)) {
      throw new IllegalStateException("People drift by " + drift + ", and deaths err by " + error);
    }
    return new Timing(
        seconds,
        List.of(peak, kept, (double) run.times().length, drift, error),
        String.join(" ", run.warnings()));
  }

  private static double people(Snapshot state) {
    return AgeModel.STATES.stream().mapToDouble(state::total).sum();
  }

  private static double error(Run run, Variant day) {
    return Math.abs(run.at(day.get("until")).total("D") / day.get("answer") - 1);
  }
}
