package org.epifront.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.epifront.Fixtures.outbreak;
import static org.epifront.Fixtures.refuses;

import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Model;
import org.junit.jupiter.api.Test;

/** What a newcomer types by mistake, and is told. */
class ModelWarningsTest {
  private static final Scenario LINE = outbreak(Habitat.line(-30, 30));
  private static final Model INFECTION = Model.of("S", "I", "R").infection("S", "I", "2 * S * I");

  private static Scenario mixed(Model model) {
    return Scenario.of(model, Habitat.point()).start("S", 1).start("I", 0.1);
  }

  @Test
  void aRatePerHeadIsQuestionedAmongTheInfectedOnly() {
    Scenario slip = mixed(INFECTION.flow("I", "R", "0.5"));
    assertThat(slip.simulate(1).warnings()).singleElement().asString().contains("multiply it by I");
    refuses(() -> slip.theory().r0(), "'0.5'", "multiply it by I");
    Scenario doses = mixed(INFECTION.flow("I", "R", "I").flow("S", "R", "0.01"));
    assertThat(doses.simulate(1).warnings()).isEmpty();
  }

  @Test
  void aSeedWithItsArgumentsSwappedInfectsNobody() {
    assertThat(LINE.seed("I", 0, 0.1).simulate(1).warnings())
        .singleElement()
        .asString()
        .contains("Nobody is ever infected");
  }

  @Test
  void refusalsNameTheCause() {
    refuses(() -> Habitat.rectangle(-5, -5, 5, 5), "x0, x1, y0, y1");
    refuses(
        () -> LINE.seed("I", 1, 0).on(Habitat.rectangle(0, 1, 0, 1)).simulate(1),
        "The seed of I",
        "on(...)");
    refuses(
        () -> LINE.with("gamma", -1).start("I", "0.1 * exp(-x^2)").simulate(1), "negative (-0.09");
  }

  @Test
  void aNameThatResemblesNoneGetsTheListAndNoGuess() {
    assertThatThrownBy(() -> LINE.start("I", "ln(2)"))
        .hasMessageContaining("log")
        .hasMessageNotContaining("nearest");
  }

  @Test
  void growthIsComparedWithoutSusceptiblesAndAtTheThreshold() {
    for (double susceptible : new double[] {0, 0.5}) {
      var table = LINE.start("S", susceptible).start("I", 1e-4).simulate(5).compare();
      int row = table.stringColumn("quantity").indexOf("growth rate");
      assertThat(table.getString(row, "verdict")).isEqualTo("agrees");
    }
  }

  @Test
  void aShortExtensionKeepsTheIntervalOfTheFrames() {
    double[] times = LINE.seed("I", 0.1, 0).simulate(10).extend(10.1).times();
    assertThat(times).endsWith(9.95, 10, 10.05, 10.1);
  }
}
