package org.epifront.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.Fixtures.near;
import static org.epifront.Fixtures.refuses;

import java.util.function.DoubleUnaryOperator;
import org.epifront.Fixtures;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.papers.RoadSir;
import org.epifront.simulation.Snapshot;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tech.tablesaw.api.Table;

class DriftTheoryTest {
  private static Scenario river(Dispersal drift, Habitat habitat) {
    Scenario still = Fixtures.outbreak(habitat);
    return still.using(still.model().move("I", drift));
  }

  private static Scenario river(double v, Habitat habitat) {
    return river(Dispersal.drift("v"), habitat).with("v", v);
  }

  @Test
  void driftAddsToTheSpeedAndLosesNobodyFromAClosedHabitat() {
    Theory theory = river(3, Habitat.line(-150, 150)).theory();
    near(theory.speed(), 5, 1e-9);
    near(theory.speed(180), -1, 1e-8);
    near(theory.r0(), 2, 1e-9);
    refuses(() -> theory.critical("v", 0, 5), "absorbing()");
  }

  @Test
  void withoutDiffusionTheFrontGoesWithTheFlow() {
    near(river(3, Habitat.line(0, 9)).with("d", 0).theory().speed(), 3, 1e-9);
  }

  /** The eigenfunction is exp(vx/2d) sin(πx/L), which spans up to 650 powers of ten here. */
  @ParameterizedTest
  @CsvSource({"0.5, 10", "-2, 60", "3, 1000"})
  void aReachWithLethalEndsHasItsClosedForms(double v, double length) {
    Theory theory = river(v, Habitat.line(0, length).absorbing()).theory();
    double loss = v * v / 4 + Math.pow(Math.PI / length, 2);
    assertThat(theory.growthRate()).isCloseTo(1 - loss, within(2e-6));
    near(theory.r0(), 2 / (1 + loss), 3e-6);
    DoubleUnaryOperator logarithm = x -> v * x / 2 + Math.log(Math.sin(Math.PI * x / length));
    double first = v > 0 ? length - 2 : 2;
    double second = v > 0 ? length - 5 : 5;
    near(
        theory.hotspot().value("I", second) / theory.hotspot().value("I", first),
        Math.exp(logarithm.applyAsDouble(second) - logarithm.applyAsDouble(first)),
        1e-3);
  }

  @Test
  void theFlowThatWashesAnEpidemicOutIsFound() {
    near(
        river(1, Habitat.line(0, 40).absorbing()).theory().critical("v", 0, 5),
        2 * Math.sqrt(1 - Math.pow(Math.PI / 40, 2)),
        2e-6);
  }

  /** Downstream of the source the tail falls as exp(−κx), with κ² + vκ = growth + 1. */
  @Test
  void aHotSpotsTailIsRightFarDownstream() {
    Theory theory =
        river(2, Habitat.line(0, 200).absorbing()).with("beta", "if(x < 5, 6, 0)").theory();
    double decay = Math.sqrt(2 + theory.growthRate()) - 1;
    near(
        Math.log(theory.hotspot().value("I", 20) / theory.hotspot().value("I", 40)) / 20,
        decay,
        1e-3);
  }

  @Test
  void aWindThatLiesAskewIsTakenOutOfAPlane() {
    Theory theory =
        river(Dispersal.drift(1.2, -0.8), Habitat.rectangle(0, 30, 0, 12).absorbing()).theory();
    near(
        theory.growthRate(),
        1 - 0.52 - Math.pow(Math.PI / 30, 2) - Math.pow(Math.PI / 12, 2),
        3e-4);
  }

  @ParameterizedTest
  @CsvSource({"0.6, 0.8", "3, -4"})
  void theShapeIsACircleAboutWhereTheWindHasGone(double vx, double vy) {
    Table shape = river(Dispersal.drift(vx, vy), Habitat.rectangle(0, 9, 0, 9)).theory().shape(10);
    for (int row = 0; row < shape.rowCount(); row++) {
      near(
          Math.hypot(
              shape.doubleColumn("x").get(row) - 10 * vx,
              shape.doubleColumn("y").get(row) - 10 * vy),
          20,
          1e-7);
    }
    near(shape.doubleColumn("x").max() - shape.doubleColumn("x").min(), 40, 1e-2);
  }

  @Test
  void noFrontCrossesAWindThatCarriesItAllAway() {
    near(river(1, Habitat.rectangle(0, 9, 0, 9)).theory().speed(90), Math.sqrt(3), 1e-8);
    refuses(
        () -> river(3, Habitat.rectangle(0, 9, 0, 9)).theory().speed(90),
        "carries the whole outbreak away",
        "shape()");
  }

  /**
   * A weak tail in a flow 2 + cos moves at the harmonic mean, √3, as diffusion and growth vanish.
   */
  @Test
  void aRiverThatQuickensAndSlowsCarriesAtItsHarmonicMean() {
    Theory theory =
        river(Dispersal.drift("2 + cos(2 * pi * x)"), Habitat.line(0, 9).period(1))
            .with("d", 0.002)
            .with("beta", 1.001)
            .theory();
    near((theory.speed(0) - theory.speed(180)) / 2, Math.sqrt(3), 1e-3);
  }

  /** The road helps along ±x exactly if D > 2d ∓ q √(d / r), with r = 1 here. */
  @Test
  void oneWayTrafficMovesTheRoadsThreshold() {
    Scenario road = RoadSir.example();
    Scenario oneWay = road.using(road.model().move("T", Dispersal.drift(0.5)));
    near(oneWay.with("D", 1.49).theory().speed(), 2, 1e-8);
    assertThat(oneWay.with("D", 1.6).theory().speed()).isGreaterThan(2 + 1e-5);
    near(oneWay.with("D", 2.49).theory().speed(180), 2, 1e-8);
    assertThat(oneWay.with("D", 2.6).theory().speed(180)).isGreaterThan(2 + 1e-5);
  }

  /** When field and road drift alike along it, the outbreak is the same as seen from a boat. */
  @Test
  void aDriftOfAllAlongARoadAddsToItsSpeeds() {
    Scenario road = RoadSir.example();
    Theory carried =
        road.using(road.model().move("T", Dispersal.drift(0.7)).move("I", Dispersal.drift(0.7)))
            .theory();
    near(carried.speed(), 3.20635668 + 0.7, 1e-8);
    near(carried.speed(180), 3.20635668 - 0.7, 1e-8);
    double x = road.theory().speed(30) * Math.sqrt(0.75) + 0.7;
    double y = road.theory().speed(30) / 2;
    near(carried.speed(Math.toDegrees(Math.atan2(y, x))), Math.hypot(x, y), 1e-6);
    refuses(
        () -> road.using(road.model().move("I", Dispersal.drift(0, 1))).theory().speed(),
        "drift across");
  }

  @Test
  void anOutbreakThatIsWashedDownALongReachSparesThoseUpstream() {
    Scenario scenario =
        river(3, Habitat.line(-30, 50).absorbing().spacing(0.2)).start("I", "0.1 * exp(-x^2)");
    Snapshot end = scenario.theory().finalState();
    near(end.value("S", -20), 1, 1e-9);
    near(end.total("R"), scenario.simulate(80).last().total("R"), 1e-4);
  }
}
