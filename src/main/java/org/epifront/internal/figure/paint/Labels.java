package org.epifront.internal.figure.paint;

import java.awt.Color;
import java.awt.Font;
import java.awt.Rectangle;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import org.epifront.internal.figure.model.Annotation;
import org.epifront.internal.figure.scale.Viewport;

/** Writes the names of one plot's places and annotations, so that none covers another. */
final class Labels {
  private static final int MOST_NAMES = 40;

  /** So many of a map's first places are named even where that covers other places. */
  private static final int HUBS = 15;

  private static final int LONGEST_NAME = 120;
  private static final Color BACKING = new Color(255, 255, 255, 200);

  private record Place(String name, double x, double y, double radius) {
    Rectangle2D bounds() {
      return new Rectangle2D.Double(x - radius, y - radius, 2 * radius, 2 * radius);
    }
  }

  private final Pen pen;
  private final Viewport view;
  private final List<Place> places = new ArrayList<>();
  private final List<Rectangle2D> taken = new ArrayList<>();

  Labels(Pen pen, Viewport view) {
    this.pen = pen;
    this.view = view;
  }

  /** Notes a dot on the page, to be named once all else is painted. */
  void add(String name, double x, double y, double radius) {
    places.add(new Place(name, x, y, radius));
  }

  /** The user's annotations get the first choice of room. */
  void paint(List<Annotation> annotations) {
    List<Place> marked = new ArrayList<>();
    List<Runnable> lines = new ArrayList<>();
    for (Annotation note : annotations) {
      double x = view.x().at(note.x());
      double y = view.y().at(note.y());
      Line2D.Double line = new Line2D.Double(x, y, x, y);
      Rectangle box = view.box();
      if (Double.isNaN(note.x())) {
        line.setLine(box.getMinX(), y, box.getMaxX(), y);
      } else if (Double.isNaN(note.y())) {
        line.setLine(x, box.getMaxY(), x, box.getMinY());
      }
      if (!view.clip(line)) {
        continue;
      }
      if (note.isPoint()) {
        Place place = new Place(note.label(), x, y, 3.5);
        Shape dot = new Ellipse2D.Double(x - 3.5, y - 3.5, 7, 7);
        pen.fill(dot, Color.WHITE);
        pen.draw(dot, Pen.INK, 1.4);
        taken.add(place.bounds());
        marked.add(place);
      } else {
        // White under the dashes lets them show on a dark map.
        pen.draw(line, BACKING, 1.2);
        pen.dashed(line, Pen.INK, 1.2);
        lines.add(() -> nameLine(line, note.label()));
      }
    }
    lines.forEach(Runnable::run);
    marked.forEach(place -> mark(place, marked.size() <= MOST_NAMES));
    nameDots(marked.isEmpty() ? HUBS : 0);
  }

  private void nameLine(Line2D.Double line, String label) {
    String text = Pen.fit(label, Pen.SMALL, view.box().width - 12);
    double width = Pen.width(text, Pen.SMALL);
    List<double[]> corners = new ArrayList<>();
    for (int shift = 0; shift < 6; shift++) {
      double left = line.x2 - (width + 6) * (shift + 1);
      double top = line.y2 + 4 + 15 * shift;
      corners.addAll(
          line.y1 == line.y2
              ? List.of(new double[] {left, line.y2 - 16}, new double[] {left, line.y2 + 4})
              : List.of(new double[] {line.x2 + 5, top}, new double[] {line.x2 - 5 - width, top}));
    }
    if (!write(text, Pen.SMALL, corners)) {
      force(text, corners.get(0));
    }
  }

  private void mark(Place place, boolean always) {
    String text = Pen.fit(place.name(), Pen.SMALL, view.box().width - 12);
    List<double[]> corners = around(place, text, Pen.SMALL);
    if (!write(text, Pen.SMALL, corners) && always) {
      force(text, corners.get(0));
    }
  }

  private void nameDots(int hubs) {
    Font font = places.size() < 100 ? Pen.SMALL : Pen.TINY;
    int first = places.size() > MOST_NAMES ? hubs : 0;
    int named = 0;
    places.stream().limit(first).forEach(place -> taken.add(place.bounds()));
    for (int k = 0; k < places.size() && named < MOST_NAMES; k++) {
      if (k == first) {
        places.stream().skip(first).forEach(place -> taken.add(place.bounds()));
      }
      Font size = k < first ? Pen.SMALL : font;
      String text = Pen.fit(places.get(k).name(), size, LONGEST_NAME);
      named += write(text, size, around(places.get(k), text, size)) ? 1 : 0;
    }
  }

  /** The upper left corners of a text to the right of a place, to its left, above it and below. */
  private static List<double[]> around(Place place, String text, Font font) {
    double width = Pen.width(text, font);
    double height = font.getSize();
    double gap = place.radius() + 2;
    double x = place.x();
    double y = place.y();
    return List.of(
        new double[] {x + gap, y - height / 2},
        new double[] {x - gap - width, y - height / 2},
        new double[] {x - width / 2, y - gap - height},
        new double[] {x - width / 2, y + gap},
        new double[] {x + gap, y - gap - height},
        new double[] {x - gap - width, y + gap},
        new double[] {x + gap, y + gap},
        new double[] {x - gap - width, y - gap - height});
  }

  private boolean write(String text, Font font, List<double[]> corners) {
    if (text.isEmpty()) {
      return false;
    }
    for (double[] corner : corners) {
      Rectangle2D room = room(text, font, corner[0], corner[1]);
      if (view.box().contains(room) && taken.stream().noneMatch(room::intersects)) {
        write(text, font, room);
        return true;
      }
    }
    return false;
  }

  private void force(String text, double[] corner) {
    Rectangle box = view.box();
    double left = Math.min(corner[0], box.getMaxX() - Pen.width(text, Pen.SMALL) - 2);
    double top = Math.min(corner[1], box.getMaxY() - Pen.SMALL.getSize() - 2);
    write(
        text,
        Pen.SMALL,
        room(text, Pen.SMALL, Math.max(box.x + 1, left), Math.max(box.y + 1, top)));
  }

  private static Rectangle2D room(String text, Font font, double left, double top) {
    return new Rectangle2D.Double(left - 1, top - 1, Pen.width(text, font) + 2, font.getSize() + 2);
  }

  private void write(String text, Font font, Rectangle2D room) {
    if (!text.isEmpty()) {
      pen.fill(room.getBounds(), BACKING);
      pen.text(text, font, room.getX() + 1, room.getY() + 1 + 0.85 * font.getSize(), 0);
      taken.add(room);
    }
  }
}
