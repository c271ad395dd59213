package org.epifront.bench;

import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.epifront.internal.support.Facades;
import org.epifront.internal.support.Progress;
import org.epifront.simulation.RunOptions;

/** Time and memory as a plane grows. The values are the cells, the stages and the bytes in use. */
final class Growth {
  private static final RunOptions OPTIONS = RunOptions.until(4).every(4).tolerance(1e-3);

  private Growth() {}

  static void addTo(Map<String, Supplier<Timing>> all) {
    for (int side : new int[] {316, 1000, 3162, 4096}) {
      all.put("growth-" + side, () -> square(side));
    }
  }

  private static Timing square(int side) {
    double before = liveBytes();
    Gauge gauge = new Gauge();
    Progress.showWith(label -> gauge);
    Timing timing =
        Timing.fastest(
            side < 500 ? Timing.WARM_SECONDS : 2,
            "",
            () ->
                List.of(
                    (double)
                        Facades.open(Workloads.busySquare(side).simulate(OPTIONS))
                            .solution()
                            .stages()));
    return new Timing(
        timing.amount(),
        List.of((double) side * side, timing.values().get(0), gauge.bytes - before),
        "");
  }

  /** Looks at the heap once, at a run's last step; the last frame comes on top of that. */
  static final class Gauge implements Progress.Bar {
    double bytes;

    @Override
    public void update(double fraction) {
      bytes = bytes == 0 && fraction >= 1 ? liveBytes() : bytes;
    }

    @Override
    public void close() {}
  }

  static double liveBytes() {
    ManagementFactory.getMemoryMXBean().gc();
    return (double) ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
