package org.epifront.chance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.Fixtures.edges;
import static org.epifront.Fixtures.near;
import static org.epifront.Fixtures.refuses;
import static org.epifront.chance.Sampled.SIR;
import static org.epifront.chance.Sampled.covers;
import static org.epifront.chance.Sampled.ends;
import static org.epifront.chance.Sampled.town;
import static org.epifront.chance.Sampled.until;

import java.util.Map;
import java.util.stream.Stream;
import org.epifront.Fixtures;
import org.epifront.Scenario;
import org.epifront.data.Layer;
import org.epifront.habitat.Habitat;
import org.epifront.internal.simulate.run.RunSettings;
import org.epifront.internal.simulate.run.Simulator;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.support.Facades;
import org.epifront.model.Contacts;
import org.epifront.model.Dispersal;
import org.epifront.model.DispersalKernel;
import org.epifront.model.Model;
import org.epifront.simulation.Ensemble;
import org.epifront.simulation.Run;
import org.epifront.simulation.Snapshot;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tech.tablesaw.api.Table;

/** Whole people on each kind of habitat. */
@Tag("slow")
class HopsTest {
  private static final DispersalKernel KERNEL = DispersalKernel.gaussian(1);
  private static final Habitat PLANE = Habitat.rectangle(-4, 4, -4, 4).spacing(0.8);
  private static final Habitat DISC = PLANE.where("x^2 + y^2 < 14");
  private static final Habitat TOWNS = edges("a b 1", "b a 0.2", "b c 2", "c a 0.1");

  private static Scenario seeded(Model model, Habitat habitat, double people) {
    Scenario scenario = Scenario.of(model, habitat);
    int dimension = Facades.open(habitat).dimension();
    return dimension == 2
        ? scenario.seed("u", people, 1, 2)
        : dimension == 1 ? scenario.seed("u", people, 1) : scenario.seed("u", people, "a");
  }

  static Stream<Arguments> movements() {
    Model still = Model.of("u");
    Model diffusing = still.move("u", Dispersal.diffusion("0.5 + 0.1 * x"));
    return Stream.of(
        Arguments.of(still.move("u", Dispersal.travel(1)), TOWNS),
        Arguments.of(still.move("u", Dispersal.travel("1 + sin(3 * t)")), TOWNS),
        Arguments.of(
            still.move("u", Dispersal.travel("1 + x / 4")), Habitat.lattice(-2, 3).absorbing()),
        Arguments.of(still.move("u", Dispersal.travel(0.4)), Habitat.tree(2, 3)),
        Arguments.of(diffusing, Habitat.line(-3, 3).spacing(0.5).absorbing()),
        Arguments.of(diffusing, DISC),
        Arguments.of(still.move("u", Dispersal.diffusion(1, 0.4, 0.6)), PLANE.wrapped()),
        Arguments.of(still.move("u", Dispersal.jumps("2 + x / 4", KERNEL)), DISC),
        Arguments.of(still.move("u", Dispersal.jumps(2, KERNEL)), DISC.absorbing()),
        Arguments.of(
            still.move("u", Dispersal.jumps(1, DispersalKernel.cauchy(1))),
            Habitat.line(-5, 5).spacing(0.5).absorbing()),
        Arguments.of(
            still.move("u", Dispersal.jumps(1, KERNEL)).move("u", Dispersal.travel(0.3)),
            Habitat.lattice(-2, 3).wrapped()),
        Arguments.of(still.nearby("v", "u", KERNEL).inflow("u", "v").outflow("u", "u"), DISC));
  }

