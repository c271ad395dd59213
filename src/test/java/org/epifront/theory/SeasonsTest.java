package org.epifront.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.Fixtures.near;
import static org.epifront.Fixtures.refuses;

import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.nonstiff.DormandPrince853Integrator;
import org.epifront.Fixtures;
import org.epifront.Scenario;
import org.epifront.data.Layer;
import org.epifront.data.Schedule;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.Model;
import org.epifront.simulation.Estimate;
import org.epifront.simulation.Run;
import org.epifront.simulation.RunOptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

@Tag("slow")
class SeasonsTest {
  private static final Model SIR =
      Model.of("S", "I").infection("S", "I", "beta * S * I").outflow("I", "I");
  private static final Model SEIR =
      Model.of("S", "E", "I")
          .infection("S", "E", "beta * S * I")
          .flow("E", "I", "E")
          .outflow("I", "I");

  private static Scenario seasonal(Model model, Habitat habitat, String beta, double period) {
    return Scenario.of(model, habitat).with("beta", beta).start("S", 1).repeating(period);
  }

  private static Scenario front(Habitat habitat) {
    return seasonal(
        SEIR.move("I", Dispersal.diffusion(1)), habitat, "2 * (1 + 0.8 * cos(2 * pi * t / 5))", 5);
  }

  private static Schedule schedule(double[] times, double... values) {
    return Schedule.steps(
        Table.create(DoubleColumn.create("t", times), DoubleColumn.create("v", values)), "t", "v");
  }

  /** The exponent of a system of two, by another library's stepper, which restarts at each jump. */
  private static double exponent(DoubleFunction<double[][]> rates, double... ends) {
    // Both solutions start positive, so that a relative tolerance suits them.
    double[] columns = {2, 1, 1, 2};
    for (int piece = 1; piece < ends.length; piece++) {
      double from = ends[piece - 1];
      double to = ends[piece];
      var equations =
          new FirstOrderDifferentialEquations() {
            @Override
            public int getDimension() {
              return 4;
            }

            @Override
            public void computeDerivatives(double t, double[] u, double[] slope) {
              double[][] a = rates.apply(Math.min(to - 1e-11, Math.max(from, t)));
              Arrays.setAll(
                  slope, k -> a[k % 2][0] * u[k / 2 * 2] + a[k % 2][1] * u[k / 2 * 2 + 1]);
            }
          };
      new DormandPrince853Integrator(1e-12, 1, 1e-200, 1e-12)
          .integrate(equations, from, columns, to, columns);
    }
    double[] start = columns.clone();
    Arrays.setAll(columns, k -> (2 * start[k] - start[(k + 2) % 4]) / 3);
    double half = (columns[0] - columns[3]) / 2;
    return Math.log(
            (columns[0] + columns[3]) / 2 + Math.sqrt(half * half + columns[1] * columns[2]))
        / ends[ends.length - 1];
  }

  private static void covered(Table theory, String quantity, double truth) {
    int row = theory.stringColumn("quantity").asList().indexOf(quantity);
    double error = theory.doubleColumn("error").get(row);
    assertThat(theory.doubleColumn("value").get(row)).isCloseTo(truth, within(error));
    assertThat(error).isLessThan(3e-4 * Math.max(0.1, Math.abs(truth)));
  }

  @Test
  void aLatentStageMakesTheMeanRateWrong() {
    Theory theory = front(Habitat.line(0, 200)).theory();
    near(theory.growthRate(), 0.36224477, 1e-7);
    near(theory.r0(), 1.87719079, 1e-7);
    near(theory.speed(), 0.89876472, 1e-7);
  }

  @Test
  void withoutOneTheMeanRateIsRightThroughKinksAndJumps() {
    near(
        seasonal(SIR, Habitat.point(), "5 * max(0, sin(t))", 2 * Math.PI).theory().r0(),
        5 / Math.PI,
        1e-7);
    near(
        seasonal(SIR, Habitat.point(), "if(t - floor(t) < 0.01, 300, 0)", 1).theory().growthRate(),
        2,
        1e-7);
    near(
        seasonal(SIR, Habitat.point(), "1.5 + cos(2 * pi * t / 3650)", 3650).theory().r0(),
        1.5,
        1e-7);
  }

  @Test
  void randomSeasonsOnTwoPlacesMatchAnotherStepper() {
    SplittableRandom random = new SplittableRandom(17);
    for (int trial = 0; trial < 12; trial++) {
      double period = Math.exp(random.nextDouble(-2, 4));
      double mean = random.nextDouble(0.3, 3);
      double lag = random.nextDouble(0, 6);
      double travel = Math.exp(random.nextDouble(-4, 2));
      Scenario scenario =
          seasonal(
                  SIR.move("I", Dispersal.travel("m * (1.5 + sin(w * t))")),
                  Fixtures.edges("A B 1", "B A 0.5"),
                  "b * (1 + cos(w * t + lag))",
                  period)
              .with("w", 2 * Math.PI / period)
              .with("b", mean)
              .with("m", travel)
              .with("lag", Layer.of(Map.of("A", 0.0, "B", lag)));
      DoubleUnaryOperator growth =
          divisor ->
              exponent(
                  t -> {
                    double phase = 2 * Math.PI * t / period;
                    double m = travel * (1.5 + Math.sin(phase));
                    return new double[][] {
                      {mean * (1 + Math.cos(phase)) / divisor - 1 - m, m / 2},
                      {m, mean * (1 + Math.cos(phase + lag)) / divisor - 1 - m / 2}
                    };
                  },
                  0,
                  period);
      covered(scenario.theory().table(), "growth rate", growth.applyAsDouble(1));
      assertThat(growth.applyAsDouble(scenario.theory().r0())).isCloseTo(0, within(5e-7));
    }
  }

