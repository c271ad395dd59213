package org.epifront.internal.figure.view;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.figure.model.Mark;

/**
 * Draws a regular tree in rings about its root, with a coloured band for each generation, and the
 * vertices and edges where they can be told apart.
 */
final class TreeLayout {
  private static final int MOST_EDGES_IN_A_RING = 200;
  private static final int MOST_DOTS = 100;
  private static final int MOST_RINGS = 21;
  private static final int SHALLOW = 9;
  private static final int CORNERS = 180;

  private TreeLayout() {}

  static List<Mark> marks(int k, double[] byDepth) {
    DoubleStream.Builder xs = DoubleStream.builder().add(0);
    DoubleStream.Builder ys = DoubleStream.builder().add(0);
    DoubleStream.Builder values = DoubleStream.builder().add(byDepth[0]);
    IntStream.Builder parents = IntStream.builder().add(0);
    int previousStart = 0;
    int previousCount = 1;
    int dots = 1;
    // In a deep tree the rings are narrow, and dots beyond the root would hide the edges.
    int mostDots = byDepth.length > SHALLOW ? 1 : MOST_DOTS;
    for (int depth = 1; depth < Math.min(byDepth.length, MOST_RINGS); depth++) {
      int children = depth == 1 ? k + 1 : k;
      if ((long) previousCount * children > MOST_EDGES_IN_A_RING) {
        break;
      }
      int count = previousCount * children;
      for (int vertex = 0; vertex < count; vertex++) {
        double angle = 2 * Math.PI * (vertex + 0.5) / count;
        xs.add(depth * Math.cos(angle));
        ys.add(depth * Math.sin(angle));
        values.add(byDepth[depth]);
        parents.add(previousStart + vertex / children);
      }
      previousStart += previousCount;
      previousCount = count;
      dots = previousStart + count <= mostDots ? previousStart + count : dots;
    }
    double[] x = xs.build().toArray();
    double[] y = ys.build().toArray();
    int[] parent = parents.build().toArray();
    int rings = Math.min(byDepth.length, MOST_RINGS);
    List<List<double[]>> bands =
        IntStream.range(0, rings)
            .mapToObj(
                depth ->
                    depth == 0
                        ? List.of(circle(0.5))
                        : List.of(circle(depth + 0.5), circle(depth - 0.5)))
            .toList();
    return List.of(
        new Mark.Areas(
            bands,
            Arrays.copyOf(byDepth, rings),
            IntStream.range(0, rings).mapToObj(depth -> "generation " + depth).toList()),
        new Mark.Links(Vectors.pick(x, parent), Vectors.pick(y, parent), x, y),
        new Mark.Dots(
            Arrays.copyOf(x, dots),
            Arrays.copyOf(y, dots),
            values.build().limit(dots).toArray(),
            List.of()));
  }

  private static double[] circle(double radius) {
    return IntStream.rangeClosed(0, CORNERS)
        .mapToDouble(corner -> 2 * Math.PI * corner / CORNERS)
        .flatMap(angle -> DoubleStream.of(radius * Math.cos(angle), radius * Math.sin(angle)))
        .toArray();
  }
}
