package org.epifront.internal.io.saved;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.epifront.internal.support.Progress;

/** Writes a zip of arrays in version 1.0 of NumPy's .npy format. */
final class NpzWriter implements AutoCloseable {
  static final byte[] MAGIC = {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0};

  private static final int ALIGNMENT = 64;

  private final ZipOutputStream zip;

  NpzWriter(OutputStream out) {
    zip = new ZipOutputStream(out);
    // Mantissas are noise to a compressor, so more effort gains little.
    zip.setLevel(Deflater.BEST_SPEED);
  }

  void file(String name, byte[] bytes) throws IOException {
    zip.putNextEntry(new ZipEntry(name));
    zip.write(bytes);
  }

  void vector(String name, double[] values) throws IOException {
    begin(name, "<f8", values.length + ",");
    write(values);
  }

  /** Writes rows as a matrix or, with more than one part, as so many matrices. */
  void matrix(String name, int parts, List<double[]> rows) throws IOException {
    begin(
        name,
        "<f8",
        (parts > 1 ? parts + ", " : "") + rows.size() / parts + ", " + rows.get(0).length);
    for (double[] row : rows) {
      Progress.checkStop();
      write(row);
    }
  }

  void texts(String name, List<String> texts) throws IOException {
    int width = texts.stream().mapToInt(t -> t.codePointCount(0, t.length())).max().orElse(1);
    begin(name, "<U" + width, texts.size() + ",");
    for (String text : texts) {
      byte[] padded = new byte[Integer.BYTES * width];
      text.codePoints().forEach(view(padded)::putInt);
      zip.write(padded);
    }
  }

  private void begin(String name, String type, String shape) throws IOException {
    String header = "{'descr': '" + type + "', 'fortran_order': False, 'shape': (" + shape + "), }";
    int used = MAGIC.length + Short.BYTES + header.length() + 1;
    header += " ".repeat(Math.floorMod(-used, ALIGNMENT)) + "\n";
    file(name + ".npy", MAGIC);
    byte[] length = new byte[Short.BYTES];
    view(length).putShort((short) header.length());
    zip.write(length);
    zip.write(header.getBytes(StandardCharsets.US_ASCII));
  }

  private void write(double[] values) throws IOException {
    byte[] bytes = new byte[Double.BYTES * values.length];
    view(bytes).asDoubleBuffer().put(values);
    zip.write(bytes);
  }

  private static ByteBuffer view(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }
}
