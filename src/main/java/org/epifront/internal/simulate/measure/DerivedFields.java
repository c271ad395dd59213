package org.epifront.internal.simulate.measure;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.space.mesh.Frame;
import org.epifront.internal.space.mesh.Medium;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.space.mesh.Spacing;
import org.epifront.internal.support.Words;

/** What is read from one frame by formula or along a line. */
public final class DerivedFields {
  private static final int FEWEST_STEPS = 100;
  private static final int MOST_STEPS = 4000;

  private DerivedFields() {}

  /** Adds the field of a formula in the frame's own fields, parameters, coordinates and time. */
  public static Frame derive(Frame frame, String name, Formula formula) {
    Medium medium = frame.medium();
    if (frame.names().contains(name) || medium.parameters().contains(name)) {
      throw Words.refusal("The name %s is taken. Give the new field another.", Words.quote(name));
    }
    List<String> known = new ArrayList<>(frame.names());
    known.addAll(medium.parameters());
    known.addAll(frame.habitat().shape().coordinates());
    known.addAll(Double.isNaN(frame.time()) ? List.of("pi") : List.of("pi", "t"));
    for (String used : formula.expr().names()) {
      if (!known.contains(used)) {
        throw Words.unknown("compartment, parameter or coordinate here called", used, known);
      }
    }
    Expr expr = medium.at(formula, frame.time());
    Map<String, double[]> fields = new LinkedHashMap<>();
    for (String used : expr.names()) {
      if (medium.onState(new Expr.Var(used)) || frame.names().contains(used)) {
        fields.put(used, frame.of(used));
      }
    }
    List<Mesh> meshes = fields.keySet().stream().map(frame::mesh).distinct().toList();
    if (meshes.size() > 1) {
      throw Words.refusal(
          "%s mixes compartments on the roads with those in the field, which have other places."
              + " Derive a field from each kind alone.",
          Words.quote(formula.text()));
    }
    Mesh mesh = meshes.isEmpty() ? frame.meshes().get(0) : meshes.get(0);
    return frame.with(name, mesh, new Sampler(medium, mesh).pointwise(expr, fields));
  }

  /** Gives distances along a segment and the values there; NaN where it leaves the habitat. */
  public static double[][] transect(Frame frame, String name, double[] from, double[] to) {
    if (!frame.habitat().isPlane()) {
      throw new IllegalStateException(
          "Only a plane has transects. On other habitats, table() lists every place.");
    }
    // The ends must be inside: that catches swapped coordinates, and km given for degrees.
    frame.value(name, from);
    frame.value(name, to);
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
                ? frame.value(name, to)
                : frame.value(
                    name, from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1]));
      } catch (IllegalArgumentException outside) {
        columns[1][k] = Double.NaN;
      }
    }
    return columns;
  }
}
