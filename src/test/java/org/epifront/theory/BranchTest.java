package org.epifront.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.Fixtures.near;
import static org.epifront.Fixtures.refuses;

import java.util.HashSet;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.epifront.Fixtures;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.Model;
import org.epifront.papers.PeriodicSirs;
import org.epifront.papers.RoadSir;
import org.epifront.simulation.RunOptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

@Tag("slow")
class BranchTest {
  private static final Model BACKWARD =
      Model.of("S", "I").infection("S", "I", "beta * S * I * (1 + 8 * I)").flow("I", "S", "I");
  private static final Model STAGED =
      Model.of("S", "I", "R")
          .infection("S", "I", "beta * S * I")
          .flow("I", "R", "I")
          .flow("R", "S", "0.02 * R")
          .inStages(6);
  private static final double FOLD = 1 / 2.53125;

  private static Scenario on(Model model, Habitat habitat) {
    return Scenario.of(model, habitat).with("beta", 1).start("S", 1);
  }

  private static Model moving(Model model, Dispersal way) {
    Model moved = model;
    for (String name : model.compartments()) {
      moved = moved.move(name, way);
    }
    return moved;
  }

  private static void assertPoints(Branch branch, String kind, double tolerance, double... values) {
    assertThat(branch.points(kind)).containsExactly(values, within(tolerance));
  }

  /** Its states solve β (1 − I)(1 + 8I) = 1, and are stable above I = 7/16. */
  @ParameterizedTest
  @CsvSource({"0.1, 2", "0, 2", "0.01, 1000", "0.6, 0.61"})
  void aBackwardBifurcationIsFoundInAnyRange(double low, double high) {
    Branch branch = on(BACKWARD, Habitat.point()).theory().branch("beta", low, high);
    assertPoints(branch, "fold", 1e-8, low < FOLD ? new double[] {FOLD} : new double[0]);
    assertPoints(branch, "threshold", 1e-7, high > 1 ? new double[] {1} : new double[0]);
    Set<String> seen = new HashSet<>();
    for (tech.tablesaw.api.Row row : branch.table()) {
      double beta = row.getDouble("beta");
      double i = row.getDouble("I");
      assertThat(beta).isBetween(low, high);
      near(row.getDouble("S") + i, 1, 1e-9);
      if (row.getString("point").isEmpty()) {
        near(i == 0 ? 1 : beta * (1 - i) * (1 + 8 * i), 1, 1e-7);
        assertThat(row.getBoolean("stable")).isEqualTo(i == 0 ? beta < 1 : i > 7 / 16.0);
        seen.add(i == 0 ? "free" : i > 7 / 16.0 ? "upper" : "lower");
      }
    }
    assertThat(seen).hasSize(3);
  }

  /** β (1 − I) = 1 + r / (1 + aI) has a double root where its discriminant vanishes. */
  @Test
  void saturatedTreatmentFoldsWhereItsQuadraticDoes() {
    SplittableRandom random = new SplittableRandom(2);
    Model model =
        Model.of("S", "I")
            .infection("S", "I", "beta * S * I / N")
            .flow("I", "S", "I + r * I / (1 + a * I / N)");
    for (int trial = 0; trial < 6; trial++) {
      double r = random.nextDouble(1, 5);
      double a = Math.exp(random.nextDouble(1.2, 6));
      double people = Math.pow(10, random.nextInt(8));
      Branch branch =
          on(model, Habitat.point())
              .with("r", r)
              .with("a", a)
              .with("N", people)
              .start("S", "N")
              .theory()
              .branch("beta", 0.5, 8);
      assertPoints(
          branch,
          "fold",
          1e-7,
          Math.pow((Math.sqrt(a * r) + Math.sqrt(a * (1 + a + r))) / (1 + a), 2));
      assertPoints(branch, "threshold", 1e-7, 1 + r);
    }
  }

