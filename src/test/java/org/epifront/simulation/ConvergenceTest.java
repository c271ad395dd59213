package org.epifront.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epifront.Fixtures.SIR;
import static org.epifront.Fixtures.outbreak;
import static org.epifront.Fixtures.roadSir;
import static org.junit.jupiter.api.Named.named;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.Model;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Orders of convergence, measured on three grids. */
@Tag("slow")
class ConvergenceTest {
  private static Arguments of(String name, Scenario scenario, double spacing, double order) {
    return arguments(named(name, scenario), spacing, order);
  }

  static Stream<Arguments> cases() {
    Scenario line = outbreak(Habitat.line(-16, 16)).start("I", "0.1 * exp(-x^2 / 2)");
    Scenario plane = line.on(Habitat.rectangle(-4, 4, -4, 4)).start("I", "0.1 * exp(-x^2 - y^2)");
    Scenario tensor =
        Scenario.of(SIR.move("I", Dispersal.diffusion(1, 0.5, 1)), plane.habitat())
            .with("beta", 2)
            .with("gamma", 1)
            .start("S", 1)
            .start("I", "0.1 * exp(-x^2 - y^2)");
    return Stream.of(
        of("constant diffusivity", line, 0.5, 5.5),
        of("smooth diffusivity", line.with("d", "1 + 0.5 * sin(x)"), 0.25, 3.7),
        of("a jump in diffusivity", line.with("d", "if(x < 1, 1, 3)"), 0.25, 1.8),
        of("a disc", line.on(Habitat.radial(16)), 0.25, 3.7),
        of("a seed", outbreak(Habitat.line(-16, 16)).seed("I", 0.01, 0), 0.25, 1.8),
        of("a tensor at a wall", tensor, 0.5, 1.7),
        of("a round mask", plane.on(plane.habitat().where("x^2 + y^2 < 9")), 0.4, 1.6),
        of("a road", roadSir(Habitat.halfPlane(-8, 8, 4)), 0.4, 1.8));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void errorsFallAtTheStatedOrder(Scenario scenario, double spacing, double order) {
    RunOptions options = RunOptions.until(2).every(2).tolerance(order > 2 ? 1e-9 : 1e-6);
    double[] totals =
        IntStream.of(1, 2, 4)
            .mapToDouble(
                k ->
                    scenario
                        .on(scenario.habitat().spacing(spacing / k))
                        .simulate(options)
                        .last()
                        .total("I"))
            .toArray();
    assertThat(Math.log(Math.abs((totals[0] - totals[1]) / (totals[1] - totals[2]))) / Math.log(2))
        .isGreaterThan(order);
  }

  @Test
  void theErrorInTimeFollowsTheTolerance() {
    Scenario logistic =
        Scenario.of(Model.of("S", "I").infection("S", "I", "S * I"), Habitat.point())
            .start("S", 0.999)
            .start("I", 0.001);
    for (double tolerance : new double[] {1e-3, 1e-6, 1e-10}) {
      Run run = logistic.simulate(RunOptions.until(7).every(7).tolerance(tolerance));
      double error = Math.abs(run.last().value("I") - 1 / (1 + 999 * Math.exp(-7)));
      assertThat(error).isLessThan(10 * tolerance);
      assertThat(run.accuracy().doubleColumn("error").get(1)).isBetween(error / 2, 2 * error);
    }
  }
}
