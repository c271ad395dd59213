package org.epifront.promise;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.epifront.promise.ConvergedAnswers.Answer;
import org.epifront.simulation.Run;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tech.tablesaw.api.DoubleColumn;

/** The defaults keep their promise, and the estimates are honest, judged by much finer runs. */
@Tag("slow")
class DefaultAccuracyTest {
  private static final Map<String, Answer> ANSWERS = ConvergedAnswers.stored();

  static List<Case> cases() {
    return Cases.all();
  }

  @ParameterizedTest
  @MethodSource("cases")
  void totalsAndFrontsAreGoodToAThousandth(Case one) {
    Answer truth = ANSWERS.get(one.name());
    Run run = one.scenario().simulate(one.until());
    double[][] totals = one.totals(run);
    assertThat(Case.error(totals, truth.totals())).as("totals").isLessThan(1e-3);
    double[] front = truth.front();
    if (!Double.isNaN(front[0])) {
      assertThat(Math.abs(one.front(run)[0] - front[0]) / front[1]).as("front").isLessThan(1e-3);
    }
    DoubleColumn claimed = run.accuracy().doubleColumn("error");
    for (int c = 0; c < totals.length; c++) {
      double last = truth.totals()[c][Case.TIMES];
      assertThat(Math.abs(totals[c][Case.TIMES] - last))
          .as("estimate for " + one.scenario().model().compartments().get(c))
          .isLessThan(3 * claimed.get(c) + 1e-4 * last);
    }
  }
}
