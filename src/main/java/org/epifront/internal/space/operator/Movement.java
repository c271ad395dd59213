package org.epifront.internal.space.operator;

import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.SparseMatrix.Entries;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.space.convolution.KernelSpec;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Medium;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.Sampler;

/**
 * One way in which a compartment moves. A kind gives its own operator, symbol, equation and saved
 * form; its {@code toString} is the call that makes it.
 */
public interface Movement {
  /** Gives the coefficient that sets its pace, and stops it when zero. */
  Formula rate();

  /** Whether it moves nobody, once its coefficients are read through {@code meaning}. */
  default boolean isIdle(Function<Formula, Expr> meaning) {
    return meaning.apply(rate()).is(0);
  }

  /** Refuses a habitat that cannot carry it. */
  void check(HabitatSpec habitat, String compartment);

  /**
   * Lists the entries of its matrix, in any order and with repeats that add up, and reads each
   * coefficient through {@code meaning}. A kind with a {@link #coupling} has none.
   */
  default void addEntries(Sampler sampler, Function<Formula, Expr> meaning, Entries entries) {}

  /** Gives its operator if that reaches too far to be kept as a matrix. */
  default Optional<Coupling> coupling(Sampler sampler) {
    return Optional.empty();
  }

  /** Tells how it acts in a medium without end, where its coefficients are numbers. */
  Symbol symbol(Medium medium);

  /** Writes its term of the equation for the compartment whose symbol is given. */
  String latex(String compartment);

  /** Gives the members of its saved form: formulas, and lists or maps of those. */
  void save(BiConsumer<String, Object> member);

  /** Gives the same kind with each of its formulas rewritten, as for one group. */
  Movement with(UnaryOperator<Formula> rewrite);

  /** Lists the formulas that may vary with place and time. */
  default List<Formula> coefficients() {
    return List.of(rate());
  }

  /** Lists its kernels, which the grid must resolve. */
  default List<KernelSpec> kernels() {
    return List.of();
  }

  /** Lists xx, xy and yy of the diffusivity that it adds, if any; that sets a front's width. */
  default List<Formula> diffusivity() {
    return List.of();
  }

  /** Lists x and y of the velocity that it adds, if any; that limits the cells and the steps. */
  default List<Formula> velocity() {
    return List.of();
  }

  default boolean drifts() {
    return !velocity().isEmpty();
  }

  /** Gives it as it acts among all of a compartment's movements, if its scheme depends on them. */
  default Movement among(List<Movement> all) {
    return this;
  }

  /** Whether it favours neither of two opposite directions, which lets theory take short cuts. */
  default boolean isSymmetric() {
    return false;
  }

  /** Sums the entries of some movements. */
  static SparseMatrix matrix(
      List<Movement> movements, Sampler sampler, Function<Formula, Expr> meaning) {
    SparseMatrix.Builder builder = new SparseMatrix.Builder(sampler.mesh().size());
    movements.forEach(movement -> movement.addEntries(sampler, meaning, builder));
    return builder.build();
  }

  /** Moves people at a rate per head; a destination beyond the last place loses them. */
  static void carry(Mesh mesh, int from, int to, double rate, Entries entries) {
    if (from != to) {
      entries.add(from, from, -rate);
      if (to < mesh.size()) {
        entries.add(to, from, rate * (mesh.volume(from) / mesh.volume(to)));
      }
    }
  }
}
