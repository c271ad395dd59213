package org.epifront.populations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.Fixtures.edges;
import static org.epifront.Fixtures.near;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.epifront.Scenario;
import org.epifront.data.Layer;
import org.epifront.habitat.Habitat;
import org.epifront.model.Contacts;
import org.epifront.model.Dispersal;
import org.epifront.model.DispersalKernel;
import org.epifront.model.Event;
import org.epifront.model.Model;
import org.epifront.papers.GraphSir;
import org.epifront.papers.HeterogeneousSir;
import org.epifront.papers.NonlocalSir;
import org.epifront.papers.PeriodicSirs;
import org.epifront.papers.RoadSir;
import org.epifront.simulation.Run;
import org.epifront.simulation.RunOptions;
import org.epifront.simulation.Snapshot;
import org.epifront.theory.Theory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tech.tablesaw.api.Table;

/**
 * Groups, stages and named flows beside the same model typed compartment by compartment, on each
 * habitat.
 */
@Tag("slow")
class TypedOutTest {
  private record Place(
      Habitat habitat,
      Function<String, Dispersal> moving,
      UnaryOperator<Scenario> seeded,
      boolean road) {
    @Override
    public String toString() {
      return habitat.toString();
    }
  }

  private static final double[][] C = {{3, 1}, {0.5, 2}};

  static Stream<Place> places() {
    UnaryOperator<Scenario> inPlace = s -> s.with("seed", "0.01 * exp(-x^2)");
    UnaryOperator<Scenario> inPlane = s -> s.with("seed", "0.01 * exp(-x^2 - y^2)");
    return Stream.of(
        new Place(Habitat.point(), Dispersal::diffusion, s -> s.with("seed", 0.01), false),
        new Place(
            edges("a b 1", "b c 2", "c a 0.5", "b a 1"),
            Dispersal::travel,
            s -> s.with("seed", Layer.of(Map.of("a", 0.01)).orElse(0)),
            false),
        new Place(Habitat.lattice(-20, 20), Dispersal::travel, inPlace, false),
        new Place(Habitat.tree(2, 15), Dispersal::travel, inPlace, false),
        new Place(Habitat.line(-20, 20).spacing(0.25), Dispersal::diffusion, inPlace, false),
        new Place(
            Habitat.line(-20, 20).spacing(0.25),
            d -> Dispersal.jumps(1, DispersalKernel.gaussian(d)),
            inPlace,
            false),
        new Place(Habitat.radial(15).spacing(0.25), Dispersal::diffusion, inPlace, false),
        new Place(
            Habitat.rectangle(-4, 4, -4, 4).where("x^2 + y^2 < 15").spacing(0.4),
            Dispersal::diffusion,
            inPlane,
            false),
        new Place(Habitat.halfPlane(-8, 8, 4).spacing(0.5), Dispersal::diffusion, inPlane, true));
  }

  private static Scenario grouped(Place place) {
    Model model =
        Model.of("S", "I", "R")
            .by("age", "y", "o")
            .mixing("met", "I", Contacts.of("age", C))
            .infection("S", "I", "S * met")
            .named("cases")
            .flow("I", "R", "g * I")
            .inStages(2)
            .move("I", place.moving().apply("d"));
    return place
        .seeded()
        .apply(
            Scenario.of(place.road() ? model.road("I[o]", "T", 5, 1, 1) : model, place.habitat())
                .with("g", 1)
                .with("g[o]", 0.5)
                .with("d", 1)
                .with("d[o]", 0.5)
                .start("S[y]", 0.5)
                .start("S[o]", 1)
                .start("I[o]", "seed"));
  }

  private static Scenario typed(Place place) {
    Model model =
        Model.of("Sy", "So", "Iy1", "Iy2", "Io1", "Io2", "Ry", "Ro")
            .infection("Sy", "Iy1", "Sy * (3 * (Iy1 + Iy2) + Io1 + Io2)")
            .infection("So", "Io1", "So * (0.5 * (Iy1 + Iy2) + 2 * (Io1 + Io2))")
            .flow("Iy1", "Iy2", "2 * Iy1")
            .flow("Iy2", "Ry", "2 * Iy2")
            .flow("Io1", "Io2", "Io1")
            .flow("Io2", "Ro", "Io2");
    for (String c : List.of("Iy1", "Iy2", "Io1", "Io2")) {
      model = model.move(c, place.moving().apply(c.contains("y") ? "1" : "0.5"));
      model = place.road() && c.contains("o") ? model.road(c, "T" + c, 5, 1, 1) : model;
    }
    return place
        .seeded()
        .apply(
            Scenario.of(model, place.habitat())
                .start("Sy", 0.5)
                .start("So", 1)
                .start("Io1", "seed"));
  }

