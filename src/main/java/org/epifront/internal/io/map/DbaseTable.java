package org.epifront.internal.io.map;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epifront.internal.io.text.InputFile;
import org.epifront.internal.io.text.Numbers;
import org.epifront.internal.io.text.TextDecoder;
import org.epifront.internal.support.Progress;
import org.epifront.internal.support.Words;
import org.epifront.internal.support.table.TableColumns;
import org.jspecify.annotations.Nullable;

/** The properties of a shapefile, from its .dbf file. */
final class DbaseTable {
  /**
   * Code pages, each with the language bytes that stand for it. 3 and 87 are left out: writers put
   * them on any text, so that is judged by its content.
   */
  private static final Map<String, List<Integer>> LANGUAGES =
      Map.ofEntries(
          Map.entry("437", List.of(1, 11, 13, 15, 17, 21, 24, 25, 27)),
          Map.entry("850", List.of(2, 10, 14, 16, 18, 20, 22, 26, 29, 37, 55)),
          Map.entry("852", List.of(31, 34, 35, 64, 100, 135)),
          Map.entry("857", List.of(107, 136)),
          Map.entry("860", List.of(36)),
          Map.entry("861", List.of(103)),
          Map.entry("863", List.of(28, 108)),
          Map.entry("865", List.of(8, 23, 102)),
          Map.entry("866", List.of(38, 101)),
          Map.entry("737", List.of(106, 134)),
          Map.entry("874", List.of(80, 124)),
          Map.entry("932", List.of(19, 123)),
          Map.entry("936", List.of(77, 122)),
          Map.entry("949", List.of(78, 121)),
          Map.entry("950", List.of(79, 120)),
          Map.entry("1250", List.of(200)),
          Map.entry("1251", List.of(201)),
          Map.entry("1252", List.of(88, 89)),
          Map.entry("1253", List.of(203)),
          Map.entry("1254", List.of(202)),
          Map.entry("1255", List.of(125)),
          Map.entry("1256", List.of(126)),
          Map.entry("1257", List.of(204)));

  private static final int DESCRIPTOR = 32;
  private static final int NAME = 11;

  private record Field(int nameAt, char type, int offset, int width, boolean whole) {}

  private final byte[] bytes;
  private final int count;
  private final int start;
  private final int width;
  private final List<Field> fields = new ArrayList<>();

  private DbaseTable(byte[] bytes) throws IOException {
    this.bytes = bytes;
    ByteBuffer header =
        ByteBuffer.wrap(Arrays.copyOf(bytes, DESCRIPTOR)).order(ByteOrder.LITTLE_ENDIAN);
    count = header.getInt(4);
    start = header.getChar(8);
    width = header.getChar(10);
    if (count < 0 || start < DESCRIPTOR || start + (long) count * width > bytes.length) {
      throw new IOException("the .dbf file is not as long as its header says");
    }
    int offset = 1;
    for (int at = DESCRIPTOR; at + DESCRIPTOR <= start && bytes[at] != '\r'; at += DESCRIPTOR) {
      int length = bytes[at + 16] & 0xff;
      fields.add(new Field(at, (char) bytes[at + NAME], offset, length, bytes[at + 17] == 0));
      offset += length;
    }
    if (offset > width || fields.stream().anyMatch(field -> field.width == 0)) {
      throw new IOException("the fields of the .dbf file do not fit its rows");
    }
  }

  /** A row for each shape, or none for one that was deleted. Without a file they are all bare. */
  static List<Optional<Map<String, Object>>> rows(InputFile shapefile, int shapes)
      throws IOException {
    Optional<byte[]> file = shapefile.beside(".dbf");
    if (file.isEmpty()) {
      return Collections.nCopies(shapes, Optional.of(Map.of()));
    }
    DbaseTable table = new DbaseTable(file.get());
    if (table.count != shapes) {
      throw Words.refusal(
          "It has %s shapes, but its .dbf file has %s rows, so they do not belong together. Export"
              + " it again.",
          shapes, table.count);
    }
    return table.rows(table.encoding(shapefile));
  }

  private List<Optional<Map<String, Object>>> rows(Charset encoding) {
    Set<String> names = new LinkedHashSet<>();
    for (Field field : fields) {
      // Names are cut to ten bytes, which can make two the same.
      String name = text(field.nameAt, NAME, encoding);
      String unique = name;
      for (int copy = 2; !names.add(unique); copy++) {
        unique = name + " (" + copy + ")";
      }
    }
    List<String> columns = List.copyOf(names);
    List<Optional<Map<String, Object>>> rows = new ArrayList<>();
    for (int at = start; rows.size() < count; at += width) {
      Progress.checkStop();
      Map<String, Object> row = new LinkedHashMap<>();
      for (int k = 0; k < fields.size() && bytes[at] != '*'; k++) {
        Object value = value(fields.get(k), at + fields.get(k).offset, encoding);
        if (value != null) {
          row.put(columns.get(k), value);
        }
      }
      rows.add(bytes[at] == '*' ? Optional.empty() : Optional.of(row));
    }
    return rows;
  }

