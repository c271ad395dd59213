package org.epifront.internal.figure.paint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.Color;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.epifront.internal.figure.model.Mark;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.model.PlotAxis;
import org.epifront.internal.figure.model.Series;
import org.epifront.internal.figure.scale.Palette;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

public class PicturesTest {
  private static final int LOW = 0xFF440154;
  private static final int HIGH = 0xFFFDE725;
  private static final double[] AWKWARD = {
    0,
    -0.0,
    1,
    -1,
    1 + 1e-15,
    1e-320,
    1e-200,
    3e9,
    Double.MAX_VALUE,
    -Double.MAX_VALUE,
    Double.NaN,
    Double.POSITIVE_INFINITY,
    Double.NEGATIVE_INFINITY
  };

  @TempDir Path folder;

  public static Plot map(Mark... marks) {
    return Plot.ofMarks(
            PlotAxis.of("x"), PlotAxis.of("y"), PlotAxis.of("v").between(0, 1), List.of(marks))
        .withEqualScales();
  }

  public static BufferedImage read(byte[] png) throws IOException {
    return ImageIO.read(new ByteArrayInputStream(png));
  }

  /** The box around the pixels that lie well inside patches of one colour. */
  private static Rectangle patch(BufferedImage image, int argb) {
    Rectangle box = new Rectangle(0, 0, -1, -1);
    for (int y = 0; y < image.getHeight(); y++) {
      int run = 0;
      for (int x = 0; x < image.getWidth(); x++) {
        run = image.getRGB(x, y) == argb ? run + 1 : 0;
        if (run > 20) {
          box.add(new Rectangle(x - 20, y, 21, 1));
        }
      }
    }
    return box;
  }

  @Test
  void aRasterRunsUpwardWithEqualScalesAndLeavesNanBlank() throws IOException {
    double[] values = {
      0, Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN, 1
    };
    BufferedImage image =
        read(Pictures.picture(map(new Mark.Field(0, 6, 0, 3, 3, 3, values))).png());
    Rectangle low = patch(image, LOW);
    Rectangle high = patch(image, HIGH);
    assertThat(low.getWidth() / low.getHeight()).isCloseTo(2, within(0.04));
    assertThat(high.x - low.x).isCloseTo(2 * low.width, within(2));
    assertThat(low.y - high.y).isCloseTo(2 * low.height, within(2));
  }

  @Test
  void aSliverIsStretched() throws IOException {
    Mark strip = new Mark.Field(0, 4400, 0, 20, 1, 1, new double[] {1});
    assertThat(patch(read(Pictures.picture(map(strip)).png()), HIGH).height).isGreaterThan(200);
  }

  @Test
  void cellsFinerThanPixelsAreAveraged() throws IOException {
    double[] stripes = IntStream.range(0, 200_000).mapToDouble(i -> i % 2).toArray();
    Mark field = new Mark.Field(0, 1, 0, 1, stripes.length, 1, stripes);
    assertThat(patch(read(Pictures.picture(map(field)).png()), Palette.SEQUENTIAL.at(0.5)).width)
        .isGreaterThan(350);
  }

  @Test
  void aHoleInAnAreaStaysEmpty() throws IOException {
    List<double[]> rings =
        List.of(new double[] {0, 0, 3, 0, 3, 3, 0, 3}, new double[] {1, 1, 2, 1, 2, 2, 1, 2});
    BufferedImage image =
        read(
            Pictures.picture(map(new Mark.Areas(List.of(rings), new double[] {1}, List.of())))
                .png());
    Rectangle area = patch(image, HIGH);
    assertThat(area.width).isGreaterThan(300);
    assertThat(image.getRGB((int) area.getCenterX(), (int) area.getCenterY()))
        .isEqualTo(0xFFFFFFFF);
  }

  @Test
  void textStaysTextInSvg() throws Exception {
    String hostile = "<script>β & \"x\"</script>";
    Path path = folder.resolve("a.SVG");
    double[] one = {1};
    Pictures.save(map(new Mark.Dots(one, one, one, List.of("=1+1\0\ud800"))).titled(hostile), path);
    var svg = DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(path.toFile());
    assertThat(svg.getElementsByTagName("script").getLength()).isZero();
    assertThat(svg.getDocumentElement().getTextContent()).contains(hostile, "=1+1");
  }

  @Property(tries = 150, seed = "3")
  void awkwardNumbersStillGiveAPicture(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    int n = random.nextInt(4);
    double[][] v = new double[5][];
    Arrays.setAll(v, k -> random.ints(n, 0, AWKWARD.length).mapToDouble(i -> AWKWARD[i]).toArray());
    List<Series> series =
        List.of(
            new Series(
                "a", v[0], v[1], List.of(Series.Style.values()).get(random.nextInt(3)), v[2]));
    List<Mark> marks =
        List.of(
            new Mark.Dots(v[0], v[1], v[2], Collections.nCopies(n, "p")),
            new Mark.Links(v[0], v[1], v[2], v[3]),
            new Mark.Roads(new Mark.Links(v[0], v[1], v[2], v[3]), v[4], PlotAxis.of("")),
            new Mark.Areas(Collections.nCopies(n, List.of(v[0], v[1])), v[2], List.of()),
            new Mark.Field(-1, 1, 0, 1, n, 1, v[0]));
    PlotAxis[] axes = new PlotAxis[3];
    Arrays.setAll(
        axes, k -> random.nextBoolean() ? PlotAxis.of("") : PlotAxis.of("").logarithmic());
    int kind = random.nextInt(9);
    Plot plot =
        kind < marks.size()
            ? Plot.ofMarks(axes[0], axes[1], axes[2], List.of(marks.get(kind))).withEqualScales()
            : kind == 8
                ? Plot.ofBars(PlotAxis.ofNames("", Collections.nCopies(n, "p")), axes[1], series)
                : Plot.ofSeries(axes[0], axes[1], series);
    assertThat(read(Pictures.picture(plot).png()).getWidth()).isGreaterThan(300);
  }

  @Test
  void indexingKeepsManyColoursClose() {
    int[] pixels = IntStream.range(0, 256 * 256).map(p -> p << 8).toArray();
    BufferedImage image = Quantiser.indexed(pixels, 256);
    int worst = 0;
    for (int p = 0; p < pixels.length; p++) {
      Color got = new Color(image.getRGB(p % 256, p / 256));
      worst =
          Math.max(
              worst,
              Math.max(Math.abs(got.getRed() - p / 256), Math.abs(got.getGreen() - p % 256)));
    }
    // An even 16 by 16 palette would be off by 8, and the greedy choice is within twice the best.
    assertThat(worst).isLessThanOrEqualTo(23);
  }
}
