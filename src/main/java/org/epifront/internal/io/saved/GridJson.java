package org.epifront.internal.io.saved;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.epifront.internal.formula.Box;
import org.epifront.internal.geo.crs.Crs;
import org.epifront.internal.geo.layer.GridPlacement;
import org.epifront.internal.geo.layer.LayerSource;
import org.epifront.internal.geo.raster.PackedRaster;
import org.epifront.internal.geo.raster.Raster;
import org.epifront.internal.geo.raster.Window;
import org.epifront.internal.geo.shapes.CellGrid;
import org.epifront.internal.io.text.InputFile;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.locationtech.jts.geom.Envelope;

/**
 * A layer's grid in a saved scenario. Of one that is not in memory, only what the habitat needs.
 */
final class GridJson {
  /** A mesh may reach a little beyond its habitat's box. */
  private static final double MARGIN = 0.03;

  private GridJson() {}

  /** Adds the members {@code grid}, and {@code values} or {@code windows}. */
  static void write(LayerSource.Gridded grid, HabitatSpec habitat, ObjectNode layer) {
    CellGrid cells = grid.cells();
    layer
        .putObject("grid")
        .put("degrees", grid.isGeographic())
        .put("x0", cells.x0())
        .put("y0", cells.y0())
        .put("hx", cells.hx())
        .put("hy", cells.hy())
        .put("nx", cells.nx())
        .put("ny", cells.ny());
    if (grid.raster().isInMemory()) {
      layer.set("values", Json.numbers(grid.values()));
      return;
    }
    ArrayNode windows = layer.putArray("windows");
    long length = 0;
    for (Window patch : patches(grid, habitat)) {
      ArrayNode rows =
          windows
              .addObject()
              .put("column", patch.column())
              .put("row", patch.row())
              .put("width", patch.width())
              .putArray("rows");
      for (byte[] row : PackedRaster.pack(grid.raster(), patch).rows()) {
        rows.add(Base64.getEncoder().encodeToString(row));
        length += row.length * 4L / 3;
      }
      if (length > Math.min(InputFile.MOST_BYTES, Runtime.getRuntime().maxMemory() / 5)) {
        throw new IllegalArgumentException(
            "The part of a grid that the habitat needs is too large to save: the limit is 500 MB,"
                + " and a fifth of Java's memory. Make the grid coarser with gdalwarp -tr (and -r"
                + " sum for counts), or raise -Xmx.");
      }
    }
  }

  private static List<Window> patches(LayerSource.Gridded grid, HabitatSpec habitat) {
    Raster raster = grid.raster();
    if (raster instanceof PackedRaster) {
      return raster.held();
    }
    if (!habitat.isPlane()) {
      return List.of();
    }
    Box box = habitat.box();
    Envelope needed = new Envelope(box.x0(), box.x1(), box.y0(), box.y1());
    needed.expandToInclude(box.x0() + habitat.periodX(), box.y0() + habitat.periodY());
    needed.expandBy(MARGIN * box.width(), MARGIN * box.height());
    return new GridPlacement(grid, habitat.projection(), "a layer")
        .windows(needed).stream().flatMap(window -> raster.patches(window).stream()).toList();
  }

  static LayerSource read(JsonPart layer) {
    JsonPart grid = layer.get("grid").only("degrees", "crs", "x0", "y0", "hx", "hy", "nx", "ny");
    CellGrid cells =
        new CellGrid(
            grid.get("x0").number(),
            grid.get("y0").number(),
            grid.get("hx").number(),
            grid.get("hy").number(),
            grid.get("nx").whole(),
            grid.get("ny").whole());
    boolean geographic = LayerJson.inDegrees(grid);
    Crs crs = LayerJson.crs(grid);
    boolean degrees = geographic && (crs == null || !crs.isProjected());
    grid.get("hx").require(cells.hx() > 0 && (!degrees || cells.hx() <= 360), "a cell's width");
    grid.get("hy").require(cells.hy() > 0 && (!degrees || cells.hy() <= 180), "a cell's height");
    grid.get("nx").require(cells.nx() > 0, "1 or more");
    grid.get("ny").require(cells.ny() > 0, "1 or more");
    Raster raster =
        layer.has("windows") && !layer.has("values")
            ? packed(layer.get("windows"), new Window(0, 0, cells.nx(), cells.ny()))
            : Raster.of(
                cells.nx(),
                cells.ny(),
                LayerJson.values(layer.get("values"), (long) cells.nx() * cells.ny()));
    return new LayerSource.Gridded(cells, geographic, crs, raster);
  }

  private static Raster packed(JsonPart windows, Window all) {
    List<PackedRaster.Part> parts = new ArrayList<>();
    for (JsonPart item : windows.items()) {
      item.only("column", "row", "width", "rows");
      List<byte[]> rows =
          item.get("rows")
              .read(list -> list.texts().stream().map(Base64.getDecoder()::decode).toList());
      Window window =
          new Window(
              item.get("column").whole(),
              item.get("row").whole(),
              item.get("width").whole(),
              rows.size());
      item.require(
          window.size() > 0
              && window.width() <= Raster.PATCH_WIDTH
              && all.intersection(window).equals(window)
              && parts.stream().allMatch(part -> part.window().intersection(window).size() == 0),
          "a window on the grid, apart from the others");
      parts.add(new PackedRaster.Part(window, rows));
    }
    Raster raster = new PackedRaster(all.width(), all.height(), parts);
    // Reading every row now reports a damaged one with the file's name.
    windows.require(Double.isFinite(windows.read(part -> raster.sum())), "finite values");
    return raster;
  }
}
