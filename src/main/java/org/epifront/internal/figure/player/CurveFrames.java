package org.epifront.internal.figure.player;

import java.awt.Color;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.epifront.internal.figure.model.Drawing;
import org.epifront.internal.figure.model.Panels;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.model.Series;
import org.epifront.internal.figure.paint.FigurePainter;
import org.epifront.internal.figure.paint.Legend;
import org.epifront.internal.figure.paint.Pen;
import org.epifront.internal.figure.paint.Quality;
import org.epifront.internal.figure.paint.SeriesPainter;
import org.epifront.internal.figure.paint.Trace;
import org.epifront.internal.figure.scale.Ranges;
import org.epifront.internal.figure.scale.Viewport;
import org.epifront.internal.support.Html;

/**
 * Frames in which only curves and titles change. The axes are painted once, and each frame is a
 * small SVG, which is some thirty times quicker to make than pixels.
 */
final class CurveFrames extends PlayerFrames {
  private static final double[] NOTHING = new double[0];

  private final Drawing blank;

  private final List<FigurePainter.Placed> places;

  private final String backdrop;

  CurveFrames(IntFunction<Drawing> drawings, Drawing middle, Quality quality) {
    super(drawings, middle, quality);
    blank = blank(middle);
    places = new FigurePainter(blank, quality).layout(size);
    backdrop = png(pixels(blank));
  }

  /** Whether the first, middle and last drawings are plain curves on the same axes. */
  static boolean suit(Drawing middle, IntFunction<Drawing> drawings, int count) {
    return isPlain(middle)
        && IntStream.of(0, count - 1)
            .allMatch(i -> fits(Ranges.fixed(drawings.apply(i)), blank(middle)));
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
    Plot empty =
        Plot.ofSeries(plot.x(), plot.y(), named).titled(title).annotated(plot.annotations());
    return plot.equalScales() ? empty.withEqualScales() : empty;
  }

  @Override
  String backdrop() {
    return backdrop;
  }

  @Override
  String encode(Drawing drawing) {
    Drawing fixed = Ranges.fixed(drawing);
    return fits(fixed, blank) ? svg(fixed) : png(pixels(fixed));
  }

  private String svg(Drawing drawing) {
    StringBuilder svg = new StringBuilder("<svg xmlns='http://www.w3.org/2000/svg' width='");
    svg.append(quality.pixels(size.width)).append("' height='");
    svg.append(quality.pixels(size.height)).append("' viewBox='0 0 ");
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

  private static void title(StringBuilder svg, FigurePainter.Title title) {
    if (!title.text().isEmpty()) {
      svg.append("<text x='").append(Math.round(title.x())).append("' y='").append(title.y());
      svg.append("' fill='").append(hex(Pen.INK));
      svg.append("' style='font:bold 13px DejaVu Sans,Verdana,sans-serif'>");
      svg.append(Html.escape(title.text())).append("</text>");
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

  static String hex(Color colour) {
    return "#" + Integer.toHexString(colour.getRGB() | 0xFF000000).substring(2);
  }
}
