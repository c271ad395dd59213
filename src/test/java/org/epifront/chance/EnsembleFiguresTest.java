package org.epifront.chance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.Fixtures.near;
import static org.epifront.chance.Sampled.town;
import static org.epifront.chance.Sampled.until;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.epifront.Fixtures;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.internal.figure.model.Drawing;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.model.PlotAxis;
import org.epifront.internal.figure.model.Series;
import org.epifront.internal.support.Facades;
import org.epifront.model.Dispersal;
import org.epifront.model.Model;
import org.epifront.plot.Figure;
import org.epifront.simulation.Ensemble;
import org.epifront.simulation.Run;
import org.epifront.study.Measure;
import org.epifront.study.Sweep;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is drawn where. */
class EnsembleFiguresTest {
  @TempDir Path folder;

  private static Plot plot(Figure figure) {
    return Plot.of(Facades.open(figure));
  }

  @Test
  void theFanHoldsTheQuantilesOfAPoissonCountAndItsMean() {
    Ensemble many =
        Scenario.of(Model.of("X").inflow("X", 400), Habitat.point())
            .ensemble(4000, until(1).every(0.5));
    List<Series> series = plot(many.plot()).series();
    assertThat(series)
        .extracting(Series::style)
        .containsExactly(
            Series.Style.BAND, Series.Style.BAND, Series.Style.LINE, Series.Style.DASHED);
    near(series.get(0).errorAt(2), 1.645 * 20, 0.05);
    near(series.get(1).errorAt(2), 0.6745 * 20, 0.08);
    near(series.get(2).y()[2], 400, 0.005);
    near(series.get(3).y()[1], 200, 1e-9);
    near(many.summary("X").doubleColumn("95%").get(2), 433, 0.01);
  }

  @Test
  void aBandIsPaintedBetweenItsEdgesAndNowhereElse() throws IOException {
    double[] x = {0, 1};
    Plot band =
        Plot.ofSeries(
            PlotAxis.of("x"),
            PlotAxis.of("y").between(0, 10),
            List.of(Series.band("", x, new double[] {7, 7}, new double[] {9, 9})));
    Path file = folder.resolve("band.png");
    Facades.wrap(Figure.class, (Drawing) band).save(file);
    BufferedImage image = ImageIO.read(file.toFile());
    int[] shaded =
        IntStream.range(0, image.getHeight())
            .filter(
                row -> {
                  Color pixel = new Color(image.getRGB(image.getWidth() * 43 / 100, row));
                  return pixel.getBlue() > pixel.getRed() + 15;
                })
            .toArray();
    assertThat(shaded.length / (double) image.getHeight()).isBetween(0.15, 0.2);
    assertThat(shaded[shaded.length - 1] / (double) image.getHeight()).isBetween(0.25, 0.33);
  }

  @Test
  void aHistogramOfFewPeopleHasABarForEachCount() {
    Series outline =
        plot(Scenario.of(Model.of("X").outflow("X", "X"), Habitat.point())
                .start("X", 2)
                .ensemble(8000, until(Math.log(2)))
                .histogram("X"))
            .series()
            .get(1);
    assertThat(outline.x()).containsExactly(-0.5, -0.5, 0.5, 0.5, 1.5, 1.5, 2.5, 2.5);
    assertThat(outline.y())
        .containsExactly(new double[] {0, 0.25, 0.25, 0.5, 0.5, 0.25, 0.25, 0}, within(0.02));
  }

  /** A walker that dies at the rate 1 gets one site further with the chance (3 − √5) / 2. */
  @Test
  void theChanceOfBeingReachedFallsWithDistance() {
    Model walker = Model.of("u").move("u", Dispersal.travel(1)).outflow("u", "u");
    Ensemble many =
        Scenario.of(walker, Habitat.lattice(-20, 20)).seed("u", 1, 0).ensemble(5000, until(30));
    Series chance = plot(many.plotReached("u", 1)).series().get(0);
    assertThat(Arrays.copyOfRange(chance.y(), 19, 23))
        .containsExactly(new double[] {0.382, 1, 0.382, 0.146}, within(0.025));
    near(plot(many.plotArrivalTimes("u", 1)).series().get(1).y()[21], 1 / Math.sqrt(5), 0.1);
  }

  @Test
  void aTreeIsDrawnByDepth() {
    Run run =
        Fixtures.dye(Dispersal.travel(0), Habitat.tree(2, 3))
            .seed("u", 9, 2)
            .ensemble(1, until(1))
            .run(0);
    assertThat(plot(run.last().plot()).series().get(0).y())
        .containsExactly(new double[] {0, 0, 1.5, 0}, within(1e-12));
    near(plot(run.plot()).colour().high(), 1.5, 1e-12);
  }

  @Test
  void aSweepDrawsTheSimulatedChanceOnTheTheorysLine() {
    Measure large = Measure.probability("R > 100", 50, until(30));
    Sweep sweep =
        Sweep.over(town(1000, 1))
            .vary("beta", 2, 4)
            .measure(large, large.standardError(), Measure.outbreakProbability());
    List<Series> series = plot(sweep.plot()).series();
    assertThat(series).extracting(Series::name).containsExactly("theory", "simulation");
    near(series.get(1).errorAt(0), Math.sqrt(0.25 / 50), 0.1);
    assertThat(sweep.measure(Measure.probability("R > 9", 50, until(20))).run().columnNames())
        .contains("probability R > 100 at 30", "probability R > 9 at 20");
  }
}
