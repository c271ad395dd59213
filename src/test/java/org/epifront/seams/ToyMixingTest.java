package org.epifront.seams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epifront.Fixtures.near;

import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.epifront.Fixtures;
import org.epifront.Scenario;
import org.epifront.data.Layer;
import org.epifront.habitat.Habitat;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Medium;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.operator.Coupling;
import org.epifront.internal.space.operator.KernelMixing;
import org.epifront.internal.space.operator.Mixing;
import org.epifront.internal.space.operator.Symbol;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.support.Facades;
import org.epifront.model.DispersalKernel;
import org.epifront.model.Model;
import org.epifront.simulation.Snapshot;
import org.epifront.theory.Theory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A mixing that is defined here alone, and maps of formulas that are more than one compartment. */
class ToyMixingTest {
  /** Everyone meets everyone alike: the mean over the places. */
  private record Everyone() implements Mixing {
    @Override
    public void check(HabitatSpec habitat) {}

    @Override
    public Coupling on(Medium medium, Mesh mesh) {
      SparseMatrix.Builder mean = new SparseMatrix.Builder(mesh.size());
      for (int k = 0; k < mesh.size() * mesh.size(); k++) {
        mean.add(k / mesh.size(), k % mesh.size(), 1.0 / mesh.size());
      }
      return Coupling.of(mean.build());
    }

    @Override
    public Symbol symbol(Medium medium) {
      return Symbol.ZERO;
    }

    @Override
    public String plain(String operand) {
      return "the mean of " + operand;
    }

    @Override
    public String latex(String operand) {
      return "\\overline{" + operand + "}";
    }

    @Override
    public void save(BiConsumer<String, Object> member) {
      member.accept("mixing", "everyone");
    }
  }

  private static Model sir(String source, Mixing mixing) {
    Model flows = Model.of("S", "I", "R").infection("S", "I", "3 * S * met").flow("I", "R", "I");
    var met = new ModelSpec.Nearby("met", Formula.parse(source), mixing);
    return Facades.wrap(Model.class, Facades.open(flows).with(met));
  }

  /** Towns of 100 and 300 people, of whom 10 in the first are infected. */
  private static Scenario towns(String source) {
    return Scenario.of(sir(source, new Everyone()), Fixtures.edges("a b 1"))
        .start("S", Layer.of(Map.of("a", 90.0, "b", 300.0)))
        .seed("I", 10, "a");
  }

  /** Each town keeps the share s of its susceptibles, with ln s = −3 × the mean attack rate. */
  @ParameterizedTest
  @ValueSource(strings = {"I / (S + I + R)", "I / people"})
  void theMeanPrevalenceSetsTheFinalSize(String source) {
    Scenario scenario =
        source.contains("people")
            ? towns(source).with("people", Layer.of(Map.of("a", 100.0, "b", 300.0)))
            : towns(source);
    for (Snapshot end : List.of(scenario.simulate(60).last(), scenario.theory().finalState())) {
      double left = end.value("S", "b") / 300;
      near(end.value("S", "a"), 90 * left, 1e-5);
      near(Math.log(left), -3 * (1 - 0.95 * left), 1e-5);
    }
  }

  @Test
  void theThresholdFollowsByTheChainRule() {
    Scenario scenario = towns("I / (S + I + R)");
    near(scenario.theory().r0(), 3, 1e-9);
    near(scenario.theory().hotspot().value("I", "a"), 0.3, 1e-8);
    assertThat(scenario.model().toString()).contains("met = the mean of I / (S + I + R)");
  }

  /** The total is 1 everywhere, so that the formula is I in all but form. */
  @Test
  void aKernelOfAFormulaMakesTheSameFrontAsThatOfItsValue() {
    Mixing kernel = new KernelMixing(Facades.open(DispersalKernel.gaussian(1)));
    Scenario plain =
        Scenario.of(sir("I", kernel), Habitat.line(-40, 40))
            .start("S", "1 - 0.1 * exp(-x^2)")
            .start("I", "0.1 * exp(-x^2)");
    Model shares = sir("I / (S + I + R)", kernel);
    near(
        plain.using(shares).simulate(8).last().total("R"),
        plain.simulate(8).last().total("R"),
        1e-4);
    Theory expected = plain.start("S", 1).theory();
    Theory actual = plain.start("S", 1).using(shares).theory();
    near(actual.speed(), expected.speed(), 1e-9);
    near(actual.wave().doubleColumn("I").max(), expected.wave().doubleColumn("I").max(), 1e-4);
  }
}
