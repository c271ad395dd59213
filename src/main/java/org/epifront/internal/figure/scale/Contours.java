package org.epifront.internal.figure.scale;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.epifront.internal.figure.model.Mark;
import org.epifront.internal.figure.model.Series;

/** Finds where a grid of values crosses a level, by marching squares. */
public final class Contours {
  private final Mark.Tiles grid;
  private final double level;
  private final int nx;

  /** The crossed grid edges that each is joined to. Edge 2p runs right from point p; 2p + 1, up. */
  private final Map<Integer, List<Integer>> joined = new LinkedHashMap<>();

  private Contours(Mark.Tiles grid, double level) {
    this.grid = grid;
    this.level = level;
    nx = grid.x().length;
  }

  /** The level's curves, separated by NaN, interpolated as the axes show the coordinates. */
  public static Series of(String name, Mark.Tiles grid, double level, boolean logX, boolean logY) {
    Contours contours = new Contours(grid, level);
    for (int j = 0; j + 1 < grid.y().length; j++) {
      for (int i = 0; i + 1 < grid.x().length; i++) {
        contours.march(j * contours.nx + i);
      }
    }
    int[] edges = contours.chains();
    double[] x =
        Arrays.stream(edges).mapToDouble(edge -> contours.coordinate(edge, true, logX)).toArray();
    double[] y =
        Arrays.stream(edges).mapToDouble(edge -> contours.coordinate(edge, false, logY)).toArray();
    return Series.line(name, x, y);
  }

  private void march(int p) {
    double[] v = grid.values();
    double[] corners = {v[p], v[p + 1], v[p + nx + 1], v[p + nx]};
    double mean = (corners[0] + corners[1] + corners[2] + corners[3]) / 4;
    if (!Double.isFinite(mean)) {
      return;
    }
    int[] sides = {2 * p, 2 * (p + 1) + 1, 2 * (p + nx), 2 * p + 1};
    int[] crossed = new int[4];
    int count = 0;
    for (int k = 0; k < 4; k++) {
      if ((corners[k] > level) != (corners[(k + 1) % 4] > level)) {
        crossed[count++] = sides[k];
      }
    }
    // At a saddle, the mean decides which pair of opposite corners is connected.
    int turn = count == 4 && (mean > level) != (corners[0] > level) ? 1 : 0;
    for (int k = 0; k < count; k += 2) {
      int a = crossed[k + turn];
      int b = crossed[(k + turn + 1) % count];
      joined.computeIfAbsent(a, unused -> new ArrayList<>()).add(b);
      joined.computeIfAbsent(b, unused -> new ArrayList<>()).add(a);
    }
  }

  /** Follows the open curves from an end, then the loops; -1 ends each. */
  private int[] chains() {
    IntStream.Builder edges = IntStream.builder();
    for (int neighbours = 1; neighbours <= 2; neighbours++) {
      for (Map.Entry<Integer, List<Integer>> start : joined.entrySet()) {
        if (start.getValue().size() == neighbours) {
          Integer edge = start.getKey();
          List<Integer> onward = start.getValue();
          edges.add(edge);
          while (!onward.isEmpty()) {
            Integer next = onward.remove(0);
            onward = Objects.requireNonNull(joined.get(next));
            onward.remove(edge);
            edge = next;
            edges.add(edge);
          }
          edges.add(-1);
        }
      }
    }
    return edges.build().toArray();
  }

  private double coordinate(int edge, boolean ofX, boolean log) {
    if (edge < 0) {
      return Double.NaN;
    }
    int p = edge / 2;
    int q = edge % 2 == 0 ? p + 1 : p + nx;
    double fraction = (level - grid.values()[p]) / (grid.values()[q] - grid.values()[p]);
    double from = Scale.warp(ofX ? grid.x()[p % nx] : grid.y()[p / nx], log);
    double to = Scale.warp(ofX ? grid.x()[q % nx] : grid.y()[q / nx], log);
    return Scale.unwarp(from + fraction * (to - from), log);
  }
}
