package org.epifront.internal.simulate.transport;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.epifront.internal.simulate.loop.Layout;
import org.epifront.internal.space.grid.Grid;
import org.epifront.internal.space.mesh.Axis;

/** The margin of a box, as images of cells inside: mirrored, wrapped, or negated to absorb. */
final class GhostCells {
  /** Triples of a margin cell, its original and the sign, by the run that holds the original. */
  private final int[][] byRun;

  GhostCells(Grid grid, Layout layout, int reach) {
    IntStream.Builder[] triples = new IntStream.Builder[layout.runCount()];
    Arrays.setAll(triples, run -> IntStream.builder());
    for (int direction = 0; direction < grid.dimension(); direction++) {
      Axis along = grid.axis(direction);
      for (int line = 0; line < grid.axis(1 - direction).count(); line++) {
        for (int k = -reach; k < reach; k++) {
          int cell = k < 0 ? k : along.count() + k;
          int inside = along.fold(cell);
          int original = direction == 0 ? layout.at(inside, line) : layout.at(line, inside);
          triples[layout.runFrom(original)]
              .add(direction == 0 ? layout.at(cell, line) : layout.at(line, cell))
              .add(original)
              .add(grid.absorbs(direction, k >= 0) ? -1 : 1);
        }
      }
    }
    byRun = Arrays.stream(triples).map(own -> own.build().toArray()).toArray(int[][]::new);
  }

  /** Writes the images of one run's cells. */
  void write(double[] values, int run) {
    int[] triples = byRun[run];
    // With != the JIT does not unroll this loop, which is short.
    for (int k = 0; k != triples.length; k += 3) {
      double value = values[triples[k + 1]];
      values[triples[k]] = triples[k + 2] < 0 ? -value : value;
    }
  }
}
