package org.epifront.internal.space.mesh;

import java.util.List;
import org.epifront.internal.support.Words;
import org.epifront.internal.support.table.NameIndex;
import org.jspecify.annotations.Nullable;

/** A point, a network, or a tree with one place per depth. */
public final class Graph implements Mesh {
  private static final int MOST_SCANS = 8;

  private final Network network;
  private final double @Nullable [] shellSizes;
  private volatile @Nullable NameIndex places;
  private int scans;

  private Graph(Network network, double @Nullable [] shellSizes) {
    this.network = network;
    this.shellSizes = shellSizes;
  }

  public static Graph of(HabitatSpec habitat) {
    if (habitat.kind() == HabitatSpec.Kind.TREE) {
      return tree(habitat.branching(), (int) habitat.box().x1());
    }
    Network network = habitat.network();
    return new Graph(
        network != null
            ? network
            : new Network(List.of("all"), new int[0], new int[0], new double[0], null, null),
        null);
  }

  /** The last edge leads beyond the deepest shell, where travellers are lost. */
  private static Graph tree(int k, int depth) {
    int[] from = new int[2 * depth + 1];
    int[] to = new int[from.length];
    double[] weights = new double[from.length];
    double[] sizes = new double[depth + 1];
    double[] x = new double[depth + 1];
    String[] names = new String[depth + 1];
    for (int n = 0; n <= depth; n++) {
      from[2 * n] = n;
      to[2 * n] = n + 1;
      weights[2 * n] = n == 0 ? k + 1 : k;
      sizes[n] = n == 0 ? 1 : sizes[n - 1] * weights[2 * n - 2];
      x[n] = n;
      names[n] = String.valueOf(n);
      if (n > 0) {
        from[2 * n - 1] = n;
        to[2 * n - 1] = n - 1;
        weights[2 * n - 1] = 1;
      }
    }
    return new Graph(new Network(List.of(names), from, to, weights, x, null), sizes);
  }

  public Network network() {
    return network;
  }

  public boolean isTree() {
    return shellSizes != null;
  }

  public int indexOf(String place) {
    NameIndex index = places;
    if (index == null) {
      // A run seeds a place or two, and scanning for those costs far less than an index.
      int found = scans++ < MOST_SCANS && place != null ? network.places().indexOf(place) : -1;
      if (found >= 0) {
        return found;
      }
      index = NameIndex.of(network.places());
      places = index;
    }
    return index.indexOf(place);
  }

  @Override
  public int size() {
    return network.places().size();
  }

  @Override
  public double volume(int place) {
    return shellSizes == null ? 1 : shellSizes[place];
  }

  @Override
  public double x(int place) {
    double[] x = network.x();
    return x == null ? 0 : x[place];
  }

  @Override
  public double y(int place) {
    double[] y = network.y();
    return y == null ? 0 : y[place];
  }

  @Override
  public String describe(int place) {
    if (size() == 1 && network.from().length == 0) {
      return "the one place";
    }
    return isTree() ? "depth " + place : Words.quote(network.places().get(place));
  }
}
