package org.epifront.internal.simulate.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.math.BigDecimal;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.internal.support.Facades;
import org.epifront.model.Dispersal;
import org.epifront.model.Model;
import org.epifront.simulation.Run;
import org.epifront.simulation.RunOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SimulatorTest {
  private static final Model SIR =
      Model.of("S", "I", "R")
          .infection("S", "I", "beta * S * I")
          .flow("I", "R", "I")
          .move("I", Dispersal.diffusion("d"));

  private static Scenario outbreak(Habitat habitat, double beta, String infected) {
    return Scenario.of(SIR, habitat)
        .with("beta", beta)
        .with("d", 1)
        .start("S", 1)
        .start("I", infected);
  }

  private static double infected(Run run) {
    return run.at(0).total("S") - run.last().total("S");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "1.2; 40; 0.1 * exp(-x^2)",
        "2; 20; 1e-9 * exp(-x^2 / 9)",
        "3; 15; if(abs(x) < 0.7, 0.1, 0)",
        "12; 6; 0.1 * exp(-x^2)"
      })
  void theDefaultsKeepTheirPromise(double beta, double until, String infected) {
    Habitat line = Habitat.line(-60, 60);
    Run fine =
        outbreak(line.spacing(0.1), beta, infected)
            .simulate(RunOptions.until(until).tolerance(1e-7).every(until));
    Run chosen = outbreak(line, beta, infected).simulate(until);
    assertThat(infected(chosen)).isCloseTo(infected(fine), withinPercentage(0.1));
    assertThat(chosen.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-3, 1e4})
  void theGridDoesNotDependOnTheUnitOfLength(double unit) {
    Run plain = outbreak(Habitat.line(-131, 131), 2, "0.1 * exp(-x^2)").simulate(10);
    Run scaled =
        outbreak(Habitat.line(-131 * unit, 131 * unit), 2, "0.1 * exp(-(x / " + unit + ")^2)")
            .with("d", unit * unit)
            .simulate(10);
    assertThat(Facades.open(scaled).problem().resolution())
        .isEqualTo(Facades.open(plain).problem().resolution());
    assertThat(infected(scaled) / unit).isCloseTo(infected(plain), withinPercentage(1e-6));
  }

  @Test
  void diffusionIsOfSixthOrder() {
    double[] errors = new double[2];
    for (int k = 0; k < 2; k++) {
      double h = 0.125 / (k + 1);
      Run run =
          Scenario.of(
                  Model.of("u").move("u", Dispersal.diffusion(1)), Habitat.line(0, 1).spacing(h))
              .start("u", "1 + cos(pi * x)")
              .simulate(RunOptions.until(0.1).tolerance(1e-12));
      errors[k] =
          (run.last().max("u") - 1) / Math.cos(Math.PI * h / 2)
              - Math.exp(-0.1 * Math.PI * Math.PI);
    }
    assertThat(errors[0] / errors[1]).isCloseTo(64, withinPercentage(10));
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.1", "0.07", "3e-12", "1.1e15"})
  void framesFallOnTheDecimalsThatAUserTypes(String every) {
    double interval = Double.parseDouble(every);
    double[] times = FrameTimes.of(0, RunSettings.until(99.5 * interval).withEvery(interval), 8);
    assertThat(times).hasSize(101);
    for (int k = 0; k < 100; k++) {
      assertThat(times[k])
          .isEqualTo(new BigDecimal(every).multiply(new BigDecimal(k)).doubleValue());
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e3, 1e6, 2e7, 1e9})
  void defaultFramesStayWithinTheirBudget(double bytes) {
    int frames = FrameTimes.of(0, RunSettings.until(37), bytes).length;
    assertThat(frames).isBetween(2, 201);
    assertThat(frames * bytes).isLessThanOrEqualTo(Math.max(FrameTimes.BUDGET_BYTES, 2 * bytes));
  }

  @Test
  void framesThatCannotFitAreRefused() {
    Scenario wide = outbreak(Habitat.rectangle(0, 1000, 0, 1000).spacing(1), 2, "0.1");
    assertThatThrownBy(() -> wide.simulate(RunOptions.until(1).every(1e-5)))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("fewer frames");
  }
}
