package org.epifront.internal.algebra.solve;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.internal.algebra.Matrices.blocks;
import static org.epifront.internal.algebra.Matrices.diagonal;
import static org.epifront.internal.algebra.Matrices.diffusion;
import static org.epifront.internal.algebra.Matrices.field;
import static org.epifront.internal.algebra.Matrices.link;
import static org.epifront.internal.algebra.Matrices.network;
import static org.epifront.internal.algebra.Matrices.tridiagonal;
import static org.epifront.internal.algebra.Matrices.twistedTorus;

import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.SystemMatrix;
import org.epifront.internal.algebra.Vectors;
import org.junit.jupiter.api.Test;

class LinearSolverTest {
  private static void recovers(SparseMatrix a, double tolerance) {
    double[] x = new Random(1).doubles(a.size()).toArray();
    assertThat(new LinearSolver(a).solve(a.times(x))).containsExactly(x, within(tolerance));
  }

  @Test
  void pivotsPastAZeroDiagonal() {
    recovers(tridiagonal(1000, 1, 0, -1), 1e-12);
  }

  @Test
  void solvesGridsWithJumpsAndWideStencils() {
    recovers(diffusion(80, (x, y) -> Math.sin(20 * x * y) > 0 ? 1000 : 1).shifted(-1, 1), 1e-7);
    recovers(twistedTorus(40, 2).shifted(5, -1), 1e-9);
  }

  @Test
  void solvesNetworksWithHubs() {
    recovers(network(5000, 40_000, 4, 1).shifted(0.01, -1), 1e-7);
  }

  @Test
  void solvesOscillatoryAndIndefiniteJacobians() {
    SparseMatrix spread = diffusion(64, (x, y) -> 0.01);
    recovers(
        blocks(
            spread.shifted(-0.03, 0),
            field(64, (x, y) -> -1),
            field(64, (x, y) -> 0.02 + 0.01 * x),
            spread),
        1e-7);
    recovers(spread.shifted(50.3, 1), 1e-7);
  }

  @Test
  void solvesAMapThroughItsApproximation() {
    SparseMatrix exact = twistedTorus(20, 1).shifted(3, -1);
    double[] x = new Random(2).doubles(400).toArray();
    var solver =
        new LinearSolver(SystemMatrix.of(diffusion(20, (s, t) -> 1).shifted(3, -1), exact::apply));
    assertThat(solver.solve(exact.times(x))).containsExactly(x, within(1e-9));
  }

  @Test
  void threadsShareASolverAndAgreeExactly() {
    var solver = new LinearSolver(diffusion(70, (x, y) -> 1 + x).shifted(1, -1));
    double[] b = new Random(3).doubles(4900).toArray();
    double[] alone = solver.solve(b);
    IntStream.range(0, 6).parallel().forEach(i -> assertThat(solver.solve(b)).isEqualTo(alone));
  }

  @Test
  void refusesWhatHasNoSolution() {
    for (int side : new int[] {2, 20, 70}) {
      SparseMatrix closed = diffusion(side, (x, y) -> 1 + x);
      assertThatThrownBy(() -> new LinearSolver(closed).solve(Vectors.ones(closed.size())))
          .isInstanceOf(ArithmeticException.class)
          .hasMessageContaining("singular");
    }
    assertThatThrownBy(() -> new LinearSolver(diagonal(2, i -> Double.NaN)))
        .hasMessageContaining("not finite");
    assertThatThrownBy(
            () -> new ResolventSum(diagonal(2, i -> -i), Vectors.ones(4), Vectors.ones(4)))
        .hasMessageContaining("singular");
  }

  @Test
  void stopsOnRequest() {
    Thread.currentThread().interrupt();
    assertThatThrownBy(() -> recovers(tridiagonal(10, 1, 3, 1), 1))
        .isInstanceOf(CancellationException.class);
  }

  @Test
  void directSolveKeepsTheFarTailAccurate() {
    double[] b = new double[900];
    b[0] = 1;
    requireNonNull(SparseLu.of(tridiagonal(900, 1, -2, 1).shifted(1, -2), 1e4)).solveInPlace(b);
    for (int i = 0; i < 850; i++) {
      assertThat(b[i] * 4 * Math.pow(2, i)).isCloseTo(1, within(1e-12));
    }
  }

  @Test
  void aStarNeedsNoFill() {
    var star = new SparseMatrix.Builder(50_000);
    for (int leaf = 1; leaf < 50_000; leaf++) {
      link(star, 0, leaf, 1);
    }
    assertThat(SparseLu.analyse(star.build(), 50_000)).isNotNull();
  }

  @Property(tries = 60, seed = "1")
  void bothSolversInvertAnyNetwork(
      @ForAll @IntRange(min = 1, max = 400) int size,
      @ForAll @IntRange(max = 6) int degree,
      @ForAll long seed) {
    SparseMatrix travel = network(size, size * degree, 5, seed);
    SparseMatrix a = travel.shifted(1, -3);
    double[] x = new Random(seed).doubles(size).toArray();
    double[] b = a.times(x);
    requireNonNull(SparseLu.of(a, 1e12)).solveInPlace(b);
    assertThat(b).containsExactly(x, within(1e-11));
    recovers(a, 1e-9);
  }
}
