package org.epifront.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.Fixtures.near;
import static org.epifront.Fixtures.refuses;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epifront.Fixtures;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.DispersalKernel;
import org.epifront.model.Model;
import org.epifront.papers.PeriodicSirs;
import org.epifront.papers.RoadSir;
import org.epifront.simulation.Run;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tech.tablesaw.api.Table;

@Tag("slow")
class TrueFrontTest {
  private static final Model HELPING =
      Model.of("S", "I").infection("S", "I", "beta * S * I * (1 + nu * I)");

  private static Scenario moving(Model model, Habitat habitat, Dispersal... ways) {
    Model moved = model;
    for (Dispersal way : ways) {
      moved = moved.move("S", way).move("I", way);
    }
    return Scenario.of(moved, habitat).with("beta", 1).with("nu", 8).start("S", 1);
  }

  private static Scenario onALine(Model model) {
    return moving(model, Habitat.line(0, 200), Dispersal.diffusion(1));
  }

  private static void assertFront(Scenario scenario, String kind, double speed) {
    Table table = scenario.theory().table();
    int row = table.stringColumn("quantity").asList().indexOf("front speed (" + kind + ")");
    assertThat(row).as("a %s front in %s", kind, table).isNotNegative();
    double error = table.doubleColumn("error").get(row);
    assertThat(scenario.theory().frontSpeed()).isCloseTo(speed, within(error));
    assertThat(error).isLessThan(1e-5 * Math.max(1, speed));
  }

  /** Hadeler and Rothe (1975): the front is pushed exactly if ν > 2. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 1.9, 2.05, 8, 1000})
  void theKindChangesWhereItShould(double nu) {
    assertFront(
        onALine(HELPING).with("nu", nu),
        nu > 2 ? "pushed" : "pulled",
        nu > 2 ? Math.sqrt(2 / nu) + Math.sqrt(nu / 2) : 2);
  }

  /** A cubic with the roots 0, a and b has the speed √(k/2) (b − 2a). */
  @ParameterizedTest
  @ValueSource(doubles = {0.4, 0.42, 0.5, 0.8, 1})
  void aBistableFrontAdvancesOrRetreats(double beta) {
    double root = Math.sqrt(49 - 32 * (1 / beta - 1));
    assertFront(
        onALine(HELPING.flow("I", "S", "I")).with("beta", beta),
        "bistable",
        Math.sqrt(4 * beta) * (3 * root - 7) / 16);
  }

  @Test
  void aRunTimesAFrontThatRetreats() {
    Run run =
        onALine(HELPING.flow("I", "S", "I"))
            .with("beta", 0.41)
            .start("I", "0.6 * (x < 120)")
            .start("S", "1 - 0.6 * (x < 120)")
            .simulate(200);
    double exact = Math.sqrt(4 * 0.41) * (3 * Math.sqrt(49 - 32 * (1 / 0.41 - 1)) - 7) / 16;
    assertThat(run.speed().value()).isCloseTo(exact, within(Math.min(0.01, run.speed().error())));
    assertThat(run.compare().stringColumn("verdict").get(0)).isEqualTo("agrees");
  }

  @Test
  void belowTheFoldNothingSpreads() {
    assertThat(onALine(HELPING.flow("I", "S", "I")).with("beta", 0.38).theory().frontSpeed())
        .isZero();
    assertThat(Fixtures.outbreak(Habitat.line(0, 9)).with("beta", 0.9).theory().frontSpeed())
        .isZero();
  }

  @Test
  void theDentThatASeedMakesInTheHealthyIsLeftBehind() {
    Scenario step =
        onALine(HELPING.flow("I", "S", "I"))
            .with("beta", 0.8)
            .start("I", "0.7 * (x < 30)")
            .start("S", "1 - 0.7 * (x < 30)");
    near(step.theory().frontSpeed(), 1.36504937, 1e-6);
    near(
        Fixtures.outbreak(Habitat.line(0, 50))
            .start("I", "0.5 * exp(-x^2)")
            .start("S", "1 - 0.5 * exp(-x^2)")
            .theory()
            .speed(),
        2,
        1e-8);
  }

  @Test
  void theUnitsDoNotMatter() {
    Scenario metres =
        moving(HELPING, Habitat.line(0, 1e6), Dispersal.diffusion(4e6))
            .with("beta", 0.01 / 5e4)
            .with("nu", 8 / 5e4)
            .start("S", 5e4);
    near(metres.theory().frontSpeed(), 2.5 * 200, 1e-6);
  }

