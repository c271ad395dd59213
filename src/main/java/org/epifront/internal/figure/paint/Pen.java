package org.epifront.internal.figure.paint;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.Shape;
import java.awt.font.FontRenderContext;
import java.awt.geom.AffineTransform;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;

/** Text, lines and images on a surface, be it pixels or SVG. */
public record Pen(Graphics2D graphics, Quality quality) {
  public static final Font TITLE = new Font(Font.SANS_SERIF, Font.BOLD, 13);
  public static final Font LABEL = new Font(Font.SANS_SERIF, Font.PLAIN, 13);
  public static final Font SMALL = new Font(Font.SANS_SERIF, Font.PLAIN, 11);
  static final Font TINY = new Font(Font.SANS_SERIF, Font.PLAIN, 9);
  public static final Color INK = new Color(0x262626);
  static final Color RULE = new Color(0x8C8C8C);
  public static final Color GRID = new Color(0xEAEAEA);

  private static final FontRenderContext METRICS = new FontRenderContext(null, true, true);
  private static final int LONGEST_TEXT = 300;

  static double width(String text, Font font) {
    return font.getStringBounds(printable(text), METRICS).getWidth();
  }

  /** Shortens text, with an ellipsis, until it is at most {@code room} wide. */
  static String fit(String text, Font font, double room) {
    String shown = printable(text);
    String kept = shown;
    while (!kept.isEmpty() && width(shown, font) > room) {
      kept = kept.substring(0, kept.offsetByCodePoints(kept.length(), -1));
      shown = kept + "…";
    }
    return shown;
  }

  /** Replaces with spaces what XML cannot hold. */
  static String printable(String text) {
    StringBuilder clean = new StringBuilder();
    text.codePoints()
        .limit(LONGEST_TEXT)
        .forEach(
            c -> {
              boolean barred =
                  Character.isISOControl(c)
                      || (c >= 0xD800 && c <= 0xDFFF)
                      || c == 0xFFFE
                      || c == 0xFFFF;
              clean.appendCodePoint(barred ? ' ' : c);
            });
    return clean.toString();
  }

  static BasicStroke stroke(double width) {
    return new BasicStroke((float) width, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND);
  }

  /** Writes on the baseline y; {@code anchor} is 0 to start at x, 0.5 to centre, 1 to end there. */
  void text(String text, Font font, double x, double y, double anchor) {
    if (!text.isEmpty()) {
      graphics.setFont(font);
      graphics.setColor(INK);
      graphics.drawString(
          printable(text), (float) Math.rint(x - anchor * width(text, font)), (float) Math.rint(y));
    }
  }

  /** Writes text turned anticlockwise about its anchor. */
  void turnedText(String text, Font font, double x, double y, double anchor, double degrees) {
    AffineTransform before = graphics.getTransform();
    graphics.rotate(-Math.toRadians(degrees), Math.rint(x), Math.rint(y));
    text(text, font, x, y, anchor);
    graphics.setTransform(before);
  }

  /**
   * Labels a vertical axis, centred on a point. A lone symbol stays upright: a turned I is a dash.
   */
  void sideLabel(String text, double x, double y, double room) {
    if (text.length() <= 2 && width(text, LABEL) < 20) {
      text(text, LABEL, x, y + 5, 0.5);
    } else {
      turnedText(fit(text, LABEL, room), LABEL, x + 5, y, 0.5, 90);
    }
  }

  void fill(Shape shape, Color colour) {
    graphics.setColor(colour);
    graphics.fill(shape);
  }

  void draw(Shape shape, Color colour, double width) {
    graphics.setColor(colour);
    graphics.setStroke(stroke(width));
    graphics.draw(shape);
  }

  void dashed(Shape shape, Color colour, double width) {
    graphics.setColor(colour);
    graphics.setStroke(
        new BasicStroke(
            (float) width, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {4, 4}, 0));
    graphics.draw(shape);
  }

  /** A crisp horizontal or vertical line, one unit thick. */
  void rule(double x0, double y0, double x1, double y1, Color colour) {
    int left = (int) Math.floor(x0);
    int top = (int) Math.floor(y0);
    fill(
        new Rectangle(left, top, (int) Math.floor(x1) - left + 1, (int) Math.floor(y1) - top + 1),
        colour);
  }

  /** A transparent image with a pixel for each device pixel of the box. */
  BufferedImage layer(Rectangle box) {
    return new BufferedImage(
        quality.pixels(box.width), quality.pixels(box.height), BufferedImage.TYPE_INT_ARGB);
  }

  void image(BufferedImage image, Rectangle box) {
    graphics.drawImage(image, box.x, box.y, box.width, box.height, null);
  }

  static int[] pixels(BufferedImage image) {
    return ((DataBufferInt) image.getRaster().getDataBuffer()).getData();
  }
}
