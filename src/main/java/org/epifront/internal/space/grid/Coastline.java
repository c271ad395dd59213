package org.epifront.internal.space.grid;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.epifront.internal.geo.shapes.CellGrid;
import org.epifront.internal.geo.shapes.Geometries;
import org.epifront.internal.geo.shapes.Rasteriser;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;

/**
 * Chooses a region's cells: those that are at least half land, and those that join them across a
 * narrow neck. Without these a peninsula becomes an island, which no epidemic reaches and which may
 * hold a false hot spot.
 */
final class Coastline {
  private static final int UNSEEN = -1;
  private static final int SEA = -2;

  private final CellGrid cells;
  private final boolean[] inside;

  /** For each cell of the polygon in hand, the one from which the search came. */
  private final int[] previous;

  private Coastline(CellGrid cells, double[] covered) {
    this.cells = cells;
    inside = new boolean[cells.size()];
    previous = new int[cells.size()];
    Arrays.fill(previous, SEA);
    for (int cell = 0; cell < inside.length; cell++) {
      inside[cell] = covered[cell] >= 0.5;
    }
  }

  static boolean[] cellsOf(Geometry land, CellGrid cells) {
    Coastline coast = new Coastline(cells, cells.coverage(land));
    Rasteriser rasteriser = new Rasteriser(cells);
    for (Polygon polygon : Geometries.polygons(land)) {
      List<Integer> touched = new ArrayList<>();
      List<Integer> held = new ArrayList<>();
      rasteriser.cover(
          polygon,
          (cell, share) -> {
            if (share > 1e-9) {
              touched.add(cell);
            }
            if (share >= 0.5) {
              held.add(cell);
            }
          });
      touched.forEach(cell -> coast.previous[cell] = UNSEEN);
      if (!held.isEmpty()) {
        coast.join(held);
      }
      touched.forEach(cell -> coast.previous[cell] = SEA);
    }
    return coast.inside;
  }

  /** Searches the cells that are inside first, so that a path adds few others. */
  private void join(List<Integer> held) {
    int start = held.get(0);
    previous[start] = start;
    Deque<Integer> queue = new ArrayDeque<>(List.of(start));
    int columns = cells.nx();
    while (!queue.isEmpty()) {
      int cell = queue.removeFirst();
      int column = cell % columns;
      int[] neighbours = {
        column > 0 ? cell - 1 : -1,
        column < columns - 1 ? cell + 1 : -1,
        cell - columns,
        cell + columns
      };
      for (int next : neighbours) {
        if (next >= 0 && next < previous.length && previous[next] == UNSEEN) {
          previous[next] = cell;
          if (inside[next]) {
            queue.addFirst(next);
          } else {
            queue.addLast(next);
          }
        }
      }
    }
    for (int end : held) {
      for (int cell = previous[end]; cell >= 0 && !inside[cell]; cell = previous[cell]) {
        inside[cell] = true;
      }
    }
  }
}
