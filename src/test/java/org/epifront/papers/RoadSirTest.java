package org.epifront.papers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.simulation.Snapshot;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Table;

class RoadSirTest {
  private static final Scenario ROAD = RoadSir.example();

  /** No parameter is 1, so a misplaced one shows. R0 = 2.5. */
  private static final Scenario UNEVEN =
      ROAD.with("beta", 0.5)
          .with("alpha", 0.8)
          .with("d", 1.5)
          .with("D", 12)
          .with("mu", 2)
          .with("nu", 0.7)
          .start("S", 4);

  @Test
  void speedsMatchReferenceValues() {
    assertThat(ROAD.with("D", 1.5).theory().speed()).isCloseTo(2, within(2e-7));
    assertThat(ROAD.with("D", 2.5).theory().speed()).isCloseTo(2.03434505, within(2e-6));
    assertThat(ROAD.theory().speed()).isCloseTo(3.20635668, within(3e-6));
    assertThat(ROAD.with("D", 1000).theory().speed()).isCloseTo(29.9200878, within(3e-5));
    assertThat(ROAD.theory().speed(30)).isCloseTo(2.27359807, within(2e-5));
    assertThat(ROAD.theory().speed(90)).isCloseTo(2, within(2e-6));
    Scenario faint =
        ROAD.with("beta", 1.02).with("d", 0.5).with("D", 40).with("mu", 2).with("nu", 0.3);
    assertThat(faint.theory().speed()).isCloseTo(0.32559527, within(3e-7));
  }

  @Test
  void farCumulativeIsTheLargestZero() {
    double v = RoadSir.farCumulative(UNEVEN);
    assertThat(v).isGreaterThan(1);
    assertThat(4 * (1 - Math.exp(-0.5 * v))).isCloseTo(0.8 * v, within(1e-12));
    assertThat(RoadSir.farCumulative(ROAD.with("beta", 1))).isZero();
  }

  @Test
  void tailDecayMatchesReferenceValues() {
    assertThat(RoadSir.tailDecay(ROAD)).isCloseTo(0.20640937, within(2e-8));
    assertThat(RoadSir.tailDecay(ROAD.with("beta", 0.5))).isCloseTo(0.20100489, within(2e-8));
    assertThat(RoadSir.tailDecay(ROAD.with("beta", 1))).isZero();
  }

  @Test
  void theFinalStateDecaysAtThatRate() {
    Snapshot end = UNEVEN.on(Habitat.halfPlane(0, 42, 12).spacing(0.6)).theory().finalState();
    double far = RoadSir.farCumulative(UNEVEN);
    double nearer = -Math.log(end.value("S", 14, 1) / 4) / 0.5 - far;
    double further = -Math.log(end.value("S", 22, 1) / 4) / 0.5 - far;
    assertThat(Math.log(nearer / further) / 8)
        .isCloseTo(RoadSir.tailDecay(UNEVEN), withinPercentage(1));
  }

  @Test
  void theReducedParametersDetermineTheReducedSpeed() {
    Table reduced = RoadSir.reduced(UNEVEN);
    Scenario twin = ROAD.with("beta", reduced.doubleColumn("R0").get(0));
    for (String name : new String[] {"D", "mu", "nu"}) {
      twin = twin.with(name, reduced.doubleColumn(name).get(0));
    }
    assertThat(UNEVEN.theory().speed() / Math.sqrt(1.5 * 0.8))
        .isCloseTo(twin.theory().speed(), within(1e-6));
  }

  @Test
  void limitSpeedMatchesReferenceValues() {
    assertThat(RoadSir.limitSpeed(0)).isCloseTo(0.5, within(1e-9));
    assertThat(RoadSir.limitSpeed(1)).isCloseTo(Math.sqrt(2) - 1, within(1e-9));
    assertThat(RoadSir.limitSpeed(10)).isCloseTo(0.18566682, within(2e-8));
  }

  @Property(tries = 20, seed = "1")
  void aFastRoadNearTheThresholdApproachesTheLimit(
      @ForAll @DoubleRange(min = 0.01, max = 20) double lambda) {
    Scenario extreme = ROAD.with("beta", 1 + 1e-6).with("D", 1e6).with("mu", 2e-3 * lambda);
    Table reduced = RoadSir.reduced(extreme);
    assertThat(reduced.doubleColumn("lambda").get(0)).isCloseTo(lambda, withinPercentage(1e-6));
    assertThat(extreme.theory().speed() / (1e3 * reduced.doubleColumn("w").get(0)))
        .isCloseTo(RoadSir.limitSpeed(lambda), withinPercentage(0.1));
  }

  @Test
  void refusesWhatTheFormulasDoNotCover() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> RoadSir.tailDecay(ROAD.with("nu", 0)))
        .withMessageContaining("positive");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> RoadSir.reduced(ROAD.with("beta", 1)))
        .withMessageContaining("R0 above 1");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> RoadSir.limitSpeed(Double.NaN))
        .withMessageContaining("lambda");
  }
}