  @ParameterizedTest
  @MethodSource("places")
  void runsAgree(Place place) {
    RunOptions options = RunOptions.until(3).tolerance(1e-7);
    Run run = grouped(place).simulate(options);
    Run typed = typed(place).simulate(options);
    Snapshot expected = typed.last();
    near(run.last().total("I[y]"), expected.total("Iy1") + expected.total("Iy2"), 1e-5);
    near(run.last().max("R[o]"), expected.max("Ro"), 1e-5);
    near(
        run.incidence("cases[y]", 0.75).doubleColumn("cases[y]").sum(),
        typed.at(0).total("Sy") - expected.total("Sy"),
        1e-5);
    near(run.peak("R[o]"), expected.total("Ro"), 1e-5);
    if (place.road()) {
      near(run.last().total("T"), expected.total("TIo1") + expected.total("TIo2"), 1e-5);
      assertThat(run.last().total("T[y]")).isZero();
    }
    near(
        run.reproductionNumber().doubleColumn("Rt").get(100),
        typed.reproductionNumber().doubleColumn("Rt").get(100),
        1e-5);
  }

  @ParameterizedTest
  @MethodSource("places")
  void theoriesAgree(Place place) {
    Theory theory = grouped(place).theory();
    Theory expected = typed(place).theory();
    near(theory.r0(), expected.r0(), 1e-6);
    near(theory.growthRate(), expected.growthRate(), 1e-5);
    if (place.habitat().toString().matches("a (l|tree|half).*")) {
      near(theory.speed(), expected.speed(), 1e-7);
    }
    near(theory.hotspot().max("I"), 1, 1e-12);
    near(theory.finalState().min("S[o]"), expected.finalState().min("So"), 1e-5);
    near(theory.finalState().max("cases[o]"), 1 - expected.finalState().min("So"), 1e-5);
  }

  /**
   * An event that sets a value at a time is a schedule, and a run that stops, moves and goes on is
   * a pulse.
   */
  @ParameterizedTest
  @MethodSource("places")
  void eventsAgreeWithSchedules(Place place) {
    RunOptions options = RunOptions.until(2).tolerance(1e-7);
    Scenario scenario = grouped(place).with("g", "h");
    Run run =
        scenario
            .with("h", 1)
            .when("total(cases) > 0.01", Event.set("h", 3))
            .at(1.9, Event.move("S[y]", "R", "S"))
            .simulate(options);
    double time = run.events().doubleColumn("t").get(0);
    Run expected = scenario.with("h", "if(t < " + time + ", 1, 3)").simulate(options);
    near(expected.at(time).total("cases"), 0.01, 1e-5);
    near(run.at(1.85).total("I"), expected.at(1.85).total("I"), 1e-5);
    near(
        run.at(1.9).total("R[y]"),
        expected.at(1.9).total("R[y]") + expected.at(1.9).total("S[y]"),
        1e-5);
    assertThat(run.last().max("S[y]")).isZero();
  }

  /** Two equal halves that mix at random are the paper's own population. */
  @Test
  void thePresetsTakeGroups() {
    for (Scenario paper :
        List.of(
            RoadSir.example(),
            GraphSir.example(),
            HeterogeneousSir.example(),
            NonlocalSir.example(),
            PeriodicSirs.example())) {
      Scenario halves =
          paper.using(
              paper
                  .model()
                  .by("half", "one", "two")
                  .flow("I[one]", "I[two]", "I")
                  .flow("I[two]", "I[one]", "I"));
      near(halves.theory().growthRate(), paper.theory().growthRate(), 1e-5);
      near(halves.simulate(1).last().total("I[two]"), paper.simulate(1).last().total("I"), 1e-3);
    }
  }

  @Test
  void groupsThatMoveDifferentlyHaveTheirReferenceSpeed() {
    Scenario line =
        Town.TOWN
            .using(Town.SIR.move("I", Dispersal.diffusion("d")))
            .on(Habitat.line(0, 700))
            .start("I[adult]", "exp(-x^2)")
            .start("S[adult]", 5000)
            .with("d[child]", 4)
            .with("d[adult]", 1)
            .with("d[old]", 0.25);
    near(line.theory().speed(), 2.01233146, 1e-7);
    Run run = line.simulate(250);
    assertThat(run.speed().value())
        .isCloseTo(2.01233146, within(Math.min(0.02, run.speed().error())));
    assertThat(run.compare().stringColumn("verdict").get(0)).isEqualTo("agrees");
    Table wave = line.theory().wave();
    assertThat(wave.columnNames()).containsExactly("z", "age", "S", "I", "R");
    near(wave.doubleColumn("R").get(2), 2035.9, 2e-2);
  }
}