  /** For a force of infection f, the steady state and then the contact rate are explicit. */
  @Test
  void leakyVaccinesFoldExactlyWhereTheyShould() {
    Model model =
        Model.of("S", "V", "I")
            .define("N", "S + V + I")
            .infection("S", "I", "beta * S * I / N")
            .infection("V", "I", "leak * beta * V * I / N")
            .flow("I", "S", "gamma * I")
            .flow("S", "V", "phi * S")
            .flow("V", "S", "wane * V");
    SplittableRandom random = new SplittableRandom(3);
    int backward = 0;
    for (int trial = 0; trial < 30; trial++) {
      double gamma = Math.exp(random.nextDouble(-3, 2));
      double phi = Math.exp(random.nextDouble(-5, 1));
      double wane = Math.exp(random.nextDouble(-6, 0));
      double leak = random.nextDouble(0.01, 0.6);
      DoubleUnaryOperator beta =
          f -> {
            double v = phi / (leak * f + wane);
            return (gamma * (1 + v) + f * (1 + leak * v)) / (1 + leak * v);
          };
      double threshold = beta.applyAsDouble(0);
      double least =
          DoubleStream.iterate(1e-9, f -> f < 100, f -> f * 1.0005).map(beta).min().orElseThrow();
      double high = threshold * Math.exp(random.nextDouble(0.01, 3));
      Branch branch =
          on(model, Habitat.point())
              .with("gamma", gamma)
              .with("phi", phi)
              .with("wane", wane)
              .with("leak", leak)
              .start("S", Math.pow(10, trial % 8))
              .theory()
              .branch("beta", 0, high);
      assertPoints(branch, "threshold", 1e-8 * high, threshold);
      assertPoints(
          branch, "fold", 1e-7 * high, least < threshold ? new double[] {least} : new double[0]);
      assertThat(branch.points().rowCount()).isEqualTo(least < threshold ? 2 : 1);
      backward += least < threshold ? 1 : 0;
    }
    assertThat(backward).isBetween(3, 27);
  }

  @Test
  void treatmentWithACapFoldsAtItsCorner() {
    Model model =
        Model.of("S", "I")
            .infection("S", "I", "beta * S * I")
            .flow("I", "S", "0.2 * I + min(2 * I, 0.1)");
    assertPoints(
        on(model, Habitat.point()).theory().branch("beta", 0.1, 3),
        "fold",
        1e-7,
        Math.pow(Math.sqrt(0.1) + Math.sqrt(0.3), 2),
        2.2 / 0.95);
  }

  /** The cap is reached at 250 cases, among ten million. */
  @ParameterizedTest
  @CsvSource({"0.05, 1", "0.4999, 0.5001"})
  void aHospitalsCapIsSeenInACity(double low, double high) {
    Model model =
        Model.of("S", "I")
            .infection("S", "I", "beta * S * I / 1e7")
            .flow("I", "S", "0.1 * I + min(0.4 * I, 100)");
    double corner = 0.5 / (1 - 250 / 1e7);
    double fold = Math.pow(Math.sqrt(1e-5) + Math.sqrt(0.1 + 1e-5), 2);
    assertPoints(
        on(model, Habitat.point()).start("S", 1e7).theory().branch("beta", low, high),
        "fold",
        1e-8,
        low < fold ? new double[] {fold, corner} : new double[] {corner});
  }

  @Test
  void stagedWaningOscillatesBetweenItsHopfPoints() {
    Scenario scenario = on(STAGED, Habitat.point()).start("I", 1e-9);
    assertPoints(scenario.theory().branch("beta", 0.5, 3), "Hopf", 2e-7, 1.2086116, 1.7520669);
    DoubleUnaryOperator swing =
        beta -> {
          DoubleColumn late =
              scenario
                  .with("beta", beta)
                  .start("I", 1e-3)
                  .simulate(RunOptions.until(6000).every(2))
                  .totals()
                  .last(100)
                  .doubleColumn("I");
          return late.range() / late.mean();
        };
    assertThat(swing.applyAsDouble(1.65)).isGreaterThan(1);
    assertThat(swing.applyAsDouble(1.9)).isLessThan(0.01);
  }

  /** The Hopf point of Rosenzweig and MacArthur is at K = 1 + 2 S*, and the threshold at K = S*. */
  @Test
  void enrichmentMakesAHostAndItsDiseaseCycle() {
    Model model =
        Model.of("S", "I")
            .inflow("S", "S")
            .outflow("S", "S^2 / K")
            .infection("S", "I", "beta * S * I / (1 + S)")
            .outflow("I", "I");
    Branch branch =
        on(model, Habitat.point()).with("beta", 3).with("K", 1).theory().branch("K", 0.2, 5);
    assertPoints(branch, "threshold", 1e-7, 0.5);
    assertPoints(branch, "Hopf", 1e-7, 2);
  }

