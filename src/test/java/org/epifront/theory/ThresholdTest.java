package org.epifront.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.theory.Cases.DIFFUSING;
import static org.epifront.theory.Cases.SEIR;
import static org.epifront.theory.Cases.SIR;
import static org.epifront.theory.Cases.TRAVELLING;
import static org.epifront.theory.Cases.on;
import static org.epifront.theory.Cases.relative;

import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.epifront.Scenario;
import org.epifront.data.Layer;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.DispersalKernel;
import org.epifront.model.Model;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

class ThresholdTest {
  private static final double FIRST_BESSEL_ZERO = 2.404825557695773;

  @Test
  void aLethalRimCostsTheFirstDirichletEigenvalue() {
    assertThat(on(DIFFUSING, Habitat.line(0, 5).absorbing()).theory().growthRate())
        .isCloseTo(1 - Math.pow(Math.PI / 5, 2), relative(1e-6));
    assertThat(on(DIFFUSING, Habitat.rectangle(0, 2, 0, 3).absorbing()).theory().r0())
        .isCloseTo(2 / (1 + Math.PI * Math.PI * (1 / 4.0 + 1 / 9.0)), relative(1e-6));
    double disc = 2 / (1 + FIRST_BESSEL_ZERO * FIRST_BESSEL_ZERO);
    assertThat(on(DIFFUSING, Habitat.radial(1).absorbing()).theory().r0())
        .isCloseTo(disc, relative(1e-6));
    Habitat masked = Habitat.rectangle(-1, 1, -1, 1).where("x^2 + y^2 < 1").absorbing();
    assertThat(on(DIFFUSING, masked).theory().r0()).isCloseTo(disc, relative(3e-4));
  }

  /** The start of S makes cos(x / 2) cos(y / 3) + 2 the mode, with R0 = 3. */
  @Test
  void aFineSpacingInAPlaneIsReachedFromCoarserGrids() {
    String wave = "cos(x / 2) * cos(y / 3)";
    Theory theory =
        on(DIFFUSING, Habitat.rectangle(0, 2 * Math.PI, 0, 3 * Math.PI).spacing(0.05))
            .start("S", "1.5 * (1 + 13 / 36 * %s / (%s + 2))".formatted(wave, wave))
            .theory();
    assertThat(theory.r0()).isCloseTo(3, relative(3e-7));
  }

  @Test
  void theStatedErrorCoversAHarmonicWell() {
    Theory well = on(DIFFUSING, Habitat.line(-9, 9)).with("beta", "100 - x^2").theory();
    Table table = well.table();
    assertThat(table.stringColumn("quantity").get(1)).isEqualTo("growth rate");
    assertThat(table.doubleColumn("value").get(1))
        .isCloseTo(98, within(table.doubleColumn("error").get(1)));
    assertThat(well.hotspot().value("I", 1)).isCloseTo(Math.exp(-0.5), relative(1e-2));
  }

  @Test
  void aFullTensorKeepsItsConormalEdge() {
    Scenario square =
        on(SIR.move("I", Dispersal.diffusion(0.05, 0.02, 0.03)), Habitat.rectangle(0, 1, 0, 1))
            .with("beta", "0.8 + 0.8 * cos(pi * x) * cos(pi * y)");
    assertThat(square.theory().growthRate() + 1).isCloseTo(0.99097732, relative(1e-4));
  }

  @Test
  void hostsAndVectorsGiveTheGeometricMeanAtTheVectorsEquilibrium() {
    Model model =
        Model.of("Sh", "Ih", "Sv", "Iv")
            .infection("Sh", "Ih", "0.3 * Sh * Iv")
            .outflow("Ih", "0.1 * Ih")
            .infection("Sv", "Iv", "0.2 * Sv * Ih")
            .inflow("Sv", 0.5)
            .outflow("Sv", "0.25 * Sv")
            .outflow("Iv", "0.25 * Iv");
    Theory theory = Scenario.of(model, Habitat.point()).start("Sh", 1).start("Sv", 1).theory();
    assertThat(theory.diseaseFree().value("Sv")).isCloseTo(2, relative(1e-9));
    assertThat(theory.r0()).isCloseTo(Math.sqrt(0.3 / 0.25 * 0.2 * 2 / 0.1), relative(1e-9));
  }

  @Test
  void theRecoveredInADenominatorAreNotInfectedButAReservoirIs() {
    Model model =
        Model.of("S", "I", "R", "W")
            .infection("S", "I", "S * (I + 3 * W) / (S + I + R)")
            .flow("I", "R", "2 * I")
            .inflow("W", "I")
            .outflow("W", "W");
    Theory theory = Scenario.of(model, Habitat.point()).start("S", 600).start("R", 400).theory();
    assertThat(theory.r0()).isCloseTo(0.6 * (1 + 3) / 2, relative(1e-9));
    assertThat(theory.hotspot().table().columnNames()).containsExactly("I", "W");
  }