  @Test
  void aPushedWaveHasItsExactProfile() {
    Theory theory = onALine(HELPING).theory();
    Table wave = theory.wave();
    for (int row = 0; row < wave.rowCount(); row++) {
      assertThat(wave.doubleColumn("I").get(row))
          .isCloseTo(1 / (1 + Math.exp(2 * wave.doubleColumn("z").get(row))), within(5e-5));
    }
    near(theory.speed(), 2, 1e-9);
    refuses(() -> theory.wave(2.2), "least speed is 2.5");
    refuses(
        () -> onALine(HELPING.flow("I", "S", "I")).with("beta", 0.8).theory().wave(2), "one speed");
  }

  @Test
  void driftAndTensorsMoveAndStretchThePushedCircle() {
    Habitat plane = Habitat.rectangle(0, 9, 0, 9);
    near(
        moving(HELPING, Habitat.line(0, 9), Dispersal.diffusion(1), Dispersal.drift(4))
            .theory()
            .frontSpeed(180),
        -1.5,
        1e-6);
    near(
        moving(HELPING, plane, Dispersal.diffusion(1), Dispersal.drift(1.5))
            .theory()
            .frontSpeed(90),
        2,
        1e-5);
    near(
        moving(HELPING, plane, Dispersal.diffusion(4, 0, 1)).theory().frontSpeed(45),
        2.5 / Math.sqrt(0.625),
        1e-5);
  }

  static Stream<Scenario> withoutClosedForms() {
    Model pulse = HELPING.outflow("I", "I");
    Habitat line = Habitat.line(0, 160).spacing(0.1);
    Model ages =
        Model.of("S", "E", "I")
            .by("age", "a", "b")
            .infection("S", "E", "beta * S * sum(I) * (1 + nu * sum(I)) / 2")
            .flow("E", "I", "E")
            .inStages(2)
            .outflow("I", "I");
    Model near =
        Model.of("S", "I")
            .nearby("J", "I", DispersalKernel.gaussian(1))
            .infection("S", "I", "beta * S * J * (1 + nu * J)")
            .outflow("I", "I");
    return Stream.of(
            Scenario.of(pulse.move("I", Dispersal.diffusion(1)), line).with("beta", 0.8),
            Scenario.of(pulse.move("I", Dispersal.travel(1)), Habitat.lattice(0, 300))
                .with("beta", 1.2),
            Scenario.of(ages.move("I", Dispersal.diffusion(1)), line)
                .with("beta", 1)
                .with("beta[a]", 1.6),
            Scenario.of(near, line).with("beta", 0.9))
        .map(scenario -> scenario.with("nu", 20).start("S", 1).start("I", "exp(-(x / 4)^2)"));
  }

  @ParameterizedTest
  @MethodSource("withoutClosedForms")
  void simulationAgrees(Scenario scenario) {
    Table comparison = scenario.simulate(45).compare();
    assertThat(comparison.stringColumn("verdict").get(0)).isEqualTo("agrees");
    near(comparison.doubleColumn("simulation").get(0), scenario.theory().frontSpeed(), 2e-3);
    assertThat(scenario.theory().frontSpeed()).isGreaterThan(1.1 * scenario.theory().speed());
  }

  @Test
  void anOrdinaryModelIsPulledWhateverItsSize() {
    String[] ages = IntStream.range(0, 30).mapToObj(k -> "a" + k).toArray(String[]::new);
    Model model =
        Model.of("S", "I", "R")
            .by("age", ages)
            .infection("S", "I", "2 * S * sum(I) / sum(S + I + R)")
            .flow("I", "R", "I")
            .flow("R", "S", "0.1 * R")
            .move("I", Dispersal.diffusion(1));
    near(Scenario.of(model, Habitat.line(0, 9)).start("S", 10).theory().frontSpeed(), 2, 1e-8);
  }

  @Test
  void aMediumThatIsNotUniformIsRefused() {
    refuses(() -> RoadSir.example().theory().frontSpeed(), "uniform medium", "lower bound");
    Scenario river = Fixtures.outbreak(Habitat.line(0, 9));
    refuses(
        () -> river.using(river.model().move("I", Dispersal.drift(3))).theory().frontSpeed(180),
        "stay behind");
    refuses(() -> PeriodicSirs.example().theory().frontSpeed(), "uniform medium");
    refuses(
        () -> moving(HELPING, Habitat.tree(3, 9), Dispersal.travel(0.1)).theory().frontSpeed(),
        "may be pushed",
        "tree");
  }
}
