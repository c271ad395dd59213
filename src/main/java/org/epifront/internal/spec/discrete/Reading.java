package org.epifront.internal.spec.discrete;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;

/**
 * A formula as a result reads it: a name without a group is the sum over its groups and stages, and
 * a definition is worked out.
 */
public record Reading(Bindings bindings, String text, Expr expr) {
  /** Reads a compartment, a named flow or a definition. */
  public static Reading of(Bindings bindings, String name) {
    String known = bindings.typed().model().readable(name);
    return new Reading(bindings, known, bindings.asResult(new Formula(known, new Expr.Var(known))));
  }

  /** Lists the engine's compartments that it needs. */
  public List<String> compartments() {
    return bindings.unmixed(expr).names().stream().filter(bindings.expansion()::isPart).toList();
  }

  /** Whether it only adds compartments up, so that its total is the sum of theirs. */
  public boolean isPlainSum() {
    return expr.size() == 2 * compartments().size() - 1
        && expr.isSumOf(bindings.expansion()::isPart);
  }

  /** Gives the mesh that some fields share, or another if there are none. */
  public Mesh meshOf(Collection<String> fields, Function<String, Mesh> meshes, Mesh otherwise) {
    List<Mesh> all = fields.stream().map(meshes).distinct().toList();
    if (all.size() > 1) {
      throw Words.refusal(
          "%s mixes compartments on the roads with those in the field, which have other places."
              + " Derive a field from each kind alone.",
          Words.quote(text));
    }
    return all.isEmpty() ? otherwise : all.get(0);
  }

  public Sampler samplerIn(Discretisation problem) {
    List<String> needed = compartments();
    meshOf(needed, problem::meshOf, problem.mesh());
    return problem.samplerOf(needed.isEmpty() ? problem.model().inField().get(0) : needed.get(0));
  }

  /** Evaluates it at each place; {@code fields} gives null for a name that is not one of them. */
  public double[] values(
      Sampler sampler, Function<String, double @Nullable []> fields, double time) {
    Expr now = bindings.at(expr, time);
    Map<String, double[]> known = new HashMap<>();
    for (String name : now.names()) {
      ModelSpec.Nearby near = bindings.nearby(name);
      known.computeIfAbsent(
          name,
          near == null
              ? fields
              : map ->
                  near.mixing()
                      .on(bindings, sampler.mesh())
                      .times(
                          new Reading(bindings, text, near.source().expr())
                              .values(sampler, fields, time)));
    }
    return sampler.pointwise(now, known);
  }
}
