package org.epifront.papers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.simulation.Snapshot;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.Table;

class GraphSirTest {
  private final Scenario tree = GraphSir.example();
  private final Scenario lattice = tree.on(Habitat.lattice(-80, 80));

  private static double speed(Scenario scenario, double lambda) {
    return scenario.with("lambda", lambda).theory().speed();
  }

  @Test
  void theSpeedsAreThoseOfTheorems3And8() {
    assertThat(speed(lattice, 1)).isCloseTo(1.84256429, within(1e-8));
    assertThat(speed(lattice, 1e-4)).isCloseTo(0.12967701, within(1e-8));
    assertThat(speed(tree, 1)).isCloseTo(1.14885806, within(1e-8));
    assertThat(speed(tree.on(Habitat.tree(5, 100)), 0.1)).isCloseTo(0.49276229, within(1e-8));
    assertThat(speed(tree, 8)).isZero();
  }

  @Test
  void theSimulationsMatchReferenceValues() {
    assertThat(lattice.simulate(15).last().value("I", 20))
        .isCloseTo(0.09941110, withinPercentage(0.1));
    assertThat(tree.simulate(15).last().value("I", 10))
        .isCloseTo(0.04531770, withinPercentage(0.1));
  }

  @Test
  void wavesExistFromTheLeastSpeedUpAndSpareTheSame() {
    assertThat(GraphSir.survivors(lattice)).isCloseTo(0.24081303, within(1e-8));
    assertThat(lattice.theory().wave().doubleColumn("S").min()).isCloseTo(0.24081303, within(1e-5));
    assertThat(lattice.theory().wave(3).doubleColumn("S").min())
        .isCloseTo(0.24081303, within(1e-5));
    assertThatThrownBy(() -> lattice.theory().wave(1)).hasMessageContaining("1.84");
    assertThat(GraphSir.survivors(lattice.with("tau", 1))).isCloseTo(0.9, within(1e-12));
  }

  @Test
  void theRootIsSparedBeyondTheCriticalRate() {
    assertThat(tree.theory().finalState().value("S", 0)).isCloseTo(0.22208900, within(2e-5));
    assertThat(tree.with("lambda", 8).theory().finalState().value("S", 0))
        .isCloseTo(0.88158819, within(2e-5));
  }

  @Property(tries = 20, seed = "5")
  void theRatesOfProposition21HoldOnEveryTree(
      @ForAll @IntRange(min = 2, max = 30) int k,
      @ForAll @DoubleRange(min = 1.2, max = 9) double tau) {
    Scenario scenario = tree.on(Habitat.tree(k, 40)).with("tau", tau);
    double r = 0.9 * tau - 1;
    double critical = GraphSir.criticalRate(scenario);
    double fastest = GraphSir.fastestRate(scenario);
    assertThat(critical).isCloseTo(r / (k + 1 - 2 * Math.sqrt(k)), withinPercentage(1e-6));
    assertThat(fastest).isCloseTo(r / ((k - 1) * Math.log(k)), withinPercentage(1e-6));
    assertThat(speed(scenario, 0.999 * critical)).isPositive();
    assertThat(speed(scenario, 1.001 * critical)).isZero();
    assertThat(GraphSir.fastestSpeed(scenario)).isCloseTo(r / Math.log(k), withinPercentage(1e-6));
    assertThat(speed(scenario, fastest))
        .isCloseTo(r / Math.log(k), withinPercentage(1e-6))
        .isGreaterThan(speed(scenario, 0.95 * fastest))
        .isGreaterThan(speed(scenario, 1.05 * fastest));
  }

  @Test
  void theLatticeHasNoCriticalOrFastestRate() {
    for (double tau : new double[] {1.2, 2, 3.7}) {
      Scenario scenario = lattice.with("tau", tau);
      assertThat(GraphSir.criticalRate(scenario)).isInfinite();
      assertThat(GraphSir.fastestRate(scenario)).isInfinite();
      assertThat(GraphSir.fastestSpeed(scenario)).isInfinite();
    }
  }

  @Test
  void theSpeedForRareTravelInvertsLambertsFunction() {
    for (double w : new double[] {1e-3, 0.5, 1, 7, 300}) {
      Scenario scenario = lattice.with("lambda", 0.8 / (w * Math.exp(w + 1)));
      assertThat(GraphSir.rareTravelSpeed(scenario)).isCloseTo(0.8 / w, withinPercentage(1e-7));
    }
    assertThat(GraphSir.rareTravelSpeed(lattice.with("lambda", 0))).isZero();
    assertThat(GraphSir.rareTravelSpeed(lattice.with("lambda", 1e-8)))
        .isCloseTo(speed(lattice, 1e-8), withinPercentage(1e-4));
  }

  @Test
  void oneValuePerDepthAgreesWithTheWholeTree() {
    IntColumn child = IntColumn.indexColumn("child", 3069, 1);
    Table edges =
        Table.create(
            child,
            child.map(v -> v < 4 ? 0 : (v - 2) / 2).setName("parent"),
            child.map(v -> 1).setName("weight"));
    Habitat network = Habitat.network(edges, "parent", "child", "weight").undirected();
    // By t = 1 the two far ends, ten generations away, have not yet made a difference.
    Snapshot whole = tree.on(network).simulate(1).last();
    Snapshot shells = tree.simulate(1).last();
    assertThat(whole.value("I", "0")).isCloseTo(shells.value("I", 0), withinPercentage(0.01));
    assertThat(whole.value("I", "10")).isCloseTo(shells.value("I", 3), withinPercentage(0.01));
  }

  @Test
  void theClosedFormsRefuseWhatTheyDoNotCover() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> GraphSir.criticalRate(tree.with("tau", 1)))
        .withMessageContaining("Nothing spreads");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> GraphSir.survivors(lattice.start("S", "1 + x / 100")))
        .withMessageContaining("same S everywhere");
  }
}
