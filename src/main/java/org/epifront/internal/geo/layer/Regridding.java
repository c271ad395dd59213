package org.epifront.internal.geo.layer;

import java.util.Arrays;
import org.epifront.internal.geo.shapes.CellGrid;
import org.epifront.internal.geo.shapes.Projection;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;

/** Turns what a layer lays on each cell into the values of a habitat's cells. */
final class Regridding {
  private final LayerData layer;
  private final CellGrid cells;
  private final boolean[] inside;
  private final Projection projection;
  private final String what;

  Regridding(
      LayerData layer,
      CellGrid cells,
      boolean @Nullable [] mask,
      Projection projection,
      String what) {
    this.layer = layer;
    this.cells = cells;
    this.projection = projection;
    this.what = "the layer for " + Words.quote(what);
    inside = mask == null ? new boolean[cells.size()] : mask;
    if (mask == null) {
      Arrays.fill(inside, true);
    }
  }

  double[] values(double @Nullable [] coverage, CellGrid bins) {
    double[] room = coverage == null ? new double[cells.size()] : coverage;
    if (coverage == null && layer.perArea()) {
      Arrays.setAll(room, cell -> nearestInside(cell, 1) >= 0 ? 1 : 0);
    }
    Overlay overlay = Overlay.of(layer, cells, bins, room, projection, what);
    double[] values = new double[cells.size()];
    boolean reached = false;
    for (int cell = 0; cell < values.length; cell++) {
      reached |= inside[cell] && (overlay.covered[cell] > 0 || overlay.atPoints[cell] != 0);
      if (!inside[cell]) {
        continue;
      }
      if (overlay.covered[cell] > 0) {
        values[cell] = layer.perArea() ? 0 : overlay.weighted[cell] / overlay.covered[cell];
      } else if (overlay.hasAreas) {
        int gap = cell;
        values[cell] = layer.fallback().orElseThrow(() -> gap(gap, overlay));
      }
    }
    if (layer.perArea()) {
      reached |= addDensities(values, overlay, room);
    }
    layer.requireReached(reached, what);
    return values;
  }

  /** Tells whether any count was kept. */
  private boolean addDensities(double[] values, Overlay overlay, double[] room) {
    boolean any = false;
    for (int cell = 0; cell < values.length; cell++) {
      double density = overlay.belonging[cell];
      // Grids, and shapes that reach beyond the habitat, share the room that its own shapes leave.
      double others = Math.min(1, overlay.covered[cell] - overlay.claimed[cell]);
      if (others > 0) {
        double left = Math.max(0, room[cell] - overlay.claimed[cell]);
        density += Math.min(1, left / others) * overlay.weighted[cell];
      }
      // A port may lie just off a simplified coast.
      if (overlay.atPoints[cell] != 0 && (room[cell] > 0 || nearestInside(cell, 1) >= 0)) {
        density += overlay.atPoints[cell];
      }
      int target = density == 0 ? -1 : nearestInside(cell, Integer.MAX_VALUE);
      if (target >= 0) {
        values[target] += density;
        any = true;
      }
    }
    return any;
  }

  private int nearestInside(int cell, int radius) {
    return cells.nearest(cell, other -> inside[other], radius);
  }

  private IllegalArgumentException gap(int cell, Overlay overlay) {
    return new IllegalArgumentException(
        "There is no value in "
            + what
            + " at "
            + projection.describe(cells.centreX(cell), cells.centreY(cell))
            + overlay.nameOfGap(cell).map(name -> ", in " + Words.quote(name)).orElse("")
            + ". Fill the gaps with orElse(value).");
  }
}
