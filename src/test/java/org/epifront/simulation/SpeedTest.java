package org.epifront.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.Fixtures.SIR;
import static org.epifront.Fixtures.outbreak;
import static org.epifront.Fixtures.refuses;
import static org.junit.jupiter.api.Named.named;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.stream.Stream;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.DispersalKernel;
import org.epifront.model.Model;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import tech.tablesaw.api.DoubleColumn;

/** The error of a measured speed covers the true one, and is small enough to be of use. */
@Tag("slow")
@Tag("slow")
class SpeedTest {
  private static final Dispersal UNIT = Dispersal.diffusion(1);

  private static Arguments of(String name, Scenario scenario, double until, double truth) {
    return arguments(named(name, scenario), until, truth);
  }

  /** Hadeler and Rothe's front, which is pushed for a above 2, at √(a/2) + √(2/a). */
  private static Scenario cubic(double a) {
    Model model = Model.of("u").inflow("u", "u * (1 - u) * (1 + a * u)").move("u", UNIT);
    return Scenario.of(model, Habitat.line(0, 200)).with("a", a).start("u", "x < 3");
  }

  static Stream<Arguments> fronts() {
    Scenario line = outbreak(Habitat.line(0, 200)).seed("I", 0.1, 0);
    Model bistable = Model.of("u").inflow("u", "u * (1 - u) * (u - 0.25)").move("u", UNIT);
    return Stream.of(
        of("a short run", line, 12, 2),
        of("a middling run", line, 30, 2),
        of("past the edge", line.on(Habitat.line(0, 200).spacing(0.5)), 300, 2),
        of("a faint seed", outbreak(Habitat.line(0, 200)).seed("I", 1e-10, 0), 80, 2),
        of("a huge seed", outbreak(Habitat.line(0, 200).spacing(0.5)).seed("I", 1e5, 0), 80, 2),
        of("leftward", outbreak(Habitat.line(-200, 0)).start("I", "0.1 * (x > -20)"), 60, 2),
        of("a ring", outbreak(Habitat.line(0, 200).wrapped()).seed("I", 0.1, 0), 60, 2),
        of("a coarse grid", line.on(Habitat.line(0, 200).spacing(2)), 80, 2),
        of("near the threshold", line.with("beta", 1.04), 400, 0.4),
        of("a fierce disease", line.on(Habitat.line(0, 60)).with("beta", 26), 4, 10),
        of(
            "other units",
            line.on(Habitat.line(0, 2e5))
                .with("d", 1e3)
                .with("beta", 2e-3)
                .with("gamma", 1e-3)
                .seed("I", 100, 0),
            7e4,
            2),
        of(
            "patches not said to repeat",
            outbreak(Habitat.line(0, 160))
                .with("d", "if(x - floor(x) < 0.5, 1, 9)")
                .seed("I", 0.1, 0),
            50,
            2.69268973),
        of("a disc", outbreak(Habitat.radial(150)).seed("I", 0.1, 0), 60, 2),
        of("a shallow start", line.start("I", "0.1 * exp(-x / 2)"), 60, 2.5),
        of("pushed", cubic(8), 50, 2.5),
        of("barely pushed", cubic(3), 70, Math.sqrt(1.5) + Math.sqrt(2 / 3.0)),
        of("between pulled and pushed", cubic(2), 70, 2),
        of(
            "bistable",
            Scenario.of(bistable, Habitat.line(0, 100)).start("u", "x < 10"),
            150,
            Math.sqrt(2) / 4));
  }

  @ParameterizedTest
  @MethodSource("fronts")
  void theErrorCoversTheTruth(Scenario scenario, double until, double truth) {
    Estimate speed = scenario.simulate(until).speed();

    assertThat(speed.error())
        .as("%s", speed)
        .isBetween(Math.abs(speed.value() - truth), 0.15 * truth);
  }

  @Test
  void aTensorGivesAnEllipse() {
    Model model = SIR.move("I", Dispersal.diffusion(1, 0.5, 1));
    Run run =
        Scenario.of(model, Habitat.rectangle(-50, 50, -50, 50).spacing(0.7))
            .with("beta", 2)
            .with("gamma", 1)
            .start("S", 1)
            .seed("I", 1, 0, 0)
            .simulate(22);
    for (double degrees : new double[] {0, 45, 135, 250}) {
      double truth = 2 * Math.sqrt(0.75 / (1 - 0.5 * Math.sin(Math.toRadians(2 * degrees))));
      Estimate speed = run.speed(degrees);
      assertThat(speed.error())
          .as("%s at %s", speed, degrees)
          .isBetween(Math.abs(speed.value() - truth), 0.1 * truth);
    }
  }

  @Test
  void seasonsWidenTheErrorButDoNotEscapeIt() {
    Estimate speed =
        outbreak(Habitat.line(0, 200))
            .with("beta", "2 + 1.5 * sin(t)")
            .seed("I", 0.1, 0)
            .simulate(80)
            .speed();
    assertThat(speed.value()).isCloseTo(2, within(Math.min(0.1, speed.error())));
  }

  @Test
  void anOutbreakThatDiesHasNoSpeed() {
    assertThat(
            outbreak(Habitat.line(-50, 50))
                .with("beta", 0.5)
                .seed("I", 0.1, 0)
                .simulate(40)
                .speed()
                .value())
        .isZero();
  }

  @Test
  void aFatTailAcceleratesAndHasNoSpeed() {
    Run run =
        Scenario.of(
                SIR.move("I", Dispersal.jumps(1, DispersalKernel.cauchy(1))),
                Habitat.line(-1000, 1000).spacing(0.5))
            .with("beta", 2)
            .with("gamma", 1)
            .start("S", 1)
            .start("I", "exp(-x^2)")
            .simulate(RunOptions.until(12).every(2));
    DoubleColumn x = run.front().doubleColumn("x");
    int last = x.size() - 1;
    assertThat(x.get(last) - x.get(last - 1))
        .isGreaterThan(2 * (x.get(last - 1) - x.get(last - 2)));
    refuses(run::speed, "accelerat");
  }
}