  @Test
  void movingSusceptiblesEvenOutWithinEachPatch() {
    Habitat parted = Habitat.line(0, 3).where("x < 1 || x > 2");
    Scenario scenario = on(DIFFUSING.move("S", Dispersal.diffusion(1)), parted).start("S", "x");
    assertThat(scenario.theory().r0()).isCloseTo(2 * 2.5, relative(1e-4));
  }

  @Test
  void theTreeIsTheInfiniteOne() {
    Scenario tree = on(TRAVELLING, Habitat.tree(4, 20)).with("rate", 0.5);
    assertThat(tree.theory().growthRate()).isCloseTo(1 - 0.5 * (5 - 4), relative(1e-12));
    assertThat(tree.theory().critical("rate", 0.1, 10)).isCloseTo(1, relative(1e-9));
  }

  @Test
  void aDirectedNetworkMatchesItsDenseEigenvalues() {
    Table edges =
        Table.create(
            StringColumn.create("from", "A", "B", "C", "C"),
            StringColumn.create("to", "B", "C", "A", "B"),
            DoubleColumn.create("w", 0.3, 0.1, 0.2, 0.05));
    Theory theory =
        on(TRAVELLING, Habitat.network(edges, "from", "to", "w"))
            .with("rate", 1)
            .with("beta", Layer.of(Map.of("A", 2.0, "B", 0.5, "C", 0.8)))
            .theory();
    assertThat(theory.growthRate()).isCloseTo(0.70400049, relative(1e-7));
    assertThat(theory.r0()).isCloseTo(1.55111029, relative(1e-7));
    assertThatThrownBy(theory::speed).hasMessageContaining("network");
  }

  @Property(tries = 25, seed = "3")
  void dividingTransmissionByR0StopsGrowth(@ForAll long seed) {
    Random random = new Random(seed);
    Table edges =
        Table.create(
            IntColumn.create("from", random.ints(20, 0, 12).toArray()),
            IntColumn.create("to", random.ints(20, 0, 12).toArray()),
            DoubleColumn.create("w", random.doubles(20).toArray()));
    Map<Integer, Double> contact = new HashMap<>();
    for (int place = 0; place < 12; place++) {
      contact.put(place, 3 * random.nextDouble());
    }
    Model model = SEIR.move("E", Dispersal.travel(1)).move("I", Dispersal.travel(0.3));
    Scenario scenario =
        on(model, Habitat.network(edges, "from", "to", "w"))
            .with("beta", "b / k")
            .with("b", Layer.of(contact));
    double r0 = scenario.with("k", 1).theory().r0();
    assertThat(scenario.with("k", r0).theory().growthRate()).isCloseTo(0, within(1e-8));
  }

  @Test
  void aKernelOnARingLosesNothing() {
    Model contact =
        Model.of("S", "I")
            .nearby("J", "I", DispersalKernel.laplace(1))
            .infection("S", "I", "beta * S * J")
            .outflow("I", "I");
    Scenario ring = on(contact, Habitat.line(0, 6).wrapped()).with("beta", "2 + 0 * x");
    assertThat(ring.theory().r0()).isCloseTo(2, relative(1e-8));
    // On a line the eigenfunction is cos(kx), with k tan(3k) = 1 and R0 = beta / (1 + k^2).
    double k = 0.39748627644;
    assertThat(ring.on(Habitat.line(-3, 3)).theory().r0())
        .isCloseTo(2 / (1 + k * k), relative(1e-5));
  }

  @Test
  void saysWhatDoesNotApply() {
    Scenario line = on(DIFFUSING, Habitat.line(0, 1));
    assertThatThrownBy(() -> line.with("beta", "2 + sin(t)").theory().r0())
        .hasMessageContaining("change in time");
    assertThatThrownBy(() -> line.theory().critical("beta", 2, 3))
        .hasMessageContaining("does not change sign");
    assertThatThrownBy(() -> line.theory().critical("betta", 0, 3)).hasMessageContaining("'beta'");
    assertThatThrownBy(() -> line.with("beta", -1).theory().r0()).hasMessageContaining("negative");
    assertThatThrownBy(
            () -> line.with("beta", "1 + x").on(Habitat.line(0, 1).where("x > 2")).theory().r0())
        .hasMessageContaining("empty");
    assertThatThrownBy(() -> Scenario.of(Model.of("u"), Habitat.point()).theory().r0())
        .hasMessageContaining("no infection");
    Model lasting = Model.of("S", "I").infection("S", "I", "beta * S * I");
    assertThatThrownBy(() -> on(lasting, Habitat.point()).theory().r0())
        .hasMessageContaining("not finite");
    Model skewed = SIR.move("I", Dispersal.diffusion(1, 2, 1));
    assertThatThrownBy(() -> on(skewed, Habitat.rectangle(0, 1, 0, 1)).theory().r0())
        .hasMessageContaining("positive definite");
    Model unbounded = SIR.inflow("S", "0.1 * S");
    assertThatThrownBy(() -> on(unbounded, Habitat.point()).theory().r0())
        .hasMessageContaining("disease-free");
  }
}
