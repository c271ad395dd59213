package org.epifront.bench;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.epifront.internal.simulate.time.StageBenchmark;
import org.epifront.internal.support.Words;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Makes the measurements named, and prints each as a line of JSON, for lab.py to tabulate. */
public final class Bench {
  private Bench() {}

  public static void main(String[] names) throws JsonProcessingException {
    Map<String, Supplier<Timing>> all = new TreeMap<>();
    Races.addTo(all);
    Limits.addTo(all);
    Growth.addTo(all);
    National.addTo(all);
    GroupCosts.addTo(all);
    ChanceCosts.addTo(all);
    TheoryCosts.addTo(all);
    FitCosts.addTo(all);
    all.put("stage-128", () -> stage(128));
    all.put("stage-2048", () -> stage(2048));
    for (String name : names) {
      if (!all.containsKey(name)) {
        throw Words.unknown("measurement", name, all.keySet());
      }
      System.out.println(new ObjectMapper().writeValueAsString(all.get(name).get()));
    }
  }

  /** Gives the best nanoseconds per cell. */
  private static Timing stage(int side) {
    OptionsBuilder options = new OptionsBuilder();
    options
        .include(StageBenchmark.class.getName())
        .param("side", String.valueOf(side))
        .verbosity(VerboseMode.SILENT)
        .shouldFailOnError(true);
    try {
      double nanos =
          new Runner(options.build()).runSingle().getPrimaryResult().getStatistics().getMin();
      return Timing.of(nanos / side / side);
    } catch (RunnerException e) {
      throw new IllegalStateException("JMH failed: " + e, e);
    }
  }
}
