package org.epifront.internal.space.movement;

import java.util.Arrays;
import java.util.function.BiConsumer;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Medium;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.operator.Coupling;
import org.epifront.internal.space.operator.Mixing;
import org.epifront.internal.space.operator.Symbol;
import org.epifront.internal.support.Require;

/**
 * The two maps of commuting. With W a graph's weights, each row scaled to 1, Wᵀ gathers at each
 * place those who come to it, and W gives each home the mean over where its people go.
 *
 * @param arriving whether this is Wᵀ
 */
public record Commute(boolean arriving) implements Mixing {
  @Override
  public void check(HabitatSpec habitat) {
    Require.that(
        !habitat.isContinuous(),
        "Commuters follow the edges of a network, a lattice or a tree, which a line or a plane"
            + " lacks. For infection at a distance use nearby(name, compartment, kernel).");
  }

  @Override
  public Coupling on(Medium medium, Mesh mesh) {
    int size = mesh.size();
    double[] sums = new double[size];
    Arrays.setAll(sums, mesh::staying);
    mesh.forEachEdge((from, to, weight) -> sums[from] += weight);
    SparseMatrix.Builder shares = new SparseMatrix.Builder(size);
    mesh.forEachEdge(
        (from, to, weight) -> {
          if (weight > 0 && to < size && arriving) {
            shares.add(to, from, weight / sums[from] * (mesh.volume(from) / mesh.volume(to)));
          } else if (weight > 0 && to < size) {
            shares.add(from, to, weight / sums[from]);
          }
        });
    for (int place = 0; place < size; place++) {
      // Those with nowhere to go stay at home.
      shares.add(place, place, sums[place] > 0 ? mesh.staying(place) / sums[place] : 1);
    }
    return Coupling.of(shares.build(), mesh);
  }

  /** A lattice or a tree is its own transpose: each of k + 1 neighbours gets an equal share. */
  @Override
  public Symbol symbol(Medium medium) {
    double share = 1.0 / (medium.habitat().shape().branching() + 1);
    return medium.habitat().dimension() == 0
        ? Symbol.ZERO
        : new Travel(Formula.of(share, "a share")).symbol(medium);
  }

  @Override
  public String plain(String operand) {
    return (arriving ? "W' " : "W ") + operand;
  }

  @Override
  public String latex(String operand) {
    return (arriving ? "W^{\\top} " : "W ") + operand;
  }

  /** The commuting that it is part of is saved instead. */
  @Override
  public void save(BiConsumer<String, Object> member) {}
}
