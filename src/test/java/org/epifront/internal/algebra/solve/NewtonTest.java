package org.epifront.internal.algebra.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.internal.algebra.Matrices.blocks;
import static org.epifront.internal.algebra.Matrices.diagonal;
import static org.epifront.internal.algebra.Matrices.diffusion;
import static org.epifront.internal.algebra.Matrices.field;
import static org.epifront.internal.algebra.Matrices.flow;
import static org.epifront.internal.algebra.Matrices.twistedTorus;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.stat.StatUtils;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.SystemMatrix;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.algebra.eigen.Perron;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NewtonTest {
  /** SIS with diffusion; S comes first, then I, and recovery has rate 1. */
  private static Newton sis(SparseMatrix spread, double[] beta) {
    int n = beta.length;
    SparseMatrix linear =
        blocks(spread, spread.shifted(1, 0), spread.shifted(0, 0), spread.shifted(-1, 1));
    return new Newton(
        u -> {
          double[] f = linear.times(u);
          for (int i = 0; i < n; i++) {
            f[i] -= beta[i] * u[i] * u[n + i];
            f[n + i] += beta[i] * u[i] * u[n + i];
          }
          return f;
        },
        u -> {
          var jacobian = new SparseMatrix.Builder(2 * n);
          linear.forEach(jacobian);
          for (int i = 0; i < n; i++) {
            flow(jacobian, i, n + i, beta[i] * u[n + i]);
            flow(jacobian, n + i, i, -beta[i] * u[i]);
          }
          return jacobian.build();
        },
        Vectors.ones(2 * n));
  }

  private static double[] seeded(int n) {
    double[] u = new double[2 * n];
    Arrays.fill(u, 0, n, 1);
    u[0] -= 1e-3;
    u[n] = 1e-3;
    return u;
  }

  @Test
  void roundingThatShiftsATotalDoesNotKeepTheSearchGoing() {
    SparseMatrix spread = diffusion(12, (x, y) -> 1 + x);
    int n = spread.size();
    SparseMatrix exchange =
        blocks(
            spread.shifted(-0.3, 1),
            diagonal(n, i -> 0.2),
            diagonal(n, i -> 0.3),
            diagonal(n, i -> -0.2));
    double[] start = Arrays.copyOf(field(12, (x, y) -> 0.5 + x).values(), 2 * n);
    double[] scales = Vectors.ones(2 * n);
    Arrays.fill(scales, n, 2 * n, 1e-3);
    AtomicInteger steps = new AtomicInteger();
    double[] rest =
        new Newton(
                exchange::times,
                u -> {
                  assertThat(steps.incrementAndGet()).isLessThan(20);
                  return exchange;
                },
                scales)
            .steadyState(start, 0.1, true);
    assertThat(rest[0]).isCloseTo(0.4, within(1e-9));
    assertThat(rest[n]).isCloseTo(0.6, within(1e-9));
  }

  private static Newton scalar(DoubleUnaryOperator f, DoubleUnaryOperator slope) {
    return new Newton(
        u -> new double[] {f.applyAsDouble(u[0])},
        u -> diagonal(1, i -> slope.applyAsDouble(u[0])),
        new double[] {1});
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 1.01, 4})
  void sisKeepsItsTotalAndFindsTheStableState(double beta) {
    for (double diffusivity : new double[] {1e-3, 10}) {
      double[] u =
          sis(diffusion(12, (x, y) -> diffusivity), field(12, (x, y) -> beta).values())
              .steadyState(seeded(144), 0.01, true);
      assertThat(StatUtils.min(u)).isNotNegative();
      for (int i = 0; i < 144; i++) {
        assertThat(u[i] + u[144 + i]).isCloseTo(1, within(1e-8));
        assertThat(u[144 + i]).isCloseTo(Math.max(0, 1 - 1 / beta), within(1e-8));
      }
    }
  }

  @Test
  void heterogeneousGridKeepsItsTotalThroughIterativeSolves() {
    double[] beta = field(48, (x, y) -> 1 + 3 * x * y).values();
    SparseMatrix spread = diffusion(48, (x, y) -> 0.01);
    double[] u = sis(spread, beta).steadyState(seeded(beta.length), 0.1, true);
    assertThat(StatUtils.sum(u) / beta.length).isCloseTo(1, within(1e-10));
    // At a stable endemic state the infected neither grow nor decay.
    SparseMatrix growth = spread.combine(1, diagonal(beta.length, i -> beta[i] * u[i] - 1), 1);
    assertThat(Perron.rightmost(growth, null).value()).isCloseTo(0, within(1e-9));
  }

  @Test
  void slowBirthsLeadToTheEndemicState() {
    double mu = 1e-4;
    Newton sir =
        new Newton(
            u -> new double[] {mu * (1 - u[0]) - 3 * u[0] * u[1], (3 * u[0] - 1 - mu) * u[1]},
            u ->
                SparseMatrix.of(
                    new double[][] {{-mu - 3 * u[1], -3 * u[0]}, {3 * u[1], 3 * u[0] - 1 - mu}}),
            new double[] {1, 1});
    assertThat(sir.steadyState(new double[] {1, 1e-6}, 0.01, true))
        .containsExactly(new double[] {(1 + mu) / 3, mu * (1 / (1 + mu) - 1.0 / 3)}, within(1e-10));
  }

  @Test
  void aTinySeedOrATinyStepIsNotMistakenForRest() {
    Newton logistic = scalar(u -> u * (1 - u), u -> 1 - 2 * u);
    assertThat(logistic.steadyState(new double[] {0.5}, 1e-14, true)[0])
        .isCloseTo(1, within(1e-10));
    assertThat(logistic.steadyState(new double[] {1e-16}, 0.1, true)[0])
        .isCloseTo(1, within(1e-10));
  }

  @Test
  void decayAtTheThresholdConverges() {
    assertThat(scalar(u -> -u * u, u -> -2 * u).steadyState(new double[] {1}, 0.1, true)[0])
        .isBetween(0.0, 1e-9);
  }

  @Test
  void anExactMapCorrectsItsApproximation() {
    SparseMatrix exact = twistedTorus(12, 0).shifted(-1, 1);
    SparseMatrix near = diffusion(12, (x, y) -> 1).shifted(-1, 1);
    double[] root = field(12, (x, y) -> x + y).values();
    double[] source = exact.times(root);
    Newton newton =
        new Newton(
            u -> {
              double[] f = exact.times(u);
              Vectors.addScaled(f, -1, source);
              return f;
            },
            u -> SystemMatrix.of(near, exact::apply),
            Vectors.ones(144));
    assertThat(newton.steadyState(new double[144], 1, false)).containsExactly(root, within(1e-10));
  }

  @Test
  void saysWhenThereIsNoRoot() {
    for (Newton unbounded : new Newton[] {scalar(u -> 1, u -> 0), scalar(u -> u, u -> 1)}) {
      assertThatThrownBy(() -> unbounded.steadyState(new double[] {1}, 0.1, true))
          .hasMessageContaining("steady state did not converge");
    }
  }
}
