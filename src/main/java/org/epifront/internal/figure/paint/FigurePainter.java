package org.epifront.internal.figure.paint;

import java.awt.Dimension;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.epifront.internal.figure.model.Drawing;
import org.epifront.internal.figure.model.Panels;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.scale.Ranges;
import org.epifront.internal.support.Progress;

/** Arranges the plots of a drawing on a white page. */
public final class FigurePainter {
  private static final int PLOT_WIDTH = 720;
  private static final int GRID_WIDTH = 960;
  private static final int LEAST_PANEL_WIDTH = 320;
  private static final int HEADING_HEIGHT = 26;

  /** Where a part of the drawing goes: its whole area, and within it the box of a plot's data. */
  public record Placed(Drawing part, Rectangle area, Rectangle box) {
    /**
     * A plot's title starts at the left of its axes if there is room; that of panels is centred.
     */
    public Title title(String text) {
      String shown = Pen.fit(text, Pen.TITLE, area.width - 12);
      double width = Pen.width(shown, Pen.TITLE);
      return part instanceof Plot
          ? new Title(shown, Math.min(box.x, area.getMaxX() - 6 - width), area.y + 21)
          : new Title(shown, area.getCenterX() - width / 2, area.y + 20);
    }

    /** Where each entry of a plot's legend is, and the indices of its series. */
    public Map<Rectangle, List<Integer>> legend() {
      return new PlotPainter(Plot.of(part), Quality.SCREEN).legendEntries(area, box);
    }
  }

  /** Text that fits its area, and the left end of its baseline. */
  public record Title(String text, double x, int y) {}

  private final Drawing drawing;
  private final Quality quality;

  public FigurePainter(Drawing drawing, Quality quality) {
    this.drawing = Ranges.fixed(drawing);
    this.quality = quality;
  }

  /** The size that suits the drawing, in units of layout. */
  public Dimension size() {
    int across = across(drawing);
    return measure(
        drawing, across == 1 ? PLOT_WIDTH : Math.max(GRID_WIDTH, across * LEAST_PANEL_WIDTH));
  }

  public BufferedImage image(Dimension size) {
    BufferedImage image =
        new BufferedImage(
            quality.pixels(size.width), quality.pixels(size.height), BufferedImage.TYPE_INT_RGB);
    Arrays.fill(Pen.pixels(image), 0xFFFFFF);
    Graphics2D graphics = image.createGraphics();
    graphics.scale(quality.zoom(), quality.zoom());
    graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    graphics.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
    graphics.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    graphics.setRenderingHint(
        RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
    paint(graphics, size);
    graphics.dispose();
    return image;
  }

  void paint(Graphics2D graphics, Dimension size) {
    Pen pen = new Pen(graphics, quality);
    for (Placed placed : layout(size)) {
      Progress.checkStop();
      Title title = placed.title(placed.part().title());
      pen.text(title.text(), Pen.TITLE, title.x(), title.y(), 0);
      if (placed.part() instanceof Plot plot) {
        new PlotPainter(plot, quality).paint(pen, placed.area(), placed.box());
      }
    }
  }

  /** Places each of {@link Drawing#parts}. */
  public List<Placed> layout(Dimension size) {
    List<Placed> all = new ArrayList<>();
    place(all, drawing, new Rectangle(size));
    return all;
  }

  private static int across(Drawing part) {
    return part instanceof Panels grid
        ? grid.columns() * grid.panels().stream().mapToInt(FigurePainter::across).max().orElse(1)
        : 1;
  }

  private static int headingHeight(Panels grid) {
    return grid.title().isEmpty() ? 0 : HEADING_HEIGHT;
  }

  private Dimension measure(Drawing part, int width) {
    if (!(part instanceof Panels grid)) {
      return new PlotPainter((Plot) part, quality).size(width);
    }
    int cell = 1;
    for (Drawing panel : grid.panels()) {
      cell = Math.max(cell, measure(panel, width / grid.columns()).width);
    }
    int height = headingHeight(grid) + Arrays.stream(rowHeights(grid, cell)).sum();
    return new Dimension(cell * grid.columns(), Math.max(1, height));
  }

  private int[] rowHeights(Panels grid, int cell) {
    int[] heights = new int[(grid.panels().size() - 1) / grid.columns() + 1];
    for (int i = 0; i < grid.panels().size(); i++) {
      int row = i / grid.columns();
      heights[row] = Math.max(heights[row], measure(grid.panels().get(i), cell).height);
    }
    return heights;
  }

  private void place(List<Placed> all, Drawing part, Rectangle area) {
    if (!(part instanceof Panels grid)) {
      all.add(new Placed(part, area, new PlotPainter((Plot) part, quality).box(area)));
      return;
    }
    all.add(new Placed(part, area, area));
    int cell = area.width / grid.columns();
    int[] heights = rowHeights(grid, cell);
    int total = Arrays.stream(heights).sum();
    Rectangle next = new Rectangle(area.x, area.y + headingHeight(grid), cell, 0);
    for (int i = 0; i < grid.panels().size(); i++) {
      int column = i % grid.columns();
      int height = heights[i / grid.columns()] * (area.height - headingHeight(grid)) / total;
      next =
          new Rectangle(
              area.x + column * cell, column == 0 ? next.y + next.height : next.y, cell, height);
      place(all, grid.panels().get(i), next);
    }
  }
}
