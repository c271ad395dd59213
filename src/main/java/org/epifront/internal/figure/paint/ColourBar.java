package org.epifront.internal.figure.paint;

import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.List;
import org.epifront.internal.figure.scale.ColourScale;
import org.epifront.internal.figure.scale.Scale;
import org.epifront.internal.figure.scale.Tick;
import org.epifront.internal.figure.scale.Ticks;

/** The key to a colour scale, standing to the right of the axes. */
record ColourBar(ColourScale colours) {
  private static final int GAP = 14;
  private static final int THICKNESS = 13;

  int width() {
    return GAP + THICKNESS + 6 + labelWidth() + (colours.axis().label().isEmpty() ? 0 : 20);
  }

  void paint(Pen pen, int left, int top, int height, int labelRoom) {
    Rectangle bar = new Rectangle(left + GAP, top, THICKNESS, height);
    Scale scale = new Scale(colours.axis(), bar.getMaxY() - 1, bar.getMinY());
    BufferedImage image = pen.layer(bar);
    int width = image.getWidth();
    for (int row = 0; row < image.getHeight(); row++) {
      int argb = colours.argb(scale.valueAt(1 - (row + 0.5) / image.getHeight()));
      Arrays.fill(Pen.pixels(image), row * width, (row + 1) * width, argb);
    }
    pen.image(image, bar);
    double written = Double.POSITIVE_INFINITY;
    for (Tick tick : ticks()) {
      double y = Math.rint(scale.at(tick.value()));
      pen.rule(bar.getMaxX(), y, bar.getMaxX() + 2, y, Pen.RULE);
      if (written - y >= 12) {
        pen.text(tick.label(), Pen.SMALL, bar.getMaxX() + 6, y + 4, 0);
        written = y;
      }
    }
    pen.sideLabel(colours.axis().label(), left + width() - 9, bar.getCenterY(), labelRoom);
  }

  private List<Tick> ticks() {
    return Ticks.of(colours.axis(), 5);
  }

  private int labelWidth() {
    return Math.max(24, PlotPainter.widest(ticks()));
  }
}
