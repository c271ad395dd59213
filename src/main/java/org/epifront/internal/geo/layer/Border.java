package org.epifront.internal.geo.layer;

import java.util.List;
import org.epifront.internal.geo.shapes.CellGrid;
import org.epifront.internal.geo.shapes.Rasteriser;
import org.locationtech.jts.geom.Geometry;

/**
 * The cells that a habitat's outline crosses, each cut finer, so that counts on the two sides of
 * the outline can be told apart.
 */
final class Border {
  private static final int MOST_PARTS = 16;
  private static final double MOST_SUBCELLS = 2e6;

  private final CellGrid cells;
  private final double[] room;
  private final int parts;
  private final CellGrid fine;
  private final double[] within;
  private final Rasteriser rasteriser;

  /** Takes the share of each cell that counts as habitat. */
  Border(CellGrid cells, double[] room, Geometry ground) {
    this.cells = cells;
    this.room = room;
    parts = (int) Math.max(1, Math.min(MOST_PARTS, Math.sqrt(MOST_SUBCELLS / cells.size())));
    fine =
        new CellGrid(
            cells.x0(),
            cells.y0(),
            cells.hx() / parts,
            cells.hy() / parts,
            cells.nx() * parts,
            cells.ny() * parts);
    within = fine.coverage(ground);
    rasteriser = new Rasteriser(fine);
  }

  static boolean isCrossed(double room) {
    return room > 0 && room < 1;
  }

  /** Shows the share of each crossed cell that a ring covers inside the outline, bit by bit. */
  void cover(double[] ring, Rasteriser.Visitor visitor) {
    rasteriser.cover(
        List.of(ring),
        (part, share) -> {
          int cell = part / fine.nx() / parts * cells.nx() + part % fine.nx() / parts;
          if (isCrossed(room[cell])) {
            visitor.visit(cell, share * within[part] / (parts * parts));
          }
        });
  }
}
