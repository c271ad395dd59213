package org.epifront.internal.simulate.channels;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Interval;
import org.epifront.internal.formula.Op;
import org.epifront.internal.formula.compiler.Program;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.discrete.Discretisation;

/**
 * Rewrites formulas for {@link PlaceProgram}. A compartment becomes its people over the site's
 * volume, what varies by place becomes a value of the site, and what varies in time a scalar.
 */
final class SiteFormulas {
  /** What varies from site to site of one mesh. */
  record Field(int slot, boolean onRoad, double[] values) {}

  final List<Field> fields = new ArrayList<>();
  final List<Expr> scalars = new ArrayList<>();

  private final Discretisation problem;
  private final Bindings bindings;
  private final Clock clock;
  private final Map<String, Integer> slots;
  private final int firstField;
  private final Map<String, Interval> ranges = new HashMap<>();
  private final List<Map<Expr, Expr>> done = List.of(new HashMap<>(), new HashMap<>());
  private final Expr[] volumes = new Expr[2];

  /** Takes the slot of each compartment and map, and the first slot that is free. */
  SiteFormulas(Discretisation problem, Clock clock, Map<String, Integer> slots, int firstField) {
    this.problem = problem;
    this.clock = clock;
    this.slots = slots;
    this.firstField = firstField;
    bindings = problem.bindings();
  }

  /** Gives an amount per volume as the amount at a site. */
  Expr amount(Expr perVolume, boolean onRoad) {
    // A sum of compartments stays exactly whole.
    return perVolume.isSumOf(problem.model().compartments()::contains)
        ? perVolume.substitute(this::slot)
        : Calculus.multiply(of(perVolume, onRoad), volume(onRoad));
  }

  /** Whether a rewritten formula might be negative. */
  boolean mayBeNegative(Expr rewritten) {
    return !(Interval.bound(rewritten, name -> ranges.getOrDefault(name, Interval.of(1e-30, 1e30)))
            .low()
        >= 0);
  }

  Expr of(Expr expr, boolean onRoad) {
    Map<Expr, Expr> known = done.get(onRoad ? 1 : 0);
    Expr result = known.get(expr);
    if (result == null) {
      result = rewritten(expr, onRoad);
      known.put(expr, result);
    }
    return result;
  }

  private Expr rewritten(Expr expr, boolean onRoad) {
    if (expr instanceof Expr.Num) {
      return expr;
    }
    if (!bindings.onState(expr) && !bindings.onTime(expr)) {
      return field(sampler(onRoad).factor(expr), onRoad);
    }
    if (!bindings.onState(expr) && !bindings.onPlace(expr)) {
      scalars.add(expr);
      return ranged(Program.scalar(scalars.size() - 1), clock.bound(expr));
    }
    if (expr instanceof Expr.Apply apply) {
      Expr[] args = apply.args().stream().map(arg -> of(arg, onRoad)).toArray(Expr[]::new);
      if (apply.op() == Op.POWER && args[1].is(2)) {
        return Calculus.multiply(args[0], args[0]);
      }
      return Expr.of(apply.op(), args);
    }
    Expr.Var name = (Expr.Var) expr;
    return bindings.nearby(name.name()) == null
        ? Calculus.divide(slot(name), volume(onRoad))
        : slot(name);
  }

  private Expr slot(Expr.Var name) {
    return Program.field(Objects.requireNonNull(slots.get(name.name())));
  }

  private Sampler sampler(boolean onRoad) {
    ModelSpec model = problem.model();
    return problem.samplerOf(onRoad ? model.roads().get(0).onRoad() : model.inField().get(0));
  }

  private Expr volume(boolean onRoad) {
    int side = onRoad ? 1 : 0;
    if (volumes[side] == null) {
      Mesh mesh = sampler(onRoad).mesh();
      volumes[side] =
          field(IntStream.range(0, mesh.size()).mapToDouble(mesh::volume).toArray(), onRoad);
    }
    return volumes[side];
  }

  private Expr field(double[] values, boolean onRoad) {
    Interval range = Clock.range(values);
    if (range.width() == 0) {
      return Expr.number(range.low());
    }
    fields.add(new Field(firstField + fields.size(), onRoad, values));
    return ranged(Program.field(firstField + fields.size() - 1), range);
  }

  private Expr ranged(Expr name, Interval range) {
    ranges.put(((Expr.Var) name).name(), range);
    return name;
  }
}
