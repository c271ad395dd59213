package org.epifront.internal.space.movement;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.SparseMatrix.Entries;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.Notation;
import org.epifront.internal.formula.Op;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Medium;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.space.operator.Coupling;
import org.epifront.internal.space.operator.Movement;
import org.epifront.internal.space.operator.Symbol;
import org.epifront.internal.space.operator.Tilt;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Words;

/**
 * Transport by a velocity: −∇·(v c). On a road only the part of v along the road acts.
 *
 * @param spreadX the diffusivity along x beside which it acts, and to which its fluxes are fitted
 */
public record Drift(Formula vx, Formula vy, Formula spreadX, Formula spreadY) implements Movement {
  private static final Formula NONE = Formula.parse("0");

  public Drift(Formula vx, Formula vy) {
    this(vx, vy, NONE, NONE);
  }

  @Override
  public Formula rate() {
    return vx;
  }

  @Override
  public boolean isIdle(Function<Formula, Expr> meaning) {
    return meaning.apply(vx).is(0) && meaning.apply(vy).is(0);
  }

  @Override
  public void check(HabitatSpec habitat, String compartment) {
    Require.that(
        habitat.isContinuous(),
        compartment
            + " drifts, but a network, lattice or tree has only edges. Use Dispersal.travel on a"
            + " network whose edges weigh more downstream.");
    Require.that(
        habitat.isPlane() || vy.expr().is(0),
        compartment + " drifts along y, which this habitat lacks. Use drift(vx), or a rectangle.");
  }

  @Override
  public Movement among(List<Movement> all) {
    return new Drift(vx, vy, spread(all, 0), spread(all, 2));
  }

  /** Several drifts share the diffusion, and a tensor's cross term takes some of it for itself. */
  private static Formula spread(List<Movement> all, int entry) {
    Expr sum = Calculus.ZERO;
    for (Movement movement : all) {
      List<Formula> tensor = movement.diffusivity();
      if (!tensor.isEmpty()) {
        Expr own = tensor.get(entry).expr();
        Expr left = Calculus.subtract(own, Expr.of(Op.ABS, tensor.get(1).expr()));
        Expr least = Calculus.multiply(Expr.number(0.25), own);
        sum = Calculus.add(sum, left.equals(own) ? own : Expr.of(Op.MAX, left, least));
      }
    }
    double drifts = (double) all.stream().filter(Movement::drifts).count();
    return Formula.of(Calculus.divide(sum, Expr.number(drifts)));
  }

  @Override
  public void addEntries(Sampler sampler, Function<Formula, Expr> meaning, Entries entries) {
    if (!isApplied(sampler)) {
      DriftFluxes fluxes = new DriftFluxes(sampler, meaning.apply(spreadX), meaning.apply(spreadY));
      fluxes.carry(
          finite(sampler, vx, sampler.sample(meaning.apply(vx))),
          finite(sampler, vy, sampler.sample(meaning.apply(vy))));
      fluxes.addEntries(entries);
    }
  }

  /** A velocity that changes in time would need a new matrix at every stage of a run. */
  private boolean isApplied(Sampler sampler) {
    Predicate<Formula> changes =
        formula -> sampler.medium().onTime(sampler.medium().expand(formula));
    return DriftFluxes.isWideGrid(sampler.mesh())
        && (changes.test(vx) || changes.test(vy))
        && !(changes.test(spreadX) || changes.test(spreadY));
  }

  @Override
  public Optional<Coupling> coupling(Sampler sampler) {
    return isApplied(sampler) ? Optional.of(new Operator(sampler)) : Optional.empty();
  }

  private static double[] finite(Sampler sampler, Formula formula, double[] values) {
    for (int place = 0; place < values.length; place++) {
      if (!Double.isFinite(values[place])) {
        throw Words.refusal(
            "The drift %s is %s at %s. Give it a finite value everywhere.",
            Words.quote(formula.text()), values[place], sampler.mesh().describe(place));
      }
    }
    return values;
  }

  @Override
  public Symbol symbol(Medium medium) {
    double x = medium.valueAt(medium.expand(vx), 0);
    double y = medium.valueAt(medium.expand(vy), 0);
    return Symbol.local(
        tilt -> x * tilt.x() + y * tilt.y(),
        x == 0 && y == 0,
        (step, decay) -> Symbol.carried(x, step));
  }

  @Override
  public Movement with(UnaryOperator<Formula> rewrite) {
    return new Drift(
        rewrite.apply(vx), rewrite.apply(vy), rewrite.apply(spreadX), rewrite.apply(spreadY));
  }

  @Override
  public String latex(String compartment) {
    String alongX =
        "-\\partial_x \\left(" + Notation.latexTimes(vx.expr(), compartment) + "\\right)";
    String alongY =
        "-\\partial_y \\left(" + Notation.latexTimes(vy.expr(), compartment) + "\\right)";
    return vy.expr().is(0) ? alongX : vx.expr().is(0) ? alongY : alongX + " " + alongY;
  }

  @Override
  public void save(BiConsumer<String, Object> member) {
    member.accept("drift", vy.expr().is(0) ? vx : velocity());
  }

  @Override
  public List<Formula> coefficients() {
    return List.of(vx, vy, spreadX, spreadY);
  }

  @Override
  public List<Formula> velocity() {
    return List.of(vx, vy);
  }

  @Override
  public String toString() {
    return "drift(" + (vy.expr().is(0) ? vx : vx + ", " + vy) + ")";
  }

  private final class Operator implements Coupling {
    private final Sampler sampler;
    private final DriftFluxes fluxes;
    private final Map<String, double[]> coordinates;

    Operator(Sampler sampler) {
      this.sampler = sampler;
      Medium medium = sampler.medium();
      fluxes = new DriftFluxes(sampler, medium.expand(spreadX), medium.expand(spreadY));
      coordinates =
          Map.of("x", sampler.mesh().coordinates("x"), "y", sampler.mesh().coordinates("y"));
      setTime(0);
    }

    @Override
    public void setTime(double time) {
      fluxes.carry(at(vx, time), at(vy, time));
    }

    private double[] at(Formula formula, double time) {
      return finite(
          sampler, formula, sampler.pointwise(sampler.medium().at(formula, time), coordinates));
    }

    @Override
    public int size() {
      return sampler.mesh().size();
    }

    @Override
    public void apply(double[] values, double[] result) {
      fluxes.apply(values, result);
    }

    @Override
    public double stiffness() {
      return fluxes.stiffness();
    }

    @Override
    public void addEntries(Tilt tilt, Entries entries) {
      SparseMatrix.Builder matrix = new SparseMatrix.Builder(size());
      fluxes.addEntries(matrix);
      tilt.applyTo(matrix.build(), sampler.mesh()).forEach(entries);
    }
  }
}
