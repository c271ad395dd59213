package org.epifront.internal.figure.model;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epifront.internal.support.Words;

/** Walks over the plots of a drawing, however its panels nest. */
public final class Drawings {
  private Drawings() {}

  /** The same arrangement, with each plot changed. */
  public static Drawing map(Drawing drawing, UnaryOperator<Plot> change) {
    if (drawing instanceof Headed headed) {
      return new Headed(headed.heading(), map(headed.body(), change));
    }
    if (drawing instanceof Panels grid) {
      List<Drawing> panels = new ArrayList<>();
      for (Drawing panel : grid.panels()) {
        panels.add(map(panel, change));
      }
      return new Panels(panels, grid.columns());
    }
    return change.apply(Plot.of(drawing));
  }

  /** The headings and the plots, in reading order. */
  public static List<Drawing> parts(Drawing drawing) {
    if (drawing instanceof Headed headed) {
      return Stream.concat(Stream.of(drawing), parts(headed.body()).stream()).toList();
    }
    if (drawing instanceof Panels grid) {
      return grid.panels().stream().flatMap(panel -> parts(panel).stream()).toList();
    }
    return List.of(Plot.of(drawing));
  }

  /** The plots, in reading order. */
  public static List<Plot> plots(Drawing drawing) {
    return parts(drawing).stream().filter(Plot.class::isInstance).map(Plot.class::cast).toList();
  }

  public static Drawing titled(Drawing drawing, String title) {
    if (drawing instanceof Headed headed) {
      return titled(headed.body(), title);
    }
    return drawing instanceof Panels ? new Headed(title, drawing) : Plot.of(drawing).titled(title);
  }

  /** Says in words what the drawing shows. */
  public static String describe(Drawing drawing) {
    if (drawing instanceof Headed headed) {
      return headed.heading() + ": " + describe(headed.body());
    }
    return plots(drawing).stream().map(Drawings::describePlot).collect(Collectors.joining("; "));
  }

  private static String describePlot(Plot plot) {
    String x = plot.x().label();
    String subject;
    if (plot.marks().isEmpty()) {
      List<String> names =
          plot.barsAndSeries().stream()
              .map(Series::name)
              .filter(n -> !n.isEmpty())
              .distinct()
              .toList();
      subject =
          (names.isEmpty() ? plot.y().label() : Words.list(names))
              + (x.isEmpty() ? "" : " against " + x);
    } else {
      subject =
          plot.colour().label()
              + (x.isEmpty() ? " on a map" : " over " + x + " and " + plot.y().label());
    }
    return plot.title().isEmpty() ? subject : plot.title() + " (" + subject + ")";
  }
}
