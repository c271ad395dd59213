package org.epifront.internal.figure.player;

import java.awt.Color;
import java.awt.Dimension;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.epifront.internal.figure.model.Drawing;
import org.epifront.internal.figure.model.Panels;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.model.Series;
import org.epifront.internal.figure.paint.Legend;
import org.epifront.internal.figure.paint.Pen;
import org.epifront.internal.figure.paint.Pictures;
import org.epifront.internal.figure.paint.Quality;
import org.epifront.internal.figure.paint.Quantiser;
import org.epifront.internal.figure.paint.SeriesPainter;
import org.epifront.internal.figure.paint.Sheet;
import org.epifront.internal.figure.paint.Trace;
import org.epifront.internal.figure.scale.Ranges;
import org.epifront.internal.figure.scale.Viewport;
import org.epifront.internal.support.Progress;

/**
 * Frames in which only curves and titles change. The axes are painted once, and each frame is a
 * small SVG, which is some thirty times quicker to make than pixels.
 */
final class CurveFrames implements PlayerFrames {
  private static final double[] NOTHING = new double[0];

  private final IntFunction<Drawing> drawings;
  private final Quality quality;
  private final Drawing blank;
  private final Dimension size;
  private final List<Sheet.Placed> places;

  private final String backdrop;
  private final Map<Integer, String> encoded = new HashMap<>();

  CurveFrames(IntFunction<Drawing> drawings, int count, Quality quality) {
    this.drawings = drawings;
    this.quality = quality;
    Drawing middle = Ranges.fixed(drawings.apply(count / 2));
    blank = blank(middle);
    size = new Sheet(middle, quality).size();
    Sheet sheet = new Sheet(blank, quality);
    places = sheet.layout(size);

    backdrop = png(sheet);
  }

  /** Whether the first, middle and last drawings are plain curves on the same axes. */
  static boolean suit(IntFunction<Drawing> drawings, int count) {
    Drawing middle = drawings.apply(count / 2);
    if (!isPlain(middle)) {
      return false;
    }
    Drawing blank = blank(Ranges.fixed(middle));
    return fits(Ranges.fixed(drawings.apply(0)), blank)
        && fits(Ranges.fixed(drawings.apply(count - 1)), blank);
  }

  private static boolean fits(Drawing drawing, Drawing blank) {
    return isPlain(drawing) && blank(drawing).equals(blank);
  }

  private static boolean isPlain(Drawing drawing) {
    return drawing.plots().stream()
        .allMatch(
            plot ->
                plot.marks().isEmpty()
                    && plot.bars().isEmpty()
                    && plot.series().stream()
                        .allMatch(s -> s.style() != Series.Style.POINTS && s.error() == null));
  }

  /** Leaves out what changes; a space keeps a title's room. */
  private static Drawing blank(Drawing drawing) {
    String title = drawing.title().isEmpty() ? "" : " ";
    if (drawing instanceof Panels grid) {
      return new Panels(
          title, grid.panels().stream().map(CurveFrames::blank).toList(), grid.columns());
    }
    Plot plot = Plot.of(drawing);
    List<Series> named =
        plot.series().stream()
            .map(s -> new Series(s.name(), NOTHING, NOTHING, s.style(), null))
            .toList();
    Plot empty = Plot.ofSeries(plot.x(), plot.y(), named).titled(title);
    return plot.equalScales() ? empty.withEqualScales() : empty;
  }

  @Override
  public int pageWidth() {
    return size.width;
  }

  @Override
  public String backdrop() {
    return backdrop;
  }

  @Override
  public String frame(int index) {
    return encoded.computeIfAbsent(
        index,
        unused -> {
          Progress.checkStop();
          Drawing drawing = Ranges.fixed(drawings.apply(index));
          return fits(drawing, blank) ? svg(drawing) : png(new Sheet(drawing, quality));
        });
  }

  private String png(Sheet sheet) {
    return Base64.getEncoder().encodeToString(Pictures.png(Quantiser.indexed(sheet.image(size))));
  }

  private String svg(Drawing drawing) {
    StringBuilder svg = new StringBuilder("<svg xmlns='http://www.w3.org/2000/svg' width='");
    svg.append(Math.ceil(size.width * quality.zoom())).append("' height='");
    svg.append(Math.ceil(size.height * quality.zoom())).append("' viewBox='0 0 ");
    svg.append(size.width).append(' ').append(size.height);
    svg.append("' fill='none' stroke-linecap='round' stroke-linejoin='round'>");
    List<Drawing> parts = drawing.parts();
    for (int k = 0; k < parts.size(); k++) {
      title(svg, places.get(k).title(parts.get(k).title()));
      if (parts.get(k) instanceof Plot plot) {
        curves(svg, plot, Viewport.of(plot, places.get(k).box()));
      }
    }
    svg.append("</svg>");
    return Base64.getEncoder().encodeToString(svg.toString().getBytes(StandardCharsets.UTF_8));
  }

  private static void title(StringBuilder svg, Sheet.Title title) {
    if (!title.text().isEmpty()) {
      svg.append("<text x='").append(Math.round(title.x())).append("' y='").append(title.y());
      svg.append("' fill='").append(hex(Pen.INK));
      svg.append("' style='font:bold 13px DejaVu Sans,Verdana,sans-serif'>");
      svg.append(PlayerHtml.escape(title.text())).append("</text>");
    }
  }

  private static void curves(StringBuilder svg, Plot plot, Viewport view) {
    Legend legend = new Legend(plot);
    for (int k = 0; k < plot.series().size(); k++) {
      Trace line = new Trace();
      Trace alone = new Trace();
      SeriesPainter.follow(view, plot.series().get(k), line, alone);
      stroke(svg, line.path(), legend.colour(k), SeriesPainter.LINE_WIDTH);
      stroke(svg, alone.dots(), legend.colour(k), SeriesPainter.MARKER_SIZE);
    }
  }

  private static void stroke(StringBuilder svg, String path, Color colour, double width) {
    if (!path.isEmpty()) {
      svg.append("<path stroke='").append(hex(colour)).append("' stroke-width='").append(width);
      svg.append("' d='").append(path).append("'/>");
    }
  }

  private static String hex(Color colour) {
    return "#" + Integer.toHexString(colour.getRGB() | 0xFF000000).substring(2);
  }
}
