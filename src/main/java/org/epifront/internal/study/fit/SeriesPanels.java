package org.epifront.internal.study.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.epifront.internal.figure.model.Annotation;
import org.epifront.internal.figure.model.Drawing;
import org.epifront.internal.figure.model.Panels;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.model.PlotAxis;
import org.epifront.internal.figure.model.Series;
import org.epifront.internal.study.observe.Observations;
import org.epifront.internal.support.TimeOrigin;
import org.epifront.internal.support.table.NameIndex;

/** Sets a fit's series side by side. */
public final class SeriesPanels {
  private static final int MOST = 24;

  private SeriesPanels() {}

  /** Keeps those with the largest numbers, in their order, if there are too many to show. */
  public static List<Observations> chosen(List<Observations> all) {
    return IntStream.range(0, all.size())
        .boxed()
        .sorted(
            Comparator.comparingDouble(
                k -> -Arrays.stream(all.get(k).values()).filter(Double::isFinite).sum()))
        .limit(MOST)
        .sorted()
        .map(all::get)
        .toList();
  }

  /** Keeps the series of some places, groups or columns, in that order; all, if none is named. */
  public static List<Observations> named(List<Observations> all, List<String> wanted) {
    if (wanted.isEmpty()) {
      return all;
    }
    Map<String, List<Observations>> byName = new LinkedHashMap<>();
    for (Observations one : all) {
      List<String> names = new ArrayList<>(List.of(one.name()));
      if (one.quantity() instanceof Observations.OverTime timed) {
        names.addAll(timed.keys().values());
        names.add(timed.report().column());
      }
      names.forEach(name -> byName.computeIfAbsent(name, first -> new ArrayList<>()).add(one));
    }
    NameIndex index = NameIndex.of(List.copyOf(byName.keySet()));
    return wanted.stream()
        .flatMap(name -> byName.getOrDefault(index.spelling(name, "series"), List.of()).stream())
        .distinct()
        .toList();
  }

  /** Draws one series; its place or groups are the title. */
  public static Plot overTime(
      Observations one, List<Series> curves, List<Annotation> events, TimeOrigin origin) {
    Observations.OverTime timed = one.overTime();
    boolean plain = timed.site().label().isEmpty();
    return Plot.ofSeries(
            PlotAxis.of("t"), PlotAxis.of(plain ? one.name() : timed.report().column()), curves)
        .titled(plain ? "" : String.join(", ", timed.keys().values()))
        .annotated(events)
        .datedAlongX(origin);
  }

  /** Gives a panel its lines for events. Only the first has their labels, which may hide data. */
  public static List<Annotation> eventsOn(int panel, List<Annotation> events) {
    return panel == 0
        ? events
        : events.stream().map(line -> new Annotation(line.x(), line.y(), "")).toList();
  }

  public static Drawing of(List<Plot> panels, int among) {
    return among == 1
        ? panels.get(0)
        : new Panels(
            panels.size() < among
                ? "The " + panels.size() + " largest of " + among + " series"
                : "",
            List.copyOf(panels),
            Panels.usualColumns(panels.size()));
  }
}
