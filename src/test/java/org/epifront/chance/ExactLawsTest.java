package org.epifront.chance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epifront.Fixtures.edges;
import static org.epifront.Fixtures.near;
import static org.epifront.chance.Sampled.covers;
import static org.epifront.chance.Sampled.ends;
import static org.epifront.chance.Sampled.town;
import static org.epifront.chance.Sampled.until;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.stat.inference.ChiSquareTest;
import org.epifront.Fixtures;
import org.epifront.Scenario;
import org.epifront.data.Schedule;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.Model;
import org.epifront.simulation.Ensemble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** Few people, against distributions that are known exactly. */
class ExactLawsTest {
  private static Scenario arrivals(String rate) {
    return Scenario.of(Model.of("X").inflow("X", rate), Habitat.point());
  }

  /** The chance of each number of further cases, by following the chain of jumps. */
  private static double[] finalSizes(int people, double beta) {
    double[][] visits = new double[people + 1][people + 2];
    visits[people][1] = 1;
    double[] sizes = new double[people + 1];
    for (int s = people; s >= 0; s--) {
      double infects = beta * s / (beta * s + people);
      for (int i = people + 1 - s; i > 0; i--) {
        visits[s][i - 1] += visits[s][i] * (1 - infects);
        if (s > 0) {
          visits[s - 1][i + 1] += visits[s][i] * infects;
        }
      }
      sizes[people - s] = visits[s][0];
    }
    return sizes;
  }

  /**
   * A network of one town and its empty neighbour takes the general way, and a point the compiled
   * loop.
   */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theFinalSizeOfASmallOutbreak(boolean point) {
    Scenario ward = point ? town(20, 1) : town(20, 0).on(edges("a b 1")).seed("I", 1, "b");
    long[] seen = new long[21];
    Arrays.stream(ends(ward.ensemble(30_000, until(1e3).every(1e3)), "cases"))
        .forEach(size -> seen[(int) size]++);
    assertThat(new ChiSquareTest().chiSquareTest(finalSizes(20, 2), seen)).isGreaterThan(1e-3);
  }

  @Test
  void birthAndDeathDieOutAsKendallFound() {
    Ensemble many =
        Scenario.of(Model.of("X").inflow("X", "1.5 * X").outflow("X", "X"), Habitat.point())
            .start("X", 2)
            .ensemble(20_000, until(3));
    double grown = Math.exp(1.5);
    covers(many.probability("X == 0"), Math.pow((grown - 1) / (1.5 * grown - 1), 2), 0.01);
    covers(many.mean("X", 3), 2 * grown, 0.011);
    near(many.sd("X", 3), Math.sqrt(2 * 5 * grown * (grown - 1)), 0.04);
  }

  @Test
  void aWaitInStagesIsErlang() {
    Ensemble many =
        Scenario.of(Model.of("I", "R").flow("I", "R", "I / 2").inStages(4), Habitat.point())
            .start("I", 5)
            .ensemble(10_000, until(3));
    for (double time : new double[] {1, 1.2345, 3}) {
      covers(
          many.mean("R", time),
          5 * new GammaDistribution(4, 0.5).cumulativeProbability(time),
          0.012);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          if(t > 9, 20, 0)                    | 20
          if(abs(t - 7) < 0.001, 10000, 0)    | 20
          2 * (1 + sin(2 * pi * t))           | 20
          0.4 * t                             | 20
          200 * exp(-10 * t)                  | 20
          100 * exp(-(5 * (t - 6))^2) / sqrt(pi) | 20
          """)
  void arrivalsAtARateThatChangesArePoisson(String rate, double mean) {
    Ensemble many = arrivals(rate).ensemble(3000, until(10).exact());
    covers(many.mean("X", 10), mean, 0.005);
    near(many.sd("X", 10), Math.sqrt(mean), 0.05);
  }

  @Test
  void aSmoothRateIsIntegratedToItsStatedAccuracy() {
    Ensemble many = arrivals("1e12 * (1 + 0.9 * sin(t))").ensemble(1, until(20));
    for (double time : new double[] {0.7, 4.6, 11.11, 20}) {
      near(many.mean("X", time).value(), 1e12 * (time + 0.9 * (1 - Math.cos(time))), 1e-4);
    }
  }

  @Test
  void aScheduleWakesARunThatHadStopped() {
    Table steps =
        Table.create(DoubleColumn.create("t", 0, 50, 51), DoubleColumn.create("rate", 0, 3, 0));
    Ensemble many =
        arrivals("k").with("k", Schedule.steps(steps, "t", "rate")).ensemble(5000, until(100));
    assertThat(many.quantile("X", 50, 1)).isZero();
    covers(many.probability("X == 0"), Math.exp(-3), 0.08);
  }

  @Test
  void aFixedFlowStopsWhenItsSourceIsEmpty() {
    Scenario doses =
        Scenario.of(Model.of("S", "V").flow("S", "V", 1000), Habitat.point()).start("S", 5000);
    Ensemble many = doses.ensemble(200, until(9));
    covers(many.mean("V", 2), 2000, 0.002);
    assertThat(ends(many, "V")).containsOnly(5000);
  }

  /** Above K the net rate is one of deaths, and at K nothing happens. */
  @Test
  void aRateThatTurnsNegativeTakesPeopleBack() {
    assertThat(ends(arrivals("X * (1 - X / 30)").start("X", 40).ensemble(50, until(99)), "X"))
        .containsOnly(30);
  }

  @Test
  void aStartThatIsNotWholeKeepsItsMeanAndItsSum() {
    Ensemble many = town(99.3, 0.7).ensemble(8000, until(1e-9));
    covers(many.mean("I", 0), 0.7, 0.01);
    assertThat(many.probability("S + I == 100 && I <= 1").value()).isEqualTo(1);
  }

  @Test
  void peopleWhoNeverMeetMayBeSparse() {
    Scenario sparse = Fixtures.dye(Dispersal.travel(1), Habitat.lattice(1, 21)).start("u", 0.5);
    assertThat(ends(sparse.ensemble(50, until(1)), "u")).containsOnly(10, 11);
  }

  @Test
  void aSeedOnAGridIsWholePeopleAroundItsPoint() {
    Scenario plane =
        Fixtures.dye(Dispersal.diffusion(1), Habitat.rectangle(-3, 3, -3, 3).spacing(0.7))
            .seed("u", 1, 0.4, -1);
    assertThat(ends(plane.ensemble(300, until(1)), "u")).containsOnly(1);
  }

  /** Everyone together are 300, so each person leaves A at the rate 1. */
  @Test
  void aModelTooLargeForOneMethodKeepsItsSharedTerms() {
    String[] names = IntStream.range(0, 100).mapToObj(k -> "g" + k).toArray(String[]::new);
    Model model = Model.of("A", "B").by("g", names).flow("A", "B", "A * sum(A + B) / 300");
    covers(
        Scenario.of(model, Habitat.point()).start("A", 3).ensemble(200, until(1)).mean("A", 1),
        300 / Math.E,
        0.006);
  }
}
