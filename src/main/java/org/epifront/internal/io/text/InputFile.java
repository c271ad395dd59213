package org.epifront.internal.io.text;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.epifront.internal.support.Progress;
import org.epifront.internal.support.Words;

/**
 * A user's file, without any gzip packing. This is the one place where a file is opened, and where
 * its name enters every message.
 */
public record InputFile(Path path, byte[] bytes, ReadHints hints) {
  public static final int MOST_BYTES = 500_000_000;

  /** Makes a value of a file. An {@link IllegalArgumentException} says what is wrong with it. */
  public interface Parser<T> {
    T parse(InputFile file) throws IOException;
  }

  public static <T> T read(Path path, ReadHints hints, Parser<T> parser) {
    String failed = "Cannot read " + path + ". ";
    try {
      return parser.parse(new InputFile(path, load(path), hints));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(failed + e.getMessage(), e);
    } catch (NoSuchFileException e) {
      throw new UncheckedIOException(failed + absence(path), e);
    } catch (AccessDeniedException e) {
      throw new UncheckedIOException(failed + "Permission is denied.", e);
    } catch (IOException e) {
      Progress.checkStop();
      throw new UncheckedIOException(
          failed + "It is damaged or cut short (" + e.getMessage() + "). Fetch it again.", e);
    } catch (OutOfMemoryError e) {
      throw new IllegalStateException(
          failed
              + "It does not fit in Java's "
              + Runtime.getRuntime().maxMemory() / 1_000_000
              + " MB of memory. Keep only the part that you need, or raise -Xmx.",
          e);
    }
  }

  public String text() {
    return TextDecoder.text(this);
  }

  /** Each character of the signature stands for a byte. */
  public boolean startsWith(String signature) {
    return startsWith(bytes, signature.getBytes(StandardCharsets.ISO_8859_1));
  }

  static boolean startsWith(byte[] bytes, byte[] start) {
    return Arrays.equals(bytes, 0, Math.min(bytes.length, start.length), start, 0, start.length);
  }

  public static IllegalArgumentException tooLarge() {
    return new IllegalArgumentException(
        "It holds more than the limit of "
            + MOST_BYTES / 1_000_000
            + " MB. Keep only the part that you need.");
  }

  private static byte[] load(Path path) throws IOException {
    if (Files.isDirectory(path)) {
      throw new IllegalArgumentException("It is a folder. Name a file in it.");
    }
    if (Files.size(path) > MOST_BYTES) {
      throw tooLarge();
    }
    byte[] bytes = limited(Files.newInputStream(path));
    if (startsWith(bytes, new byte[] {0x1f, (byte) 0x8b})) {
      bytes = limited(new GZIPInputStream(new ByteArrayInputStream(bytes), 1 << 16));
    }
    if (bytes.length == 0) {
      throw new IllegalArgumentException("It is empty. Export it again.");
    }
    return bytes;
  }

  private static byte[] limited(InputStream in) throws IOException {
    try (in) {
      byte[] bytes = in.readNBytes(MOST_BYTES);
      if (in.read() >= 0) {
        throw tooLarge();
      }
      return bytes;
    }
  }

  private static String absence(Path path) {
    Path folder = path.toAbsolutePath().getParent();
    if (folder == null || !Files.isDirectory(folder)) {
      return "There is no folder " + folder + ".";
    }
    String absent = "There is no such file in " + folder + ".";
    try (Stream<Path> files = Files.list(folder)) {
      List<String> names = files.limit(2000).map(f -> "" + f.getFileName()).sorted().toList();
      return names.isEmpty()
          ? absent
          : absent + " " + Words.suggestion("" + path.getFileName(), names);
    } catch (IOException e) {
      return absent;
    }
  }
}
