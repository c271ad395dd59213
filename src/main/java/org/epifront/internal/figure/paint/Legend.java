package org.epifront.internal.figure.paint;

import java.awt.Color;
import java.awt.Rectangle;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.epifront.internal.figure.model.Mark;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.model.Series;
import org.epifront.internal.figure.scale.Palette;

/** Gives each series its colour, and names the series in rows above the axes. */
public final class Legend {
  private static final int ROW_HEIGHT = 17;
  private static final int MOST_ROWS = 4;
  private static final int SWATCH = 24;
  private static final int GAP = 14;

  /** The series that share a name and a colour, by their indices. */
  private record Entry(String name, List<Integer> members) {}

  private record Placed(Entry entry, String text, double x, int row) {}

  private final Plot plot;
  private final List<Series> all;
  private final List<Entry> entries = new ArrayList<>();
  private final int[] entryOf;

  public Legend(Plot plot) {
    this.plot = plot;
    all = plot.barsAndSeries();
    entryOf = new int[all.size()];
    for (int i = 0; i < all.size(); i++) {
      Series series = all.get(i);
      int found = 0;
      while (found < entries.size() && !admits(entries.get(found), series)) {
        found++;
      }
      if (found == entries.size()) {
        entries.add(new Entry(series.name(), new ArrayList<>()));
      }
      entries.get(found).members().add(i);
      entryOf[i] = found;
    }
  }

  private boolean admits(Entry entry, Series series) {
    return entry.name().equals(series.name())
        && (series.style() == Series.Style.BAND
            || entry.members().stream().noneMatch(i -> all.get(i).style() == series.style()));
  }

  /** Whether lines need a dark casing to show against a map. */
  boolean cased() {
    return plot.filled() || plot.marks().stream().anyMatch(Mark.Areas.class::isInstance);
  }

  /** The colour of a series, counting bars first. */
  public Color colour(int index) {
    return (cased() ? Palette.OVERLAY : Palette.SERIES).distinct(entryOf[index], entries.size());
  }

  int height(double width) {
    List<Placed> placed = place(width);
    return placed.isEmpty() ? 0 : (placed.get(placed.size() - 1).row() + 1) * ROW_HEIGHT + 2;
  }

  Map<Rectangle, List<Integer>> entries(Rectangle room) {
    Map<Rectangle, List<Integer>> boxes = new LinkedHashMap<>();
    for (Placed placed : place(room.width)) {
      int width = SWATCH + 6 + (int) Pen.width(placed.text(), Pen.SMALL);
      boxes.put(
          new Rectangle(
              room.x + (int) placed.x(), room.y + placed.row() * ROW_HEIGHT, width, ROW_HEIGHT - 1),
          placed.entry().members());
    }
    return boxes;
  }

  void paint(Pen pen, Rectangle room) {
    for (Placed placed : place(room.width)) {
      double x = room.x + placed.x();
      double y = room.y + placed.row() * ROW_HEIGHT + 7.5;
      placed.entry().members().forEach(index -> paintSwatch(pen, index, x, y));
      pen.text(placed.text(), Pen.SMALL, x + SWATCH + 3, y + 4, 0);
    }
  }

  /** When the names overflow, an evenly spaced choice is listed: such colours run in order. */
  private List<Placed> place(double width) {
    List<Entry> named = entries.stream().filter(entry -> !entry.name().isEmpty()).toList();
    if (entries.size() == 1
        && plot.marks().isEmpty()
        && entries.get(0).name().equals(plot.y().label())) {
      return List.of();
    }
    for (int stride = 1 + named.size() / 40; ; stride++) {
      List<Placed> placed = new ArrayList<>();
      double x = 0;
      int row = 0;
      for (int i = 0; i < named.size(); i += stride) {
        String text = Pen.fit(named.get(i).name(), Pen.SMALL, width - SWATCH - 3);
        double length = SWATCH + 3 + Pen.width(text, Pen.SMALL);
        if (x > 0 && x + length > width) {
          x = 0;
          row++;
        }
        placed.add(new Placed(named.get(i), text, x, row));
        x += length + GAP;
      }
      if (row < Math.max(MOST_ROWS, Math.min(named.size(), Palette.SERIES.stops().length))) {
        return placed;
      }
    }
  }

  private void paintSwatch(Pen pen, int index, double x, double y) {
    Series.Style style = all.get(index).style();
    if (index < plot.bars().size()) {
      pen.fill(new Rectangle2D.Double(Math.rint(x) + 10, y - 5.5, 11, 11), colour(index));
    } else if (style == Series.Style.BAND) {
      pen.fill(new Rectangle2D.Double(x + 1, y - 5.5, 20, 11), SeriesPainter.shade(colour(index)));
    } else if (style == Series.Style.POINTS) {
      double size = SeriesPainter.MARKER_SIZE;
      Shape dot = new Ellipse2D.Double(x + 11 - size / 2, y - size / 2, size, size);
      pen.fill(dot, colour(index));
      if (cased()) {
        pen.draw(dot, Pen.INK, 0.8);
      }
    } else {
      Path2D line = new Path2D.Double();
      double reach = style == Series.Style.DASHED ? 7 : 10;
      line.append(new Line2D.Double(x + 1, y, x + 1 + reach, y), false);
      line.append(new Line2D.Double(x + 21 - reach, y, x + 21, y), false);
      if (cased()) {
        pen.draw(line, Pen.INK, SeriesPainter.LINE_WIDTH + 1.6);
      }
      pen.draw(line, colour(index), SeriesPainter.LINE_WIDTH);
    }
  }
}
