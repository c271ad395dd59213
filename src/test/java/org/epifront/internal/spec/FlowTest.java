package org.epifront.internal.spec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epifront.Fixtures.near;

import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.support.Facades;
import org.epifront.model.Model;
import org.epifront.simulation.Snapshot;
import org.junit.jupiter.api.Test;

class FlowTest {
  /** An infection counted as "cases", beside other flows. */
  private static Scenario counted(Model others) {
    Flow infection = new Flow("S", "I", Formula.parse("2 * S * I"), true).named("cases");
    Model model = Facades.wrap(Model.class, Facades.open(others).with(infection));
    return Scenario.of(model, Habitat.point()).start("S", 0.99).start("I", 0.01);
  }

  @Test
  void aNamedFlowCountsThoseWhoLeftItsSource() {
    Scenario sir = counted(Model.of("S", "I").outflow("I", "I"));
    Snapshot early = sir.simulate(4).last();
    near(early.total("cases"), 0.99 - early.total("S"), 1e-12);
    near(sir.theory().r0(), 1.98, 1e-9);
    // Kermack and McKendrick: ln(S0/S) = 2 (cases + I0).
    double cases = sir.theory().finalState().total("cases");
    near(Math.log(0.99 / (0.99 - cases)), 2 * (cases + 0.01), 1e-7);
  }

  @Test
  void theCountOfAnEndemicInfectionHasNoEnd() {
    Snapshot end = counted(Model.of("S", "I").flow("I", "S", "I")).theory().finalState();
    near(end.total("I"), 0.5, 1e-6);
    assertThat(end.total("cases")).isInfinite();
  }
}
