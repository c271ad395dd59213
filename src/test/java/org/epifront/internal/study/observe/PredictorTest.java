package org.epifront.internal.study.observe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.Fixtures.near;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.epifront.Fixtures;
import org.epifront.Scenario;
import org.epifront.data.Layer;
import org.epifront.data.Schedule;
import org.epifront.habitat.Habitat;
import org.epifront.internal.simulate.loop.Accuracy;
import org.epifront.internal.space.mesh.Resolution;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.support.Facades;
import org.epifront.internal.support.TimeOrigin;
import org.epifront.model.Contacts;
import org.epifront.model.Dispersal;
import org.epifront.model.Event;
import org.epifront.model.Model;
import org.epifront.simulation.Run;
import org.epifront.simulation.RunOptions;
import org.epifront.simulation.Snapshot;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** A scenario that is compiled once must give what an ordinary run of it does. */
class PredictorTest {
  private static final Model SEIR =
      Model.of("S", "E", "I", "R")
          .define("N", "S + E + I + R")
          .infection("S", "E", "beta * S * I / N")
          .named("cases")
          .flow("E", "I", "E / 2")
          .flow("I", "R", "gamma * I");
  private static final Habitat TOWNS = Fixtures.edges("A B 1", "B A 0.3", "B C 2", "C A 0.1");
  private static final Layer SIZES =
      Layer.of(
          Table.create(
              StringColumn.create("town", "A", "B", "C"), DoubleColumn.create("n", 900, 4000, 50)),
          "town",
          "n");
  private static final Schedule STEPS =
      Schedule.steps(
          Table.create(DoubleColumn.create("t", 0, 7.3, 12), DoubleColumn.create("v", 1, 0.2, 0.7)),
          "t",
          "v");

  private static Scenario point(Model model) {
    return Scenario.of(model, Habitat.point())
        .with("beta", "a")
        .with("gamma", "0.3 * c")
        .start("S", 1000)
        .start("I", "c");
  }

  private static Scenario towns(Model model) {
    return point(model).on(TOWNS).start("S", SIZES).start("I", 0).seed("I", "2 * c", "A");
  }

