package org.epifront.internal.io.tiff;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The tags of one image in a TIFF 6.0 or BigTIFF file. A value is read when it is asked for. */
final class TiffDirectory {
  /** The tags that are used, with their numbers. */
  enum Tag {
    SUBFILE_TYPE(254),
    WIDTH(256),
    HEIGHT(257),
    BITS_PER_SAMPLE(258),
    COMPRESSION(259),
    FILL_ORDER(266),
    STRIP_OFFSETS(273),
    SAMPLES_PER_PIXEL(277),
    ROWS_PER_STRIP(278),
    STRIP_BYTE_COUNTS(279),
    PLANAR_CONFIGURATION(284),
    PREDICTOR(317),
    TILE_WIDTH(322),
    TILE_HEIGHT(323),
    TILE_OFFSETS(324),
    TILE_BYTE_COUNTS(325),
    EXTRA_SAMPLES(338),
    SAMPLE_FORMAT(339),
    PIXEL_SCALE(33550),
    TIE_POINTS(33922),
    TRANSFORMATION(34264),
    GEO_KEYS(34735),
    GEO_DOUBLES(34736),
    GEO_TEXT(34737),
    GDAL_METADATA(42112),
    GDAL_NODATA(42113);

    private final int number;

    Tag(int number) {
      this.number = number;
    }
  }

  /** An image, its overviews and their masks are far fewer. */
  private static final int MOST_IMAGES = 100;

  private static final int MOST_VALUES = 20_000_000;

  /** The bytes in a value of each type. */
  private static final int[] SIZES = {0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8};

  private static final int FLOAT = 11;
  private static final int DOUBLE = 12;

  private record Entry(int type, long count, long offset) {}

  private final TiffSource.Bytes file;
  private final ByteOrder order;
  private final Map<Integer, Entry> entries = new HashMap<>();
  private final long next;

  /** An offset takes a word of four bytes, or of eight in BigTIFF. */
  private TiffDirectory(TiffSource.Bytes file, ByteOrder order, int word, long offset)
      throws IOException {
    this.file = file;
    this.order = order;
    int head = word == 8 ? 8 : 2;
    long count = unsigned(buffer(offset, head), head);
    if (count < 1 || count > 4096) {
      throw new IOException("its list of tags is faulty");
    }
    ByteBuffer list = buffer(offset + head, count * (4 + 2 * word) + word);
    for (int k = 0; k < count; k++) {
      int tag = list.getChar();
      int type = list.getChar();
      long values = unsigned(list, word);
      long here = offset + head + list.position();
      long elsewhere = unsigned(list, word);
      if (type < SIZES.length && SIZES[type] > 0) {
        entries.put(tag, new Entry(type, values, values * SIZES[type] <= word ? here : elsewhere));
      }
    }
    next = unsigned(list, word);
  }

  /** The first is the image itself. */
  static List<TiffDirectory> all(TiffSource.Bytes file) throws IOException {
    ByteBuffer header = ByteBuffer.wrap(file.read(0, 16));
    header.order(header.get(0) == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    int word = header.getShort(2) == 43 ? 8 : 4;
    List<TiffDirectory> images = new ArrayList<>();
    long offset = unsigned(header.position(word), word);
    do {
      images.add(new TiffDirectory(file, header.order(), word, offset));
      offset = images.get(images.size() - 1).next;
    } while (offset != 0 && images.size() < MOST_IMAGES);
    return images;
  }

  ByteOrder order() {
    return order;
  }

  boolean has(Tag tag) {
    return entries.containsKey(tag.number);
  }

  /** The first value, or the largest int if it is more than that. */
  int whole(Tag tag, int otherwise) throws IOException {
    double[] values = numbers(tag);
    return values.length == 0 ? otherwise : (int) values[0];
  }

  /** None if the tag is absent. A double holds any offset in a real file exactly. */
  double[] numbers(Tag tag) throws IOException {
    Entry entry = entries.get(tag.number);
    if (entry == null) {
      return new double[0];
    }
    ByteBuffer bytes = content(entry);
    double[] values = new double[(int) entry.count];
    Arrays.setAll(
        values,
        k ->
            entry.type == DOUBLE
                ? bytes.getDouble()
                : entry.type == FLOAT
                    ? bytes.getFloat()
                    : (double) unsigned(bytes, SIZES[entry.type]));
    return values;
  }

  /** A character for each byte, since keys refer to parts of it by position. */
  String text(Tag tag) throws IOException {
    Entry entry = entries.get(tag.number);
    return entry == null
        ? ""
        : new String(content(entry).array(), StandardCharsets.ISO_8859_1).replace('\0', ' ');
  }

  private ByteBuffer content(Entry entry) throws IOException {
    if (entry.count < 0 || entry.count > MOST_VALUES) {
      throw new IOException("a tag has more than the limit of 20 million values");
    }
    return buffer(entry.offset, entry.count * SIZES[entry.type]);
  }

  private ByteBuffer buffer(long offset, long length) throws IOException {
    return ByteBuffer.wrap(file.read(offset, length)).order(order);
  }

  private static long unsigned(ByteBuffer bytes, int size) {
    return switch (size) {
      case 1 -> bytes.get() & 0xff;
      case 2 -> bytes.getChar();
      case 4 -> Integer.toUnsignedLong(bytes.getInt());
      default -> bytes.getLong();
    };
  }
}
