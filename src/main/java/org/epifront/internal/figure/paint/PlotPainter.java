package org.epifront.internal.figure.paint;

import java.awt.Color;
import java.awt.Dimension;
import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.epifront.internal.figure.model.Mark;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.model.PlotAxis;
import org.epifront.internal.figure.scale.ColourScale;
import org.epifront.internal.figure.scale.Palette;
import org.epifront.internal.figure.scale.Tick;
import org.epifront.internal.figure.scale.Ticks;
import org.epifront.internal.figure.scale.Viewport;

/** Lays out one plot with closed axes: legend, axes and colour bars around the data. */
public final class PlotPainter {
  /** Equal scales are given up for a map that would be wider or taller than this. */
  private static final double WIDEST = 6;

  private static final double TALLEST = 3;

  private static final int TITLE_HEIGHT = 22;
  private static final int LONGEST_NAME = 130;
  private static final int LEAST_BOX = 40;

  private final Plot plot;
  private final Legend legend;
  private final ColourScale colours;
  private final ColourScale roadColours;
  private final List<ColourBar> colourBars = new ArrayList<>();

  public PlotPainter(Plot plot, Quality quality) {
    this.plot = plot;
    legend = new Legend(plot);
    colours =
        new ColourScale(
            plot.colour(),
            plot.colour().pale() ? Palette.PALE : Palette.SEQUENTIAL,
            quality.levels());
    if (plot.marks().stream().anyMatch(mark -> mark.values().length > 0)) {
      colourBars.add(new ColourBar(colours));
    }
    PlotAxis travellers =
        plot.marks().stream()
            .flatMap(
                mark -> mark instanceof Mark.Roads roads ? Stream.of(roads.colour()) : Stream.of())
            .findFirst()
            .orElse(PlotAxis.of(""));
    boolean used = travellers.shows(travellers.high());
    roadColours =
        new ColourScale(
            used ? travellers : travellers.between(0, 1), Palette.PALE, quality.levels());
    if (used) {
      colourBars.add(new ColourBar(roadColours));
    }
  }

  static int widest(List<Tick> ticks) {
    double width = 0;
    for (Tick tick : ticks) {
      width = Math.max(width, Pen.width(tick.label(), Pen.SMALL));
    }
    return (int) Math.ceil(Math.min(LONGEST_NAME, width));
  }

  /** The size that suits the plot, at most {@code width} wide. */
  Dimension size(int width) {
    double usual = Math.max(200, Math.min(330, 0.56 * width));
    int sides = left((int) usual) + right();
    int boxWidth = Math.max(LEAST_BOX, width - sides);
    double boxHeight = usual;
    if (aspect() > 0) {
      boxHeight = Math.min(380, boxWidth / aspect());
      boxWidth = (int) Math.ceil(boxHeight * aspect());
    }
    int needed = (int) Math.max(boxWidth + sides, Pen.width(plot.title(), Pen.TITLE) + 24);
    int used = Math.min(width, Math.max(360, needed));
    return new Dimension(used, (int) Math.ceil(boxHeight) + top(used - sides) + bottom(boxWidth));
  }

  /** Gives the box of the data in an area. */
  Rectangle box(Rectangle area) {
    int left = left(area.height - 80);
    int width = room(area, left);
    int top = top(width);
    int height = Math.max(LEAST_BOX, area.height - top - bottom(width));
    Rectangle box = new Rectangle(area.x + left, area.y + top, width, height);
    if (aspect() > 0) {
      box.width = (int) Math.min(width, Math.rint(height * aspect()));
      box.height = (int) Math.min(height, Math.rint(width / aspect()));
      box.x += (width - box.width) / 2;
    }
    return box;
  }

  private int room(Rectangle area, int left) {
    return Math.max(LEAST_BOX, area.width - left - right());
  }

  private Rectangle legendRoom(Rectangle area, Rectangle box) {
    int left = left(area.height - 80);
    int width = room(area, left);
    int height = legend.height(width);
    return new Rectangle(area.x + left, box.y - height - 2, width, height);
  }

  Map<Rectangle, List<Integer>> legendEntries(Rectangle area, Rectangle box) {
    return legend.entries(legendRoom(area, box));
  }

  void paint(Pen pen, Rectangle area, Rectangle box) {
    legend.paint(pen, legendRoom(area, box));

    Viewport view = Viewport.of(plot, box);
    if (plot.filled()) {
      pen.fill(box, new Color(colours.diverging() ? 0xD4D4D4 : 0xF0F0F0));
    }
    paintX(pen, view, area);
    // Upright labels may overhang the axes, but not the top of the plot.
    int overhang = 2 * (box.y - area.y);
    paintY(pen, view, box.height + Math.min(30, overhang));
    paintFrame(pen, box);
    paintData(pen, view);
    int barLeft = box.x + box.width;
    for (ColourBar bar : colourBars) {
      bar.paint(pen, barLeft, box.y, box.height, box.height + Math.min(50, overhang));
      barLeft += bar.width();
    }
  }