  @Test
  void birthsThatBalanceDeathsKeepThePopulation() {
    Model model =
        Model.of("S", "I", "R")
            .define("N", "S + I + R")
            .infection("S", "I", "beta * S * I / N")
            .named("cases")
            .flow("I", "R", "I / 5")
            .inflow("S", "mu * N * (1 - p)")
            .inflow("R", "mu * N * p")
            .outflow("S", "mu * S")
            .outflow("I", "mu * I")
            .outflow("R", "mu * R");
    double mu = 1 / 25550.0;
    Branch branch =
        on(model, Habitat.point())
            .with("beta", 3)
            .with("mu", mu)
            .with("p", 0)
            .start("S", 1e7 - 10)
            .start("I", 10)
            .theory()
            .branch("p", 0, 1);
    assertPoints(branch, "threshold", 1e-8, 1 - (0.2 + mu) / 3);
    near(branch.table().doubleColumn("I").max(), 1e7 * mu / 3 * (3 / (0.2 + mu) - 1), 1e-7);
  }

  /** One cell of a hundred brings people in and takes them out, so the start does not matter. */
  @Test
  void aTotalThatOnePlaceChangesIsNotKept() {
    Model open = BACKWARD.inflow("S", "0.5 * (x == 37)").outflow("S", "S * (x == 37)");
    Branch branch =
        on(moving(open, Dispersal.travel(20)), Habitat.lattice(0, 99))
            .theory()
            .branch("beta", 1.5, 2.5);
    assertPoints(branch, "threshold", 1e-7, 2);
  }

  @Test
  void aParameterMaySetTheTotal() {
    assertPoints(
        on(BACKWARD, Habitat.point())
            .with("beta", 0.8)
            .start("S", "N")
            .with("N", 1)
            .theory()
            .branch("N", 0.1, 2),
        "fold",
        1e-8,
        (Math.sqrt(40) - 1) / 8);
  }

  @Test
  void importedCasesTurnTheThresholdIntoASecondFold() {
    Branch branch =
        on(BACKWARD.infection("S", "I", "0.001 * S"), Habitat.point())
            .theory()
            .branch("beta", 0.1, 2);
    assertThat(branch.points("threshold")).isEmpty();
    double top =
        IntStream.range(1, 100_000)
            .mapToDouble(k -> k * 1e-6)
            .map(i -> (i / (1 - i) - 0.001) / (i * (1 + 8 * i)))
            .max()
            .orElseThrow();
    assertThat(branch.points("fold")).hasSize(2);
    near(branch.points("fold")[1], top, 1e-8);
  }

  @Test
  void eachStrainHasItsThresholds() {
    Model strains =
        Model.of("S", "A", "B")
            .infection("S", "A", "beta * S * A")
            .infection("S", "B", "1.5 * S * B")
            .infection("A", "B", "2 * A * B")
            .flow("A", "S", "A")
            .flow("B", "S", "B");
    assertPoints(
        on(strains, Habitat.point()).theory().branch("beta", 0.1, 10), "threshold", 1e-7, 1, 2.5);
  }

  @Test
  void groupsKeepTheirOwnTotals() {
    Model ages =
        Model.of("S", "I")
            .by("age", "young", "old")
            .infection("S", "I", "beta * S * sum(I)")
            .flow("I", "S", "I");
    Branch branch =
        on(ages, Habitat.point())
            .start("S[young]", 0.25)
            .start("S[old]", 0.5)
            .theory()
            .branch("beta[young]", 0, 6);
    assertPoints(branch, "threshold", 1e-7, 2);
    for (tech.tablesaw.api.Row row : branch.table()) {
      near(
          row.getDouble("S") + row.getDouble("I"),
          row.getString("age").equals("old") ? 0.5 : 0.25,
          1e-9);
    }
  }

  @Test
  void aNetworksBranchPassesThroughItsThresholdAndItsSimulatedEnd() {
    Scenario towns =
        on(
            moving(BACKWARD, Dispersal.travel(1)),
            Fixtures.edges("A B 1", "B A 0.5", "B C 0.5", "C B 2"));
    Branch branch = towns.theory().branch("beta", 0.1, 2);
    assertPoints(branch, "threshold", 1e-8, towns.theory().critical("beta", 0.1, 2));
    double fold = branch.points("fold")[0];
    Scenario heavy = towns.start("S", 0.1).start("I", 0.9);
    assertThat(heavy.with("beta", 1.01 * fold).simulate(400).last().mean("I")).isGreaterThan(0.2);
    assertThat(heavy.with("beta", 0.99 * fold).simulate(400).last().mean("I")).isLessThan(1e-6);
  }

