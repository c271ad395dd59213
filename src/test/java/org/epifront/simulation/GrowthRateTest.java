package org.epifront.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.Fixtures.near;
import static org.epifront.Fixtures.outbreak;
import static org.epifront.Fixtures.refuses;
import static org.epifront.Fixtures.roadSir;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Model;
import org.junit.jupiter.api.Test;

/** The measured rate of growth, whose error must cover the rate of the linear equations. */
class GrowthRateTest {
  private static final Model SEIR =
      Model.of("S", "E", "I")
          .infection("S", "E", "beta * S * I")
          .flow("E", "I", "sigma * E")
          .outflow("I", "gamma * I");

  private static void covers(Estimate rate, double truth, double mostError) {
    assertThat(rate.value()).isCloseTo(truth, within(rate.error()));
    assertThat(rate.error()).isLessThan(mostError);
  }

  @Test
  void theErrorCoversTheTruthWhateverTheSeedAndTheLengthOfTheRun() {
    Random random = new Random(14);
    for (int trial = 0; trial < 60; trial++) {
      double beta = 0.1 * Math.pow(100, random.nextDouble());
      double sigma = 0.1 + random.nextDouble();
      double seed = Math.pow(10, -1 - 11 * random.nextDouble());
      double truth = (Math.sqrt(Math.pow(sigma - 0.25, 2) + 4 * beta * sigma) - sigma - 0.25) / 2;
      Run run =
          Scenario.of(SEIR, Habitat.point())
              .with("beta", beta)
              .with("sigma", sigma)
              .with("gamma", 0.25)
              .start("S", 1)
              .start("I", seed)
              .simulate(50 * Math.pow(20, random.nextDouble()));
      covers(run.growthRate(), truth, seed < 1e-7 ? 0.01 : Double.POSITIVE_INFINITY);
    }
  }

  @Test
  void decayIsNegativeAndALockdownEndsTheEarlyPhase() {
    Scenario town = outbreak(Habitat.point()).start("I", 1e-12);
    covers(town.with("beta", 0.4).simulate(100).growthRate(), -0.6, 1e-3);
    covers(town.with("beta", "if(t < 8, 3, 0.9)").simulate(100).growthRate(), 2, 1e-3);
  }

  @Test
  void aModelWithoutInfectionIsMeasuredBeforeItSaturates() {
    Model logistic = Model.of("u").inflow("u", "u * (1 - u)");
    covers(
        Scenario.of(logistic, Habitat.point()).start("u", 1e-8).simulate(80).growthRate(), 1, 1e-3);
    covers(Scenario.of(logistic, Habitat.point()).start("u", 0.1).simulate(80).growthRate(), 1, 2);
  }

  @Test
  void lethalEndsSlowTheGrowthAndARoadOnlyDelaysIt() {
    Scenario pond =
        outbreak(Habitat.line(0, 2 * Math.PI).absorbing()).start("I", "1e-10 * exp(-(x - 2)^2)");
    covers(pond.simulate(60).growthRate(), 0.75, 5e-3);
    Scenario road =
        roadSir(Habitat.halfPlane(0, 40, 30).spacing(1)).start("I", "1e-9 * exp(-(x^2 + y^2) / 4)");
    covers(road.simulate(10).growthRate(), 1, 0.2);
  }

  @Test
  void withNobodyInfectedThereIsNone() {
    refuses(() -> outbreak(Habitat.point()).simulate(1).growthRate(), "stays zero");
  }

  /** The infectious period has the mean 1, so R0 is beta. */
  private static Scenario chain(int count, double beta, double seed) {
    List<String> stages = IntStream.rangeClosed(1, count).mapToObj(k -> "I" + k).toList();
    Model chain =
        Model.of(Stream.concat(Stream.of("S"), stages.stream()).toArray(String[]::new))
            .infection("S", "I1", "beta * S * (" + String.join(" + ", stages) + ")")
            .outflow("I" + count, count + " * I" + count);
    for (int k = 1; k < count; k++) {
      chain = chain.flow("I" + k, "I" + (k + 1), count + " * I" + k);
    }
    return Scenario.of(chain, Habitat.point()).with("beta", beta).start("S", 1).start("I1", seed);
  }

  @Test
  void aLongChainOfInfectiousStagesStartsFromEmpty() {
    // At R0 = 2, 20.3188% escape, whatever the stages.
    near(chain(8, 2, 1e-8).simulate(60).last().value("S"), 0.203188, 1e-3);
  }

  @Test
  void theTimeBeforeAnyoneRecoversIsNoExponentialPhase() {
    for (int count : new int[] {3, 10, 40}) {
      for (double beta : new double[] {0.6, 2, 5}) {
        // The Euler–Lotka equation.
        double truth =
            new BrentSolver(1e-10)
                .solve(99, r -> beta * (1 - Math.pow(1 + r / count, -count)) / r - 1, -2.9, 7);
        for (double seed : new double[] {1e-12, 1e-6, 1e-4, 1e-2, 0.05}) {
          covers(
              chain(count, beta, seed).simulate(20).growthRate(),
              truth,
              seed < 1e-9 ? 0.01 : Double.POSITIVE_INFINITY);
        }
      }
    }
  }
}
