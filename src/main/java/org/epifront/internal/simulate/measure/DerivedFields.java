package org.epifront.internal.simulate.measure;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.IndexedName;
import org.epifront.internal.space.mesh.Spacing;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.discrete.Frame;
import org.epifront.internal.spec.discrete.Reading;
import org.epifront.internal.support.Words;

/** What is read from one frame by formula or along a line. */
public final class DerivedFields {
  private static final int FEWEST_STEPS = 100;
  private static final int MOST_STEPS = 4000;

  private DerivedFields() {}

  /** Adds the field of a formula in the frame's own fields, parameters, coordinates and time. */
  public static Frame derive(Frame frame, String name, Formula formula) {
    Bindings bindings = frame.bindings();
    Set<String> known = new LinkedHashSet<>(frame.shown());
    bindings.typed().model().definitions().forEach(definition -> known.add(definition.name()));
    bindings
        .typed()
        .values()
        .keySet()
        .forEach(parameter -> known.add(IndexedName.baseOf(parameter)));
    if (known.contains(name)) {
      throw Words.refusal("The name %s is taken. Give the new field another.", Words.quote(name));
    }
    known.addAll(frame.habitat().shape().coordinates());
    known.addAll(Double.isNaN(frame.time()) ? List.of("pi") : List.of("pi", "t"));
    for (String used : formula.expr().names()) {
      if (!known.contains(IndexedName.baseOf(used))) {
        throw Words.unknown("compartment, parameter or coordinate here called", used, known);
      }
    }
    // A map of leverage has its parameter's name, which here means the map.
    Frame holding = frame;
    Map<String, Expr> maps = new HashMap<>();
    for (String used : formula.expr().names()) {
      String base = IndexedName.baseOf(used);
      if (frame.names().contains(base)
          && bindings.isByGroup(base)
          && !bindings.typed().model().isState(base)) {
        String alias = "map " + maps.size();
        holding = holding.with(alias, frame.mesh(used), frame.of(used));
        maps.put(used, new Expr.Var(alias));
      }
    }
    Expr own = formula.expr().substitute(used -> maps.getOrDefault(used.name(), used));
    Frame.Field field =
        holding.read(
            new Reading(
                bindings, formula.text(), bindings.asResult(new Formula(formula.text(), own))));
    return frame.with(name, field.mesh(), field.values());
  }

  /** Gives distances along a segment and the values there; NaN where it leaves the habitat. */
  public static double[][] transect(Frame frame, String name, double[] from, double[] to) {
    if (!frame.habitat().isPlane()) {
      throw new IllegalStateException(
          "Only a plane has transects. On other habitats, table() lists every place.");
    }
    Frame read = frame.holding(List.of(name));
    // The ends must be inside: that catches swapped coordinates, and km given for degrees.
    read.value(name, from);
    read.value(name, to);
    double length = Math.hypot(to[0] - from[0], to[1] - from[1]);
    if (length == 0) {
      throw new IllegalArgumentException(
          "The transect ends where it starts. Give two points, or use value(c, x, y).");
    }
    Spacing cell = frame.meshes().get(0).spacing();
    double cells = Math.hypot((to[0] - from[0]) / cell.x(), (to[1] - from[1]) / cell.y());
    int steps = (int) Math.max(FEWEST_STEPS, Math.min(MOST_STEPS, Math.ceil(2 * cells)));
    double[][] columns = new double[2][steps + 1];
    for (int k = 0; k <= steps; k++) {
      double share = (double) k / steps;
      columns[0][k] = share * length;
      try {
        columns[1][k] =
            k == steps
                ? read.value(name, to)
                : read.value(
                    name, from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1]));
      } catch (IllegalArgumentException outside) {
        columns[1][k] = Double.NaN;
      }
    }
    return columns;
  }
}
