package org.epifront.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.Fixtures.near;
import static org.epifront.Fixtures.refuses;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import org.epifront.Fixtures;
import org.epifront.Scenario;
import org.epifront.data.Layer;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.DispersalKernel;
import org.epifront.model.Model;
import org.epifront.papers.RoadSir;
import org.epifront.simulation.Snapshot;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class LeverageTest {
  private static final Model SIR =
      Model.of("S", "I", "R").infection("S", "I", "beta * S * I").flow("I", "R", "gamma * I");
  private static final Habitat TOWNS = Fixtures.edges("A B 1", "B A 0.5", "B C 0.5", "C B 2");
  private static final Map<String, Double> UNEVEN = Map.of("A", 0.9, "B", 0.5, "C", 0.7);
  private static final double NUDGE = 1e-3;

  private static double slope(DoubleFunction<Scenario> scaled) {
    return Math.log(
            scaled.apply(Math.exp(NUDGE)).theory().r0()
                / scaled.apply(Math.exp(-NUDGE)).theory().r0())
        / (2 * NUDGE);
  }

  private static Layer scaledAt(String place, double factor) {
    Map<String, Double> values = new HashMap<>(UNEVEN);
    values.merge(place, factor, (value, by) -> value * by);
    return Layer.of(values);
  }

  /**
   * Contacts by commuting, stages, travel of the sick and of the healthy, vaccination, and a start.
   */
  @ParameterizedTest
  @ValueSource(strings = {"beta", "gamma", "away", "m", "k", "v", "N", "beta[old]", "v[young]"})
  void eachPlaceAndGroupHasTheSlopeOfR0(String name) {
    Model model =
        Model.of("S", "V", "I", "R")
            .by("age", "young", "old")
            .commuting("met", "sum(I)", "sum(S + V + I + R)", "away")
            .infection("S", "I", "beta * S * met")
            .flow("I", "R", "gamma * I")
            .inStages(2)
            .flow("S", "V", "v * S")
            .flow("V", "S", "0.2 * V")
            .move("I", Dispersal.travel("m"))
            .move("S[young]", Dispersal.travel("k"));
    Scenario scenario = Scenario.of(model, TOWNS).start("S", "100 * N").start("S[old]", 40);
    for (String parameter : List.of("beta", "gamma", "away", "m", "k", "v", "N")) {
      scenario =
          scenario.with(
              parameter,
              parameter.equals("beta")
                  ? Layer.of(Map.of("A", 3, "B", 1, "C", 2))
                  : Layer.of(UNEVEN));
    }
    Scenario base = scenario.with(name, Layer.of(UNEVEN));
    Snapshot leverage = base.theory().leverage(name.replaceFirst("\\[.*", ""));
    for (String place : UNEVEN.keySet()) {
      assertThat(leverage.value(name, place))
          .isCloseTo(slope(factor -> base.with(name, scaledAt(place, factor))), within(1e-6));
    }
    assertThat(leverage.max(name) - leverage.min(name)).isGreaterThan(1e-4);
  }

  @Test
  void aContactRateHasTheElasticityOne() {
    Snapshot leverage =
        Scenario.of(SIR.move("I", Dispersal.travel(1)), TOWNS)
            .with("gamma", 1)
            .with("beta", Layer.of(Map.of("A", 3, "B", 0.5, "C", 0.5)))
            .start("S", 1)
            .theory()
            .leverage("beta");
    near(leverage.value("beta", "B"), 0.04278629, 1e-7);
    near(leverage.total("beta"), 1, 1e-10);
    assertThat(leverage.table().columnNames()).containsExactly("place", "beta");
  }

  /** With u = sin(πx/L), contacts weigh by u² and diffusion by its slope squared. */
  @Test
  void betweenLethalEdgesTheMapsAreSinesAndCosines() {
    Scenario reach = Fixtures.outbreak(Habitat.line(0, 5).absorbing());
    double loss = Math.PI * Math.PI / 25;
    near(
        reach.theory().leverage("beta").value("beta", 1),
        0.4 * Math.pow(Math.sin(Math.PI / 5), 2),
        1e-3);
    near(
        reach.theory().leverage("d").value("d", 1),
        -0.4 * Math.pow(Math.cos(Math.PI / 5), 2) * loss / (1 + loss),
        1e-3);
    near(reach.theory().leverage("gamma").total("gamma"), -1 / (1 + loss), 3e-6);
  }

  @Test
  void downALongReachTheTiltCancels() {
    Scenario still = Fixtures.outbreak(Habitat.line(0, 300).absorbing());
    Theory river = still.using(still.model().move("I", Dispersal.drift("v"))).with("v", 2).theory();
    near(river.leverage("beta").value("beta", 75), 1 / 300.0, 1e-3);
    near(river.leverage("v").total("v"), -2 / (2 + Math.pow(Math.PI / 300, 2)), 1e-5);
  }

  /** The map, weighed by a bump, is the slope for a change of that shape. */
  private static void assertPredictsABump(Scenario scenario, String name) {
    double predicted =
        scenario
            .theory()
            .leverage(name)
            .derive("weighed", name + " * exp(-(x - 2)^2)")
            .total("weighed");
    near(predicted, slope(factor -> scenario.with(name, factor + "^exp(-(x - 2)^2)")), 3e-3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"b", "j"})
  void aDensityPredictsAChangeOfAnyShapeWithKernels(String name) {
    Model model =
        Model.of("S", "I")
            .nearby("J", "I", DispersalKernel.gaussian(0.7))
            .infection("S", "I", "b * (2 + cos(x)) * S * J")
            .outflow("I", "I")
            .move("I", Dispersal.jumps("j", DispersalKernel.gaussian(1)));
    assertPredictsABump(
        Scenario.of(model, Habitat.line(0, 6).absorbing()).with("b", 1).with("j", 1).start("S", 1),
        name);
  }

  @ParameterizedTest
  @ValueSource(strings = {"d", "s"})
  void aDensityPredictsAChangeOfAnyShapeWithSeasons(String name) {
    Model model =
        Model.of("S", "E", "I")
            .infection("S", "E", "(2 + 1.8 * cos(x + t)) * S * I")
            .flow("E", "I", "s * E")
            .outflow("I", "I")
            .outflow("E", "0.3 * E")
            .move("E", Dispersal.diffusion("d"));
    assertPredictsABump(
        Scenario.of(model, Habitat.line(0, 6).absorbing())
            .with("d", 1)
            .with("s", 1)
            .start("S", 1)
            .repeating(2 * Math.PI),
        name);
  }

  @Test
  void theCutThatItPredictsStopsASimulatedOutbreak() {
    Scenario towns =
        Scenario.of(SIR.move("I", Dispersal.travel(1)), TOWNS)
            .with("gamma", 1)
            .with("beta", Layer.of(UNEVEN))
            .start("S", 1)
            .start("I", 1e-12);
    Scenario rising = towns.start("S", 1.005 / towns.theory().r0());
    double cut = Math.log(1.005) / rising.theory().leverage("beta").value("beta", "C");
    DoubleUnaryOperator growth =
        share ->
            rising
                .with("beta", scaledAt("C", Math.exp(-share * cut)))
                .simulate(200)
                .growthRate()
                .value();
    assertThat(growth.applyAsDouble(0.9)).isPositive();
    assertThat(growth.applyAsDouble(1.1)).isNegative();
  }

  @Test
  void aRoadsRatesHaveTheirElasticities() {
    Scenario road = RoadSir.example().on(Habitat.halfPlane(-6, 6, 4).absorbing());
    near(
        road.theory().leverage("D").total("D"), slope(factor -> road.with("D", 10 * factor)), 2e-2);
  }

  @Test
  void whatHasNoMapIsRefused() {
    Scenario line = Fixtures.outbreak(Habitat.line(0, 5).absorbing());
    refuses(() -> line.theory().leverage("bta"), "bta", "beta");
    refuses(
        () -> line.with("beta", "if(x < L, 3, 1)").with("L", 2).theory().leverage("L"),
        "part of a test");
    refuses(
        () ->
            line.using(line.model().move("I", Dispersal.jumps(1, DispersalKernel.gaussian("w"))))
                .with("w", 1)
                .theory()
                .leverage("w"),
        "kernel");
    refuses(
        () ->
            line.with("beta", "2 + cos(2 * pi * t / P)")
                .with("P", 3)
                .repeating(3)
                .theory()
                .leverage("P"),
        "sets the period");
    refuses(
        () ->
            line.using(Fixtures.SIR.move("I", Dispersal.travel("d")))
                .on(Habitat.tree(3, 4))
                .theory()
                .leverage("d"),
        "tree without end");
    refuses(() -> line.start("S", 0).theory().leverage("beta"), "R0 is 0");
    Model race =
        Model.of("S", "U", "V", "I")
            .infection("V", "I", "V * I")
            .outflow("I", "I")
            .flow("S", "U", "S")
            .flow("S", "V", "a * S");
    refuses(
        () -> Scenario.of(race, Habitat.point()).with("a", 1).start("S", 1).theory().leverage("a"),
        "how the healthy get there");
  }
}
