package org.epifront.plot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.plot.Tables.curves;
import static org.epifront.plot.Tables.grid;
import static org.epifront.plot.Tables.spaced;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Path2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.function.Consumer;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import org.epifront.Fixtures;
import org.epifront.habitat.Habitat;
import org.epifront.study.Sweep;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.locationtech.jts.geom.Geometry;
import org.w3c.dom.Element;
import tech.tablesaw.api.Table;

/** Every frame of an animation shows its own values, on the axes and colour bar that all share. */
class DrawnFramesTest {
  private static final double[] TIMES = {1, 2, 3};

  @TempDir Path folder;

  @Test
  void curvesMoveOverFixedAxes() throws IOException {
    Animation animation =
        Charts.animate(
            "t",
            TIMES,
            t -> {
              Table table = curves(spaced(0, 6, 200), x -> t * Math.sin(x), x -> 4 + t * x / 6);
              return Charts.lines(table, "x", "f")
                  .plus(Charts.lines(table, "x", "g").dashed())
                  .title("t = " + t);
            });
    DrawnFigure middle = DrawnFigure.of(animation);
    assertThat(middle.plot().title()).isEqualTo("t = 2.0");
    for (List<BufferedImage> frames : List.of(gif(animation), played(animation::save))) {
      assertThat(frames).hasSize(3);
      for (int k = 0; k < 3; k++) {
        double t = TIMES[k];
        DrawnPlot plot = middle.withPixels(frames.get(k)).plot();
        plot.assertDrawn(middle.plot().colourOf("f"), plot.graph(0, 6, x -> t * Math.sin(x)));
        Geometry dashed = plot.line(0, 4, 6, 4 + t);
        plot.assertOnlyOn(middle.plot().colourOf("g"), dashed);
        assertThat(plot.shareIn(middle.plot().colourOf("g"), dashed)).isBetween(0.55, 0.9);
      }
    }
  }

  @Test
  void aPointBetweenGapsShowsInEveryFrame() throws IOException {
    Animation animation =
        Charts.animate(
            "t",
            TIMES,
            t ->
                Charts.lines(curves(spaced(0, 6, 7), x -> x == 2 || x == 4 ? Double.NaN : t), "x")
                    .named("level")
                    .title("t = " + t));
    DrawnFigure middle = DrawnFigure.of(animation);
    DrawnPlot last = middle.withPixels(played(animation::save).get(2)).plot();
    last.assertDrawn(
        middle.plot().colourOf("level"),
        last.line(0, 3, 1, 3),
        last.points(3, 3),
        last.line(5, 3, 6, 3));
  }

  @Test
  void mapsChangeBesideOneColourBar() throws IOException {
    double[] side = spaced(0, 1, 101);
    Animation animation =
        Charts.animate(
            "t",
            TIMES,
            t ->
                Charts.heatmap(grid(side, side, (x, y) -> t * x + y), "x", "y", "v")
                    .title("t = " + t));
    DrawnFigure middle = DrawnFigure.of(animation);
    for (List<BufferedImage> frames : List.of(gif(animation), played(animation::save))) {
      assertThat(frames).hasSize(3);
      for (int k = 0; k < 3; k++) {
        double t = TIMES[k];
        middle.withPixels(frames.get(k)).plot().assertField((x, y) -> t * x + y);
      }
    }
  }

  @Test
  void aFrameWithNoTitleIsHeadedByItsTime() throws IOException {
    Figure line = Charts.lines(curves(TIMES, x -> x), "x");
    DrawnFigure middle = DrawnFigure.of(Charts.animate("day", TIMES, t -> line));
    assertThat(middle.boxOf("day = 2").getMaxY()).isLessThan(middle.plot().box().getY());
    assertThat(middle.boxOf("day = 2").getCenterX())
        .isCloseTo(middle.page().getCenterX(), within(2.0));
  }

