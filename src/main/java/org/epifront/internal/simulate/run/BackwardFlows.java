package org.epifront.internal.simulate.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.epifront.internal.formula.Box;
import org.epifront.internal.formula.Interval;
import org.epifront.internal.space.mesh.Value;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.Flow;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.support.Words;

/** Notices a flow whose rate turns negative after the start, as a mistyped season's does. */
final class BackwardFlows {
  private static final double MOST_VALUES = 2e6;

  /** Below this share of a flow's greatest rate, a negative one is taken for numerical error. */
  private static final double NOISE = 1e-3;

  private BackwardFlows() {}

  static List<String> warnings(Trajectory run) {
    List<String> warnings = new ArrayList<>();
    double[] times = run.solution().times();
    int stride = (int) Math.ceil(times.length * (run.problem().mesh().size() / MOST_VALUES));
    List<Bindings> all =
        Arrays.stream(times)
            .mapToObj(time -> run.solution().history().problemAt(time).bindings())
            .distinct()
            .toList();
    for (int k = 0; k < run.bindings().flows().size(); k++) {
      int index = k;
      Flow flow = run.bindings().flows().get(index);
      if (flow.from() == null
          || all.stream()
              .allMatch(values -> bound(run, values, values.flows().get(index)).low() >= 0)) {
        continue;
      }
      double greatest = 0;
      for (int frame = 0; frame < times.length; frame += stride) {
        Discretisation then = run.solution().history().problemAt(times[frame]);
        var named = then.namedUnmixed(run.solution().states()[frame], times[frame]);
        var rates =
            Arrays.stream(then.rate(then.bindings().flows().get(index), named, times[frame]))
                .filter(Double::isFinite)
                .summaryStatistics();
        greatest = Math.max(greatest, rates.getMax());
        if (rates.getMin() < -NOISE * greatest) {
          warnings.add(
              "The rate %s is negative at t = %s, so that flow runs backwards. Unless that is meant, correct it or write max(0, ...)."
                  .formatted(Words.quote(flow.rate().text()), Words.number(times[frame])));
          break;
        }
      }
    }
    return warnings.stream().distinct().toList();
  }

  /** Spares most models the search: their rates cannot be negative. */
  private static Interval bound(Trajectory run, Bindings bindings, Flow flow) {
    Box box = bindings.habitat().box();
    return Interval.bound(
        flow.rate().expr(),
        name -> {
          if (bindings.scenario().values().get(name) instanceof Value.ByTime schedule) {
            var values = Arrays.stream(schedule.steps().values()).summaryStatistics();
            return Interval.of(values.getMin(), values.getMax());
          }
          return switch (name) {
            case "t" -> Interval.of(0, run.solution().until());
            case "x" -> Interval.of(box.x0(), box.x1());
            case "y" -> Interval.of(box.y0(), box.y1());
            default -> Interval.of(1e-30, 1e30);
          };
        });
  }
}
