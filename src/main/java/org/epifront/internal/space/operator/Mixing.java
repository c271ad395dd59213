package org.epifront.internal.space.operator;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.space.convolution.KernelSpec;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Medium;
import org.epifront.internal.space.mesh.Mesh;

/** A linear map over the places, by which a rate sees what is elsewhere. */
public interface Mixing {
  /** Refuses a habitat that cannot carry it. */
  void check(HabitatSpec habitat);

  Coupling on(Medium medium, Mesh mesh);

  /** Tells how the map, less the identity, acts in a medium without end. */
  Symbol symbol(Medium medium);

  /** Writes the map of an operand as plain text. */
  String plain(String operand);

  String latex(String operand);

  /** Gives the members of its saved form: formulas, and lists or maps of those. */
  void save(BiConsumer<String, Object> member);

  /** Gives the same kind with each of its formulas rewritten, as for one group. */
  default Mixing with(UnaryOperator<Formula> rewrite) {
    return this;
  }

  /** Lists its kernels, which the grid must resolve. */
  default List<KernelSpec> kernels() {
    return List.of();
  }
}
