package org.epifront.internal.io.tiff;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.List;
import org.epifront.internal.io.text.InputFile;
import org.jspecify.annotations.Nullable;

/** The bytes of a TIFF file. One on the disk is open only while it is read, and must not change. */
final class TiffSource {
  /** Gives the bytes at an offset, or says that the file is too short. */
  interface Bytes {
    byte[] read(long offset, long length) throws IOException;
  }

  interface Reading<T> {
    T from(Bytes bytes) throws IOException;
  }

  private final Path path;

  /** Null if they are on the disk. */
  private final byte @Nullable [] content;

  private final long size;
  private final List<Object> stamp;

  TiffSource(InputFile file) throws IOException {
    path = file.path().toAbsolutePath();
    content = file.isOnDisk() ? null : file.bytes();
    stamp = content == null ? stamp() : List.of();
    size = content == null ? Files.size(path) : content.length;
  }

  Path path() {
    return path;
  }

  /** Equal for the same file on the disk in the same state. */
  Object origin() {
    return content == null ? List.of(path, stamp) : this;
  }

  void requireHolds(long offset, long length) throws IOException {
    if (offset < 0 || length < 0 || length > size - offset) {
      throw new IOException("it has " + size + " bytes, and refers to data beyond them");
    }
  }

  <T> T read(Reading<T> reading) throws IOException {
    byte[] whole = content;
    if (whole != null) {
      return reading.from(
          (offset, length) ->
              Arrays.copyOfRange(whole, (int) offset, (int) offset + checked(offset, length)));
    }
    requireUnchanged();
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
      T result =
          reading.from(
              (offset, length) -> {
                byte[] bytes = new byte[checked(offset, length)];
                file.seek(offset);
                file.readFully(bytes);
                return bytes;
              });
      requireUnchanged();
      return result;
    }
  }

  private int checked(long offset, long length) throws IOException {
    requireHolds(offset, length);
    if (length > InputFile.MOST_BYTES) {
      throw InputFile.tooLarge();
    }
    return (int) length;
  }

  private void requireUnchanged() throws IOException {
    if (!Files.exists(path) || !stamp().equals(stamp)) {
      throw new IllegalArgumentException(
          "It has changed or gone since Data.grid opened it, and a large grid is read only as it is"
              + " needed. Call Data.grid again.");
    }
  }

  private List<Object> stamp() throws IOException {
    BasicFileAttributes now = Files.readAttributes(path, BasicFileAttributes.class);
    return List.of(now.size(), now.lastModifiedTime(), String.valueOf(now.fileKey()));
  }
}
