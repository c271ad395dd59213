package org.epifront.internal.figure.paint;

import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import org.epifront.internal.figure.model.Mark;
import org.epifront.internal.figure.scale.ColourScale;
import org.epifront.internal.figure.scale.PixelWeights;
import org.epifront.internal.figure.scale.Viewport;

/** Paints grids of values pixel by pixel, at a cost linear in the cells plus the pixels. */
final class FieldPainter {
  private FieldPainter() {}

  static void paint(Pen pen, Viewport view, ColourScale colours, Mark.Field field) {
    Rectangle box = view.box();
    BufferedImage image =
        pen.layer(pen.quality().rough() ? new Rectangle(box.width / 2, box.height / 2) : box);
    PixelWeights[] columns =
        PixelWeights.smooth(view.x(), image.getWidth(), field.x0(), field.x1(), field.nx());
    PixelWeights[] rows =
        PixelWeights.smooth(view.y(), image.getHeight(), field.y0(), field.y1(), field.ny());
    fill(Pen.pixels(image), columns, rows, field.values(), field.nx(), colours);
    pen.image(image, view.box());
  }

  static void paint(Pen pen, Viewport view, ColourScale colours, Mark.Tiles tiles) {
    BufferedImage image = pen.layer(view.box());
    PixelWeights[] columns = PixelWeights.flat(view.x(), image.getWidth(), tiles.x());
    PixelWeights[] rows = PixelWeights.flat(view.y(), image.getHeight(), tiles.y());
    fill(Pen.pixels(image), columns, rows, tiles.values(), tiles.x().length, colours);
    pen.image(image, view.box());
  }

  private static void fill(
      int[] pixels,
      PixelWeights[] columns,
      PixelWeights[] rows,
      double[] values,
      int nx,
      ColourScale colours) {
    for (int j = 0; j < rows.length; j++) {
      int start = (rows.length - 1 - j) * columns.length;
      for (int i = 0; i < columns.length; i++) {
        pixels[start + i] = colours.argb(sample(values, nx, columns[i], rows[j]));
      }
    }
  }

  /** A weighted mean of the finite cells. The nearest cell alone decides whether there is a gap. */
  private static double sample(double[] values, int nx, PixelWeights column, PixelWeights row) {
    if (column.nearest() < 0
        || row.nearest() < 0
        || !Double.isFinite(values[row.nearest() * nx + column.nearest()])) {
      return Double.NaN;
    }
    double sum = 0;
    double total = 0;
    for (int j = 0; j < row.weights().length; j++) {
      int start = (row.first() + j) * nx + column.first();
      for (int i = 0; i < column.weights().length; i++) {
        double value = values[start + i];
        if (Double.isFinite(value)) {
          double weight = row.weights()[j] * column.weights()[i];
          sum += weight * value;
          total += weight;
        }
      }
    }
    return sum / total;
  }
}
