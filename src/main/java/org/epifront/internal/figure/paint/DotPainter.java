package org.epifront.internal.figure.paint;

import java.awt.Color;
import java.awt.Font;
import java.awt.Rectangle;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.epifront.internal.figure.model.Mark;
import org.epifront.internal.figure.scale.ColourScale;
import org.epifront.internal.figure.scale.Viewport;

/** Paints coloured places, smaller as they grow more numerous, and labels those with room. */
final class DotPainter {
  private static final int MOST_OUTLINED = 2000;
  private static final int MOST_OUTLINED_WHEN_ROUGH = 60;
  private static final int MOST_LABELS = 40;

  private DotPainter() {}

  static void paint(Pen pen, Viewport view, ColourScale colours, Mark.Dots dots) {
    double[] x = view.x().at(dots.x());
    double[] y = view.y().at(dots.y());
    Rectangle box = view.box();
    // Places without a value go underneath.
    int[] order =
        IntStream.concat(
                IntStream.range(0, x.length).filter(i -> !Double.isFinite(dots.values()[i])),
                IntStream.range(0, x.length).filter(i -> Double.isFinite(dots.values()[i])))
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
    if (order.length <= MOST_OUTLINED) {
      labelAll(pen, box, dots, order, x, y, radius);
    }
  }

  private static void labelAll(
      Pen pen, Rectangle box, Mark.Dots dots, int[] shown, double[] x, double[] y, double radius) {
    List<Rectangle2D> taken = new ArrayList<>();
    for (int i : shown) {
      taken.add(new Rectangle2D.Double(x[i] - radius, y[i] - radius, 2 * radius, 2 * radius));
    }
    int labelled = 0;
    // In the order given, so that labels keep still as values change.
    for (int i : Arrays.stream(shown).sorted().toArray()) {
      if (i < dots.labels().size()
          && labelled < MOST_LABELS
          && label(pen, box, taken, dots.labels().get(i), x[i], y[i], radius + 2)) {
        labelled++;
      }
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

  private static boolean label(
      Pen pen,
      Rectangle box,
      List<Rectangle2D> taken,
      String name,
      double x,
      double y,
      double gap) {
    Font font = taken.size() < 100 ? Pen.SMALL : Pen.TINY;
    String text = Pen.fit(name, font, 120);
    double width = Pen.width(text, font);
    double height = font.getSize();
    double[][] corners = {
      {x + gap, y - height / 2}, {x - gap - width, y - height / 2},
      {x - width / 2, y - gap - height}, {x - width / 2, y + gap}
    };
    for (double[] corner : corners) {
      Rectangle2D room =
          new Rectangle2D.Double(corner[0] - 1, corner[1] - 1, width + 2, height + 2);
      if (box.contains(room) && taken.stream().noneMatch(room::intersects)) {
        pen.fill(room.getBounds(), new Color(255, 255, 255, 170));
        pen.text(text, font, corner[0], corner[1] + 0.85 * height, 0);
        taken.add(room);
        return true;
      }
    }
    return false;
  }
}
