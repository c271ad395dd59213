package org.epifront.internal.geo.raster;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;
import org.epifront.internal.support.Progress;

/** Some windows of a large grid, each row compressed: what a saved scenario holds of it. */
public final class PackedRaster extends Raster {
  /** Each row is little-endian doubles, packed by zlib. */
  public record Part(Window window, List<byte[]> rows) {}

  private final List<Part> parts;

  /** The parts must lie on the grid, and apart from each other. */
  public PackedRaster(int width, int height, List<Part> parts) {
    super(width, height);
    this.parts = List.copyOf(parts);
  }

  public static Part pack(Raster raster, Window patch) {
    double[] values = raster.read(patch);
    ByteBuffer row = ByteBuffer.allocate(8 * patch.width()).order(ByteOrder.LITTLE_ENDIAN);
    byte[] packed = new byte[2 * row.capacity() + 64];
    List<byte[]> rows = new ArrayList<>();
    Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    for (int j = 0; j < patch.height(); j++) {
      row.asDoubleBuffer().put(values, j * patch.width(), patch.width());
      deflater.reset();
      deflater.setInput(row.array());
      deflater.finish();
      rows.add(Arrays.copyOf(packed, deflater.deflate(packed)));
    }
    deflater.end();
    return new Part(patch, rows);
  }

  @Override
  public List<Window> held() {
    return parts.stream().map(Part::window).toList();
  }

  @Override
  public double[] read(Window window) {
    Progress.checkStop();
    if (!holds(window)) {
      throw new IllegalArgumentException(
          "The scenario was saved with only that part of a large grid which its habitat needed, and"
              + " this habitat reaches beyond it. Give it the layer again, from Data.grid(path).");
    }
    double[] values = new double[(int) window.size()];
    for (Part part : parts) {
      Window shared = part.window().intersection(window);
      for (int j = shared.row(); shared.width() > 0 && j < shared.row() + shared.height(); j++) {
        unpacked(part.rows().get(j - part.window().row()), part.window().width())
            .asDoubleBuffer()
            .get(
                shared.column() - part.window().column(),
                values,
                window.index(shared.column(), j),
                shared.width());
      }
    }
    return values;
  }

  private static ByteBuffer unpacked(byte[] row, int width) {
    byte[] bytes = new byte[8 * width + 1];
    Inflater inflater = new Inflater();
    try {
      inflater.setInput(row);
      if (inflater.inflate(bytes) != 8 * width || !inflater.finished()) {
        throw new DataFormatException();
      }
      return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    } catch (DataFormatException e) {
      throw new IllegalArgumentException(
          "A row of a saved grid is damaged. Save the scenario again.", e);
    } finally {
      inflater.end();
    }
  }
}
