package org.epifront.internal.space.convolution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.internal.space.grid.Grid;
import org.epifront.internal.space.mesh.Resolution;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.support.Facades;
import org.epifront.model.DispersalKernel;
import org.epifront.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class GridFilterTest {
  /** A kernel on cells of size 1; one row makes a line. */
  record Case(DispersalKernel kernel, int nx, int ny, boolean wrapped) {
    Bindings bindings() {
      Habitat box = ny == 1 ? Habitat.line(0, nx) : Habitat.rectangle(0, nx, 0, ny);
      Habitat habitat = wrapped ? box.wrapped() : box;
      return Bindings.of(Facades.open(Scenario.of(Model.of("u"), habitat)));
    }

    KernelProfile profile() {
      return KernelProfile.of(bindings(), Facades.open(kernel));
    }

    KernelWeights weights() {
      return KernelWeights.of(profile(), 1, ny == 1 ? 0 : 1, nx, ny);
    }

    double[] direct(double[] in) {
      KernelWeights weights = weights();
      double[] direct = new double[in.length];
      for (int to = 0; to < in.length; to++) {
        for (int from = 0; from < in.length; from++) {
          int columns = Math.abs(to % nx - from % nx);
          int rows = Math.abs(to / nx - from / nx);
          if (columns <= weights.reachX() && rows <= weights.reachY()) {
            direct[to] += weights.at(columns, rows) * in[from];
          }
        }
      }
      return direct;
    }

    double[] filter(double[] in) {
      Grid grid = (Grid) bindings().mesh(new Resolution(nx, ny, true));
      GridFilter filter = GridFilter.of(profile(), grid);
      double[] out = new double[in.length];
      // Twice, since what the first leaves in the work space must not show.
      filter.apply(new Random(1).doubles(in.length).toArray(), out);
      filter.apply(in, out);
      return out;
    }
  }

  private static Stream<DispersalKernel> thin(double width) {
    return Stream.of(
        DispersalKernel.gaussian(width),
        DispersalKernel.laplace(width),
        DispersalKernel.uniform(width),
        DispersalKernel.of("exp(-(x / " + width + ")^4)"));
  }

  static Stream<Case> bounded() {
    Stream<Case> lines =
        Stream.of(0.2, 1.5, 1.7, 6.0, 23.0, 400.0)
            .flatMap(GridFilterTest::thin)
            .flatMap(kernel -> Stream.of(7, 301).map(nx -> new Case(kernel, nx, 1, false)));
    Stream<Case> planes =
        Stream.concat(
                thin(1.3),
                Stream.of(
                    DispersalKernel.gaussian(6),
                    DispersalKernel.cauchy(2),
                    DispersalKernel.uniform(7.4),
                    DispersalKernel.uniform(25)))
            .map(kernel -> new Case(kernel, 23, 17, false));
    Case fat = new Case(DispersalKernel.cauchy(2), 301, 1, false);
    return Stream.concat(Stream.concat(lines, planes), Stream.of(fat));
  }

  static Stream<Case> wrapped() {
    return Stream.concat(
            Stream.of(0.2, 1.7, 9.0).flatMap(GridFilterTest::thin),
            Stream.of(DispersalKernel.cauchy(1)))
        .flatMap(
            kernel -> Stream.of(new Case(kernel, 150, 1, true), new Case(kernel, 12, 9, true)));
  }

  static Stream<DispersalKernel> thinOfAnyWidth() {
    return Stream.of(0.1, 0.6, 2.0, 12.0).flatMap(GridFilterTest::thin);
  }

  @ParameterizedTest
  @MethodSource("bounded")
  void fastFiltersEqualDirectConvolution(Case box) {
    double[] in = new Random(2).doubles((long) box.nx() * box.ny()).toArray();
    assertThat(box.filter(in)).containsExactly(box.direct(in), within(1e-10));
  }

  @ParameterizedTest
  @MethodSource("wrapped")
  void everyKernelHasUnitMassOnARingOrTorus(Case box) {
    double[] ones = new double[box.nx() * box.ny()];
    Arrays.fill(ones, 1);
    assertThat(box.filter(ones)).containsExactly(ones, within(1e-10));
  }

  @ParameterizedTest
  @MethodSource("thinOfAnyWidth")
  void aSpikeSpreadsWithTheKernelsVarianceAndLeavesTheFarFieldAlone(DispersalKernel kernel) {
    Case line = new Case(kernel, 4001, 1, false);
    double[] spike = new double[line.nx()];
    spike[1000] = 1;
    double[] out = line.filter(spike);
    double variance = 0;
    for (int i = 0; i < out.length; i++) {
      variance += out[i] * (i - 1000.0) * (i - 1000.0);
    }
    assertThat(variance).isCloseTo(line.profile().variance(), withinPercentage(1e-4));
    assertThat(Arrays.stream(out).min().orElseThrow()).isNotNegative();
    assertThat(out[4000]).isLessThan(1e-100);
  }

  @Test
  void aDiscIsAccurateOnASteepTailAndPutsNothingBeyondItsRim() {
    Case plane = new Case(DispersalKernel.uniform(7.4), 41, 30, false);
    double[] in = new double[41 * 30];
    Arrays.setAll(in, k -> k % 41 < 20 && k / 41 < 15 ? Math.exp(-9 * (k % 41) - 5 * (k / 41)) : 0);
    double[] out = plane.filter(in);
    double[] direct = plane.direct(in);
    for (int k = 0; k < in.length; k++) {
      assertThat(out[k]).isCloseTo(direct[k], within(1e-13 * direct[k]));
    }
  }

  static Stream<DispersalKernel> wide() {
    return Stream.of(
        DispersalKernel.laplace(4.5),
        DispersalKernel.laplace(30),
        DispersalKernel.cauchy(1),
        DispersalKernel.of("exp(-sqrt(x))"),
        // No coarser grid can hold these kinks, of which the last lies beyond the box's sides.
        DispersalKernel.of("exp(-abs(x - 50) / 9)"),
        DispersalKernel.of("exp(-abs(x - 160) / 40)"));
  }

  @ParameterizedTest
  @MethodSource("wide")
  void aWideKernelInAPlaneIsRightAllAlongItsTailAndAlikeBothWays(DispersalKernel kernel) {
    Case plane = new Case(kernel, 141, 130, false);
    KernelWeights weights = plane.weights();
    int[] sources = {0, 141 * 77 + 35};
    double[][] spread = new double[sources.length][];
    for (int s = 0; s < sources.length; s++) {
      double[] spike = new double[141 * 130];
      spike[sources[s]] = 1;
      spread[s] = plane.filter(spike);
      double gained = 0;
      for (int k = 0; k < spike.length; k++) {
        double weight = weights.at(k % 141 - sources[s] % 141, k / 141 - sources[s] / 141);
        assertThat(spread[s][k]).isCloseTo(weight, within(2e-4 * weight + 1e-15));
        gained += spread[s][k] - weight;
      }
      assertThat(gained).isCloseTo(0, within(1e-6));
    }
    assertThat(spread[0][sources[1]]).isCloseTo(spread[1][0], within(1e-17));
  }

  /** A pulled front's speed rests on J∗e^(−λx) = M(λ) e^(−λx), however small the values. */
  @Test
  void aGaussianIsAccurateAllAlongAnExponentialTail() {
    for (double sigma : List.of(1.5, 11.0)) {
      double[] tail = new double[(int) (200 * sigma)];
      Arrays.setAll(tail, i -> Math.exp(-i / sigma));
      double[] out = new Case(DispersalKernel.gaussian(sigma), tail.length, 1, false).filter(tail);
      for (int i = (int) (15 * sigma); i < 185 * sigma; i++) {
        assertThat(out[i] / tail[i]).isCloseTo(Math.exp(0.5), within(1e-9));
      }
    }
  }
}