  /** Paints the marks, then the series and the annotations. */
  public void paintData(Pen pen, Viewport view) {
    Labels labels = new Labels(pen, view);
    plot.marks().forEach(new MarkPainter(pen, view, colours, roadColours, labels)::paint);
    SeriesPainter.paint(pen, view, plot, legend);
    labels.paint(plot.annotations());
  }

  /** The width of the axes over their height, or 0 where the scales are free. */
  private double aspect() {
    double aspect = (plot.x().high() - plot.x().low()) / (plot.y().high() - plot.y().low());
    boolean equal = plot.equalScales() && !plot.x().log() && !plot.y().log();
    return equal && aspect <= WIDEST && aspect >= 1 / TALLEST ? aspect : 0;
  }

  private int left(int height) {
    return Math.max(30, widest(yTicks(height))) + (plot.y().label().isEmpty() ? 16 : 36);
  }

  private int right() {
    return colourBars.isEmpty() ? 22 : 8 + colourBars.stream().mapToInt(ColourBar::width).sum();
  }

  private int top(int width) {
    return 12
        + (plot.title().isEmpty() ? 0 : TITLE_HEIGHT)
        + legend.height(Math.max(LEAST_BOX, width));
  }

  private int bottom(int width) {
    return tickHeight(width) + (plot.x().label().isEmpty() ? 6 : 26);
  }

  private int tickHeight(int width) {
    return crowded(width) ? 12 + widest(xTicks(width)) : 20;
  }

  /** Whether names along x must stand upright to fit. */
  private boolean crowded(int width) {
    int count = plot.x().names().size();
    return count > 0 && (widest(xTicks(width)) + 6) * count > width;
  }

  private List<Tick> xTicks(int width) {
    if (!plot.x().names().isEmpty()) {
      return Ticks.of(plot.x(), width / 13);
    }
    int wanted = Math.max(4, width / 75);
    List<Tick> ticks = Ticks.of(plot.x(), wanted);
    while (wanted > 2 && (widest(ticks) + 10) * (ticks.size() - 1) > width) {
      ticks = Ticks.of(plot.x(), --wanted);
    }
    return ticks;
  }

  private List<Tick> yTicks(int height) {
    return Ticks.of(
        plot.y(), plot.y().names().isEmpty() ? Math.max(3, Math.min(6, height / 38)) : height / 13);
  }

  private void paintX(Pen pen, Viewport view, Rectangle area) {
    Rectangle box = view.box();
    double bottom = box.getMaxY();
    boolean crowded = crowded(box.width);
    double written = Double.NEGATIVE_INFINITY;
    for (Tick tick : xTicks(box.width)) {
      double x = Math.min(box.getMaxX() - 1, view.x().at(tick.value()));
      if (plot.marks().isEmpty() && plot.bars().isEmpty()) {
        pen.rule(x, box.y, x, bottom, Pen.GRID);
      }
      pen.rule(x, bottom, x, bottom + 4, Pen.RULE);
      String label = Pen.fit(tick.label(), Pen.SMALL, LONGEST_NAME);
      double half = Pen.width(label, Pen.SMALL) / 2;
      double centre = Math.min(x, area.getMaxX() - half - 1);
      if (crowded) {
        pen.turnedText(label, Pen.SMALL, x + 4, bottom + 8, 1, 90);
      } else if (centre - half >= written + 3) {
        pen.text(label, Pen.SMALL, centre, bottom + 18, 0.5);
        written = centre + half;
      }
    }
    String label = Pen.fit(plot.x().label(), Pen.LABEL, box.width + 40);
    pen.text(label, Pen.LABEL, box.getCenterX(), bottom + tickHeight(box.width) + 17, 0.5);
  }

  private void paintY(Pen pen, Viewport view, int labelRoom) {
    Rectangle box = view.box();
    List<Tick> ticks = yTicks(box.height);
    for (Tick tick : ticks) {
      double y = view.y().at(tick.value());
      if (plot.marks().isEmpty()) {
        pen.rule(box.x, y, box.getMaxX() - 1, y, Pen.GRID);
      }
      pen.rule(box.x - 5, y, box.x - 1, y, Pen.RULE);
      pen.text(Pen.fit(tick.label(), Pen.SMALL, LONGEST_NAME), Pen.SMALL, box.x - 8, y + 4, 1);
    }
    pen.sideLabel(plot.y().label(), box.x - widest(ticks) - 23, box.getCenterY(), labelRoom);
  }

  private static void paintFrame(Pen pen, Rectangle box) {
    pen.rule(box.x - 1, box.y, box.x - 1, box.getMaxY(), Pen.RULE);
    pen.rule(box.x - 1, box.getMaxY(), box.getMaxX() - 1, box.getMaxY(), Pen.RULE);
  }
}
