package org.epifront.internal.space.habitat;

import java.util.Arrays;
import java.util.function.BiConsumer;
import org.epifront.internal.algebra.SparseMatrix.Entries;
import org.epifront.internal.formula.Box;
import org.epifront.internal.space.grid.Sites;
import org.epifront.internal.space.mesh.HabitatShape;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Medium;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.Resolution;
import org.epifront.internal.support.Words;

/** The infinite regular tree with one site for each depth x, cut off where travellers are lost. */
public record Tree(int branching, int depth) implements HabitatShape {
  private static final int MOST_VERTICES = 1_000_000;

  @Override
  public String name() {
    return "tree";
  }

  @Override
  public void save(BiConsumer<String, Object> member) {
    member.accept("k", branching);
    member.accept("depth", depth);
  }

  @Override
  public Mesh mesh(Medium medium, Resolution resolution) {
    Shells shells = new Shells(medium.habitat());
    return resolution.nx() > 1 ? new TreeVertices(shells) : shells;
  }

  /** Counts the vertices, as the resolution of a mesh that has them all. */
  @Override
  public Resolution forWholePeople(Resolution grid) {
    double vertices = 1;
    for (int level = 1; level <= depth; level++) {
      vertices += (branching + 1) * Math.pow(branching, level - 1);
      if (vertices > MOST_VERTICES) {
        throw Words.refusal(
            "Whole people live on a tree's real vertices, of which the limit is %s. With k = %s"
                + " that is a depth of %s, not %s.",
            MOST_VERTICES, branching, level - 1, depth);
      }
    }
    return new Resolution((int) vertices, 1, false);
  }

  @Override
  public Box box() {
    return new Box(0, depth, 0, 0);
  }

  @Override
  public boolean isContinuous() {
    return false;
  }

  @Override
  public String axisLabel(String axis) {
    return "depth " + axis;
  }

  @Override
  public boolean isCartesian() {
    return false;
  }

  @Override
  public boolean isEndless() {
    return true;
  }

  @Override
  public boolean hasLowEdge(int direction) {
    return false;
  }

  @Override
  public String describe() {
    return "a tree with k = " + branching + " to depth " + depth;
  }

  private final class Shells extends Sites {
    private final double[] vertices = new double[depth + 1];

    Shells(HabitatSpec habitat) {
      super(habitat);
      Arrays.setAll(vertices, n -> n == 0 ? 1 : vertices[n - 1] * children(n - 1));
    }

    private int children(int site) {
      return site == 0 ? branching + 1 : branching;
    }

    @Override
    public double volume(int place) {
      return vertices[place];
    }

    @Override
    public void forEachEdge(Entries edges) {
      for (int site = 0; site <= depth; site++) {
        if (site > 0) {
          edges.add(site, site - 1, 1);
        }
        edges.add(site, site + 1, children(site));
      }
    }

    @Override
    public String describe(int place) {
      return "depth " + place;
    }
  }
}
