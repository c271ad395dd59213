package org.epifront.internal.figure.view;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.epifront.internal.figure.model.Annotation;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.Trigger;

/** A line across the axis of time for each event; of several alike, the first has the label. */
public final class EventLines {
  /** More lines than this would hide the curves. */
  private static final int MOST = 100;

  private final boolean alongX;
  private final Set<String> labelled = new HashSet<>();
  final List<Annotation> lines = new ArrayList<>();

  /** Takes whether time runs along x, and otherwise along y. */
  EventLines(boolean alongX) {
    this.alongX = alongX;
  }

  /** Gives the lines of a scenario's events at times, up to an end. */
  public static List<Annotation> timed(Bindings bindings, double until) {
    EventLines events = new EventLines(true);
    for (Trigger event : bindings.scenario().triggers()) {
      if (event.timed()) {
        double time = bindings.constant(event.condition(), "the time of an event");
        if (time <= until) {
          events.add(time, event.label());
        }
      }
    }
    return events.lines;
  }

  void add(double time, String label) {
    if (lines.size() < MOST) {
      String shown = labelled.add(label) ? label : "";
      lines.add(
          alongX
              ? new Annotation(time, Double.NaN, shown)
              : new Annotation(Double.NaN, time, shown));
    }
  }
}
