package org.epifront.internal.algebra.eigen;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.internal.algebra.Matrices.blocks;
import static org.epifront.internal.algebra.Matrices.diagonal;
import static org.epifront.internal.algebra.Matrices.diffusion;
import static org.epifront.internal.algebra.Matrices.field;
import static org.epifront.internal.algebra.Matrices.flow;
import static org.epifront.internal.algebra.Matrices.link;
import static org.epifront.internal.algebra.Matrices.network;
import static org.epifront.internal.algebra.Matrices.tridiagonal;
import static org.epifront.internal.algebra.Matrices.twistedTorus;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.stat.StatUtils;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.SystemMatrix;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.algebra.eigen.Perron.Eigenpair;
import org.epifront.internal.algebra.eigen.Perron.Estimate;
import org.epifront.internal.algebra.eigen.Perron.Tolerance;
import org.epifront.internal.algebra.solve.SparseLu;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PerronTest {
  private static final int SIDE = 48;

  private static void has(Eigenpair pair, double value, double tolerance) {
    assertThat(pair.value()).isCloseTo(value, within(tolerance));
    assertThat(StatUtils.max(pair.vector())).isEqualTo(1);
    assertThat(StatUtils.min(pair.vector())).isGreaterThan(-1e-6);
    assertThat(pair.residual()).isLessThan(1e-5);
  }

  /** Sets the diagonal so that the positive x is an eigenvector, and hence the principal one. */
  private static SparseMatrix planted(SparseMatrix a, double[] x, double value) {
    double[] image = a.times(x);
    return a.combine(1, diagonal(x.length, i -> value - image[i] / x[i]), 1);
  }

  private static double bracketed(Pencil pencil) {
    return new Noda(
            pencil,
            requireNonNull(SparseLu.analyse(pencil.at(1), 1e12)),
            Vectors.ones(pencil.size()))
        .solve()
        .value();
  }

  private static double bump(double x, double y, double centre) {
    return Math.exp(-100 * ((x - centre) * (x - centre) + (y - centre) * (y - centre)));
  }

  @Test
  void stiffLineMatchesItsClosedForm() {
    double decay = 1e7 * Math.pow(Math.sin(Math.PI / 20_002), 2);
    SparseMatrix line = tridiagonal(10_000, 2.5e6, -5e6, 2.5e6);
    has(Perron.rightmost(line, null), -decay, 1e-10);
    has(
        Perron.nextGeneration(diagonal(10_000, i -> 3), line.shifted(1, -1), null),
        3 / (1 + decay),
        1e-9);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.5})
  void aCloseGuessStopsEarlyWithinItsStatedError(double wind) {
    double[] tilt = field(SIDE, (x, y) -> Math.exp(8 * wind * x * y)).values();
    SparseMatrix moves =
        diffusion(SIDE, (x, y) -> 0.01 + 0.1 * x).scaled(Vectors.ones(tilt.length), tilt);
    double[] mode = field(SIDE, (x, y) -> Math.exp(Math.cos(3 * x * y) - 2 * x)).values();
    double[] guess = field(SIDE, (x, y) -> 1 + 0.01 * Math.sin(5 * x + 3 * y)).values();
    Arrays.setAll(guess, i -> guess[i] * mode[i]);
    Estimate found = Perron.rightmost(planted(moves, mode, 2), guess, new Tolerance(1e-6, 0));
    assertThat(found.error()).isPositive().isLessThan(2.1e-6);
    assertThat(found.value()).isCloseTo(2, within(found.error()));
  }

  @Test
  void aToleranceDoesNotHideARivalThatIsFaintInTheGuess() {
    DoubleFunction<Pencil> withLead =
        lead ->
            Pencil.standard(
                diffusion(SIDE, (x, y) -> 1e-3)
                    .combine(
                        1,
                        field(SIDE, (x, y) -> bump(x, y, 0.25) + (1 + lead) * bump(x, y, 0.75)),
                        1));
    Pencil behind = withLead.apply(-1e-4);
    double[] guess =
        new Noda(
                behind,
                requireNonNull(SparseLu.analyse(behind.at(1), 1e12)),
                Vectors.ones(behind.size()))
            .solve()
            .vector();
    Pencil ahead = withLead.apply(1e-4);
    assertThat(Perron.rightmost(ahead.f(), guess, new Tolerance(1e-6, 0)).value())
        .isCloseTo(bracketed(ahead), within(1e-6));
  }

  @Test
  void driftSpansMoreThanTheRangeOfDoubles() {
    has(
        Perron.rightmost(tridiagonal(3000, 4, -5, 1), null),
        4 * Math.cos(Math.PI / 3001) - 5,
        1e-10);
  }

  @Test
  void windAcrossAGridIsNotMistakenForGrowth() {
    var builder = new SparseMatrix.Builder(SIDE * SIDE);
    for (int k = 0; k < SIDE; k++) {
      int fixed = k;
      tridiagonal(SIDE, 9, -10, 1)
          .forEach((i, j, value) -> builder.add(fixed * SIDE + i, fixed * SIDE + j, value));
      tridiagonal(SIDE, 1, -2, 1)
          .forEach((i, j, value) -> builder.add(i * SIDE + fixed, j * SIDE + fixed, value));
    }
    has(Perron.rightmost(builder.build(), null), 8 * Math.cos(Math.PI / (SIDE + 1)) - 12, 1e-10);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 2, 20})
  void twistedSixthOrderCellGivesThePlantedPair(double twist) {
    double[] x = field(24, (s, t) -> Math.exp(Math.sin(2 * Math.PI * (s + t)) - 1)).values();
    Eigenpair pair = Perron.rightmost(planted(twistedTorus(24, twist), x, 7), null);
    has(pair, 7, 2e-9);
    assertThat(pair.vector()).containsExactly(Vectors.positive(x, 0), within(1e-7));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 3})
  void largeNetworkGivesThePlantedValue(double skew) {
    double[] x = new Random(1).doubles(5000, 0.2, 1).toArray();
    has(Perron.rightmost(planted(network(5000, 50_000, skew, 2), x, 0.7), null), 0.7, 1e-9);
  }

  @Test
  void longDirectedCycleGivesThePlantedValue() {
    var cycle = new SparseMatrix.Builder(20_000);
    for (int i = 0; i < 20_000; i++) {
      flow(cycle, i, (i + 1) % 20_000, 1.5 + Math.sin(i));
    }
    double[] x = new Random(1).doubles(20_000, 0.2, 1).toArray();
    has(Perron.rightmost(planted(cycle.build(), x, 0.3), null), 0.3, 1e-11);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-3, 1e-6, 1e-8, 0})
  void findsTheBetterHotSpotFromAGuessAtTheOther(double lead) {
    SparseMatrix f = field(SIDE, (x, y) -> 0.5 + bump(x, y, 0.25) + (1 + lead) * bump(x, y, 0.75));
    SparseMatrix v = diffusion(SIDE, (x, y) -> 1e-4).shifted(1, -1);
    double[] wrong =
        Perron.nextGeneration(field(SIDE, (x, y) -> 0.5 + bump(x, y, 0.25)), v, null).vector();
    double expected = bracketed(new Pencil(f, v, false));
    has(Perron.nextGeneration(f, v, wrong), expected, 2e-10);
    has(Perron.nextGeneration(f, v, null), expected, 2e-10);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1e-2, 1e-4, 1e-6})
  void iterationAgreesWithBracketsOnTwoStages(double diffusivity) {
    SparseMatrix spread = diffusion(SIDE, (x, y) -> diffusivity);
    SparseMatrix beta = field(SIDE, (x, y) -> 0.5 + bump(x, y, 0.25) + 1.01 * bump(x, y, 0.75));
    SparseMatrix zero = spread.shifted(0, 0);
    SparseMatrix f = blocks(zero, beta, zero, zero);
    SparseMatrix v =
        blocks(spread.shifted(20, -1), zero, spread.shifted(-20, 0), spread.shifted(1, -1));
    SparseMatrix growth = f.combine(1, v, -1);
    for (Pencil pencil : new Pencil[] {new Pencil(f, v, false), Pencil.standard(growth)}) {
      has(Davidson.solve(pencil, null, Vectors.ones(f.size()), 150), bracketed(pencil), 1e-9);
    }
  }

  /** The transposed problem starts from the right vector, which weighs the stages wrongly. */
  @Test
  void aGuessThatMisweighsTheStagesStillGivesAShift() {
    SparseMatrix spread = diffusion(SIDE, (x, y) -> 1e-3);
    SparseMatrix zero = spread.shifted(0, 0);
    SparseMatrix beta = field(SIDE, (x, y) -> 2 + Math.sin(16 * x) * Math.cos(11 * y) + 0.16 * x);
    SparseMatrix gamma = field(SIDE, (x, y) -> 1 + 0.5 * Math.cos(16 * x + 8 * y));
    SparseMatrix f = blocks(zero, beta, zero, zero);
    SparseMatrix v =
        blocks(spread.shifted(5, -1), zero, spread.shifted(-5, 0), gamma.combine(1, spread, -1));
    Pencil pencil = new Pencil(f, v, false);
    Eigenpair right = Davidson.solve(pencil, null, Vectors.ones(f.size()), 150);
    has(
        Davidson.solve(pencil.transpose(), null, Vectors.positive(right.vector(), 1e-3), 300),
        bracketed(pencil),
        1e-9);
  }

  @Test
  void longSumsOfEqualTermsStayAccurate() {
    double[] tenths = new double[1_000_000];
    Arrays.fill(tenths, 0.1);
    assertThat(Vectors.dot(tenths, Vectors.ones(tenths.length))).isCloseTo(1e5, within(1e-8));
  }

  @Test
  void hostAndVectorAlternate() {
    SparseMatrix spread = diffusion(SIDE, (x, y) -> 0.1);
    SparseMatrix zero = spread.shifted(0, 0);
    SparseMatrix f = blocks(zero, spread.shifted(0.4, 0), spread.shifted(30, 0), zero);
    SparseMatrix v = blocks(spread.shifted(0.1, -1), zero, zero, spread.shifted(3, 0));
    has(Perron.nextGeneration(f, v, null), Math.sqrt(40), 1e-9);
  }

  @Test
  void mapsNeedOnlyARoughApproximation() {
    int size = 400;
    var jumps = new SparseMatrix.Builder(size);
    for (int i = 0; i < size; i++) {
      for (int j = Math.max(0, i - 20); j < i; j++) {
        link(jumps, i, j, 0.08 * Math.exp(-(i - j) * (i - j) / 50.0));
      }
    }
    SparseMatrix v = jumps.build().shifted(1, -1);
    SparseMatrix f = diagonal(size, i -> 2 + Math.sin(i / 40.0) + i / 1e4);
    double expected = bracketed(new Pencil(f, v, false));
    for (SparseMatrix near :
        new SparseMatrix[] {tridiagonal(size, -12, 25, -12), diagonal(size, i -> 2)}) {
      has(Perron.nextGeneration(f, SystemMatrix.of(near, v::apply), null), expected, 1e-9);
      has(
          Perron.rightmost(
              SystemMatrix.of(f.combine(1, near, -expected), f.combine(1, v, -expected)::apply),
              null),
          0,
          1e-9);
    }
  }

  @Test
  void jordanChainsAreExact() {
    Eigenpair chain = Perron.rightmost(tridiagonal(5000, 2, -2, 0), null);
    has(chain, -2, 0);
    assertThat(chain.vector()[4999]).isEqualTo(1);
    assertThat(chain.residual()).isZero();
    SparseMatrix fed =
        tridiagonal(5000, 5, 0, 0).combine(1, diagonal(5000, i -> i == 0 ? 1 : 0), 1);
    has(Perron.rightmost(fed, null), 1, 0);
  }

  @Test
  void withoutACycleOfInfectionTheRadiusIsZero() {
    SparseMatrix v = tridiagonal(30, -1, 3, -1);
    has(Perron.nextGeneration(diagonal(30, i -> 0), v, null), 0, 0);
    has(Perron.nextGeneration(tridiagonal(30, 1, 0, 0), diagonal(30, i -> 1), null), 0, 0);
  }

  @Test
  void transitionsThatRemoveNothingAreRefused() {
    SparseMatrix closed = diffusion(SIDE, (x, y) -> 1 + x).shifted(0, -1);
    for (SparseMatrix v :
        new SparseMatrix[] {
          closed,
          closed.shifted(-0.1, 1),
          diagonal(3, i -> i),
          network(300, 900, 1, 1).shifted(0, -1),
          twistedTorus(16, 0).shifted(0, -1)
        }) {
      assertThatThrownBy(() -> Perron.nextGeneration(SparseMatrix.identity(v.size()), v, null))
          .isInstanceOf(Perron.SingularException.class);
    }
    SparseMatrix f = SparseMatrix.identity(closed.size());
    assertThatThrownBy(() -> Perron.nextGeneration(f, SystemMatrix.of(closed, closed::apply), null))
        .isInstanceOf(Perron.SingularException.class);
  }

  @Test
  void anUnconvergedIterationSaysHowFarItGot() {
    SparseMatrix a = diffusion(SIDE, (x, y) -> 0.01).combine(1, field(SIDE, (x, y) -> x), 1);
    assertThatThrownBy(() -> Davidson.solve(Pencil.standard(a), null, Vectors.ones(a.size()), 2))
        .hasMessageContaining("did not converge")
        .hasMessageContaining("times the tolerance");
  }

  @Test
  void smallMatricesOfEveryKind() {
    assertThat(Perron.rightmost(new double[][] {{-1e12, 1e12}, {3, -1}}))
        .isCloseTo(2, within(1e-10));
    assertThat(Perron.rightmost(new double[][] {{-1, -5}, {5, -3}})).isEqualTo(-2);
    assertThat(Perron.rightmost(new double[][] {{-1, 0, 0}, {1, -1, 0}, {0, 1, -1}})).isEqualTo(-1);
    assertThat(Perron.rightmost(new double[][] {{0, 0, 8e60}, {1e-30, 0, 0}, {0, 1e-30, 0}}))
        .isCloseTo(2, within(1e-11));
    assertThat(Perron.rightmost(new double[][] {{0, 0, -8}, {1, 0, 0}, {0, 1, 0}}))
        .isCloseTo(1, within(1e-12));
  }

  @Property(tries = 300, seed = "1")
  void agreesWithDenseQr(
      @ForAll @IntRange(min = 1, max = 25) int size,
      @ForAll @IntRange(max = 4) int degree,
      @ForAll long seed) {
    var random = new Random(seed);
    SparseMatrix v =
        network(size, size * degree, 1, seed)
            .combine(-1, diagonal(size, i -> 0.1 + random.nextDouble()), 1);
    SparseMatrix f = diagonal(size, i -> Math.max(0, 3 * random.nextDouble() - 1));
    SparseMatrix a = f.combine(1, v, -1);
    double[][] dense = new double[size][size];
    a.forEach((i, j, value) -> dense[i][j] = value);
    double[] values =
        new EigenDecomposition(MatrixUtils.createRealMatrix(dense)).getRealEigenvalues();
    double expected = Arrays.stream(values).max().orElseThrow();
    has(Perron.rightmost(a, random.doubles(size).toArray()), expected, 1e-10);
    assertThat(Perron.rightmost(dense)).isCloseTo(expected, within(1e-10));
    Eigenpair generation = Perron.nextGeneration(f, v, null);
    assertThat(generation.residual()).isLessThan(1e-8);
    if (generation.value() > 0) {
      has(Perron.rightmost(f.combine(1 / generation.value(), v, -1), null), 0, 1e-10);
    }
  }
}
