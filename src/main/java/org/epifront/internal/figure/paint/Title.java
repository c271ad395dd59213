package org.epifront.internal.figure.paint;

import java.awt.Rectangle;

/** A title that fits its area, with the left end of its baseline. */
public record Title(String text, double x, int y) {
  /** Starts a plot's title at the left of its axes, if there is room. */
  public static Title above(String text, Rectangle area, Rectangle box) {
    String shown = Pen.fit(text, Pen.TITLE, area.width - 12);
    return new Title(
        shown, Math.min(box.x, area.getMaxX() - 6 - Pen.width(shown, Pen.TITLE)), area.y + 21);
  }

  /** Centres a heading. */
  public static Title across(String text, Rectangle area) {
    String shown = Pen.fit(text, Pen.TITLE, area.width - 12);
    return new Title(shown, area.getCenterX() - Pen.width(shown, Pen.TITLE) / 2, area.y + 20);
  }

  void paint(Pen pen) {
    pen.text(text, Pen.TITLE, x, y, 0);
  }
}