  @Test
  void slidersHoldAFigureForEachPositionOnSharedAxes() throws IOException {
    Sliders sliders =
        Sweep.over(Fixtures.outbreak(Habitat.line(0, 1)))
            .vary("beta", 2, 6)
            .vary("gamma", 1, 4)
            .sliders(scenario -> ray(scenario.theory().r0()));
    List<BufferedImage> frames = played(sliders::save);
    DrawnFigure widest = DrawnFigure.of(ray(6));
    double[] slopes = {2, 0.5, 6, 1.5};
    assertThat(frames).hasSize(4);
    for (int k = 0; k < 4; k++) {
      DrawnPlot plot = widest.withPixels(frames.get(k)).plot();
      plot.assertDrawn(widest.plot().colourOf("ray"), plot.line(0, 0, 1, slopes[k]));
    }
  }

  private static Figure ray(double slope) {
    return Charts.lines(curves(spaced(0, 1, 2), x -> slope * x), "x").named("ray");
  }

  private List<BufferedImage> gif(Animation animation) throws IOException {
    Path file = folder.resolve("a.gif");
    animation.save(file);
    ImageReader reader = ImageIO.getImageReadersByFormatName("gif").next();
    List<BufferedImage> frames = new ArrayList<>();
    try (var in = ImageIO.createImageInputStream(file.toFile())) {
      reader.setInput(in);
      for (int k = 0; k < reader.getNumImages(true); k++) {
        frames.add(reader.read(k));
      }
    }
    return frames;
  }

  /** Lays each frame of a saved player over the backdrop, as its script does. */
  private List<BufferedImage> played(Consumer<Path> save) throws IOException {
    Path file = folder.resolve("a.html");
    save.accept(file);
    String data = Files.readString(file).split("data-frames=\"", 2)[1].split("\"", 2)[0];
    List<byte[]> layers = Arrays.stream(data.split(" ")).map(Base64.getDecoder()::decode).toList();
    BufferedImage backdrop = ImageIO.read(new ByteArrayInputStream(layers.get(0)));
    List<BufferedImage> frames = new ArrayList<>();
    for (byte[] layer : layers.subList(1, layers.size())) {
      BufferedImage frame =
          new BufferedImage(backdrop.getWidth(), backdrop.getHeight(), BufferedImage.TYPE_INT_RGB);
      Graphics2D canvas = frame.createGraphics();
      canvas.drawImage(backdrop, 0, 0, null);
      if (layer[0] == '<') {
        drawSvg(canvas, DrawnFigure.parse(layer));
      } else {
        canvas.drawImage(ImageIO.read(new ByteArrayInputStream(layer)), 0, 0, null);
      }
      frames.add(frame);
    }
    return frames;
  }

  /** Knows only what frames hold: titles, and paths of straight lines, which may have no length. */
  private static void drawSvg(Graphics2D canvas, Element svg) {
    canvas.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    canvas.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
    for (Element text : DrawnFigure.elements(svg, "text")) {
      canvas.setColor(Color.decode(text.getAttribute("fill")));
      canvas.drawString(
          text.getTextContent(),
          Float.parseFloat(text.getAttribute("x")),
          Float.parseFloat(text.getAttribute("y")));
    }
    for (Element element : DrawnFigure.elements(svg, "path")) {
      Path2D path = new Path2D.Double();
      for (String piece : element.getAttribute("d").substring(1).split("M", -1)) {
        double[] xy = DrawnFigure.numbers(piece);
        path.moveTo(xy[0], xy[1]);
        path.lineTo(xy[0], xy[1]);
        for (int k = 2; k + 1 < xy.length; k += 2) {
          path.lineTo(xy[k], xy[k + 1]);
        }
      }
      canvas.setColor(Color.decode(element.getAttribute("stroke")));
      canvas.setStroke(
          new BasicStroke(
              Float.parseFloat(element.getAttribute("stroke-width")),
              BasicStroke.CAP_ROUND,
              BasicStroke.JOIN_ROUND));
      canvas.draw(path);
    }
  }
}
