package org.epifront.internal.algebra;

import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntToDoubleFunction;

/** Operators of the kinds that habitats give. */
public final class Matrices {
  private Matrices() {}

  public static void flow(SparseMatrix.Builder builder, int from, int to, double rate) {
    builder.add(to, from, rate);
    builder.add(from, from, -rate);
  }

  public static void link(SparseMatrix.Builder builder, int i, int j, double rate) {
    flow(builder, i, j, rate);
    flow(builder, j, i, rate);
  }

  public static SparseMatrix diagonal(int size, IntToDoubleFunction entry) {
    var builder = new SparseMatrix.Builder(size);
    for (int i = 0; i < size; i++) {
      builder.add(i, i, entry.applyAsDouble(i));
    }
    return builder.build();
  }

  public static SparseMatrix field(int side, DoubleBinaryOperator value) {
    return diagonal(
        side * side,
        i -> value.applyAsDouble((i % side + 0.5) / side, (Math.floorDiv(i, side) + 0.5) / side));
  }

  public static SparseMatrix tridiagonal(int size, double below, double centre, double above) {
    var builder = new SparseMatrix.Builder(size);
    for (int i = 0; i < size; i++) {
      builder.add(i, i, centre);
      if (i > 0) {
        builder.add(i, i - 1, below);
        builder.add(i - 1, i, above);
      }
    }
    return builder.build();
  }

  /** Diffusion on the unit square, with closed edges. */
  public static SparseMatrix diffusion(int side, DoubleBinaryOperator diffusivity) {
    double[] d = field(side, diffusivity).values();
    var builder = new SparseMatrix.Builder(d.length);
    for (int i = 0; i < d.length; i++) {
      if (i % side > 0) {
        link(builder, i, i - 1, 2.0 * side * side / (1 / d[i] + 1 / d[i - 1]));
      }
      if (i >= side) {
        link(builder, i, i - side, 2.0 * side * side / (1 / d[i] + 1 / d[i - side]));
      }
    }
    return builder.build();
  }

  /** The sixth-order Laplacian on the unit torus, conjugated by exp(twist·x). */
  public static SparseMatrix twistedTorus(int side, double twist) {
    double[] weights = {-49.0 / 18, 1.5, -0.15, 1.0 / 90};
    var builder = new SparseMatrix.Builder(side * side);
    for (int y = 0; y < side; y++) {
      for (int x = 0; x < side; x++) {
        for (int k = -3; k <= 3; k++) {
          double weight = weights[Math.abs(k)] * side * side;
          int row = y * side + x;
          builder.add(
              row, y * side + Math.floorMod(x + k, side), weight * Math.exp(twist * k / side));
          builder.add(row, Math.floorMod(y + k, side) * side + x, weight);
        }
      }
    }
    return builder.build();
  }

  /** Directed travel that keeps the total; a skew above 1 makes hubs. */
  public static SparseMatrix network(int size, int edges, double skew, long seed) {
    var random = new Random(seed);
    var builder = new SparseMatrix.Builder(size);
    for (int k = 0; k < edges; k++) {
      int from = (int) (size * Math.pow(random.nextDouble(), skew));
      int to = (int) (size * Math.pow(random.nextDouble(), skew));
      flow(builder, from, to, random.nextDouble());
    }
    return builder.build();
  }

  /** Returns the matrix [[a, b], [c, d]]. */
  public static SparseMatrix blocks(
      SparseMatrix a, SparseMatrix b, SparseMatrix c, SparseMatrix d) {
    int size = a.size();
    var builder = new SparseMatrix.Builder(2 * size);
    a.forEach(builder);
    b.forEach((i, j, value) -> builder.add(i, size + j, value));
    c.forEach((i, j, value) -> builder.add(size + i, j, value));
    d.forEach((i, j, value) -> builder.add(size + i, size + j, value));
    return builder.build();
  }
}
