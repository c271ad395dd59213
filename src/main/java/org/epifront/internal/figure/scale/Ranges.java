package org.epifront.internal.figure.scale;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.epifront.internal.figure.model.Annotation;
import org.epifront.internal.figure.model.Drawing;
import org.epifront.internal.figure.model.Mark;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.model.PlotAxis;
import org.epifront.internal.figure.model.Series;

/** Turns bounds that follow the data into numbers. */
public final class Ranges {
  private static final double MARGIN = 0.04;

  private final DataRange x;
  private final DataRange y;
  private final DataRange colour;
  private final DataRange onRoads = new DataRange(PlotAxis.of(""));
  private boolean roadsUsed;

  private Ranges(Plot plot) {
    x = new DataRange(plot.x());
    y = new DataRange(plot.y());
    colour = new DataRange(plot.colour());
  }

  public static Drawing fixed(Drawing drawing) {
    return shared(List.of(drawing)).get(0);
  }

  /**
   * Gives the panels of one drawing the same ranges: of colour on maps, and of x and y on curves.
   */
  public static Drawing common(Drawing drawing) {
    Iterator<Drawing> closed = shared(List.copyOf(drawing.plots())).iterator();
    return drawing.map(
        plot -> {
          Plot same = Plot.of(closed.next());
          return plot.marks().isEmpty() ? same : same.withX(plot.x()).withY(plot.y());
        });
  }

  /** Gives like panels of all the drawings the same ranges, so that frames can be compared. */
  public static List<Drawing> shared(List<Drawing> drawings) {
    Map<List<Object>, Ranges> byPanel = new HashMap<>();
    List<Ranges> ofPlots = new ArrayList<>();
    for (Drawing drawing : drawings) {
      int panel = 0;
      for (Plot plot : drawing.plots()) {
        List<Object> kind =
            List.of(panel++, plot.x().log(), plot.y().log(), plot.colour().log(), plot.x().dates());
        Ranges ranges = byPanel.computeIfAbsent(kind, unused -> new Ranges(plot));
        ranges.gather(plot);
        ofPlots.add(ranges);
      }
    }
    var ranges = ofPlots.iterator();
    return drawings.stream()
        .map(drawing -> drawing.map(plot -> ranges.next().close(plot)))
        .toList();
  }

  /** Whether the field or tiles of a plot, if it has any, reach its newest annotation. */
  public static boolean coversLastAnnotation(Plot plot) {
    if (!plot.filled()) {
      return true;
    }
    Annotation last = plot.annotations().get(plot.annotations().size() - 1);
    Ranges ranges = new Ranges(plot);
    ranges.gather(plot);
    return ranges.x.covers(last.x()) && ranges.y.covers(last.y());
  }

  private Plot close(Plot plot) {
    boolean linesOnly =
        plot.marks().isEmpty()
            && !plot.equalScales()
            && plot.annotations().stream().allMatch(note -> x.isWithin(note.x()))
            && plot.series().stream().allMatch(Ranges::endsAtTheSides);
    PlotAxis colours = colour.closeColours(plot.colour());
    return plot.withX(x.close(plot.x(), plot.filled() || linesOnly ? 0 : MARGIN))
        .withY(y.close(plot.y(), plot.filled() ? 0 : MARGIN))
        .withColour(colours)
        .withMarks(plot.marks().stream().map(mark -> close(mark, colours)).toList());
  }

  /**
   * Roads that nobody uses keep an open range, and so get no colour bar. Beside a logarithmic
   * field, the roads get as many decades.
   */
  private Mark close(Mark mark, PlotAxis field) {
    if (!(mark instanceof Mark.Roads roads) || !roadsUsed) {
      return mark;
    }
    PlotAxis axis = onRoads.closeColours(roads.colour());
    double low = axis.high() * (field.low() / field.high());
    return new Mark.Roads(
        roads.segments(),
        roads.amounts(),
        field.log() && low > 0 ? axis.logarithmic().between(low, axis.high()) : axis);
  }