  @Test
  void schoolTermsGoRoundInTheoryAndInRuns() {
    double[] days = {0, 7, 40, 60};
    Scenario school =
        Scenario.of(SEIR, Habitat.point())
            .with("beta", schedule(days, 0, 2.5, 0.2, 1.5))
            .start("S", 1)
            .repeating(73);
    double truth =
        exponent(
            t -> new double[][] {{-1, t < 7 ? 0 : t < 40 ? 2.5 : t < 60 ? 0.2 : 1.5}, {1, -1}},
            0,
            7,
            40,
            60,
            73);
    covered(school.theory().table(), "growth rate", truth);
    Run run = school.start("I", 1e-60).simulate(4 * 73);
    near(Math.log(run.last().total("I") / run.at(2 * 73).total("I")) / 146, truth, 1e-5);
  }

  @Test
  void aScheduleGoesRoundForWholePeopleToo() {
    Scenario births =
        Scenario.of(Model.of("U").inflow("U", "b"), Habitat.point())
            .with("b", schedule(new double[] {0, 1}, 10, 0))
            .repeating(4);
    Estimate mean = births.ensemble(400, RunOptions.until(12.5).randomSeed(3)).mean("U", 12.5);
    assertThat(mean.value()).isCloseTo(35, within(4 * mean.error()));
  }

  @Test
  void aScheduleOfSeveralPeriodsMustAgreeWithItsFirst() {
    Scenario scenario = Scenario.of(SIR, Habitat.point()).start("S", 1).repeating(10);
    near(
        scenario.with("beta", schedule(new double[] {0, 4, 10, 14}, 3, 1, 3, 1)).theory().r0(),
        1.8,
        1e-7);
    refuses(
        () -> scenario.with("beta", schedule(new double[] {0, 4, 10, 15}, 3, 1, 3, 1)).theory(),
        "schedule of beta",
        "t = 14");
  }

  @Test
  void aSeasonalDiffusivityActsByItsMeanBetweenLethalEdges() {
    Model model = SIR.move("I", Dispersal.diffusion("2 + 1.5 * sin(t)"));
    Table line =
        seasonal(model, Habitat.line(0, 5).absorbing(), "3 + cos(t)", 2 * Math.PI).theory().table();
    double loss = 2 * Math.PI * Math.PI / 25;
    covered(line, "growth rate", 2 - loss);
    covered(line, "R0", 3 / (1 + loss));
    covered(line, "linear speed", 4);
    Scenario plane =
        seasonal(
            SIR.move("I", Dispersal.diffusion(1)),
            Habitat.rectangle(0, 5, 0, 5).absorbing(),
            "3 + cos(t)",
            2 * Math.PI);
    near(plane.theory().growthRate(), 2 - loss, 1e-4);
  }

  /** Seen from the pattern, the medium stands still and the infected drift. */
  @Test
  void aPatternThatTravelsIsADriftPastOneThatStandsStill() {
    Model diffusing = SIR.move("I", Dispersal.diffusion(0.3));
    Habitat cells = Habitat.line(-50, 50).period(2);
    Theory moving = seasonal(diffusing, cells, "2 + 1.8 * cos(pi * (x - t / 2))", 4).theory();
    Theory still =
        Scenario.of(diffusing.move("I", Dispersal.drift(-0.5)), cells)
            .with("beta", "2 + 1.8 * cos(pi * x)")
            .start("S", 1)
            .theory();
    near(moving.r0(), still.r0(), 1e-5);
    near(moving.speed(0), still.speed(0) + 0.5, 1e-5);
    near(moving.speed(180), still.speed(180) - 0.5, 1e-5);
    assertThat(moving.speed(0) - moving.speed(180)).isGreaterThan(0.02);
  }

  @Test
  void aMediumThatVariesForOnlyPartOfThePeriodIsNotUniform() {
    Scenario patchy =
        seasonal(
            SIR.move("I", Dispersal.diffusion(1)),
            Habitat.line(0, 20),
            "if(sin(t) < -0.5, 2 + cos(x), 2)",
            2 * Math.PI);
    refuses(() -> patchy.theory().speed(), "varies from place to place");
  }

