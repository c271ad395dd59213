package org.epifront.seams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epifront.Fixtures.near;

import java.util.stream.IntStream;
import org.epifront.Fixtures;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.simulate.run.RunSettings;
import org.epifront.internal.simulate.run.Simulator;
import org.epifront.internal.simulate.time.Stepper;
import org.epifront.internal.spec.Flow;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.support.Facades;
import org.epifront.model.Dispersal;
import org.epifront.model.Model;
import org.epifront.simulation.Run;
import org.epifront.simulation.Snapshot;
import org.junit.jupiter.api.Test;

/**
 * A stepper that is defined here alone. Its results are Euler's, far from the true ones, so they
 * show that nothing falls back on the library's own.
 */
class ToyStepperTest {
  private static final double STEP = 0.25;

  /** Fires each flow once a step, by its rate times the step, and moves people likewise. */
  private static final class Euler implements Stepper {
    private final Discretisation problem;
    private double[][] state;
    private double time;

    Euler(Discretisation problem, double[][] start, double from) {
      this.problem = problem;
      state = start;
      time = from;
    }

    @Override
    public double time() {
      return time;
    }

    @Override
    public double value(int compartment, int place) {
      return state[compartment][place];
    }

    @Override
    public void stepTowards(double target, double following) {
      double step = Math.min(STEP, target - time);
      double[][] next = new double[state.length][];
      for (int c = 0; c < next.length; c++) {
        double[] before = state[c];
        double[] moved = problem.local(problem.model().compartments().get(c), time).times(before);
        next[c] =
            IntStream.range(0, moved.length)
                .mapToDouble(p -> before[p] + step * moved[p])
                .toArray();
      }
      for (Flow flow : problem.bindings().flows()) {
        double[] rates = problem.rate(flow, problem.named(state, time), time);
        for (int place = 0; place < rates.length; place++) {
          for (int c = 0; c < next.length; c++) {
            next[c][place] +=
                flow.change(problem.model().compartments().get(c)) * step * rates[place];
          }
        }
      }
      state = next;
      time = step < STEP ? target : time + step;
    }
  }

  private static Run simulate(Scenario scenario, double until) {
    Stepper.Factory euler =
        (problem, state, from, to, accuracy, threads) -> new Euler(problem, state, from);
    return Facades.wrap(
        Run.class,
        Simulator.run(
            Facades.open(scenario),
            RunSettings.until(until).withEvery(1).withThreads(1).withStepper(euler)));
  }

  /** After n steps A is 0.75^n, and B is n × 0.25 × 0.75^(n − 1). */
  private static Run chain() {
    Model model = Model.of("A", "B").flow("A", "B", "A").outflow("B", "B");
    return simulate(Scenario.of(model, Habitat.point()).start("A", 1), 3);
  }

  @Test
  void itMakesTheFramesWhatLiesBetweenThemAndAnExtension() {
    Run run = chain();
    near(run.last().total("A"), Math.pow(0.75, 12), 1e-14);
    near(run.at(1.5).total("A"), Math.pow(0.75, 6), 1e-14);
    near(run.extend(5).last().total("B"), 5 * Math.pow(0.75, 19), 1e-14);
    assertThat(run.totals().rowCount()).isEqualTo(4);
    assertThat(run.warnings()).isEmpty();
  }

  /** The true peak is 1/e = 0.368, and the true arrival at 0.25 is at t = 0.357. */
  @Test
  void measuresGoOverItsSteps() {
    near(chain().peak("B"), Math.pow(0.75, 3), 1e-14);
    near(chain().arrivalTimes("B", 0.25).doubleColumn("arrival").get(0), STEP, 1e-14);
  }

  @Test
  void itMovesPeopleAndFillsAFlowsCounter() {
    ModelSpec model =
        Facades.open(Model.of("u").move("u", Dispersal.travel(1)))
            .with(new Flow("u", null, Formula.parse("2 * u"), false).named("deaths"));
    Scenario scenario = Scenario.of(Facades.wrap(Model.class, model), Fixtures.edges("a b 1"));
    Snapshot last = simulate(scenario.seed("u", 1, "a"), 1).last();
    near(last.value("u", "a"), Math.pow(0.25, 4), 1e-14);
    near(last.total("deaths"), 1 - Math.pow(0.5, 4), 1e-14);
  }
}
