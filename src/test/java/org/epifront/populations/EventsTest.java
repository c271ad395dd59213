package org.epifront.populations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.Fixtures.edges;
import static org.epifront.Fixtures.near;
import static org.epifront.Fixtures.refuses;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.epifront.Fixtures;
import org.epifront.Scenario;
import org.epifront.data.Layer;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.Event;
import org.epifront.model.Model;
import org.epifront.simulation.Run;
import org.epifront.simulation.RunOptions;
import org.epifront.simulation.Snapshot;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EventsTest {
  private static final Scenario WAVE =
      Scenario.of(
              Model.of("S", "I", "R", "V").infection("S", "I", "beta * S * I").flow("I", "R", "I"),
              Habitat.point())
          .with("beta", 3)
          .start("S", 1)
          .start("I", 1e-4);
  private static final Scenario LOCKDOWNS =
      WAVE.when("total(I) > 0.05", Event.set("beta", 0.5).named("lockdown"))
          .when("total(I) < 0.01", Event.set("beta", 3));

  /** u = exp(r t). */
  private static final Scenario GROWTH =
      Scenario.of(Model.of("u", "w").inflow("u", "r * u"), Habitat.point())
          .with("r", 1)
          .start("u", 1);

  private static double[] times(Run run) {
    return run.events().doubleColumn("t").asDoubleArray();
  }

  /** The references are SciPy's, by solve_ivp with events. */
  @Test
  void lockdownsComeAndGoOnTime() {
    Run run = LOCKDOWNS.simulate(80);
    assertThat(times(run))
        .containsExactly(
            new double[] {
              3.1667916,
              6.1001321,
              7.1078353,
              9.8076630,
              11.0342322,
              13.5343077,
              15.1109690,
              17.4311341,
              19.7240275,
              21.8662351
            },
            within(1e-6));
    assertThat(run.events().stringColumn("event").first(2).asList())
        .containsExactly("lockdown", "beta = 3");
    near(run.last().value("S"), 0.19690399, 1e-6);
    near(run.peak("I"), 0.05, 1e-7);
  }

  @Test
  void aPulseIsInTheFrameOfItsTime() {
    Run run = WAVE.at(2, Event.move("S", "V", "0.6 * S")).simulate(60);
    near(run.at(2).value("V"), 0.59522088, 1e-6);
    assertThat(run.at(1.999).value("V")).isZero();
    near(run.last().value("S"), 0.25561555, 1e-6);
    near(
        run.last().value("S")
            + run.last().value("I")
            + run.last().value("R")
            + run.last().value("V"),
        1.0001,
        1e-13);
  }

  @Test
  void eventsAtTheEndsHappenOnce() {
    Event half = Event.move("u", "w", "u / 2");
    Run run = GROWTH.at(0, half).at(1, half).at(9, half).simulate(1);
    assertThat(run.at(0).value("u")).isEqualTo(0.5);
    near(run.at(0.0012).value("u"), Math.exp(0.0012) / 2, 1e-7);
    near(run.extend(2).last().value("u"), Math.exp(2) / 4, 1e-6);
    near(run.peak("u"), Math.E / 2, 1e-6);
    assertThat(times(run.extend(2))).containsExactly(0, 1);
  }

  @Test
  void aTestFiresEachTimeItTurnsTrueButNotAtTheStart() {
    Run run =
        GROWTH
            .when("u > 4", Event.move("u", "w", "u / 2"))
            .when("u > 0.5", Event.set("r", 9))
            .simulate(3);
    assertThat(times(run))
        .containsExactly(new double[] {Math.log(4), Math.log(8), Math.log(16)}, within(1e-6));
    assertThat(
            times(
                GROWTH
                    .when("sin(t) > 0.999999", Event.set("r", 1))
                    .simulate(RunOptions.until(15).every(15))))
        .hasSize(3);
    assertThat(
            times(GROWTH.with("r", 0).when("t > 5 && t < 5.0001", Event.set("r", 0)).simulate(100)))
        .containsExactly(new double[] {5}, within(1e-6));
  }

  /** The peak of SIR is 1 + I0 − (1 + ln R0) / R0. */
  @Test
  void aThresholdThatThePeakOnlyGrazesIsSeen() {
    double peak = 1.0001 - (1 + Math.log(3)) / 3;
    for (double margin : new double[] {1e-3, 1e-4, 1e-5, -1e-5}) {
      Run run =
          WAVE.when("I > " + peak * (1 - margin), Event.move("S", "V", 0))
              .simulate(RunOptions.until(30).every(30));
      assertThat(times(run)).as("margin %s", margin).hasSize(margin > 0 ? 1 : 0);
    }
  }

  @Test
  void aNewValueMayUseTheOldOneTheTimeAndTotals() {
    near(
        GROWTH
            .at(1, Event.set("r", "r / 2"))
            .at(2, Event.set("r", "r / 2"))
            .simulate(3)
            .last()
            .value("u"),
        Math.exp(1.75),
        1e-6);
    near(
        GROWTH.with("r", "2 * t").at(1, Event.set("r", "r / 2")).simulate(2).last().value("u"),
        Math.exp(1 + 1.5),
        1e-6);
    near(
        GROWTH.at(1, Event.set("r", "1 / total(u)")).simulate(2).last().value("u"),
        Math.exp(1 + 1 / Math.E),
        1e-6);
    Scenario fortnight =
        GROWTH
            .with("began", 1e9)
            .when("u > 2", Event.set("began", "t"))
            .when("u > 2", Event.set("r", 0))
            .at("began + 0.5", Event.set("r", 1));
    near(fortnight.simulate(2).last().value("u"), Math.exp(1.5), 1e-6);
    Scenario layered =
        GROWTH
            .on(edges("a b 1"))
            .with("r", Layer.of(Map.of("a", 1, "b", 2)))
            .at(1, Event.set("r", "-r"));
    near(layered.simulate(1.5).last().value("u", "b"), Math.E, 1e-6);
  }

  @Test
  void anEventStopsTravel() {
    Scenario scenario =
        Scenario.of(Model.of("u").move("u", Dispersal.travel("k")), edges("a b 1"))
            .with("k", 1)
            .seed("u", 1, "a")
            .at(1, Event.set("k", 0));
    near(scenario.simulate(5).last().value("u", "a"), Math.exp(-1), 1e-6);
  }

  @Test
  void inGroupsANameWithoutOneMeansEach() {
    Scenario groups = GROWTH.using(GROWTH.model().by("g", "a", "b")).with("r[b]", 2);
    Snapshot end =
        groups
            .at(1, Event.set("r", 0))
            .at(2, Event.set("r[a]", -1))
            .at(3, Event.move("u", "w", "3 * u / total(u)"))
            .simulate(3)
            .last();
    near(end.value("w"), 3, 1e-12);
    near(end.value("u[a]") + end.value("w[a]"), 1, 1e-6);
    near(end.value("u[b]") + end.value("w[b]"), Math.exp(2), 1e-6);
  }

  @Test
  void whatWasSetSurvivesSavingAndExtending(@TempDir Path folder) {
    Run whole = LOCKDOWNS.simulate(20);
    LOCKDOWNS.simulate(RunOptions.until(5).every(2.5)).save(folder.resolve("run.npz"));
    Run loaded = Run.load(folder.resolve("run.npz"));
    near(loaded.at(4).value("I"), whole.at(4).value("I"), 1e-6);
    assertThat(loaded.at(4).derive("b", "beta").value("b")).isEqualTo(0.5);
    assertThat(times(loaded.extend(20))).containsExactly(times(whole), within(1e-5));
  }

  @Test
  void takingMoreThanThereIsTakesAllAndWarns() {
    Run run = GROWTH.with("r", 0).at(1, Event.move("u", "w", 5)).simulate(2);
    assertThat(List.of(run.last().value("u"), run.last().value("w"))).containsExactly(0.0, 1.0);
    assertThat(run.warnings())
        .singleElement()
        .asString()
        .contains("t = 1", "4 more", "took what there was");
    assertThat(GROWTH.at(1, Event.move("u", "w", "u")).simulate(2).warnings()).isEmpty();
  }

  @Test
  void eventsThatFireEachOtherAreStopped() {
    refuses(
        () ->
            GROWTH
                .when("u > 2", Event.move("u", "w", "u"))
                .when("w > 1", Event.move("w", "u", "w"))
                .simulate(5),
        "without end",
        "t = 0.693");
    refuses(
        () ->
            WAVE.when("I > 0.05", Event.set("beta", 0.5))
                .when("I < 0.05", Event.set("beta", 3))
                .simulate(50),
        "without end",
        "gap");
  }

  @Test
  void aSpeedIsMeasuredOnlyWellAfterAnEvent() {
    Scenario line = Fixtures.outbreak(Habitat.line(0, 130)).start("I", "0.1 * exp(-x^2)");
    near(line.at(2, Event.set("beta", 1.25)).simulate(60).speed().value(), 1, 0.02);
    refuses(() -> line.at(20, Event.set("beta", 1.25)).simulate(60).speed(), "t = 20", "front()");
  }

  @Test
  void theorySaysThatItIgnoresThem() {
    near(LOCKDOWNS.theory().r0(), 3, 1e-9);
    assertThat(LOCKDOWNS.theory().toString()).contains("ignores events");
    assertThat(LOCKDOWNS.simulate(80).compare().stringColumn("verdict").asList())
        .isNotEmpty()
        .allMatch(verdict -> verdict.contains("events"));
    assertThat(LOCKDOWNS.withoutEvents()).isEqualTo(WAVE);
  }

  @Test
  void badInputNamesItsCause() {
    Event set = Event.set("r", 1);
    refuses(() -> GROWTH.at(-1, set), "t = -1");
    refuses(() -> GROWTH.when("u", set), "no test");
    refuses(() -> GROWTH.when("u == 2", set).simulate(1), "exactly");
    refuses(() -> GROWTH.at("u", set).simulate(1), "when(");
    refuses(() -> GROWTH.at(1, Event.set("u", 1)), "Event.move");
    refuses(() -> GROWTH.at(1, Event.set("rr", 1)).simulate(2), "'rr'");
    refuses(() -> GROWTH.at(1, Event.move("u", "v", 1)), "'v'");
    refuses(() -> GROWTH.at(1, Event.move("u", "w", "-u")).simulate(2), "negative");
    refuses(() -> GROWTH.when("u > limit", set).simulate(1), "limit");
    refuses(() -> GROWTH.on(Habitat.line(0, 1)).when("u > 2", set).simulate(1), "total(u)");
    refuses(() -> GROWTH.on(Habitat.line(0, 1)).when("total(u) > x", set).simulate(1), "place");
  }
}
