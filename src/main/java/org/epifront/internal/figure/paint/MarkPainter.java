package org.epifront.internal.figure.paint;

import java.awt.Color;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.util.ArrayList;
import java.util.List;
import org.epifront.internal.figure.model.Mark;
import org.epifront.internal.figure.scale.ColourScale;
import org.epifront.internal.figure.scale.Viewport;

/** Paints the layers of a map. */
record MarkPainter(
    Pen pen, Viewport view, ColourScale colours, ColourScale roadColours, Labels labels) {
  void paint(Mark mark) {
    if (mark instanceof Mark.Field field) {
      FieldPainter.paint(pen, view, colours, field);
    } else if (mark instanceof Mark.Tiles tiles) {
      FieldPainter.paint(pen, view, colours, tiles);
    } else if (mark instanceof Mark.Dots dots) {
      DotPainter.paint(pen, view, colours, dots, labels);
    } else if (mark instanceof Mark.Links links) {
      LinkPainter.paint(pen, view, links);
    } else if (mark instanceof Mark.Outline outline) {
      Path2D path = LinkPainter.path(view, outline.segments());
      // A pale casing lets it show on the darkest colours.
      pen.draw(path, new Color(255, 255, 255, 150), 2);
      pen.draw(path, new Color(0x404040), 0.9);
    } else if (mark instanceof Mark.Roads roads) {
      paintRoads(roads);
    } else if (mark instanceof Mark.Areas areas) {
      paintAreas(areas);
    }
  }

  /** Roads are not clipped to the box, so that one along its edge shows in full. */
  private void paintRoads(Mark.Roads roads) {
    Path2D casing = new Path2D.Double();
    // A path per run of one colour keeps a finely divided road small in SVG.
    List<Path2D> runs = new ArrayList<>();
    List<Color> runColours = new ArrayList<>();
    Line2D.Double line = new Line2D.Double();
    double length = 0;
    for (int i = 0; i < roads.amounts().length; i++) {
      if (view.place(line, roads.segments(), i)) {
        Color colour = roadColours.colour(roads.amounts()[i]);
        if (runs.isEmpty() || !colour.equals(runColours.get(runs.size() - 1))) {
          runs.add(new Path2D.Double());
          runColours.add(colour);
        }
        runs.get(runs.size() - 1).append(line, false);
        casing.append(line, false);
        length += line.getP1().distance(line.getP2());
      }
    }
    double width = Math.max(1, Math.min(5, 150 / Math.sqrt(length)));
    pen.draw(casing, Pen.INK, 1.2 * width + 0.4);
    for (int i = 0; i < runs.size(); i++) {
      pen.draw(runs.get(i), runColours.get(i), width);
    }
  }

  private void paintAreas(Mark.Areas areas) {
    pen.graphics().setClip(view.box());
    for (int i = 0; i < areas.rings().size(); i++) {
      Path2D shape = view.area(areas.rings().get(i));
      Color colour = colours.colour(areas.values()[i]);
      pen.fill(shape, colour);
      // Borders would swamp small areas; one in their own colour still hides the seams.
      pen.draw(shape, areas.rings().size() <= 500 ? Pen.RULE : colour, 0.5);
    }
    pen.graphics().setClip(null);
  }
}