  /** Null if it is missing, or is of a binary type or a memo, which shapefiles do not use. */
  private @Nullable Object value(Field field, int at, Charset encoding) {
    String text = "CNFDL".indexOf(field.type) < 0 ? "" : text(at, field.width, encoding);
    if (text.isEmpty()) {
      return null;
    }
    return switch (field.type) {
      case 'N', 'F' -> number(text, field.whole);
      case 'L' -> text.equals("?") ? null : (Object) ("TtYy".indexOf(text.charAt(0)) >= 0);
      case 'D' ->
          text.matches("0+") ? null : text.replaceFirst("^(\\d{4})(\\d\\d)(\\d\\d)$", "$1-$2-$3");
      default -> text;
    };
  }

  /** What is no number stays text, and the call that needs a number then names it. */
  private static @Nullable Object number(String text, boolean whole) {
    if (whole
        && text.length() < 19
        && text.chars()
            .skip(text.length() > 1 && text.startsWith("-") ? 1 : 0)
            .allMatch(c -> c >= '0' && c <= '9')) {
      return Long.valueOf(text);
    }
    double value = Numbers.parseUngrouped(text);
    if (Double.isFinite(value)) {
      return value;
    }
    return text.startsWith("*") || TableColumns.marksMissing(text) ? null : text;
  }

  /** A character that the field's width cuts in two is left out. */
  private String text(int at, int most, Charset encoding) {
    int length = length(at, most);
    String text = new String(bytes, at, length, encoding);
    if (text.indexOf('\ufffd') >= 0) {
      CharBuffer whole = CharBuffer.allocate(length);
      if (encoding
          .newDecoder()
          .decode(ByteBuffer.wrap(bytes, at, length), whole, length < most - 1)
          .isError()) {
        throw Words.refusal(
            "Its .dbf file has %s, which is not in %s. Name its encoding with"
                + " ReadOptions.defaults().encoding(name).",
            Words.quote(text), encoding);
      }
      text = whole.flip().toString();
    }
    return Normalizer.normalize(text.strip(), Normalizer.Form.NFC);
  }

  private int length(int at, int most) {
    int length = 0;
    while (length < most && bytes[at + length] != 0) {
      length++;
    }
    while (length > 0 && bytes[at + length - 1] == ' ') {
      length--;
    }
    return length;
  }

  private Charset encoding(InputFile shapefile) throws IOException {
    if (shapefile.hints().encoding != null) {
      return shapefile.hints().encoding;
    }
    String page = new String(shapefile.beside(".cpg").orElse(new byte[0]), StandardCharsets.UTF_8);
    int language = bytes[29] & 0xff;
    return Stream.concat(
            Stream.of(page.replace("\ufeff", "").strip()),
            LANGUAGES.entrySet().stream()
                .filter(each -> each.getValue().contains(language))
                .map(Map.Entry::getKey))
        .flatMap(DbaseTable::codePage)
        .findFirst()
        .orElseGet(() -> found(language == 3 || language == 87));
  }

  private Charset found(boolean claimsWestern) {
    // A cell that fills its field may end in the middle of a character.
    byte[] sound = allText(true);
    boolean telling = IntStream.range(0, sound.length).anyMatch(k -> sound[k] < 0);
    try {
      return TextDecoder.encodingOf(telling ? sound : allText(false));
    } catch (IllegalArgumentException ambiguous) {
      if (!claimsWestern) {
        throw ambiguous;
      }
      return Charset.forName("windows-1252");
    }
  }

  /** ESRI writes {@code 1252}, {@code ANSI 1251}, {@code 88591} and the like. */
  private static Stream<Charset> codePage(String written) {
    String page =
        written
            .replaceFirst("(?i)^(ANSI|OEM|CP) ?(?=\\d)", "")
            .replaceFirst("^8859[-_]?", "ISO-8859-")
            .replace("65001", "UTF-8");
    return (page.matches("\\d+")
            ? Stream.of("windows-" + page, "ms" + page, "cp" + page)
            : Stream.of(page))
        .filter(name -> name.matches("[A-Za-z][\\w-]*") && Charset.isSupported(name))
        .map(Charset::forName);
  }

  /** A line for each row, and then the names of the fields. */
  private byte[] allText(boolean trimmed) {
    ByteArrayOutputStream lines = new ByteArrayOutputStream();
    for (int row = 0; row < count; row++) {
      for (Field field : fields) {
        int at = start + row * width + field.offset;
        int length = field.type == 'C' ? length(at, field.width) : 0;
        boolean mayBeCut = trimmed && length == field.width;
        while (mayBeCut && length > 0 && bytes[at + length - 1] < 0) {
          length--;
        }
        lines.write(bytes, at, length);
        lines.write('\t');
      }
      lines.write('\n');
    }
    fields.forEach(field -> lines.write(bytes, field.nameAt, length(field.nameAt, NAME)));
    return lines.toByteArray();
  }
}
