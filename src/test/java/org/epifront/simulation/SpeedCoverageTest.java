package org.epifront.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.DispersalKernel;
import org.epifront.model.Model;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The error of a measured speed covers the speed from the dispersion relation, in short runs too.
 */
@Tag("slow")
@Tag("slow")
class SpeedCoverageTest {
  private static final Model SEIR =
      Model.of("S", "E", "I")
          .infection("S", "E", "beta * S * I")
          .flow("E", "I", "sigma * E")
          .outflow("I", "I");

  static Stream<Named<Scenario>> models() {
    Random random = new Random(3);
    return IntStream.range(0, 12)
        .mapToObj(
            k -> {
              double rate = Math.exp(1 - 4 * random.nextDouble());
              Model diffusing = SEIR.move("I", Dispersal.diffusion(1));
              Model model =
                  switch (k % 4) {
                    case 0 -> diffusing;
                    case 1 -> diffusing.move("E", Dispersal.diffusion(1));
                    case 2 -> SEIR.move("I", Dispersal.jumps(rate, DispersalKernel.laplace(1.5)));
                    default ->
                        diffusing.move(
                            "I", Dispersal.jumps(rate / 100, DispersalKernel.laplace(4)));
                  };
              return named(
                  "model " + k,
                  Scenario.of(model, Habitat.line(0, 10))
                      .with("beta", 1.3 + 5 * random.nextDouble())
                      .with("sigma", Math.exp(random.nextGaussian()))
                      .start("S", 1));
            });
  }

  @ParameterizedTest
  @MethodSource("models")
  void theErrorCoversTheTruthAndShrinks(Scenario scenario) {
    double truth = scenario.theory().speed();
    double growth = scenario.theory().growthRate();
    double width = Math.min(1, truth / growth / 2);
    for (double generations : new double[] {8, 12, 20, 50}) {
      Habitat line =
          Habitat.line(0, truth / growth * (1.2 * generations + 25)).spacing(0.4 * width);
      Estimate speed =
          scenario
              .on(line)
              .start("I", (generations == 12 ? "1e-4" : "0.1") + " * exp(-(x / " + width + ")^2)")
              .simulate(generations / growth)
              .speed();
      assertThat(speed.error())
          .as("%s after %s growth times, for %s", speed, generations, truth)
          .isBetween(
              Math.abs(speed.value() - truth), generations < 50 ? Double.MAX_VALUE : 0.06 * truth);
    }
  }
}
