package org.epifront.internal.io.saved;

import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.epifront.internal.support.Progress;

/** Reads what {@link NpzWriter} writes. The caller gives each shape, and checksums are verified. */
final class NpzReader implements AutoCloseable {
  private interface Content<T> {
    T read(DataInputStream in) throws IOException;
  }

  private static final Pattern HEADER =
      Pattern.compile("\\{'descr': '<f8', 'fortran_order': False, 'shape': \\(([0-9, ]*)\\)");

  private final ZipFile zip;

  NpzReader(Path path) throws IOException {
    zip = new ZipFile(path.toFile());
  }

  boolean has(String file) {
    return zip.getEntry(file) != null;
  }

  byte[] file(String name, int mostBytes) throws IOException {
    if (entry(name).getSize() > mostBytes) {
      throw new IllegalArgumentException(
          "Its " + name + " is larger than the limit of " + mostBytes / 1_000_000 + " MB.");
    }
    return checked(name, in -> in.readNBytes(mostBytes));
  }

  double[] vector(String name, int length) throws IOException {
    return array(name, length + ",", 1, length)[0];
  }

  /** Reads a matrix or, with more than one part, the rows of so many matrices. */
  double[][] matrix(String name, int parts, int rows, int columns) throws IOException {
    return array(
        name, (parts > 1 ? parts + ", " : "") + rows + ", " + columns, parts * rows, columns);
  }

  private double[][] array(String name, String shape, int rows, int columns) throws IOException {
    return checked(
        name + ".npy",
        in -> {
          if (!shape(name, in).equals(shape)) {
            throw new ZipException(name + " does not have the shape (" + shape + ")");
          }
          double[][] values = new double[rows][columns];
          byte[] bytes = new byte[Double.BYTES * columns];
          for (double[] row : values) {
            Progress.checkStop();
            in.readFully(bytes);
            ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer().get(row);
            if (!Arrays.stream(row).allMatch(Double::isFinite)) {
              throw new ZipException(name + " holds a value that is not finite");
            }
          }
          return values;
        });
  }

  /** Gives a vector's length without reading it, or -1 for another shape. */
  long length(String name) throws IOException {
    try (var in = new DataInputStream(zip.getInputStream(entry(name + ".npy")))) {
      String shape = shape(name, in);
      return shape.matches("\\d{1,18},") ? Long.parseLong(shape.replace(",", "")) : -1;
    }
  }

  private static String shape(String name, DataInputStream in) throws IOException {
    boolean isArray = Arrays.equals(in.readNBytes(NpzWriter.MAGIC.length), NpzWriter.MAGIC);
    int length = Short.toUnsignedInt(Short.reverseBytes(in.readShort()));
    Matcher header = HEADER.matcher(new String(in.readNBytes(length), StandardCharsets.US_ASCII));
    if (!isArray || !header.lookingAt()) {
      throw new ZipException(name + " is not an array of float64");
    }
    return header.group(1);
  }

  /** {@link ZipFile} itself never looks at an entry's checksum. */
  private <T> T checked(String name, Content<T> content) throws IOException {
    ZipEntry entry = entry(name);
    CRC32 checksum = new CRC32();
    try (var in =
        new DataInputStream(new CheckedInputStream(zip.getInputStream(entry), checksum))) {
      T value = content.read(in);
      if (in.read() >= 0 || checksum.getValue() != entry.getCrc()) {
        throw new ZipException(name + " fails its checksum");
      }
      return value;
    }
  }

  private ZipEntry entry(String name) throws ZipException {
    ZipEntry entry = zip.getEntry(name);
    if (entry == null) {
      throw new ZipException(name + " is missing");
    }
    return entry;
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }
}
