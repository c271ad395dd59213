package org.epifront.internal.figure.player;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.epifront.internal.figure.model.AnimationSpec;
import org.epifront.internal.figure.model.Drawing;
import org.epifront.internal.figure.model.Mark;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.model.PlotAxis;
import org.epifront.internal.figure.model.Series;
import org.epifront.internal.figure.model.SlidersSpec;
import org.epifront.internal.figure.paint.Pictures;
import org.epifront.internal.figure.paint.PicturesTest;
import org.epifront.internal.figure.paint.Quality;
import org.epifront.internal.figure.scale.Palette;
import org.epifront.internal.support.Page;
import org.epifront.internal.support.Words;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Document;
import org.w3c.dom.Element;

class PlayersTest {
  @TempDir Path folder;

  private static Drawing flat(double value) {
    return PicturesTest.map(new Mark.Field(0, 1, 0, 1, 1, 1, new double[] {value}));
  }

  private static Drawing noise(int seed) {
    return PicturesTest.map(
        new Mark.Field(0, 3, 0, 2, 600, 400, new Random(seed).doubles(240_000).toArray()));
  }

  private static AnimationSpec fade(String label) {
    return new AnimationSpec(label, new double[] {0, 0.5, 1}, i -> flat(i / 2.0));
  }

  private static String attribute(String html, String name) {
    int start = html.indexOf(name + "=\"") + name.length() + 2;
    return html.substring(start, html.indexOf('"', start));
  }

  @Test
  void eachFrameOverTheBackdropGivesItsPicture() throws IOException {
    String[] images = attribute(AnimationPlayer.player(fade("t")).html(), "data-frames").split(" ");
    assertThat(images).hasSize(4);
    for (int i = 0; i < 3; i++) {
      BufferedImage backdrop = PicturesTest.read(Base64.getDecoder().decode(images[0]));
      BufferedImage frame = PicturesTest.read(Base64.getDecoder().decode(images[i + 1]));
      assertThat(frame.getRGB(200, 200)).isEqualTo(Palette.SEQUENTIAL.at(i / 2.0));
      assertThat(frame.getRGB(0, 0) >>> 24).isZero();
      assertThat(backdrop.getRGB(0, 0)).isEqualTo(0xFFFFFFFF);
    }
  }

  private static Drawing level(String title, double height, double top) {
    double[] ends = {0, 1};
    Series flat = new Series("I", ends, new double[] {height, height}, Series.Style.LINE, null);
    return Plot.ofSeries(PlotAxis.of("x"), PlotAxis.of("y").between(0, top), List.of(flat))
        .titled(title);
  }

  private static Document svg(String base64) throws Exception {
    return DocumentBuilderFactory.newInstance()
        .newDocumentBuilder()
        .parse(new ByteArrayInputStream(Base64.getDecoder().decode(base64)));
  }

  @Test
  void curvesLieInTheirFramesWhereTheyDoInAPicture() throws Exception {
    String title = "</text><script>&é";
    PlayerFrames frames = PlayerFrames.of(i -> level(title, 0.2 + 0.3 * i, 1), 3, Quality.COMPACT);
    BufferedImage backdrop = PicturesTest.read(Base64.getDecoder().decode(frames.backdrop()));
    for (int i = 0; i < 3; i++) {
      Document frame = svg(frames.frame(i));
      assertThat(frame.getElementsByTagName("text").item(0).getTextContent()).isEqualTo(title);
      Element path = (Element) frame.getElementsByTagName("path").item(0);
      int y = (int) Double.parseDouble(path.getAttribute("d").split("[ ,]", -1)[1]);
      BufferedImage picture =
          PicturesTest.read(Pictures.picture(level(title, 0.2 + 0.3 * i, 1)).png());
      // The line is under two pixels thick, so it may only nearly cover this one.
      assertThat(new Color(picture.getRGB(333, y)).getRed())
          .isCloseTo(Color.decode(path.getAttribute("stroke")).getRed(), within(40));
      assertThat(backdrop.getRGB(333, y)).isNotEqualTo(picture.getRGB(333, y));
      assertThat(backdrop.getHeight()).isEqualTo(picture.getHeight());
    }
  }

  @Test
  void aFrameOnOtherAxesCoversTheBackdrop() throws IOException {
    PlayerFrames frames = PlayerFrames.of(i -> level("", 0.5, i == 1 ? 7 : 1), 5, Quality.COMPACT);
    assertThat(PicturesTest.read(Base64.getDecoder().decode(frames.frame(1))).getRGB(0, 0))
        .isEqualTo(0xFFFFFFFF);
  }

  @Test
  void evenNoiseFitsTheBudgetAndKeepsBothEnds() {
    Page.Player player =
        AnimationPlayer.player(
            new AnimationSpec(
                "t", IntStream.range(0, 1000).asDoubleStream().toArray(), PlayersTest::noise));
    assertThat(player.html().length() + player.still().png().length * 4 / 3).isLessThan(400_000);
    assertThat(attribute(player.html(), "data-values")).startsWith("0\n").endsWith("\n999");
  }

  @Test
  void thePlayerIsRepeatableAndEscapesLabels() {
    String html = AnimationPlayer.player(fade("\"><script>")).html();
    assertThat(html)
        .isEqualTo(AnimationPlayer.player(fade("\"><script>")).html())
        .doesNotContain("<script", "http")
        .contains("&quot;&gt;&lt;script&gt;");
  }

  @Test
  void framesAreSpreadEvenly() {
    assertThat(AnimationPlayer.spread(101, 6)).containsExactly(0, 20, 40, 60, 80, 100);
    assertThat(AnimationPlayer.spread(8, 4)).containsExactly(0, 3, 6, 7);
    assertThat(AnimationPlayer.spread(1, 60)).containsExactly(0);
  }

  @Test
  void closeValuesGetDistinctLabels() {
    assertThat(Words.distinctNumbers(new double[] {1 / 3.0, 123456}))
        .containsExactly("0.3333", "123456");
    assertThat(Words.distinctNumbers(new double[] {1.00001, 1.00002}))
        .containsExactly("1.00001", "1.00002");
  }

  @Test
  void slidersRefuseTooManyFiguresAndTooManyBytes() {
    SlidersSpec.Axis axis = SlidersSpec.Axis.of("beta", new double[60]);
    assertThatThrownBy(() -> SlidersSpec.count(List.of(axis, axis)))
        .hasMessageContainingAll("400", "3600", "beta");
    SlidersSpec heavy =
        new SlidersSpec(
            List.of(axis), IntStream.range(0, 60).mapToObj(PlayersTest::noise).toList());
    assertThatThrownBy(() -> SlidersPlayer.player(heavy))
        .hasMessageContainingAll("5 MB", "60 figures");
  }
}
