package org.epifront.populations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epifront.Fixtures.csv;
import static org.epifront.Fixtures.edges;
import static org.epifront.Fixtures.near;
import static org.epifront.Fixtures.refuses;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.epifront.Scenario;
import org.epifront.data.Layer;
import org.epifront.data.Schedule;
import org.epifront.habitat.Habitat;
import org.epifront.model.Model;
import org.epifront.simulation.Run;
import org.junit.jupiter.api.Test;

class CommutingTest {
  private static final double[][] FLOWS = {{6, 3, 1}, {0, 1, 1}, {0, 0, 0}};
  private static final Habitat TOWNS = edges("a a 6", "a b 3", "a c 1", "b b 1", "b c 1");
  private static final double[] PEOPLE = {100, 50, 400};

  private static Model sir(String people, String away) {
    return Model.of("S", "I", "R")
        .commuting("met", "I", people, away)
        .infection("S", "I", "beta * S * met")
        .flow("I", "R", "I");
  }

  private static Layer layer(double... values) {
    return Layer.of(Map.of("a", values[0], "b", values[1], "c", values[2]));
  }

  /** P diag(1 / Pᵀ N) Pᵀ, densely. */
  private static RealMatrix meeting(double... away) {
    RealMatrix p = MatrixUtils.createRealMatrix(3, 3);
    for (int i = 0; i < 3; i++) {
      double sum = Arrays.stream(FLOWS[i]).sum();
      p.setEntry(i, i, sum == 0 ? 1 : 1 - away[i]);
      for (int j = 0; sum > 0 && j < 3; j++) {
        p.addToEntry(i, j, away[i] * FLOWS[i][j] / sum);
      }
    }
    return p.multiply(
            MatrixUtils.createRealDiagonalMatrix(
                Arrays.stream(p.preMultiply(PEOPLE)).map(n -> 1 / n).toArray()))
        .multiply(p.transpose());
  }

  @Test
  void itIsTheFormulaWhetherPeopleAreALayerOrASum() {
    double[] away = {0.3, 1, 0.5};
    double[] beta = {1, 4, 2};
    double[] met = meeting(away).operate(new double[] {10, 0, 0});
    double[] force = new double[3];
    Arrays.setAll(force, k -> beta[k] * PEOPLE[k]);
    double r0 =
        Arrays.stream(
                new EigenDecomposition(
                        MatrixUtils.createRealDiagonalMatrix(force).multiply(meeting(away)))
                    .getRealEigenvalues())
            .max()
            .orElseThrow();
    for (String people : List.of("N", "S + I + R")) {
      Scenario scenario =
          Scenario.of(sir(people, "away").define("n", "N"), TOWNS)
              .with("N", layer(PEOPLE))
              .with("away", layer(away))
              .with("beta", layer(beta))
              .start("S", "N");
      near(scenario.theory().r0(), r0, 1e-9);
      Scenario seeded = scenario.start("S", layer(90, 50, 400)).seed("I", 10, "a");
      Run run = seeded.simulate(80);
      near(run.at(0).value("met", "b"), met[1], 1e-12);
      near(run.at(1e-5).value("I", "c"), 1e-5 * force[2] * met[2], 1e-4);
      near(seeded.theory().finalState().value("S", "c"), run.last().value("S", "c"), 1e-5);
      near(scenario.simulate(1).reproductionNumber().doubleColumn("Rt").get(0), r0, 1e-9);
    }
  }

  @Test
  void aMatrixKeepsItsDiagonal() {
    Habitat matrix = Habitat.network(csv("from,a,b,c\na,6,3,1\nb,0,1,1\nc,0,0,0\n"));
    Scenario scenario =
        Scenario.of(sir("S + I + R", "0.4"), matrix)
            .with("beta", 2)
            .start("S", layer(90, 50, 400))
            .seed("I", 10, "a");
    near(
        scenario.simulate(1).at(0).value("met", "b"),
        meeting(0.4, 0.4, 0.4).operate(new double[] {10, 0, 0})[1],
        1e-12);
  }

  /** A tail exp(−ρx) is multiplied by P twice, and P by 1 + a (cosh ρ − 1). */
  @Test
  void aLatticeHasItsClosedFormSpeed() {
    double least =
        IntStream.range(1, 300_000)
            .mapToDouble(k -> k * 1e-5)
            .map(rho -> (2 * Math.pow(1 + 0.5 * (Math.cosh(rho) - 1), 2) - 1) / rho)
            .min()
            .orElseThrow();
    Scenario scenario =
        Scenario.of(sir("S + I + R", "0.5"), Habitat.lattice(0, 200))
            .with("beta", 2)
            .start("S", 1)
            .seed("I", 0.01, 0);
    near(scenario.theory().speed(), least, 1e-8);
    near(scenario.simulate(70).speed().value(), least, 5e-3);
    near(
        scenario
            .on(Habitat.lattice(0, 200).period(2))
            .with("beta", "2 + 1e-9 * cos(pi * x)")
            .theory()
            .speed(),
        least,
        1e-6);
  }

  /**
   * Where all places are alike, commuting changes nothing, even when its product is too full to
   * store.
   */
  @Test
  void itComposesWithContactsOnADenseNetwork() {
    Random random = new Random(1);
    Habitat dense =
        edges(
            IntStream.range(0, 6000)
                .mapToObj(
                    k -> "p" + k % 150 + " p" + random.nextInt(150) + " " + random.nextDouble())
                .toArray(String[]::new));
    Model model =
        Model.of("S", "I", "R")
            .by("age", "child", "adult", "old")
            .commuting("around", "I", "S + I + R", "away")
            .mixing("met", "around", Town.CONTACTS)
            .infection("S", "I", "q * S * met")
            .flow("I", "R", "gamma * I");
    Scenario scenario = Town.TOWN.using(model).on(dense).with("away", 0).with("away[adult]", 0.4);
    near(scenario.theory().r0(), Town.R0, 1e-8);
    Run run = scenario.simulate(20);
    near(run.last().value("I[child]", "p7"), 107.677065, 1e-4);
    assertThat(run.warnings()).singleElement().asString().contains("differs by group");
  }

  @Test
  void badInputNamesItsCause() {
    Scenario scenario =
        Scenario.of(sir("S + I", "away"), TOWNS).with("beta", 2).with("away", 0.5).start("S", 1);
    refuses(() -> scenario.with("away", 8).simulate(1), "from 0 to 1");
    refuses(
        () -> scenario.with("away", Schedule.steps(csv("t,v\n0,1\n1,-1\n"), "t", "v")).simulate(2),
        "from 0 to 1");
    refuses(() -> scenario.on(Habitat.line(0, 1)).simulate(1), "network", "nearby");
  }
}
