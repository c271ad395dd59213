package org.epifront.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.study.Outbreaks.LINE;

import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.support.Facades;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Table;

class SensitivityTest {
  private static final Sensitivity CUBE =
      Sensitivity.of(LINE)
          .range("beta", -Math.PI, Math.PI)
          .range("gamma", -Math.PI, Math.PI)
          .range("d", -Math.PI, Math.PI);

  /** Ishigami's function, on an offset that an uncentred estimator would drown in. */
  private static final Measure ISHIGAMI =
      Measure.of("y", s -> s.parameter("1e4 + sin(beta) * (1 + 0.1 * d^4) + 7 * sin(gamma)^2"));

  private static double[] column(Table table, String name) {
    return table.doubleColumn(name).asDoubleArray();
  }

  @Test
  void indicesMatchIshigamisClosedFormAndTheIntervalsCover() {
    double first = Math.pow(1 + 0.1 * Math.pow(Math.PI, 4) / 5, 2) / 2;
    double second = 49.0 / 8;
    double joint = 0.08 * Math.pow(Math.PI, 8) / 225;
    double all = first + second + joint;
    double[] firsts = {first / all, second / all, 0};
    double[] totals = {(first + joint) / all, second / all, joint / all};
    Table table = CUBE.sobol(ISHIGAMI, 4096);
    assertThat(column(table, "first")).containsExactly(firsts, within(0.02));
    assertThat(column(table, "total")).containsExactly(totals, within(0.02));
    for (int k = 0; k < 3; k++) {
      assertThat(firsts[k]).isBetween(column(table, "firstLow")[k], column(table, "firstHigh")[k]);
      assertThat(totals[k]).isBetween(column(table, "totalLow")[k], column(table, "totalHigh")[k]);
    }
    assertThat(Plot.of(Facades.open(Sensitivity.plot(table))).bars().get(1).y())
        .isEqualTo(column(table, "total"));
  }

  @Test
  void aSeedFixesTheResult() {
    double[] once = column(CUBE.seed(7).sobol(ISHIGAMI, 64), "firstLow");
    assertThat(column(CUBE.seed(7).on(Cluster.threads(3)).sobol(ISHIGAMI, 64), "firstLow"))
        .isEqualTo(once);
    assertThat(column(CUBE.seed(8).sobol(ISHIGAMI, 64), "firstLow")).isNotEqualTo(once);
  }

  @Test
  void aLogRangeIsUniformInTheLogarithm() {
    Table table =
        Sensitivity.of(LINE)
            .rangeLog("d", 1, Math.exp(2))
            .range("beta", 0, 1)
            .sobol(Measure.of("y", s -> s.parameter("log(d) + beta")), 512);
    assertThat(column(table, "first")).containsExactly(new double[] {0.8, 0.2}, within(0.02));
  }

  @Test
  void whatHasNoIndicesSaysWhy() {
    assertThatThrownBy(() -> Sensitivity.of(LINE).range("d", -1, 1).sobol(Measure.speed(), 16))
        .hasMessageContainingAll("At d = -", "negative");
    assertThatThrownBy(() -> Sensitivity.of(LINE).range("d", 1, 2).sobol(Measure.r0(), 16))
        .hasMessageContaining("same everywhere");
    assertThatThrownBy(() -> CUBE.sobol(ISHIGAMI, Integer.MAX_VALUE))
        .hasMessageContaining("samples");
    assertThatThrownBy(() -> Sensitivity.of(LINE).range("d", 2, 1))
        .hasMessageContaining("lower first");
  }
}
