package org.epifront.internal.io.text;

import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;

/** A zip archive, unpacked in memory and only as far as it is needed. */
public final class Archive {
  private final ZipFile zip;
  private final Map<String, ZipArchiveEntry> entries = new TreeMap<>();
  private long unpacked;

  private Archive(ZipFile zip) {
    this.zip = zip;
    for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
      // macOS adds a file of attributes for each real one, under the same ending.
      if (!entry.isDirectory() && !entry.getName().matches("(?s)(.*/)?(__MACOSX/|\\._).*")) {
        entries.put(entry.getName(), entry);
      }
    }
  }

  /**
   * Some formats, and before them a zip archive that holds a file in one of them.
   *
   * @param endings those of the files to choose from, the likeliest first
   */
  public static <T> List<FileFormat<T>> around(List<FileFormat<T>> formats, String... endings) {
    FileFormat<T> zipped =
        new FileFormat<>(
            file -> file.startsWith("PK\3\4") || file.startsWith("PK\5\6"),
            file -> {
              try (ZipFile zip = opened(file)) {
                return new Archive(zip).read(file, formats, List.of(endings));
              }
            });
    return Stream.concat(Stream.of(zipped), formats.stream()).toList();
  }

  private static ZipFile opened(InputFile file) throws IOException {
    byte[] bytes = file.bytes();
    try {
      return ZipFile.builder().setByteArray(bytes).get();
    } catch (IOException e) {
      throw new IOException("the zip archive's list of files is missing or faulty", e);
    }
  }

  private <T> T read(InputFile file, List<FileFormat<T>> formats, List<String> endings)
      throws IOException {
    List<String> names =
        endings.stream()
            .map(
                ending ->
                    entries.keySet().stream()
                        .filter(name -> lower(name).matches("(?s).*\\.(" + ending + ")"))
                        .toList())
            .filter(found -> !found.isEmpty())
            .findFirst()
            .orElseThrow(
                () ->
                    Words.refusal(
                        "It is a zip archive with no file that ends in .%s. It holds: %s. Unpack"
                            + " it, and name the file inside.",
                        String.join("|", endings).replace("|", ", ."),
                        entries.isEmpty() ? "nothing" : Words.list(entries.keySet())));
    String name = names.get(0);
    // The name of a part may instead be meant for a layer of the one file.
    if (names.size() > 1 || lower(name).endsWith(".shp")) {
      name = chosen(names, file.hints().part);
      file.hints().part = null;
    }
    return FileFormat.read(file.member(name, unpack(name), this::find), formats);
  }

  /** A name may leave out the folders and the ending. */
  private static String chosen(List<String> names, @Nullable String wanted) {
    List<String> found =
        names.stream()
            .filter(
                name ->
                    wanted == null
                        || Stream.of(name, stem(name))
                            .anyMatch(each -> lower("/" + each).endsWith(lower("/" + wanted))))
            .toList();
    if (found.size() == 1) {
      return found.get(0);
    }
    if (wanted != null && names.contains(wanted)) {
      return wanted;
    }
    List<String> brief =
        names.stream().map(name -> stem(name).replaceFirst("(?s).*/", "")).distinct().toList();
    List<String> listed = brief.size() == names.size() ? brief : names;
    throw wanted != null && found.isEmpty()
        ? Words.unknown("file in the archive called", wanted, listed)
        : Words.refusal(
            "It holds several files: %s. Choose one with Data.shapes(path, name), or with"
                + " ReadOptions.defaults().object(name).",
            Words.list(listed));
  }

  private Optional<byte[]> find(String wanted) throws IOException {
    Optional<String> name =
        entries.containsKey(wanted)
            ? Optional.of(wanted)
            : entries.keySet().stream().filter(wanted::equalsIgnoreCase).findFirst();
    return name.isPresent() ? Optional.of(unpack(name.get())) : Optional.empty();
  }

  /**
   * Reads no more than the size that the archive declares, so a false one cannot pass the limit.
   */
  private byte[] unpack(String name) throws IOException {
    ZipArchiveEntry entry = Objects.requireNonNull(entries.get(name));
    if (entry.getSize() < 0 || entry.getSize() > InputFile.MOST_BYTES - unpacked) {
      throw Words.refusal(
          "It unpacks to more than the limit of %s MB. Unpack it yourself, and name the file"
              + " inside.",
          InputFile.MOST_BYTES / 1_000_000);
    }
    if (!zip.canReadEntryData(entry) || !Set.of(0, 8, 9, 12).contains(entry.getMethod())) {
      throw new IllegalArgumentException(
          "It needs a password, or is packed in an unusual way. Unpack it, and name the file"
              + " inside.");
    }
    unpacked += entry.getSize();
    try (InputStream in = zip.getInputStream(entry)) {
      byte[] bytes = in.readNBytes((int) entry.getSize());
      CRC32 checksum = new CRC32();
      checksum.update(bytes);
      if (in.read() >= 0 || checksum.getValue() != entry.getCrc()) {
        throw new IOException(Words.quote(name) + " does not have its size or its checksum");
      }
      return bytes;
    }
  }

  private static String stem(String name) {
    return name.substring(0, name.lastIndexOf('.'));
  }

  private static String lower(String name) {
    return name.toLowerCase(Locale.ROOT);
  }
}
