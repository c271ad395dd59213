package org.epifront.internal.view;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.epifront.internal.drawing.Mark;

/** Draws a regular tree in rings about its root, as many generations deep as can be seen. */
final class TreeLayout {
  private static final int MOST_IN_A_RING = 25_000;
  private static final int MOST_RINGS = 40;

  private TreeLayout() {}

  static List<Mark> marks(int k, double[] byDepth) {
    DoubleStream.Builder xs = DoubleStream.builder().add(0);
    DoubleStream.Builder ys = DoubleStream.builder().add(0);
    DoubleStream.Builder values = DoubleStream.builder().add(byDepth[0]);
    IntStream.Builder parents = IntStream.builder().add(0);
    int previousStart = 0;
    int previousCount = 1;
    for (int depth = 1; depth < Math.min(byDepth.length, MOST_RINGS); depth++) {
      int children = depth == 1 ? k + 1 : k;
      if ((long) previousCount * children > MOST_IN_A_RING) {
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
    }
    double[] x = xs.build().toArray();
    double[] y = ys.build().toArray();
    int[] parent = parents.build().toArray();
    return List.of(
        new Mark.Links(FrameDrawings.pick(x, parent), FrameDrawings.pick(y, parent), x, y),
        new Mark.Dots(x, y, values.build().toArray(), List.of()));
  }
}
