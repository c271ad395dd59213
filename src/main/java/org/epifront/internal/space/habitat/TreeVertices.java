package org.epifront.internal.space.habitat;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.epifront.internal.algebra.SparseMatrix.Entries;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.geo.layer.LayerData;
import org.epifront.internal.space.grid.Sites;
import org.epifront.internal.space.mesh.Footprint;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.Ray;

/**
 * Every vertex of a tree, by depth. A vertex's x is its depth, and a value at a depth is the mean
 * over its vertices.
 */
final class TreeVertices implements Mesh {
  private final Sites shells;

  /** The first vertex at each depth, and last their number. */
  private final int[] first;

  private final int[] depths;

  /** Takes the mesh with one place for each depth. */
  TreeVertices(Sites shells) {
    this.shells = shells;
    first = new int[shells.size() + 1];
    Arrays.setAll(
        first, depth -> depth == 0 ? 0 : first[depth - 1] + (int) shells.volume(depth - 1));
    depths = new int[first[shells.size()]];
    IntStream.range(0, shells.size())
        .forEach(depth -> Arrays.fill(depths, first[depth], first[depth + 1], depth));
  }

  @Override
  public HabitatSpec habitat() {
    return shells.habitat();
  }

  @Override
  public int size() {
    return depths.length;
  }

  @Override
  public double volume(int place) {
    return 1;
  }

  @Override
  public double x(int place) {
    return depths[place];
  }

  @Override
  public double y(int place) {
    return 0;
  }

  @Override
  public String describe(int place) {
    return shells.describe(depths[place]);
  }

  @Override
  public Mesh drawn() {
    return shells;
  }

  @Override
  public Footprint footprint(double[] point) {
    return everyVertex(shells.footprint(point));
  }

  @Override
  public Footprint footprint(String place) {
    return everyVertex(shells.footprint(place));
  }

  private Footprint everyVertex(Footprint shell) {
    int depth = shell.places()[0];
    int[] places = IntStream.range(first[depth], first[depth + 1]).toArray();
    return new Footprint(
        places, Arrays.stream(places).mapToDouble(place -> 1.0 / places.length).toArray());
  }

  @Override
  public double[] layer(LayerData layer, String name) {
    return Vectors.pick(shells.layer(layer, name), depths);
  }

  @Override
  public void forEachEdge(Entries edges) {
    shells.forEachEdge(
        (from, to, count) -> {
          int each = (int) count;
          for (int k = 0; to > from && k < first[from + 1] - first[from]; k++) {
            int parent = first[from] + k;
            if (to == shells.size()) {
              edges.add(parent, size(), count);
            }
            for (int child = first[to] + k * each;
                to < shells.size() && child < first[to] + (k + 1) * each;
                child++) {
              edges.add(parent, child, 1);
              edges.add(child, parent, 1);
            }
          }
        });
  }

  @Override
  public List<int[]> sides() {
    return List.of(IntStream.range(first[shells.size() - 1], size()).toArray());
  }

  @Override
  public double[] origin(IntToDoubleFunction start) {
    return new double[2];
  }

  @Override
  public Ray ray(double[] origin, double degrees) {
    Ray outward = shells.ray(origin, degrees);
    return new Ray(
        outward.probes().stream().map(this::everyVertex).toList(),
        outward.first(),
        outward.step(),
        outward.period());
  }
}
