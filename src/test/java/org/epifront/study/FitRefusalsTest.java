package org.epifront.study;

import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.catchIllegalArgumentException;

import java.util.stream.Stream;
import org.epifront.Fixtures;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.DispersalKernel;
import org.epifront.model.Event;
import org.epifront.model.Model;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** A fit compiles a small scenario by a route of its own, which must refuse what a run does. */
class FitRefusalsTest {
  private static final Model SIR =
      Model.of("S", "I").infection("S", "I", "beta * S * I / 1000").outflow("I", "gamma * I");

  private static Scenario towns(Model model) {
    return Scenario.of(model, Fixtures.edges("A B 1", "B A 1"))
        .with("gamma", 0.2)
        .start("S", 1000)
        .start("I", 1);
  }

  static Stream<Scenario> unsuitable() {
    DispersalKernel kernel = DispersalKernel.gaussian(1);
    return Stream.of(
        towns(SIR.move("I", Dispersal.diffusion(1))),
        towns(SIR.move("I", Dispersal.diffusion("beta"))).on(Habitat.lattice(-3, 3)),
        towns(SIR.move("I", Dispersal.drift(1))),
        towns(SIR.move("I", Dispersal.jumps(1, kernel))),
        towns(SIR.nearby("near", "I", kernel).infection("S", "I", "1e-4 * S * near")),
        towns(SIR.commuting("met", "I", "S + I", 2).infection("S", "I", "S * met")),
        towns(SIR.commuting("met", "I", "S + I", 0.3).infection("S", "I", "S * met"))
            .on(Habitat.lattice(-3, 3))
            .with("gamma", "y"),
        towns(SIR.move("I", Dispersal.travel(-1))),
        towns(SIR).with("gamma", "0.2 + x"),
        towns(SIR).with("gamma", "0.2 + t / 100").repeating(7),
        towns(SIR).with("gamma", "delta"),
        towns(SIR).with("gama", 1),
        towns(SIR).seed("I", 1, "C"),
        towns(SIR).at("-gamma", Event.set("gamma", 1)),
        towns(SIR).at("2021-03-01", Event.set("gamma", 1)),
        towns(SIR).at(3, Event.set("gama", 1)));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("unsuitable")
  void itGivesTheReasonThatARunGives(Scenario scenario) {
    String reason =
        catchIllegalArgumentException(() -> scenario.with("beta", 0.5).simulate(15)).getMessage();
    Table beds =
        Table.create(DoubleColumn.create("t", 5, 10, 15), DoubleColumn.create("n", 9, 40, 160));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Fit.of(scenario).free("beta", 0.1, 1).toTotals(beds, "t", "I", "n").run())
        .withMessageContaining(reason);
  }
}