  static Stream<Arguments> scenarios() {
    Model ages =
        Model.of("S", "I", "R")
            .by("age", "young", "old")
            .mixing(
                "met", "I / (S + I + R)", Contacts.of("age", new double[][] {{1, 0.4}, {0.4, 0.5}}))
            .infection("S", "I", "beta * S * met")
            .named("cases")
            .flow("I", "R", "gamma * I")
            .inStages(3)
            .flow("S[young]", "S[old]", "0.01 * S");
    Model commuters =
        Model.of("S", "I", "R")
            .commuting("met", "I", "S + I + R", "c / 4")
            .infection("S", "I", "beta * S * met")
            .named("cases")
            .flow("I", "R", "gamma * I");
    Model travel = SEIR.move("I", Dispersal.travel("m")).move("S", Dispersal.travel(0.01));
    return Stream.of(
        Arguments.of(true, point(SEIR)),
        Arguments.of(true, point(ages).with("gamma[old]", "c")),
        Arguments.of(true, point(SEIR).with("s", STEPS).with("beta", "a * s")),
        Arguments.of(true, point(SEIR).with("s", STEPS).with("beta", "a * s").repeating(14)),
        Arguments.of(
            true, point(SEIR).with("beta", "if(t < 9 * c, a, a / 3) * (1 + 0.5 * cos(t))")),
        Arguments.of(true, point(SEIR).with("beta", "a * (1 + 300 * exp(-(t - 7 * c)^2 / 1e-5))")),
        Arguments.of(
            true,
            point(SEIR)
                .at("8 * c", Event.set("beta", "beta * t / 20"))
                .at(10, Event.set("beta", "beta + gamma"))),
        Arguments.of(
            true,
            point(SEIR)
                .with("beta", "a * (1 + 300 * (t > u && t < u + 0.002))")
                .with("u", 3)
                .at(10, Event.set("u", "t + 4 * c"))),
        Arguments.of(
            true,
            point(ages)
                .at(0, Event.move("S", "R", "0.1 * S"))
                .at(10, Event.move("I", "R", 20))
                .at(10, Event.set("gamma[old]", 1))),
        Arguments.of(true, towns(commuters)),
        Arguments.of(true, towns(travel).with("m", "c / 10")),
        Arguments.of(
            true,
            towns(travel)
                .with("m", "s * c * size / 1e4")
                .with("s", STEPS)
                .with("size", SIZES)
                .with("beta", "a * (size / 900)^(c * t / 200)")),
        Arguments.of(
            true,
            towns(travel)
                .with("m", 0.1)
                .at(6, Event.set("m", 0))
                .at(15, Event.move("I", "R", "I / 2"))),
        Arguments.of(
            true, point(travel).on(Habitat.lattice(-4, 4)).with("m", "c").start("I", "x == 0")),
        Arguments.of(true, point(SEIR.flow("S", "R", "3e3 * S").flow("R", "S", "9e3 * R"))),
        Arguments.of(false, towns(travel).with("m", "0.1 * t")),
        Arguments.of(false, point(SEIR).when("I > 30", Event.set("beta", 0.1))),
        Arguments.of(true, point(SEIR.flow("S", "R", 60))),
        Arguments.of(true, point(SEIR.flow("S", "R", "0.1 * c"))),
        Arguments.of(true, point(SEIR.flow("S", "R", 60).flow("R", "S", "0.05 * R"))),
        Arguments.of(false, point(SEIR).with("beta", "a * (1 - 0.5 * (I > 20))")));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("scenarios")
  void itGivesWhatARunGives(boolean compiled, Scenario scenario) {
    ScenarioSpec spec = Facades.open(scenario);
    Table times =
        Table.create(
            DoubleColumn.create("t", 5, 10, 15, 20, 25), DoubleColumn.create("n", new double[5]));
    List<Observations> series =
        new ArrayList<>(
            new Report("t", "cases", "n", true, Double.NaN).read(times, spec, TimeOrigin.NONE));
    series.addAll(new Report("t", "I", "n", false, Double.NaN).read(times, spec, TimeOrigin.NONE));
    Predictor predictor =
        new Predictor(new OpenScenario(spec, List.of("a", "c"), List.of()), series);
    assertThat(predictor.isCompiled()).isEqualTo(compiled);
    Random random = new Random(18);
    for (int trial = 0; trial < 3; trial++) {
      double[] guess = {random.nextDouble(0.5, 1.5), random.nextDouble(0.5, 2)};
      Run run =
          scenario
              .with("a", guess[0])
              .with("c", guess[1])
              .simulate(RunOptions.until(25).every(5).tolerance(1e-9));
      double[] predicted =
          predictor.predict(
              guess, new FixedNumerics(Resolution.GIVEN, new Accuracy(1e-8, Double.NaN)));
      for (int k = 0; k < 5; k++) {
        Snapshot end = run.at(5 * k + 5);
        double cases = end.total("cases") - run.at(5 * k).total("cases");
        assertThat(predicted[k]).isCloseTo(cases, within(1e-5 * cases + 1e-9));
        assertThat(predicted[5 + k])
            .isCloseTo(end.total("I"), within(1e-5 * end.total("I") + 1e-12));
      }
    }
  }

  @Test
  void whatReturnsAfterADeepTroughIsAccurate() {
    ScenarioSpec spec =
        Facades.open(
            Scenario.of(
                    Model.of("I").outflow("I", "a * I").inflow("I", "if(t < 50, 0, 2 * a * I)"),
                    Habitat.point())
                .start("I", 1));
    Table end = Table.create(DoubleColumn.create("t", 100.0), DoubleColumn.create("n", 1.0));
    Predictor predictor =
        new Predictor(
            new OpenScenario(spec, List.of("a"), List.of()),
            new Report("t", "I", "n", false, Double.NaN).read(end, spec, TimeOrigin.NONE));
    near(
        predictor
            .predict(new double[] {2}, new FixedNumerics(Resolution.GIVEN, new Accuracy(1e-8, 1)))[
            0],
        1,
        1e-5);
  }
}
