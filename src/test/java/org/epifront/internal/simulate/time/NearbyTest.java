package org.epifront.internal.simulate.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.simulate.loop.Accuracy;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Medium;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.Resolution;
import org.epifront.internal.space.operator.Coupling;
import org.epifront.internal.space.operator.Mixing;
import org.epifront.internal.space.operator.Symbol;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.support.Facades;
import org.epifront.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A rate may read any linear map of any formula. */
class NearbyTest {
  private static final Habitat DISC = Habitat.rectangle(-3, 3, -3, 3).where("x^2 + y^2 < 9");

  private static double weight(int row, int column) {
    return 0.1 / (1 + (row + 3 * column) % 7);
  }

  /** Every place sees every other, and not as that sees it. */
  private static final class Dense implements Mixing {
    @Override
    public Coupling on(Medium medium, Mesh mesh) {
      SparseMatrix.Builder matrix = new SparseMatrix.Builder(mesh.size());
      for (int k = 0; k < mesh.size() * mesh.size(); k++) {
        matrix.add(k / mesh.size(), k % mesh.size(), weight(k / mesh.size(), k % mesh.size()));
      }
      return Coupling.of(matrix.build());
    }

    @Override
    public void check(HabitatSpec habitat) {}

    @Override
    public Symbol symbol(Medium medium) {
      throw new UnsupportedOperationException();
    }

    @Override
    public String plain(String operand) {
      return operand;
    }

    @Override
    public String latex(String operand) {
      return operand;
    }

    @Override
    public void save(BiConsumer<String, Object> member) {}
  }

  private static Discretisation seeing(String source, Model model, Habitat habitat) {
    ScenarioSpec spec =
        Facades.open(
            Scenario.of(model, habitat)
                .with("k", 2)
                .start("u", "1 + x^2")
                .start("v", "abs(x - 1)"));
    ModelSpec mixed =
        spec.model().with(new ModelSpec.Nearby("seen", Formula.parse(source), new Dense()));
    return new Discretisation(
        Bindings.of(spec.using(mixed)), new Resolution(7, habitat.equals(DISC) ? 7 : 1, true));
  }

  private static double[][] at(double until, Discretisation problem) {
    try (Integrator integrator =
        new Integrator(problem, problem.start(), 0, until, new Accuracy(1e-9, 1), 1)) {
      while (integrator.time() < until) {
        integrator.stepTowards(until, until);
      }
      return integrator.state();
    }
  }

  /** Nothing changes u or v, so w gains the map of the source's integral up to t = 1. */
  @ParameterizedTest
  @CsvSource({
    "u, u",
    "k * v / (u + v), 2 * v / (u + v)",
    "3 * t^2 * u * exp(y) + k * t * x^2, u * exp(y) + x^2",
    "'if(t < 0.25, v, 0)', v / 4",
    "k, 2"
  })
  void aDenseMatrixMapsAFormula(String source, String integral) {
    Discretisation problem = seeing(source, Model.of("u", "v", "w").inflow("w", "seen"), DISC);
    double[] mapped =
        problem
            .samplerOf("w")
            .sample(Formula.parse(integral).expr(), problem.namedUnmixed(problem.start(), 0));
    double[] expected = new double[mapped.length];
    Arrays.setAll(
        expected,
        row ->
            IntStream.range(0, mapped.length).mapToDouble(k -> weight(row, k) * mapped[k]).sum());
    assertThat(at(1, problem)[2]).containsExactly(expected, within(1e-8));
  }

  @Test
  void theSourceFollowsTheStateThroughEveryStage() {
    Model draining = Model.of("u", "v");
    Habitat line = Habitat.line(0, 1);
    assertThat(at(1, seeing("k * u", draining.flow("u", "v", "u * seen"), line))[1])
        .containsExactly(
            at(1, seeing("u", draining.flow("u", "v", "k * u * seen"), line))[1], within(1e-12));
  }
}
