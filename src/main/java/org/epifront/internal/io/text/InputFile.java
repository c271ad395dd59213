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
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.epifront.internal.support.Progress;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;

/**
 * A user's file, without any gzip packing. This is the one place where a file is opened, and where
 * its name enters every message.
 */
public final class InputFile {
  public static final int MOST_BYTES = 500_000_000;
  private static final int SIGNATURE_BYTES = 16;

  private final Path path;
  private final ReadHints hints;
  private final Folder folder;
  private final byte[] start;

  /** Null until a plain file is read whole, which a large grid never is. */
  private byte @Nullable [] bytes;

  private @Nullable String member;

  private InputFile(Path path, ReadHints hints, Folder folder, byte[] start, boolean isWhole) {
    if (start.length == 0) {
      throw new IllegalArgumentException("It is empty. Export it again.");
    }
    this.path = path;
    this.hints = hints;
    this.folder = folder;
    this.start = start;
    bytes = isWhole ? start : null;
  }

  /** Finds the files that belong with one, on the disk or in an archive. */
  interface Folder {
    /** The content of the file with this name, which may be in other capitals. */
    Optional<byte[]> find(String name) throws IOException;
  }

  /** Work on a file. */
  public interface Reading<T> {
    T get() throws IOException;
  }

  /** Makes a value of a file. An {@link IllegalArgumentException} says what is wrong with it. */
  public interface Parser<T> {
    T parse(InputFile file) throws IOException;
  }

  public static <T> T read(Path path, ReadHints hints, Parser<T> parser) {
    return explained(path, () -> parser.parse(open(path, hints)));
  }

  /** Puts the file's name, and a remedy, into whatever goes wrong. */
  public static <T> T explained(Path path, Reading<T> reading) {
    String failed = "Cannot read " + path + ". ";
    try {
      return reading.get();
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

  public Path path() {
    return path;
  }

  public ReadHints hints() {
    return hints;
  }

  public byte[] bytes() throws IOException {
    if (bytes == null) {
      bytes = whole(path);
    }
    return bytes;
  }

  /** Whether the content is still only at {@link #path}, where a reader may seek in it. */
  public boolean isOnDisk() {
    return bytes == null;
  }

  /** The file beside this one that has another ending, such as {@code .prj}. */
  public Optional<byte[]> beside(String ending) throws IOException {
    return folder.find(name().replaceFirst("(?i)\\.[^.]*(\\.gz)?$", "") + ending);
  }

  /** The file beside this one whose name goes on, as with {@code .aux.xml}. */
  public Optional<byte[]> appended(String ending) throws IOException {
    return folder.find(name() + ending);
  }

  public String name() {
    return member == null ? String.valueOf(path.getFileName()) : member;
  }

  /** A file in this archive. Its name never becomes a path. */
  InputFile member(String name, byte[] content, Folder archive) {
    InputFile file = new InputFile(path, hints, archive, content, true);
    file.member = name;
    return file;
  }

  public String text() throws IOException {
    return TextDecoder.text(this);
  }

  /** Each character of the signature stands for a byte. */
  public boolean startsWith(String signature) {
    return startsWith(start, signature.getBytes(StandardCharsets.ISO_8859_1));
  }

  static boolean startsWith(byte[] content, byte[] prefix) {
    return Arrays.equals(
        content, 0, Math.min(content.length, prefix.length), prefix, 0, prefix.length);
  }

  public static IllegalArgumentException tooLarge() {
    return new IllegalArgumentException(
        "It holds more than the limit of "
            + MOST_BYTES / 1_000_000
            + " MB. Keep only the part that you need.");
  }

  private static InputFile open(Path path, ReadHints hints) throws IOException {
    if (Files.isDirectory(path)) {
      throw new IllegalArgumentException("It is a folder. Name a file in it.");
    }
    // A pipe can be read only once.
    boolean plain = Files.isRegularFile(path);
    byte[] start;
    try (InputStream in = Files.newInputStream(path)) {
      start = plain ? in.readNBytes(SIGNATURE_BYTES) : limited(in);
    }
    if (startsWith(start, new byte[] {0x1f, (byte) 0x8b})) {
      start =
          limited(
              new GZIPInputStream(new ByteArrayInputStream(plain ? whole(path) : start), 1 << 16));
      plain = false;
    }
    return new InputFile(path, hints, name -> sibling(path, name), start, !plain);
  }

  private static Optional<byte[]> sibling(Path path, String name) throws IOException {
    int dot = Math.max(0, name.lastIndexOf('.'));
    String capitals = name.substring(0, dot) + name.substring(dot).toUpperCase(Locale.ROOT);
    for (String spelling :
        List.of(name, capitals, name.toLowerCase(Locale.ROOT), name.toUpperCase(Locale.ROOT))) {
      if (Files.isRegularFile(path.resolveSibling(spelling))) {
        return Optional.of(whole(path.resolveSibling(spelling)));
      }
    }
    return Optional.empty();
  }

  private static byte[] whole(Path path) throws IOException {
    if (Files.size(path) > MOST_BYTES) {
      throw tooLarge();
    }
    return limited(Files.newInputStream(path));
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
