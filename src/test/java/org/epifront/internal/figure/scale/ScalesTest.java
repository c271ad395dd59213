package org.epifront.internal.figure.scale;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.Rectangle;
import java.awt.geom.Line2D;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.epifront.internal.figure.model.Mark;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.model.PlotAxis;
import org.epifront.internal.figure.model.Series;
import org.junit.jupiter.api.Test;

class ScalesTest {
  private static List<String> labels(PlotAxis axis, int wanted) {
    return Ticks.of(axis, wanted).stream().map(Tick::label).toList();
  }

  private static Mark.Tiles grid(double[] x, double[] y, DoubleBinaryOperator f) {
    double[] values = new double[x.length * y.length];
    Arrays.setAll(values, p -> f.applyAsDouble(x[p % x.length], y[p / x.length]));
    return new Mark.Tiles(x, y, values);
  }

  @Test
  void ticksAreRound() {
    PlotAxis axis = PlotAxis.of("");
    assertThat(labels(axis.between(-0.1, 0.3), 4))
        .containsExactly("−0.1", "0", "0.1", "0.2", "0.3");
    assertThat(labels(axis.between(0, 2e-5), 2)).containsExactly("0", "10⁻⁵", "2×10⁻⁵");
    assertThat(labels(axis.logarithmic().between(1e-30, 1), 3))
        .containsExactly("10⁻³⁰", "10⁻²⁰", "10⁻¹⁰", "1");
    PlotAxis spring =
        PlotAxis.ofDates("")
            .between(
                (double) LocalDate.of(2020, 2, 24).toEpochDay(),
                (double) LocalDate.of(2020, 5, 1).toEpochDay());
    assertThat(labels(spring, 3)).containsExactly("Mar 2020", "Apr 2020", "May 2020");
  }

  @Property(tries = 300, seed = "1")
  void anyRangeHasDistinctTicks(@ForAll long seed, @ForAll boolean log) {
    Random random = new Random(seed);
    double low = Math.pow(10, 400 * random.nextDouble() - 200);
    PlotAxis axis =
        PlotAxis.of("").between(low, low * (1 + Math.pow(10, 30 * random.nextDouble() - 10)));
    assertThat(labels(log ? axis.logarithmic() : axis, 6))
        .hasSizeBetween(2, 12)
        .doesNotHaveDuplicates();
  }

  @Test
  void theContourOfACircleIsClosedAndConvergesAtSecondOrder() {
    assertThat(circleError(20) / circleError(80)).isBetween(12.0, 20.0);
  }

  private static double circleError(int cells) {
    double[] axis =
        IntStream.rangeClosed(0, cells).mapToDouble(i -> 3.0 * i / cells - 1.47).toArray();
    Series circle = Contours.of("", grid(axis, axis, (x, y) -> x * x + y * y), 1, false, false);
    int end = circle.x().length - 2;
    assertThat(circle.x()[end]).isEqualTo(circle.x()[0]);
    double area = 0;
    for (int i = 0; i < end; i++) {
      area += (circle.x()[i] * circle.y()[i + 1] - circle.x()[i + 1] * circle.y()[i]) / 2;
    }
    return Math.PI - Math.abs(area);
  }

  @Test
  void theBranchesOfASaddleStayInTheirQuadrants() {
    double[] axis = {-1, 1};
    for (double level : new double[] {-0.5, 0.5}) {
      Series branches = Contours.of("", grid(axis, axis, (x, y) -> x * y), level, false, false);
      assertThat(branches.x()).hasSize(6);
      assertThat(branches.x()[0] * branches.x()[1]).isPositive();
      assertThat(branches.y()[0] * branches.y()[1]).isPositive();
    }
  }

  @Property(tries = 20, seed = "2")
  void thinningKeepsEndsSpikesAndGaps(@ForAll long seed) {
    Random random = new Random(seed);
    double[] x = IntStream.range(0, 100_000).mapToDouble(i -> i / 200.0).toArray();
    double[] y = random.doubles(x.length).toArray();
    int peak = 1 + random.nextInt(30_000);
    y[peak] = 300;
    y[peak + 1] = -300;
    y[peak + 50_000] = Double.NaN;
    assertThat(Thinning.line(x, y))
        .contains(0, peak, peak + 1, peak + 50_000, x.length - 1)
        .hasSizeLessThan(2010);
  }

  @Test
  void aBoundAtTheEndOfTheNumbersStillLeavesARange() {
    for (double bound : new double[] {Double.MAX_VALUE, -Double.MAX_VALUE, Double.MIN_VALUE}) {
      for (PlotAxis axis : List.of(PlotAxis.of(""), PlotAxis.of("").logarithmic())) {
        for (PlotAxis open :
            List.of(axis.between(bound, Double.NaN), axis.between(Double.NaN, bound))) {
          assertThat(labels(new DataRange(open).close(open, 0), 5)).hasSizeGreaterThan(1);
        }
      }
    }
  }

  @Test
  void segmentsAreCutToTheBox() {
    PlotAxis unit = PlotAxis.of("").between(0, 1);
    Viewport view = Viewport.of(Plot.ofSeries(unit, unit, List.of()), new Rectangle(100, 100));
    Line2D.Double line = new Line2D.Double();
    assertThat(view.place(line, Mark.Links.along(List.of(new double[] {-1, 0, 3, 1})), 0)).isTrue();
    assertThat(new double[] {line.x1, line.y1, line.x2, line.y2})
        .containsExactly(new double[] {0, 75, 100, 50}, within(1e-9));
    assertThat(view.place(line, Mark.Links.along(List.of(new double[] {-1, 0.5, 0.5, 2})), 0))
        .isFalse();
    assertThat(view.place(line, Mark.Links.along(List.of(new double[] {0, Double.NaN, 1, 1})), 0))
        .isFalse();
  }

  @Test
  void theDivergingPaletteIsCentredOnZeroAndIgnoresRoundOff() {
    PlotAxis axis = PlotAxis.of("");
    assertThat(new ColourScale(axis.between(-1, 5), Palette.SEQUENTIAL, 65).argb(0))
        .isEqualTo(0xFFF7F7F7);
    assertThat(new ColourScale(axis.between(-1e-17, 5), Palette.SEQUENTIAL, 65).argb(0))
        .isEqualTo(0xFF440154);
  }
}
