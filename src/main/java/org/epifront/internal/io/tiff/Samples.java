package org.epifront.internal.io.tiff;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Set;
import org.epifront.internal.io.tiff.TiffDirectory.Tag;
import org.epifront.internal.support.Words;

/**
 * How the numbers lie in an unpacked row.
 *
 * @param stride the numbers in a cell: one for each band, unless bands have blocks of their own
 */
record Samples(int bits, int format, int predictor, int stride, ByteOrder order) {
  private static final int SIGNED = 2;
  private static final int FLOAT = 3;

  static Samples of(TiffDirectory image, int stride) throws IOException {
    int bits = image.whole(Tag.BITS_PER_SAMPLE, 1);
    int format = image.whole(Tag.SAMPLE_FORMAT, 1);
    // libtiff applies a predictor only with the methods that gain by one.
    boolean predicts =
        Set.of(Compression.LZW, Compression.DEFLATE)
            .contains(Compression.of(image.whole(Tag.COMPRESSION, 1)));
    int predictor = predicts ? image.whole(Tag.PREDICTOR, 1) : 1;
    boolean whole = bits == 8 || bits == 16 || bits == 32 || bits == 64;
    boolean known =
        switch (format) {
          case 1, 4 -> whole || (bits >= 1 && bits < 16 && predictor == 1);
          case SIGNED -> whole;
          case FLOAT -> whole && bits > 8;
          default -> false;
        };
    if (!known
        || predictor < 1
        || predictor > (format == FLOAT ? 3 : 2)
        || image.whole(Tag.FILL_ORDER, 1) != 1
        || Arrays.stream(image.numbers(Tag.BITS_PER_SAMPLE)).anyMatch(other -> other != bits)) {
      throw Words.refusal(
          "Its cells are complex or unusual numbers (%s bits, format %s, predictor %s). Convert it"
              + " with gdal_translate -ot Float64.",
          bits, format, predictor);
    }
    return new Samples(bits, format, predictor, stride, image.order());
  }

  /** A mark of a gap as a cell would hold it. */
  double rounded(double mark) {
    return format == FLOAT && bits == 32 ? (float) mark : mark;
  }

  long rowBytes(int cells) {
    return ((long) cells * stride * bits + 7) / 8;
  }

  /** Undoes the predictor in one row of a block, and gives a view of that row. */
  ByteBuffer row(byte[] block, int start, int length) {
    int size = bits / 8;
    if (predictor == 1) {
      return ByteBuffer.wrap(block, start, length).slice().order(order);
    }
    byte[] bytes = Arrays.copyOfRange(block, start, start + length);
    if (predictor == 2) {
      ByteBuffer row = ByteBuffer.wrap(bytes).order(order);
      for (int at = stride * size, before = 0; at < length; at += size, before += size) {
        switch (size) {
          case 1 -> row.put(at, (byte) (row.get(at) + row.get(before)));
          case 2 -> row.putShort(at, (short) (row.getShort(at) + row.getShort(before)));
          case 4 -> row.putInt(at, row.getInt(at) + row.getInt(before));
          default -> row.putLong(at, row.getLong(at) + row.getLong(before));
        }
      }
      return row;
    }
    // Adobe's Technical Note 3: differences of bytes, with all the most significant ones first.
    for (int at = stride; at < length; at++) {
      bytes[at] = (byte) (bytes[at] + bytes[at - stride]);
    }
    byte[] joined = new byte[length];
    int count = length / size;
    for (int plane = 0; plane < size; plane++) {
      for (int k = 0; k < count; k++) {
        joined[k * size + plane] = bytes[plane * count + k];
      }
    }
    return ByteBuffer.wrap(joined);
  }

  double value(ByteBuffer row, int index) {
    return switch (bits) {
      case 8 -> format == SIGNED ? row.get(index) : row.get(index) & 0xff;
      case 16 ->
          format == FLOAT
              ? half(row.getChar(2 * index))
              : format == SIGNED ? row.getShort(2 * index) : (int) row.getChar(2 * index);
      case 32 ->
          format == FLOAT
              ? (double) row.getFloat(4 * index)
              : (double) (row.getInt(4 * index) & (format == SIGNED ? -1L : 0xffffffffL));
      case 64 -> format == FLOAT ? row.getDouble(8 * index) : wide(row.getLong(8 * index));
      default -> packed(row, (long) index * bits);
    };
  }

  private double wide(long value) {
    return (double) value + (value < 0 && format != SIGNED ? 0x1p64 : 0);
  }

  private int packed(ByteBuffer row, long first) {
    int value = 0;
    for (long bit = first; bit < first + bits; bit++) {
      value = value << 1 | (row.get((int) (bit >> 3)) >> (7 - (int) (bit & 7)) & 1);
    }
    return value;
  }

  private static double half(int bits) {
    int exponent = bits >> 10 & 31;
    int fraction = bits & 1023;
    double size =
        exponent == 31
            ? Double.NaN
            : Math.scalb(exponent == 0 ? 2.0 * fraction : 1024.0 + fraction, exponent - 25);
    return bits >> 15 == 0 ? size : -size;
  }
}
