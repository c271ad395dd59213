package org.epifront.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.Fixtures.near;
import static org.epifront.Fixtures.refuses;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;
import org.epifront.Fixtures;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.Model;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tech.tablesaw.api.Table;

@Tag("slow")
class DriftTest {
  private static Scenario dye(double d, Dispersal drift, Habitat habitat) {
    return Scenario.of(Model.of("u").move("u", Dispersal.diffusion(d)).move("u", drift), habitat);
  }

  /** The largest error on a line, against the puff exp(−x²) carried to a place and spread. */
  private static double errorOfPuff(Run run, double centre, double spread) {
    Table end = run.last().table();
    return IntStream.range(0, end.rowCount())
        .mapToDouble(
            row -> {
              double x = end.doubleColumn("x").get(row) - centre;
              return Math.abs(
                  end.doubleColumn("u").get(row) - Math.exp(-x * x / spread) / Math.sqrt(spread));
            })
        .max()
        .orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({"0.01, 5", "0, -7", "1, 0.5", "0.001, 20"})
  void aPuffKeepsItsShapeAtTheDefaults(double d, double v) {
    Run run =
        dye(d, Dispersal.drift(v), Habitat.line(Math.min(0, 10 * v) - 30, Math.max(0, 10 * v) + 30))
            .start("u", "exp(-x^2)")
            .simulate(10);
    assertThat(run.warnings()).isEmpty();
    assertThat(errorOfPuff(run, 10 * v, 1 + 40 * d)).isLessThan(1e-3);
    near(run.last().total("u"), Math.sqrt(Math.PI), 1e-12);
  }

  @Test
  void aStepIsResolvedAlthoughItsTotalNeverChanges() {
    Run run =
        dye(0.01, Dispersal.drift(5), Habitat.line(-10, 70)).start("u", "abs(x) < 1").simulate(10);
    near(run.last().value("u", 50), Erf.erf(1 / Math.sqrt(0.4)), 1e-3);
    near(
        run.last().value("u", 51.5), Erf.erf(0.5 / Math.sqrt(0.4), 2.5 / Math.sqrt(0.4)) / 2, 3e-3);
  }

  @Test
  void aGridOfYourOwnThatBlursIsWarnedOf() {
    Run run =
        dye(0, Dispersal.drift(5), Habitat.line(-10, 70).spacing(0.5))
            .start("u", "exp(-x^2)")
            .simulate(10);
    assertThat(errorOfPuff(run, 50, 1)).isGreaterThan(0.02);
    assertThat(run.warnings()).anyMatch(warning -> warning.contains("spacing"));
  }

  /** A particle follows x′ = x / 2, and the density thins as the flow spreads. */
  @Test
  void aDriftThatVariesIsOfFifthOrder() {
    DoubleUnaryOperator error =
        spacing -> {
          Run run =
              dye(0, Dispersal.drift("x / 2"), Habitat.line(1, 25).spacing(spacing))
                  .start("u", "exp(-(x - 6)^2)")
                  .simulate(RunOptions.until(1).tolerance(1e-10));
          double stretch = Math.exp(0.5);
          return Math.abs(run.last().value("u", 6 * stretch) - 1 / stretch);
        };
    assertThat(Math.log(error.applyAsDouble(0.2) / error.applyAsDouble(0.1)) / Math.log(2))
        .isBetween(4.5, 6.5);
  }

  /** On so fine a grid Chebyshev's steps are the cheapest, and long ones would let ripples grow. */
  @Test
  void ripplesDieOutOnAFineGrid() {
    Snapshot end =
        dye(0.2, Dispersal.drift(5), Habitat.line(0, 20).wrapped().spacing(0.01))
            .start("u", "1 + 1e-7 * (cos(pi * x) + cos(3 * pi * x) + cos(10 * pi * x))")
            .simulate(RunOptions.until(10).every(10).tolerance(1e-4))
            .last();
    assertThat(end.max("u") - end.min("u")).isLessThan(1e-11);
  }

  @Test
  void aTideBringsAPuffBack() {
    Run run =
        dye(0.01, Dispersal.drift("5 * sin(t)"), Habitat.line(-10, 20))
            .start("u", "exp(-x^2)")
            .simulate(2 * Math.PI);
    assertThat(errorOfPuff(run, 0, 1 + 0.08 * Math.PI)).isLessThan(1e-3);
  }

  @Test
  void aWhirlTurnsAPuffInAPlane() {
    Run run =
        dye(0, Dispersal.drift("-y", "x"), Habitat.rectangle(-4, 7, -4, 7))
            .start("u", "exp(-(x - 3)^2 - y^2)")
            .simulate(Math.PI / 2);
    near(run.last().value("u", 0, 3), 1, 1e-3);
    near(run.last().value("u", 1, 3), Math.exp(-1), 2e-3);
  }

  /** The outward flow q / x keeps areas, so x² grows by 2 q t. */
  @Test
  void aSpringSpreadsARingOverADisc() {
    Run run =
        dye(0, Dispersal.drift("8 / x"), Habitat.radial(12))
            .start("u", "exp(-(x - 5)^2)")
            .simulate(1.5);
    near(run.last().value("u", 7), 1, 1e-3);
  }

  @Test
  void peoplePileUpAtAClosedEdgeAndAreLostAtALethalOne() {
    Scenario closed = dye(1, Dispersal.drift(2), Habitat.line(0, 5)).start("u", 1);
    near(closed.theory().diseaseFree().value("u", 4), 10 * Math.exp(-2) / -Math.expm1(-10), 1e-3);
    near(closed.simulate(30).last().value("u", 4), 10 * Math.exp(-2) / -Math.expm1(-10), 1e-2);
    Run lethal =
        dye(0, Dispersal.drift(2), Habitat.line(-10, 10).absorbing())
            .start("u", "exp(-x^2)")
            .simulate(5.25);
    near(lethal.last().total("u"), Math.sqrt(Math.PI) * Erf.erfc(0.5) / 2, 2e-3);
  }

  @Test
  void randomWindsOnIslandsLoseNobodyAndMakeNothingNegative() {
    SplittableRandom random = new SplittableRandom(5);
    for (int trial = 0; trial < 8; trial++) {
      Dispersal wind =
          Dispersal.drift(
              "%s * sin(y + %s * t) + %s"
                  .formatted(random.nextDouble(3), trial % 2, random.nextDouble(-2, 2)),
              "if(x > %s, %s, %s * x)"
                  .formatted(
                      random.nextDouble(-2, 2),
                      random.nextDouble(-2, 2),
                      random.nextDouble(-1, 1)));
      Habitat island =
          Habitat.rectangle(-5, 5, -5, 5)
              .where("x^2 + y^2 < %s && (x - 2)^2 + y^2 > 1".formatted(random.nextDouble(16, 40)))
              .spacing(0.25);
      Run run =
          dye(Math.exp(random.nextDouble(-7, 0)), wind, island)
              .start("u", "exp(-x^2 - y^2)")
              .simulate(4);
      near(run.last().total("u"), run.at(0).total("u"), 1e-11);
      assertThat(run.last().min("u")).isNotNegative();
    }
  }

  @Test
  void frontsGoWithTheRiverAndAgainstIt() {
    Scenario river = Fixtures.outbreak(Habitat.line(-110, 170)).start("I", "0.1 * exp(-x^2)");
    Run run = river.using(river.model().move("I", Dispersal.drift(0.5))).simulate(60);
    near(run.speed(0).value(), 2.5, 3e-3);
    near(run.speed(180).value(), 1.5, 3e-3);
  }

  @Test
  void aFrontThatIsWashedBackHasANegativeSpeed() {
    Model sis = Model.of("S", "I").infection("S", "I", "2 * S * I").flow("I", "S", "I");
    for (String name : List.of("S", "I")) {
      sis = sis.move(name, Dispersal.diffusion(1)).move(name, Dispersal.drift(3));
    }
    Estimate speed =
        Scenario.of(sis, Habitat.line(-300, 300).wrapped())
            .start("S", 1)
            .start("I", "0.1 * exp(-x^2)")
            .simulate(50)
            .speed(180);
    assertThat(speed.value()).isCloseTo(-1, within(speed.error()));
    assertThat(speed.error()).isLessThan(0.05);
  }

  /** Nobody leaves the road, so those on it are a puff on a line. */
  @Test
  void trafficFollowsARoadThatLiesAskew() {
    Model model =
        Model.of("u")
            .move("u", Dispersal.diffusion(1))
            .road("u", "T", 0.01, 0, 0)
            .move("T", Dispersal.drift(5, 0));
    Habitat field = Habitat.rectangle(0, 32, 0, 24).road(0, 0, 32, 24).spacing(0.4);
    Run run =
        Scenario.of(model, field)
            .start("T", "exp(-(x - 8)^2 - (y - 6)^2)")
            .simulate(RunOptions.until(5).tolerance(1e-6));
    near(run.last().value("T", 24, 18), 1 / Math.sqrt(1.2), 3e-3);
  }

  @Test
  void wholePeopleDriftAsFarOnAverage() {
    Scenario crowd = dye(0.5, Dispersal.drift(2), Habitat.line(-10, 20)).seed("u", 4000, 0);
    Snapshot end = crowd.ensemble(1, RunOptions.until(3).randomSeed(1)).run(0).last();
    assertThat(end.total("u")).isEqualTo(4000);
    assertThat(end.derive("moment", "x * u").total("moment") / 4000)
        .isCloseTo(6, within(4 * Math.sqrt(3.5 / 4000)));
  }

  @Test
  void aDriftThatCannotActIsRefused() {
    refuses(
        () -> Fixtures.dye(Dispersal.drift(1), Habitat.lattice(0, 5)).simulate(1),
        "u drifts",
        "travel");
    refuses(() -> Fixtures.dye(Dispersal.drift(1, 2), Habitat.line(0, 5)).simulate(1), "along y");
    refuses(
        () -> Fixtures.dye(Dispersal.drift("sqrt(x)"), Habitat.line(-1, 5)).simulate(1),
        "drift 'sqrt(x)'",
        "finite");
    refuses(
        () -> Fixtures.dye(Dispersal.drift("u"), Habitat.line(0, 5)).simulate(1),
        "depends on a compartment");
  }
}