  /**
   * People who act alone have the equations' solution as their mean, be they few, many, or both at
   * once.
   */
  @ParameterizedTest
  @MethodSource("movements")
  void theMeanIsTheRunWithoutChance(Model plain, Habitat habitat) {
    int dimension = Facades.open(habitat).dimension();
    String weight =
        dimension == 2 ? "exp(x / 2 - y / 3 + x * y / 9)" : dimension == 1 ? "exp(x / 2)" : "w";
    Model model = plain.define("moment", "u * " + weight);
    for (double people : new double[] {40, 1500, 1e9}) {
      Scenario scenario = seeded(model, habitat, people);
      scenario =
          dimension == 0 ? scenario.with("w", Layer.of(Map.of("a", 1, "b", 3, "c", 9))) : scenario;
      double truth =
          Simulator.onMonotoneGrid(Bindings.of(Facades.open(scenario)), RunSettings.until(1.5), 1e4)
              .totals("moment")[150];
      if (people < 1e9) {
        covers(
            scenario.ensemble((int) (1e5 / people), until(1.5).every(1.5)).mean("moment", 1.5),
            truth,
            0.008);
      } else {
        near(scenario.ensemble(1, until(1.5)).mean("moment", 1.5).value(), truth, 1.5e-3);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {30, 250, 1e6})
  void travellersAreBinomial(double people) {
    Model model = Model.of("u").move("u", Dispersal.travel(1)).define("away", "u * w");
    Ensemble many =
        seeded(model, edges("a b 2", "b a 1"), people)
            .with("w", Layer.of(Map.of("a", 0, "b", 1)))
            .ensemble(8000, until(4).every(4));
    assertThat(ends(many, "u")).containsOnly(people);
    near(many.sd("away", 4), Math.sqrt(people * 2 / 9), 0.04);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aRoadCarriesWhatItsEquationsSay(boolean atTheEdge) {
    Model model =
        Model.of("u")
            .move("u", Dispersal.diffusion(1))
            .road("u", "T", 4, 2, 1)
            .define("far", "T * x^2");
    Habitat habitat =
        atTheEdge ? Habitat.halfPlane(-6, 6, 5) : Habitat.rectangle(-6, 6, -3, 5).road(-6, 0, 6, 1);
    Run fine = seeded(model, habitat, 1).simulate(2);
    Ensemble huge = seeded(model, habitat.spacing(0.3), 1e8).ensemble(1, until(2));
    near(huge.mean("T", 2).value(), 1e8 * fine.last().total("T"), 0.015);
    near(huge.mean("far", 2).value(), 1e8 * fine.last().total("far"), 0.02);
    // Single hops cost with the square of the cells along a side.
    Ensemble many = seeded(model, habitat.spacing(0.8), 1e8).ensemble(1, until(2));
    Ensemble few = seeded(model, habitat.spacing(0.8), 200).ensemble(260, until(2).every(2));
    covers(few.mean("T", 2), 2e-6 * many.mean("T", 2).value(), 0.01);
    assertThat(few.probability("u + T == 200").value()).isEqualTo(1);
  }

  private static Scenario commuters(double people) {
    Model model =
        Model.of("S", "I", "R")
            .by("age", "young", "old")
            .define("N", "S + I + R")
            .commuting("felt", "I", "N", 0.4)
            .mixing("met", "felt", Contacts.of("age", new double[][] {{2, 1}, {1, 0.5}}))
            .infection("S", "I", "S * met")
            .flow("I", "R", "I");
    return Scenario.of(model, TOWNS).start("S", people);
  }

  @Test
  void commutersOfSeveralAgesFollowTheirEquationsAndTheirTheory() {
    Scenario huge = commuters(1e10).seed("I[old]", 1e7, "a");
    near(
        huge.ensemble(1, until(5)).mean("R[young]", 5).value(),
        huge.simulate(5).last().total("R[young]"),
        2e-3);
    Scenario one = commuters(3000).seed("I[old]", 1, "c");
    covers(
        one.ensemble(1500, until(12)).outbreakProbability(),
        one.theory().outbreakProbability(),
        0.04);
  }

  /** A case in a whole shell would infect all 180 of its people. */
  @Test
  void aTreeHasRealVertices() {
    Scenario tree =
        town(5, 0)
            .using(SIR.move("I", Dispersal.travel(0)))
            .on(Habitat.tree(3, 4))
            .with("beta", 1e6)
            .seed("I", 1, 3);
    Ensemble many = tree.ensemble(30, until(50));
    assertThat(ends(many, "cases")).containsOnly(5);
    Snapshot last = many.run(0).last();
    assertThat(last.table().rowCount()).isEqualTo(161);
    near(last.value("R", 3), 6 / 36.0, 1e-12);
    refuses(() -> tree.on(Habitat.tree(3, 30)).ensemble(1, until(1)), "1000000", "a depth of 11");
  }

  @Test
  void theChosenGridKeepsItsPromiseOrWarns() {
    Scenario line =
        town(1e10, 0)
            .using(SIR.move("I", Dispersal.diffusion(1)))
            .on(Habitat.line(-30, 30))
            .start("I", "1e9 * exp(-x^2)");
    Ensemble one = line.ensemble(1, until(8));
    assertThat(one.warnings()).isEmpty();
    near(one.mean("R", 8).value(), line.simulate(8).last().total("R"), 0.02);
    assertThat(line.on(Habitat.line(-30, 30).spacing(2)).ensemble(1, until(8)).warnings())
        .anyMatch(warning -> warning.contains("spacing"));
    assertThat(line.with("n", 4).start("I", 0).seed("I", 3, 0).ensemble(1, until(1)).warnings())
        .anyMatch(warning -> warning.contains("A cell holds only"));
  }

  @Test
  void arrivalsAndSpeedOfAFrontThatHasALaw() {
    Scenario walker =
        Fixtures.dye(Dispersal.travel(2), edges("a b 1", "b c 1", "b d 3")).seed("u", 1, "a");
    Table arrivals = walker.ensemble(10_000, until(30)).arrivalTimes("u", 1);
    assertThat(arrivals.doubleColumn("reached").asDoubleArray())
        .containsExactly(new double[] {1, 1, 0.25, 0.75}, within(0.016));
    assertThat(arrivals.doubleColumn("arrival").asDoubleArray())
        .containsExactly(new double[] {0, 0.5, 0.625, 0.625}, within(0.035));
    near(arrivals.doubleColumn("sd").get(3), Math.hypot(0.5, 0.125), 0.06);
    // So narrow a kernel gives 1/32 to each neighbour, so the one person at a site is infected at
    // the rate 3.
    Model invading =
        Model.of("S", "I")
            .nearby("J", "I", DispersalKernel.gaussian(0.25))
            .infection("S", "I", "96 * S * J");
    covers(
        Scenario.of(invading, Habitat.lattice(0, 400))
            .start("S", "x > 0")
            .seed("I", 1, 0)
            .ensemble(200, until(100))
            .speed(),
        3,
        0.008);
  }

  @Test
  void whatHasNoMeaningIsRefused() {
    Model diffusing = Model.of("u").move("u", Dispersal.diffusion(1));
    refuses(
        () -> seeded(diffusing, Habitat.radial(5), 9).ensemble(1, until(1)),
        "radial",
        "Habitat.rectangle");
    refuses(
        () ->
            seeded(Model.of("u").move("u", Dispersal.diffusion(10, 3, 1)), PLANE, 9)
                .ensemble(1, until(1)),
        "too slanted");
    refuses(() -> town(50, 1).ensemble(1, until(1)).speed(), "no distances");
  }
}
