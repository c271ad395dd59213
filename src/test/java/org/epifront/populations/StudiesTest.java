package org.epifront.populations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.Fixtures.near;
import static org.epifront.Fixtures.refuses;
import static org.epifront.populations.Town.TOWN;

import java.util.List;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Event;
import org.epifront.model.Model;
import org.epifront.simulation.Run;
import org.epifront.simulation.RunOptions;
import org.epifront.study.Fit;
import org.epifront.study.Measure;
import org.epifront.study.Sensitivity;
import org.epifront.study.Sweep;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Table;

/** Populations in sweeps, sensitivity, fits and averages. */
class StudiesTest {
  @Test
  void aSweepVariesOneGroupOrAnEventsTime() {
    Table table =
        Sweep.over(TOWN.with("gamma[old]", 1))
            .vary("gamma[old]", 0.125)
            .vary("q[child]", 0.05)
            .measure(Measure.r0(), Measure.total("I[child]", 20), Measure.finalTotal("cases[old]"))
            .run();
    near(table.doubleColumn("r0").get(0), Town.R0, 1e-8);
    near(table.doubleColumn("I[child]").get(0), 107.677065, 1e-6);
    near(table.doubleColumn("finalcases[old]").get(0), 2035.93548, 1e-6);
    Table days =
        Sweep.over(TOWN.at("day", Event.set("q", 0)))
            .vary("day", 0, 28)
            .measure(Measure.total("cases", 60))
            .run();
    assertThat(days.doubleColumn("cases").asDoubleArray())
        .containsExactly(new double[] {0, 3000.5375}, within(1e-2));
  }

  @Test
  void aValueThatEveryGroupHidesIsNotVaried() {
    Scenario own = TOWN.with("gamma[child]", 1).with("gamma[adult]", 1);
    refuses(() -> Sweep.over(own).vary("gamma", 1, 2), "would change nothing");
    refuses(() -> own.theory().critical("gamma", 0.1, 9), "would change nothing");
    refuses(() -> Sweep.over(TOWN).vary("gamma[teen]", 1), "teen");
    near(TOWN.theory().critical("q", 0, 1), 0.05 / Town.R0, 1e-8);
  }

  @Test
  void sensitivityTellsTheGroupsApart() {
    Model model = Model.of("u").by("g", "a", "b").inflow("u", "k");
    Table indices =
        Sensitivity.of(Scenario.of(model, Habitat.point()))
            .range("k[a]", 0, 1)
            .range("k[b]", 0, 2)
            .sobol(Measure.total("u", 1), 256);
    assertThat(indices.doubleColumn("total").asDoubleArray())
        .containsExactly(new double[] {0.2, 0.8}, within(0.02));
  }

  @Test
  void aFitFindsAGroupsValueAndTheDayOfAnEvent() {
    Scenario truth = TOWN.with("day", 17).at("day", Event.set("q", 0.03));
    Table seen =
        truth
            .simulate(RunOptions.until(60).every(5))
            .series("cases", state -> state.total("cases[old]"));
    Scenario fitted =
        Fit.of(truth.with("day", 10).with("gamma[old]", 0.3))
            .free("gamma[old]", 0.05, 0.5)
            .free("day", 5, 30)
            .toTotals(seen, "t", "cases[old]", "cases")
            .run()
            .scenario();
    near(fitted.parameter("gamma[old]"), 0.125, 1e-3);
    near(fitted.parameter("day"), 17, 1e-3);
  }

  /** Each holds on a tenth of the line. */
  @Test
  void anAverageWeighsTheBranchesOfATest() {
    for (String rate :
        List.of(
            "if(x > 8, u, 0)",
            "if(x < 8, 0, u)",
            "if(x > 8 && u > 0, u, 0)",
            "(x > 8 || u < 0) * u",
            "if(inside, u, 0)",
            "u * timed")) {
      Model model = Model.of("u").define("used", "inside + timed").outflow("u", rate);
      Scenario line =
          Scenario.of(model, Habitat.line(-10, 10))
              .with("inside", "5 * (x > 8)")
              .with("timed", "if(x > 8, 2 * t, 0)")
              .start("u", 1);
      near(line.averaged().simulate(1).last().value("u"), Math.exp(-0.1), 1e-4);
    }
  }

  @Test
  void aFitMatchesATablesGroups() {
    Table seen = TOWN.simulate(RunOptions.until(40).every(10)).totals();
    for (String name : List.of("I", "I[old]")) {
      near(
          Fit.of(TOWN.with("q", 0.1))
              .free("q", 0.01, 0.2)
              .toTotals(seen, "t", name, "I")
              .run()
              .scenario()
              .parameter("q"),
          0.05,
          1e-5);
    }
  }

  @Test
  void anAverageKeepsGroupsAndThresholds() {
    Model model = Model.of("u").by("g", "a", "b").inflow("u", "k * x").inflow("u", "on");
    Scenario line =
        Scenario.of(model, Habitat.line(0, 4))
            .with("k", 1)
            .with("k[b]", 2)
            .with("on", 0)
            .start("u[a]", "x")
            .when("total(u) > 32", Event.set("on", 1));
    Run run = line.averaged().simulate(2);
    near(run.events().doubleColumn("t").get(0), 1, 1e-6);
    near(run.last().value("u[b]"), 9, 1e-6);
  }
}
