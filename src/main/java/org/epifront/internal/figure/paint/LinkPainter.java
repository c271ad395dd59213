package org.epifront.internal.figure.paint;

import java.awt.Color;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.Random;
import org.epifront.internal.figure.model.Mark;
import org.epifront.internal.figure.scale.Viewport;

/** Paints a few links as lines, and a crowd of them as the density of their ink. */
final class LinkPainter {
  /** Lines of this total length, in units of layout, can still be told apart. */
  private static final double SPARSE_LENGTH = 40_000;

  private static final int MOST_LINES = 50_000;

  /** Beyond this length in pixels, a random sample of the links gives the same density. */
  private static final double MOST_PIXELS = 1e7;

  private static final int SHADES = 4;

  private LinkPainter() {}

  static void paint(Pen pen, Viewport view, Mark.Links links) {
    Line2D.Double line = new Line2D.Double();
    double length = 0;
    for (int i = 0; i < links.x0().length; i++) {
      length += view.place(line, links, i) ? steps(line) : 0;
    }
    if (length > SPARSE_LENGTH || links.x0().length > MOST_LINES) {
      paintDensity(pen, view, links, length * pen.quality().zoom());
      return;
    }
    pen.draw(path(view, links), new Color(0xA0A0A0), 0.8);
  }

  static Path2D path(Viewport view, Mark.Links links) {
    Line2D.Double line = new Line2D.Double();
    Path2D path = new Path2D.Double();
    for (int i = 0; i < links.x0().length; i++) {
      if (view.place(line, links, i)) {
        path.append(line, false);
      }
    }
    return path;
  }

  private static void paintDensity(Pen pen, Viewport page, Mark.Links links, double length) {
    BufferedImage image = pen.layer(page.box());
    Viewport view = page.onto(image);
    int width = image.getWidth();
    int height = image.getHeight();
    int[] ink = Pen.pixels(image);
    Line2D.Double line = new Line2D.Double();
    Random sampler = new Random(0);
    for (int i = 0; i < links.x0().length; i++) {
      if (sampler.nextDouble() * length <= MOST_PIXELS && view.place(line, links, i)) {
        int steps = (int) steps(line) + 1;
        double dx = (line.x2 - line.x1) / steps;
        double dy = (line.y2 - line.y1) / steps;
        for (int k = 0; k < steps; k++) {
          int column = Math.min(width - 1, (int) (line.x1 + k * dx));
          ink[Math.min(height - 1, (int) (line.y1 + k * dy)) * width + column]++;
        }
      }
    }
    double typical = Arrays.stream(ink).filter(count -> count > 0).average().orElse(1);
    for (int p = 0; p < ink.length; p++) {
      if (ink[p] > 0) {
        // Few shades, since noise is what makes a PNG large.
        int shade = (int) Math.ceil(SHADES * ink[p] / (ink[p] + 2 * typical));
        ink[p] = ((shade * (typical < 1.5 ? 60 : 36)) & 255) << 24 | 0x707070;
      }
    }
    pen.image(image, page.box());
  }

  private static double steps(Line2D.Double line) {
    return Math.max(Math.abs(line.x2 - line.x1), Math.abs(line.y2 - line.y1));
  }
}
