package org.epifront.internal.space.mesh;

import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import org.epifront.internal.formula.Box;
import org.epifront.internal.formula.Columnwise;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.geo.layer.LayerData;
import org.epifront.internal.support.Words;

/** Gives expressions, with their time fixed, a value at every place of a mesh. */
public final class Sampler {
  private final Medium medium;
  private final Mesh mesh;

  /** Groups may share a layer under several names. */
  private final IdentityHashMap<LayerData, double[]> layers = new IdentityHashMap<>();

  public Sampler(Medium medium, Mesh mesh) {
    this.medium = medium;
    this.mesh = mesh;
  }

  public Medium medium() {
    return medium;
  }

  public Mesh mesh() {
    return mesh;
  }

  /** Samples an expression in x, y and layers. */
  public double[] sample(Expr expr) {
    return medium.onPlace(expr) && isPlainFormula(expr)
        ? mesh.sample(expr)
        : pointwise(expr, Map.of());
  }

  /** Samples an expression that may also use the state, which is given by name. */
  public double[] sample(Expr expr, Map<String, double[]> state) {
    Map<String, double[]> known = new HashMap<>();
    Map<Expr, String> names = new HashMap<>();
    Expr rest =
        !medium.onPlace(expr)
            ? expr
            : expr.replace(
                part -> !medium.onState(part) && medium.onPlace(part),
                part -> new Expr.Var(names.computeIfAbsent(part, added -> "#" + names.size())));
    names.forEach((part, name) -> known.put(name, factor(part)));
    for (String name : rest.names()) {
      known.computeIfAbsent(name, state::get);
    }
    return pointwise(rest, known);
  }

  /** Gives a sampler of the same mesh for other values, which keeps the layers laid out so far. */
  public Sampler in(Medium other) {
    Sampler sampler = new Sampler(other, mesh);
    sampler.layers.putAll(layers);
    return sampler;
  }

  /** Samples a factor of a rate. One over a population is taken as 0 where nobody lives. */
  public double[] factor(Expr expr) {
    double[] values = sample(expr);
    for (int place = 0; place < values.length; place++) {
      values[place] = Double.isInfinite(values[place]) ? 0 : values[place];
    }
    return values;
  }

  /** Samples a coefficient that must be finite and not negative; {@code what} names it. */
  public double[] nonNegative(Expr expr, String what) {
    double[] values = sample(expr);
    for (int place = 0; place < values.length; place++) {
      if (!(values[place] >= 0 && values[place] < Double.POSITIVE_INFINITY)) {
        throw invalid(what, values[place], medium.onPlace(expr) ? mesh.describe(place) : "");
      }
    }
    return values;
  }

  /** Refuses a value that is negative or not finite; {@code where} may be empty. */
  public static IllegalArgumentException invalid(String what, double value, String where) {
    return Words.refusal(
        "%s is %s%s. Give it a finite value of 0 or more everywhere.",
        what,
        value < 0 ? "negative (" + Words.number(value, 3) + ")" : value,
        where.isEmpty() ? "" : " at " + where);
  }

  /** Whether an expression uses nothing but x and y. */
  public static boolean isPlainFormula(Expr expr) {
    return !expr.uses(name -> !Box.AXES.contains(name));
  }

  /** Evaluates an expression at each place, from layers, x, y and the values known by name. */
  public double[] pointwise(Expr expr, Map<String, double[]> known) {
    double[] values = new double[mesh.size()];
    if (expr instanceof Expr.Num number) {
      Arrays.fill(values, number.value());
      return values;
    }
    Map<String, double[]> columns = new HashMap<>();
    for (String name : expr.names()) {
      columns.put(name, known.containsKey(name) ? known.get(name) : column(name));
    }
    return new Columnwise(columns::get).into(values, expr);
  }

  private double[] column(String name) {
    if (Box.AXES.contains(name)) {
      return mesh.coordinates(name);
    }
    LayerData layer = medium.layers().get(name);
    if (layer == null) {
      throw Words.refusal(
          "A rate uses %s where it has no value: flows on the roads and flows in the field can each"
              + " use only their own compartments.",
          name);
    }
    return layers.computeIfAbsent(layer, key -> mesh.layer(layer, name));
  }
}