  @Test
  void aUniformLineHasThePointsOfOnePlace() {
    assertPoints(
        on(moving(BACKWARD, Dispersal.diffusion(1)), Habitat.line(0, 20))
            .theory()
            .branch("beta", 0.1, 2),
        "fold",
        1e-7,
        FOLD);
    assertPoints(
        on(STAGED.move("I", Dispersal.diffusion(1)), Habitat.line(0, 3))
            .theory()
            .branch("beta", 1.1, 1.4),
        "Hopf",
        1e-6,
        1.2086116);
  }

  @Test
  void aPeriodicCellAgreesWithItsFinalState() {
    Scenario cell = PeriodicSirs.example();
    Branch branch = cell.theory().branch("mu", 1, 4);
    assertPoints(branch, "threshold", 1e-5, cell.theory().critical("mu", 1, 4));
    near(branch.table().doubleColumn("I").max(), cell.theory().finalState().mean("I"), 1e-5);
  }

  @Test
  void aJumpInTheMediumIsCoveredByTheError() {
    Scenario patches = PeriodicSirs.example().with("alpha", "if(cos(2 * pi * x) > 0.3, 4, 1)");
    Scenario sis =
        patches.using(
            moving(
                Model.of("S", "I").infection("S", "I", "alpha * S * I").flow("I", "S", "mu * I"),
                Dispersal.diffusion("d")));
    Table points = sis.theory().branch("mu", 2.9, 3).points();
    assertThat(points.doubleColumn("value").get(0))
        .isCloseTo(
            sis.theory().critical("mu", 2.9, 3), within(points.doubleColumn("error").get(0)));
  }

  @Test
  void theErrorOfAWashOutCoversItsClosedForm() {
    Model river =
        BACKWARD
            .move("I", Dispersal.diffusion(1))
            .move("I", Dispersal.drift("v"))
            .inflow("S", "1")
            .outflow("S", "S");
    Table points =
        on(river, Habitat.line(0, 6).absorbing())
            .with("beta", 2)
            .with("v", 1)
            .theory()
            .branch("v", 1.2, 2)
            .points();
    assertThat(points.stringColumn("point").get(0)).isEqualTo("threshold");
    assertThat(points.doubleColumn("value").get(0))
        .isCloseTo(
            2 * Math.sqrt(1 - Math.PI * Math.PI / 36),
            within(Math.min(1e-4, points.doubleColumn("error").get(0))));
  }

  /**
   * In the Brusselator the mode cos(x) grows from b = (1 + 1/4)(1 + 4/4), before the Hopf point at
   * 5.
   */
  @Test
  void aPatternIsABranchPoint() {
    Model model =
        Model.of("u", "v")
            .inflow("u", "2")
            .outflow("u", "u")
            .flow("u", "v", "b * u")
            .flow("v", "u", "u^2 * v")
            .move("u", Dispersal.diffusion(0.25))
            .move("v", Dispersal.diffusion(4));
    Branch branch =
        Scenario.of(model, Habitat.line(0, Math.PI))
            .with("b", 1)
            .start("u", 2)
            .start("v", 1)
            .theory()
            .branch("b", 1, 2.6);
    assertThat(branch.points("branch point")).contains(new double[] {2.5}, within(1e-5));
  }

  @Test
  void whatHasNoBranchesIsRefused() {
    Theory theory = on(BACKWARD, Habitat.point()).theory();
    refuses(() -> theory.branch("bta", 0, 1), "bta", "beta");
    refuses(() -> theory.branch("beta", 2, 1), "lower first");
    refuses(() -> theory.branch("beta", 0.5, 2).points("saddle"), "saddle", "fold");
    refuses(() -> RoadSir.example().theory().branch("beta", 0.5, 2), "roads");
    refuses(
        () ->
            on(BACKWARD.inflow("S", "1").outflow("S", "0.1 * S * (1 + cos(t))"), Habitat.point())
                .repeating(2 * Math.PI)
                .theory()
                .branch("beta", 0.5, 2),
        "seasons");
  }
}
