package org.epifront.internal.figure.paint;

import java.awt.Color;
import java.awt.Rectangle;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.epifront.internal.figure.model.Mark;
import org.epifront.internal.figure.scale.ColourScale;
import org.epifront.internal.figure.scale.Viewport;

/** Paints coloured places, smaller as they grow more numerous. */
final class DotPainter {
  private static final int MOST_OUTLINED = 2000;
  private static final int MOST_OUTLINED_WHEN_ROUGH = 60;

  private DotPainter() {}

  static void paint(Pen pen, Viewport view, ColourScale colours, Mark.Dots dots, Labels labels) {
    double[] x = view.x().at(dots.x());
    double[] y = view.y().at(dots.y());
    Rectangle box = view.box();
    // Places without a value go underneath, and the first of named ones on top.
    int[] order =
        IntStream.concat(
                IntStream.range(0, x.length).filter(i -> !Double.isFinite(dots.values()[i])),
                IntStream.range(0, x.length)
                    .map(i -> dots.labels().isEmpty() ? i : x.length - 1 - i)
                    .filter(i -> Double.isFinite(dots.values()[i])))
            .filter(
                i ->
                    Math.abs(x[i] - box.getCenterX()) <= box.width / 2.0 + 1
                        && Math.abs(y[i] - box.getCenterY()) <= box.height / 2.0 + 1)
            .toArray();
    double spacing = Math.sqrt(box.getWidth() * box.getHeight() / Math.max(1, order.length));
    double radius = Math.max(1, Math.min(7, 1 + 0.11 * spacing));
    if (order.length > (pen.quality().rough() ? MOST_OUTLINED_WHEN_ROUGH : MOST_OUTLINED)) {
      BufferedImage image = pen.layer(box);
      double zoom = pen.quality().zoom();
      for (int i : order) {
        stamp(
            image,
            (x[i] - box.x) * zoom,
            (y[i] - box.y) * zoom,
            radius * zoom,
            colours.colour(dots.values()[i]).getRGB());
      }
      pen.image(image, box);
    } else {
      for (int i : order) {
        Shape dot = new Ellipse2D.Double(x[i] - radius, y[i] - radius, 2 * radius, 2 * radius);
        pen.fill(dot, colours.colour(dots.values()[i]));
        pen.draw(dot, new Color(0x505050), 0.5);
      }
    }
    if (order.length <= MOST_OUTLINED && !dots.labels().isEmpty()) {
      // In the order given, so that labels keep still as values change.
      Arrays.stream(order)
          .sorted()
          .forEach(i -> labels.add(dots.labels().get(i), x[i], y[i], radius));
    }
  }

  private static void stamp(BufferedImage image, double x, double y, double radius, int argb) {
    int[] pixels = Pen.pixels(image);
    int reach = (int) radius;
    for (int j = -reach; j <= reach; j++) {
      for (int i = -reach; i <= reach; i++) {
        int column = (int) x + i;
        int row = (int) y + j;
        if (i * i + j * j <= radius * radius
            && column >= 0
            && row >= 0
            && column < image.getWidth()
            && row < image.getHeight()) {
          pixels[row * image.getWidth() + column] = argb;
        }
      }
    }
  }
}