  /** Whether a series is a line that only runs rightward, and so needs no room at the sides. */
  private static boolean endsAtTheSides(Series series) {
    for (int i = 1; i < series.x().length; i++) {
      if (series.x()[i] <= series.x()[i - 1]) {
        return false;
      }
    }
    return series.style() != Series.Style.POINTS
        && (series.error() == null || series.style() == Series.Style.BAND)
        && series.x().length != 1;
  }

  private void gather(Plot plot) {
    PlotAxis colours = plot.colour();
    for (Mark mark : plot.marks()) {
      if (!colours.shows(colours.low()) || !colours.shows(colours.high())) {
        colour.add(mark.values());
      }
      if (mark instanceof Mark.Roads roads) {
        onRoads.add(roads.amounts());
        roadsUsed |= Arrays.stream(roads.amounts()).anyMatch(amount -> Math.abs(amount) > 0);
      }
      if (mark instanceof Mark.Field field) {
        gatherCells(x, plot.x(), field.x0(), field.x1(), field.nx());
        gatherCells(y, plot.y(), field.y0(), field.y1(), field.ny());
      } else if (mark instanceof Mark.Tiles tiles) {
        x.add(PixelWeights.edges(tiles.x(), plot.x().log()));
        y.add(PixelWeights.edges(tiles.y(), plot.y().log()));
      } else if (!plot.filled()) {
        gatherShapes(mark);
      }
    }
    for (Series bars : plot.bars()) {
      y.add(0);
      for (int i = 0; i < bars.y().length; i++) {
        gatherHeight(bars, i);
      }
    }
    if (!plot.filled()) {
      plot.series().forEach(series -> gatherSeries(plot, series));
      for (Annotation note : plot.annotations()) {
        x.add(note.x());
        y.add(note.y());
      }
    }
  }

  private static void gatherCells(
      DataRange extent, PlotAxis axis, double from, double to, int cells) {
    extent.add(from);
    extent.add(to);
    for (int i = 0; axis.log() && i < cells; i++) {
      extent.add(from + (i + 0.5) * (to - from) / cells);
    }
  }

  private void gatherShapes(Mark mark) {
    if (mark instanceof Mark.Dots dots) {
      x.add(dots.x());
      y.add(dots.y());
    } else if (mark instanceof Mark.Links links) {
      x.add(links.x0());
      x.add(links.x1());
      y.add(links.y0());
      y.add(links.y1());
    } else if (mark instanceof Mark.Roads roads) {
      gatherShapes(roads.segments());
    } else if (mark instanceof Mark.Areas areas) {
      for (List<double[]> rings : areas.rings()) {
        for (double[] ring : rings) {
          for (int i = 0; i + 1 < ring.length; i += 2) {
            x.add(ring[i]);
            y.add(ring[i + 1]);
          }
        }
      }
    }
  }

  /** Heights count only within a given x range, and at the ends of segments that enter it. */
  private void gatherSeries(Plot plot, Series series) {
    double[] xs = series.x();
    int reach = series.style() == Series.Style.POINTS ? 0 : 1;
    for (int i = 0; i < xs.length; i++) {
      if (plot.x().shows(xs[i]) && plot.y().shows(series.y()[i])) {
        x.add(xs[i]);
        double before = xs[Math.max(0, i - reach)];
        double after = xs[Math.min(xs.length - 1, i + reach)];
        double low = plot.x().low();
        double high = plot.x().high();
        boolean left = xs[i] < low && !(before > low) && !(after > low);
        boolean right = xs[i] > high && !(before < high) && !(after < high);
        if (!left && !right) {
          gatherHeight(series, i);
        }
      }
    }
  }

  private void gatherHeight(Series series, int index) {
    y.add(series.y()[index]);
    y.add(series.y()[index] - series.errorAt(index));
    y.add(series.y()[index] + series.errorAt(index));
  }
}
