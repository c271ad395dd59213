package org.epifront.promise;

import java.util.List;
import java.util.stream.IntStream;
import org.epifront.Scenario;
import org.epifront.simulation.Run;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/**
 * A scenario on which the defaults are judged.
 *
 * @param fineSpacing one at which the answer has converged; 0 on a graph
 */
record Case(String name, Scenario scenario, double until, double fineSpacing) {
  static final int TIMES = 20;

  /** The first quarter is left out, as the promise leaves out the first growth time. */
  private static final int FIRST_JUDGED = TIMES / 4;

  /** Gives each compartment's totals at evenly spaced times, from the start to the end. */
  double[][] totals(Run run) {
    List<String> names = scenario.model().compartments();
    var frames = IntStream.rangeClosed(0, TIMES).mapToObj(k -> run.at(until * k / TIMES)).toList();
    return names.stream()
        .map(name -> frames.stream().mapToDouble(frame -> frame.total(name)).toArray())
        .toArray(double[][]::new);
  }

  /** Gives the front's last position and how far it has come; NaN where there is none. */
  double[] front(Run run) {
    Table front = fineSpacing == 0 ? Table.create() : run.front();
    if (front.isEmpty() || front.doubleColumn("t").max() < until) {
      return new double[] {Double.NaN, Double.NaN};
    }
    DoubleColumn x = front.doubleColumn("x");
    double last = x.get(x.size() - 1);
    return new double[] {last, Math.max(Math.abs(last), x.range())};
  }

  /** Gives the largest error of the totals, in the measure that docs/numerics.md promises. */
  static double error(double[][] totals, double[][] truth) {
    double worst = 0;
    for (int c = 0; c < truth.length; c++) {
      double largest = 0;
      double change = 0;
      for (double total : truth[c]) {
        largest = Math.max(largest, total);
        change = Math.max(change, Math.abs(total - truth[c][0]));
      }
      for (int k = FIRST_JUDGED; k <= TIMES && largest > 0; k++) {
        double size = Math.max(truth[c][k], (k == TIMES ? 0.02 : 0.1) * largest);
        double off = totals[c][k] - truth[c][k];
        double drift = off - (totals[c][0] - truth[c][0]);
        worst = Math.max(worst, Math.abs(off) / size);
        worst = Math.max(worst, Math.abs(drift) / Math.max(change, 1e-6 * largest));
      }
    }
    return worst;
  }

  @Override
  public String toString() {
    return name;
  }
}
