package org.epifront.internal.space.movement;

import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.epifront.internal.algebra.SparseMatrix.Entries;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.Notation;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Medium;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.space.operator.Movement;
import org.epifront.internal.space.operator.Symbol;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Words;

/** Travel along edges, at the origin's rate times the edge's weight. */
public record Travel(Formula rate) implements Movement {
  @Override
  public void check(HabitatSpec habitat, String compartment) {
    Require.that(
        !habitat.isContinuous(),
        compartment
            + " travels along edges, which a line or plane lacks. Use Dispersal.diffusion.");
  }

  @Override
  public void addEntries(Sampler sampler, Function<Formula, Expr> meaning, Entries entries) {
    Mesh mesh = sampler.mesh();
    double[] rates = sampler.nonNegative(meaning.apply(rate), inWords());
    mesh.forEachEdge(
        (from, to, weight) -> Movement.carry(mesh, from, to, rates[from] * weight, entries));
  }

  @Override
  public Movement with(UnaryOperator<Formula> rewrite) {
    return new Travel(rewrite.apply(rate));
  }

  public String inWords() {
    return "The rate of travel " + Words.quote(rate.text());
  }

  /** Outward is either way along x. */
  @Override
  public Symbol symbol(Medium medium) {
    int k = medium.habitat().shape().branching();
    return Symbol.local(
            tilt -> Math.expm1(tilt.length()) + k * Math.expm1(-tilt.length()),
            true,
            (step, decay) -> Symbol.hops(new double[] {0, 1}, (int) Math.round(1 / step)))
        .times(medium.nonNegative(rate, 0, inWords()));
  }

  @Override
  public String latex(String compartment) {
    // A name may vary from place to place, and it is the origin's rate that counts.
    String sum = "\\sum_v \\left(w_{vu} %s(v) - w_{uv} %1$s(u)\\right)";
    return rate.expr().names().isEmpty()
        ? Notation.latexTimes(rate.expr(), sum.formatted(compartment))
        : sum.formatted("\\left[" + Notation.latexTimes(rate.expr(), compartment) + "\\right]");
  }

  @Override
  public void save(BiConsumer<String, Object> member) {
    member.accept("travel", rate);
  }

  @Override
  public boolean isSymmetric() {
    return true;
  }

  @Override
  public String toString() {
    return "travel(" + rate + ")";
  }
}
