package org.epifront.internal.figure.scale;

import java.awt.Rectangle;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.image.BufferedImage;
import java.util.List;
import org.epifront.internal.figure.model.Mark;
import org.epifront.internal.figure.model.Plot;

/** A box on the page, and the scales that place data in it. */
public record Viewport(Rectangle box, Scale x, Scale y) {
  public static Viewport of(Plot plot, Rectangle box) {
    return new Viewport(
        box,
        new Scale(plot.x(), box.getMinX(), box.getMaxX()),
        new Scale(plot.y(), box.getMaxY(), box.getMinY()));
  }

  /** The same view, filling an image. */
  public Viewport onto(BufferedImage image) {
    return new Viewport(
        new Rectangle(image.getWidth(), image.getHeight()),
        new Scale(x.axis(), 0, image.getWidth()),
        new Scale(y.axis(), image.getHeight(), 0));
  }

  /** Sets {@code line} to the visible part of one of the links; false if there is none. */
  public boolean place(Line2D.Double line, Mark.Links links, int i) {
    line.setLine(
        x.at(links.x0()[i]), y.at(links.y0()[i]), x.at(links.x1()[i]), y.at(links.y1()[i]));
    return clip(line);
  }

  /** The area within some rings, each with x and y interleaved, on the page. */
  public Path2D area(List<double[]> rings) {
    Path2D shape = new Path2D.Double(Path2D.WIND_EVEN_ODD);
    rings.forEach(ring -> trace(ring, shape));
    return shape;
  }

  private void trace(double[] ring, Path2D shape) {
    double lastX = Double.NaN;
    double lastY = Double.NaN;
    for (int k = 0; k + 1 < ring.length; k += 2) {
      double across = x.at(ring[k]);
      double up = y.at(ring[k + 1]);
      if (Double.isNaN(across + up) || Math.abs(across - lastX) + Math.abs(up - lastY) < 0.3) {
        continue;
      }
      if (Double.isNaN(lastX)) {
        shape.moveTo(across, up);
      } else {
        shape.lineTo(across, up);
      }
      lastX = across;
      lastY = up;
    }
    if (!Double.isNaN(lastX)) {
      shape.closePath();
    }
  }

  /** Cuts a segment on the page to the box; false if nothing is left. */
  public boolean clip(Line2D.Double line) {
    double dx = line.x2 - line.x1;
    double dy = line.y2 - line.y1;
    double enter =
        Math.max(entry(line.x1, dx, box.x, box.width), entry(line.y1, dy, box.y, box.height));
    double leave =
        1 - Math.max(entry(line.x2, -dx, box.x, box.width), entry(line.y2, -dy, box.y, box.height));
    if (Double.isNaN(dx + dy) || enter > leave) {
      return false;
    }
    line.setLine(
        line.x1 + enter * dx, line.y1 + enter * dy, line.x1 + leave * dx, line.y1 + leave * dy);
    return true;
  }

  /** The fraction of a step after which a coordinate is within an interval, or infinity. */
  private static double entry(double start, double step, double low, double length) {
    double gap =
        start < low - 1e-6 ? low - start : start > low + length + 1e-6 ? low + length - start : 0;
    return gap == 0 ? 0 : gap * step > 0 ? gap / step : Double.POSITIVE_INFINITY;
  }
}
