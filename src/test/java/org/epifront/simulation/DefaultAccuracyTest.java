package org.epifront.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epifront.Fixtures.outbreak;
import static org.junit.jupiter.api.Named.named;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.List;
import java.util.stream.Stream;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.DispersalKernel;
import org.epifront.model.Model;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** The defaults keep their promise, and the estimates are honest, judged by much finer runs. */
@Tag("slow")
@Tag("slow")
class DefaultAccuracyTest {
  private static final String BUMP = "0.1 * exp(-x^2)";
  private static final Habitat LINE = Habitat.line(-40, 40);

  private static Arguments of(String name, Scenario scenario, double until, double fineSpacing) {
    return arguments(named(name, scenario), until, fineSpacing);
  }

  private static Scenario seir(Habitat habitat) {
    Model model =
        Model.of("S", "E", "I", "R")
            .infection("S", "E", "beta * S * I / (S + E + I + R)")
            .flow("E", "I", "sigma * E")
            .flow("I", "R", "I / 7");
    for (String compartment : model.compartments()) {
      model = model.move(compartment, Dispersal.diffusion("d"));
    }
    return Scenario.of(model, habitat)
        .with("beta", 0.45)
        .with("sigma", 0.2)
        .with("d", 25)
        .start("S", 200);
  }

  private static Scenario contact(DispersalKernel kernel) {
    Model model =
        Model.of("S", "I", "R")
            .nearby("J", "I", kernel)
            .infection("S", "I", "2 * S * J")
            .flow("I", "R", "I");
    return Scenario.of(model, LINE).start("S", 1);
  }

  static Stream<Arguments> cases() {
    Scenario line = outbreak(LINE);
    Scenario bump = line.start("I", BUMP);
    return Stream.of(
        of("kilometres and days", seir(Habitat.line(0, 500)).seed("I", 10, 150), 120, 0.7),
        of(
            "micrometres",
            outbreak(Habitat.line(0, 8e-5))
                .with("d", 1e-9)
                .with("beta", 2e-9)
                .with("gamma", 1e3)
                .start("S", 1e12)
                .seed("I", 1e4, 3e-5),
            0.015,
            4e-8),
        of(
            "tiny densities",
            line.with("beta", 2e30).start("S", 1e-30).start("I", "1e-31 * exp(-x^2)"),
            15,
            0.05),
        of("a seed", line.seed("I", 0.01, 0.3), 15, 0.03),
        of("a faint seed at the edge", line.seed("I", 1e-12, -40), 35, 0.03),
        of("a step", line.start("I", "if(x < -30.17, 0.2, 0)"), 20, 0.03),
        of("a narrow start", line.start("I", "exp(-(1000 * (x - 1))^2)"), 15, 0.03),
        of("a short run", bump, 0.01, 0.01),
        of("a long run", outbreak(Habitat.line(0, 450)).start("I", BUMP), 200, 0.2),
        of("near the threshold", bump.with("beta", 1.05), 60, 0.05),
        of("below the threshold", bump.with("beta", 0.5), 30, 0.05),
        of("a fierce disease", bump.on(Habitat.line(-16, 16)).with("beta", 50), 0.8, 0.02),
        of(
            "a stiff latent period",
            seir(Habitat.line(0, 500)).with("sigma", 2000).seed("I", 10, 100),
            30,
            1),
        of("a disc", outbreak(Habitat.radial(50)).seed("I", 0.01, 0), 20, 0.03),
        of("a plane", outbreak(Habitat.rectangle(0, 16, 0, 12)).seed("I", 0.1, 3.1, 4), 5, 0.1),
        of(
            "a periodic medium",
            bump.on(LINE.period(2))
                .with("beta", "2 + 1.9 * cos(pi * x)")
                .with("d", "0.2 + 0.1 * sin(pi * x)"),
            20,
            0.02),
        of(
            "layers",
            bump.on(LINE.period(1)).with("d", "if(x - floor(x) < 0.5, 0.1, 0.9)"),
            20,
            0.02),
        of("a barrier", bump.with("beta", "if(x > 5 && x < 9.3, 0, 2)"), 18, 0.02),
        of(
            "a lockdown",
            bump.with("beta", "if(t > 5 && t < 25, 0.2, 3)")
                .with("d", "if(t > 5 && t < 25, 0.1, 1)"),
            32,
            0.04),
        of("a town", bump.start("S", "0.3 + 5 * exp(-(x - 3)^2)"), 10, 0.02),
        of("a lethal edge", bump.on(Habitat.line(-3, 9).absorbing()), 10, 0.02),
        of("contacts", contact(DispersalKernel.laplace(0.5)).seed("I", 0.1, 0), 12, 0.02),
        of(
            "contacts from a step",
            contact(DispersalKernel.uniform(1)).start("I", "0.1 * (abs(x) < 0.77)"),
            15,
            0.01));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void totalsAndFrontsAreGoodToAThousandth(Scenario scenario, double until, double fineSpacing) {
    Run run = scenario.simulate(until);
    Run fine =
        scenario
            .on(scenario.habitat().spacing(fineSpacing))
            .simulate(RunOptions.until(until).tolerance(1e-6));
    Table claimed = run.accuracy();
    List<String> compartments = scenario.model().compartments();
    for (int c = 0; c < compartments.size(); c++) {
      double truth = fine.last().total(compartments.get(c));
      double error = Math.abs(claimed.doubleColumn("value").get(c) - truth);
      assertThat(error / truth).as("error of " + compartments.get(c)).isLessThan(1e-3);
      assertThat(error / truth)
          .as("estimate for " + compartments.get(c))
          .isLessThan(3 * claimed.doubleColumn("error").get(c) / truth + 1e-4);
    }
    DoubleColumn front = run.front().doubleColumn("x");
    DoubleColumn fineFront = fine.front().doubleColumn("x");
    if (claimed.rowCount() > compartments.size()) {
      double truth = fineFront.get(fineFront.size() - 1);
      double distance = Math.max(Math.abs(truth), fineFront.range());
      assertThat(Math.abs(front.get(front.size() - 1) - truth) / distance)
          .as("front")
          .isLessThan(1e-3);
    }
  }
}