  @Test
  void seasonalBirthsSettleIntoTheirCycleHoweverSlowly() {
    for (double mu : new double[] {0.001, 2}) {
      Scenario scenario =
          seasonal(
                  SIR.inflow("S", "mu * (1 + cos(t))").outflow("S", "mu * S"),
                  Habitat.point(),
                  "2",
                  2 * Math.PI)
              .with("mu", mu)
              .start("S", 0.2);
      near(scenario.theory().diseaseFree().value("S"), 1 + mu * mu / (1 + mu * mu), 1e-7);
      near(scenario.theory().r0(), 2, 2e-7);
    }
  }

  /** The mean of r(t) − S is 0 on the cycle, which the unstable cycle S = 0 does not satisfy. */
  @Test
  void aFewHostsGrowToTheirCycle() {
    Model logistic = SIR.inflow("S", "0.05 * (3 + 2 * sin(t)) * S").outflow("S", "0.05 * S^2");
    near(
        seasonal(logistic, Habitat.point(), "0.5", 2 * Math.PI).start("S", 1e-4).theory().r0(),
        1.5,
        1e-6);
  }

  @Test
  void birthsThatBalanceDeathsKeepTheStart() {
    Model balanced = SIR.inflow("S", "0.3 * (1 + cos(t)) * S").outflow("S", "0.3 * S");
    double besselI0 = 1 + 0.0225 + 0.0225 * 0.0225 / 4 + Math.pow(0.0225, 3) / 36;
    near(seasonal(balanced, Habitat.point(), "2", 2 * Math.PI).theory().r0(), 2 * besselI0, 1e-7);
  }

  @Test
  void groupsStagesTreesAndCriticalValuesComposeWithSeasons() {
    Model ages =
        Model.of("S", "I")
            .by("age", "young", "old")
            .infection("S", "I", "beta * S * sum(I)")
            .outflow("I", "I");
    Scenario grouped =
        seasonal(ages, Habitat.point(), "b * (1 + cos(t))", 2 * Math.PI)
            .with("b", 1)
            .with("b[young]", 3)
            .start("S", 0.5);
    near(grouped.theory().r0(), 2, 1e-7);
    near(grouped.theory().critical("b[young]", 0, 3), 1, 1e-6);
    Model staged =
        Model.of("S", "I").infection("S", "I", "beta * S * I").outflow("I", "I").inStages(2);
    covered(
        seasonal(staged, Habitat.point(), "2 + 2 * cos(t)", 2 * Math.PI).theory().table(),
        "growth rate",
        exponent(
            t -> new double[][] {{2 * Math.cos(t), 2 + 2 * Math.cos(t)}, {2, -2}}, 0, 2 * Math.PI));
    Scenario tree =
        seasonal(
            SIR.move("I", Dispersal.travel(0.2)), Habitat.tree(3, 20), "2 + cos(t)", 2 * Math.PI);
    near(tree.theory().speed(), tree.with("beta", 2).theory().speed(), 1e-6);
  }

  @Test
  void runsMeasureOverWholePeriods() {
    Estimate speed =
        front(Habitat.line(0, 130).spacing(0.3))
            .start("I", "0.1 * exp(-x^2)")
            .simulate(120)
            .speed();
    assertThat(speed.value()).isCloseTo(0.89876472, within(speed.error()));
    assertThat(speed.error()).isLessThan(0.015);
    Estimate growth = front(Habitat.point()).start("I", 1e-12).simulate(60).growthRate();
    assertThat(growth.value()).isCloseTo(0.36224477, within(growth.error()));
    assertThat(growth.error()).isLessThan(1e-3);
    refuses(
        () -> front(Habitat.point()).start("I", 0.01).simulate(60).growthRate(),
        "whole periods",
        "smaller seed");
    refuses(
        () -> front(Habitat.line(0, 50)).start("I", "exp(-x^2)").simulate(12).speed(), "4 periods");
  }

  @Test
  void whatDoesNotRepeatIsRefused() {
    refuses(
        () -> front(Habitat.point()).repeating(4).theory().r0(),
        "does not repeat with the period 4");
    refuses(() -> front(Habitat.point()).repeating(4).simulate(1), "does not repeat");
    refuses(
        () ->
            seasonal(SIR, Habitat.point(), "if(t > 300 && t < 301, 1, 2 + sin(t))", 2 * Math.PI)
                .theory()
                .r0(),
        "does not repeat");
    refuses(
        () ->
            Scenario.of(SIR, Habitat.point())
                .with("beta", "2 + sin(t)")
                .start("S", 1)
                .theory()
                .r0(),
        "repeating(period)");
    refuses(() -> front(Habitat.point()).repeating(0), "period", "positive");
    refuses(
        () -> seasonal(SIR, Habitat.point(), "1 + 1.5 * cos(t)", 2 * Math.PI).theory().r0(),
        "negative");
    refuses(() -> front(Habitat.point()).theory().finalState(), "seasons");
    refuses(
        () ->
            seasonal(SIR.inflow("S", "1 + cos(t)"), Habitat.point(), "2", 2 * Math.PI)
                .theory()
                .r0(),
        "grow for ever");
  }
}
