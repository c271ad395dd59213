package org.epifront.internal.figure.paint;

import java.awt.Dimension;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.epifront.internal.figure.model.Drawing;
import org.epifront.internal.figure.model.Headed;
import org.epifront.internal.figure.model.Panels;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.scale.Ranges;
import org.epifront.internal.support.Progress;

/** Arranges the plots of a drawing on a white page. */
public final class Sheet {
  private static final int PLOT_WIDTH = 720;
  private static final int GRID_WIDTH = 960;
  private static final int LEAST_PANEL_WIDTH = 320;
  private static final int HEADING_HEIGHT = 26;

  /** A heading or a plot, and where it goes. */
  public record Placed(Drawing part, Rectangle area) {}

  private final Drawing drawing;
  private final Quality quality;

  public Sheet(Drawing drawing, Quality quality) {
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
            (int) Math.ceil(size.width * quality.zoom()),
            (int) Math.ceil(size.height * quality.zoom()),
            BufferedImage.TYPE_INT_RGB);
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
      if (placed.part() instanceof Headed headed) {
        Title.across(headed.heading(), placed.area()).paint(pen);
      } else {
        new PlotPainter(Plot.of(placed.part()), quality).paint(pen, placed.area());
      }
    }
  }

  /** Places the headings and plots, in the order of {@link Drawings#parts}. */
  public List<Placed> layout(Dimension size) {
    List<Placed> all = new ArrayList<>();
    place(all, drawing, new Rectangle(size));
    return all;
  }

  private static int columns(Panels grid) {
    return Math.max(1, Math.min(grid.columns(), grid.panels().size()));
  }

  private static int across(Drawing part) {
    if (part instanceof Panels grid) {
      return columns(grid) * grid.panels().stream().mapToInt(Sheet::across).max().orElse(1);
    }
    return part instanceof Headed headed ? across(headed.body()) : 1;
  }

  private Dimension measure(Drawing part, int width) {
    if (part instanceof Headed headed) {
      Dimension body = measure(headed.body(), width);
      return new Dimension(body.width, body.height + HEADING_HEIGHT);
    }
    if (part instanceof Panels grid) {
      int cell = 0;
      for (Drawing panel : grid.panels()) {
        cell = Math.max(cell, measure(panel, width / columns(grid)).width);
      }
      int height = Arrays.stream(rowHeights(grid, cell)).sum();
      return new Dimension(Math.max(1, cell * columns(grid)), Math.max(1, height));
    }
    return new PlotPainter(Plot.of(part), quality).size(width);
  }

  private int[] rowHeights(Panels grid, int cell) {
    int columns = columns(grid);
    int[] heights = new int[(grid.panels().size() + columns - 1) / columns];
    for (int i = 0; i < grid.panels().size(); i++) {
      heights[i / columns] =
          Math.max(heights[i / columns], measure(grid.panels().get(i), cell).height);
    }
    return heights;
  }

  private void place(List<Placed> all, Drawing part, Rectangle area) {
    if (part instanceof Headed headed) {
      all.add(new Placed(part, area));
      place(
          all,
          headed.body(),
          new Rectangle(area.x, area.y + HEADING_HEIGHT, area.width, area.height - HEADING_HEIGHT));
    } else if (part instanceof Panels grid) {
      int columns = columns(grid);
      int cell = area.width / columns;
      int[] heights = rowHeights(grid, cell);
      double stretch = area.getHeight() / Arrays.stream(heights).sum();
      int top = area.y;
      for (int row = 0; row < heights.length; row++) {
        int height = (int) (heights[row] * stretch);
        for (int i = row * columns; i < Math.min(grid.panels().size(), (row + 1) * columns); i++) {
          place(
              all,
              grid.panels().get(i),
              new Rectangle(area.x + (i % columns) * cell, top, cell, height));
        }
        top += height;
      }
    } else {
      all.add(new Placed(part, area));
    }
  }
}
