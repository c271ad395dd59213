package org.epifront.internal.io.tiff;

import java.io.IOException;
import java.lang.ref.SoftReference;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.stream.IntStream;
import org.epifront.internal.geo.raster.Window;
import org.epifront.internal.io.tiff.TiffDirectory.Tag;
import org.epifront.internal.support.Progress;
import org.jspecify.annotations.Nullable;

/** One band of an image, whose strips or tiles are unpacked as a window needs them. */
final class TiffBand {
  private static final int LARGEST_BLOCK = 256_000_000;
  private static final int LONGEST_SIDE = 10_000_000;

  private final int width;
  private final int height;
  private final int blockWidth;
  private final int blockHeight;
  private final int across;
  private final int rowBytes;
  private final Compression compression;
  private final Samples samples;

  /** The band's place in a cell, and its first block. */
  private final int sample;

  private final int firstBlock;
  private final double[] offsets;
  private final double[] lengths;

  /** A file may be one great strip, which every window needs. */
  private volatile SoftReference<Map.Entry<Integer, byte[]>> last = new SoftReference<>(null);

  /** Bands count from 0. Checks that every block lies in the file, so a cut one fails at once. */
  TiffBand(TiffDirectory image, int band, TiffSource source) throws IOException {
    width = image.whole(Tag.WIDTH, 0);
    height = image.whole(Tag.HEIGHT, 0);
    boolean tiled = image.has(Tag.TILE_WIDTH);
    blockWidth = image.whole(Tag.TILE_WIDTH, width);
    blockHeight =
        tiled
            ? image.whole(Tag.TILE_HEIGHT, 0)
            : Math.min(height, image.whole(Tag.ROWS_PER_STRIP, height));
    if (IntStream.of(width, height, blockWidth, blockHeight)
        .anyMatch(n -> n < 1 || n > LONGEST_SIDE)) {
      throw new IOException(
          "its sides, or those of its blocks, are not from 1 to 10 million cells");
    }
    int bands = image.whole(Tag.SAMPLES_PER_PIXEL, 1);
    boolean planar = image.whole(Tag.PLANAR_CONFIGURATION, 1) == 2;
    compression = Compression.of(image.whole(Tag.COMPRESSION, 1));
    samples = Samples.of(image, planar ? 1 : bands);
    if ((double) samples.rowBytes(blockWidth) * (compression == Compression.NONE ? 1 : blockHeight)
        > LARGEST_BLOCK) {
      throw new IllegalArgumentException(
          "One of its strips or tiles unpacks to more than the limit of 256 MB. Convert it with"
              + " gdal_translate -co TILED=YES.");
    }
    rowBytes = (int) samples.rowBytes(blockWidth);
    across = (width - 1) / blockWidth + 1;
    offsets = image.numbers(tiled ? Tag.TILE_OFFSETS : Tag.STRIP_OFFSETS);
    lengths = image.numbers(tiled ? Tag.TILE_BYTE_COUNTS : Tag.STRIP_BYTE_COUNTS);
    long blocks = (long) across * ((height - 1) / blockHeight + 1);
    if (offsets.length != blocks * (planar ? bands : 1) || lengths.length != offsets.length) {
      throw new IOException("its list of strips or tiles does not match its size");
    }
    sample = planar ? 0 : band;
    firstBlock = planar ? (int) blocks * band : 0;
    for (int block = 0; block < blocks; block++) {
      long length = (long) lengths[firstBlock + block];
      source.requireHolds((long) offsets[firstBlock + block], length);
      if (length > 0
          && (double) length * compression.ratio() < (double) rowBytes * rowsOf(block / across)) {
        throw new IOException("a strip or tile is too short for its cells");
      }
    }
  }

  Window all() {
    return new Window(0, 0, width, height);
  }

  /** Tells the bands of a file apart. */
  int position() {
    return firstBlock + sample;
  }

  Samples samples() {
    return samples;
  }

  /**
   * The numbers in a window whose rows count as the file's do.
   *
   * @param absent the value in blocks that a sparse file leaves out
   */
  double[] read(TiffSource.Bytes file, Window window, double absent) throws IOException {
    double[] values = new double[(int) window.size()];
    for (int down = window.row() / blockHeight;
        down * blockHeight < window.row() + window.height();
        down++) {
      for (int along = window.column() / blockWidth;
          along * blockWidth < window.column() + window.width();
          along++) {
        Progress.checkStop();
        Window block = new Window(along * blockWidth, down * blockHeight, blockWidth, rowsOf(down));
        Window part = block.intersection(window);
        int index = firstBlock + down * across + along;
        byte[] unpacked =
            lengths[index] == 0 || compression == Compression.NONE
                ? null
                : unpacked(file, index, block.height());
        for (int j = part.row(); j < part.row() + part.height(); j++) {
          int to = window.index(part.column(), j);
          ByteBuffer row = lengths[index] == 0 ? null : row(file, index, unpacked, j - block.row());
          int from = (part.column() - block.column()) * samples.stride() + sample;
          for (int i = 0; i < part.width(); i++) {
            values[to + i] = row == null ? absent : samples.value(row, from + i * samples.stride());
          }
        }
      }
    }
    return values;
  }

  /** The rows of a block that is not packed are read one by one, however large it is. */
  private ByteBuffer row(TiffSource.Bytes file, int index, byte @Nullable [] unpacked, int row)
      throws IOException {
    return unpacked == null
        ? samples.row(
            file.read((long) offsets[index] + (long) row * rowBytes, rowBytes), 0, rowBytes)
        : samples.row(unpacked, row * rowBytes, rowBytes);
  }

  private byte[] unpacked(TiffSource.Bytes file, int index, int rows) throws IOException {
    Map.Entry<Integer, byte[]> block = last.get();
    if (block == null || block.getKey() != index) {
      block =
          Map.entry(
              index,
              compression.unpack(
                  file.read((long) offsets[index], (long) lengths[index]), rows * rowBytes));
      last = new SoftReference<>(block);
    }
    return block.getValue();
  }

  /** The rows of a block that lie in the image. */
  private int rowsOf(int down) {
    return Math.min(blockHeight, height - down * blockHeight);
  }
}
