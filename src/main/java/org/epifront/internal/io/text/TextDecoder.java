package org.epifront.internal.io.text;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.epifront.internal.support.Words;
import org.mozilla.universalchardet.UniversalDetector;

/** Turns a file's bytes into text, with composed accents and with \n for every line end. */
public final class TextDecoder {
  private static final Charset WESTERN = Charset.forName("windows-1252");

  /** With fewer bytes beyond ASCII than this, the detector's statistics are guesses. */
  private static final int LEAST_EVIDENCE = 60;

  private static final Pattern TERMINAL_COLOUR = Pattern.compile("\\e\\[[0-9;]*m");
  private static final String PUNCTUATION = "‘’‚“”„–—…€°²·«»´©®§±½×•†‡‰™¡¿\u00a0\u00ad";
  private static final List<String> CODE_PAGES =
      List.of(
          "windows-1252",
          "windows-1250",
          "windows-1251",
          "x-MacRoman",
          "IBM850",
          "GBK",
          "Shift_JIS",
          "EUC-KR");

  private static final Map<String, String> BINARY_FORMATS =
      Map.of(
          "fgb\3",
          "a FlatGeobuf file. Convert it to GeoPackage with ogr2ogr",
          "PK\3\4",
          "a zip archive. Unpack it, and name the file inside",
          "\u00d0\u00cf\u0011\u00e0",
          "an old or password-protected Excel file. Save it as plain XLSX or CSV",
          "%PDF",
          "a PDF document. Get the data as CSV or XLSX",
          "PAR1",
          "a Parquet file. Export it as CSV",
          "II*\0",
          "a TIFF image. Read it with Data.grid",
          "MM\0*",
          "a TIFF image. Read it with Data.grid",
          "II+\0",
          "a TIFF image. Read it with Data.grid",
          "\0\0'\n",
          "a shapefile. Read it with Data.shapes",
          "SQLite format",
          "a GeoPackage or database. Read its shapes with Data.shapes, or export a grid as"
              + " GeoTIFF and a table as CSV");

  private TextDecoder() {}

  static String text(InputFile file) throws IOException {
    BINARY_FORMATS.forEach(
        (signature, advice) -> {
          if (file.startsWith(signature)) {
            throw new IllegalArgumentException("It is " + advice + ".");
          }
        });
    if (file.name().toLowerCase(Locale.ROOT).endsWith(".dbf")) {
      throw new IllegalArgumentException(
          "It is a dBASE table. Read its shapefile with Data.shapes(path).table(), or export it as"
              + " CSV.");
    }
    byte[] bytes = file.bytes();
    Charset known = marked(bytes).orElse(file.hints().encoding);
    String text =
        known == null
            ? strictly(bytes, wide(bytes).orElse(StandardCharsets.UTF_8))
                .orElseGet(() -> new String(bytes, legacy(bytes)))
            : strictly(bytes, known).orElseThrow(() -> notIn(known, bytes));
    text =
        text.replace("\ufeff", "")
            .replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace('\r', '\n');
    if (text.chars().limit(2000).filter(c -> c > 0 && c < '\t').count() > 4) {
      throw new IllegalArgumentException(
          "It is not text. Export it as CSV, GeoJSON or ESRI ASCII.");
    }
    // Fixed-width exports pad with NUL, and DOS ended files with Ctrl-Z.
    text = withoutFence(text.replace("\0", "").replace("\u001a", ""));
    if (text.indexOf('\u001b') >= 0) {
      text = TERMINAL_COLOUR.matcher(text).replaceAll("");
    }
    if (text.isBlank()) {
      throw new IllegalArgumentException("It is empty. Export it again.");
    }
    return Normalizer.normalize(text, Normalizer.Form.NFC);
  }

  /** The encoding of some cells, one to a line, that come with no word on it. */
  public static Charset encodingOf(byte[] lines) {
    if (strictly(lines, StandardCharsets.UTF_8).isPresent()) {
      return StandardCharsets.UTF_8;
    }
    return legacy(lines);
  }

  /** Blanks the Markdown fence around pasted text, and keeps the lines' numbers. */
  private static String withoutFence(String text) {
    int first = text.indexOf('\n');
    int last = text.startsWith("```") ? text.lastIndexOf("\n```") : -1;
    return last > first ? text.substring(first, last + 1) : text;
  }

  /** By a byte-order mark. UTF-32LE comes before UTF-16LE, whose mark begins its own. */
  private static Optional<Charset> marked(byte[] bytes) {
    return Stream.of("UTF-8", "UTF-32LE", "UTF-32BE", "UTF-16LE", "UTF-16BE")
        .map(Charset::forName)
        .filter(charset -> InputFile.startsWith(bytes, "\ufeff".getBytes(charset)))
        .findFirst();
  }

  /** UTF-16 without a mark has a zero in every second byte of digits and separators. */
  private static Optional<Charset> wide(byte[] bytes) {
    int length = Math.min(bytes.length, 4000);
    int[] zeros = new int[2];
    for (int k = 0; k < length; k++) {
      zeros[k % 2] += bytes[k] == 0 ? 1 : 0;
    }
    if (Math.abs(zeros[0] - zeros[1]) <= length / 6) {
      return Optional.empty();
    }
    return Optional.of(zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE);
  }

  private static Optional<String> strictly(byte[] bytes, Charset charset) {
    String text = new String(bytes, charset);
    if (text.indexOf('\ufffd') < 0) {
      return Optional.of(text);
    }
    try {
      return Optional.of(charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
    } catch (CharacterCodingException e) {
      return Optional.empty();
    }
  }

  private static Charset legacy(byte[] bytes) {
    String asUtf8 = new String(bytes, StandardCharsets.UTF_8);
    long broken = asUtf8.chars().filter(c -> c == '\ufffd').count();
    long beyondAscii = asUtf8.chars().filter(c -> c > 127).count();
    if (beyondAscii >= 2 * broken) {
      throw notIn(StandardCharsets.UTF_8, bytes);
    }
    String western = new String(bytes, WESTERN);
    int odd = 0;
    int firstOdd = -1;
    for (int k = 0; k < western.length(); k++) {
      if (western.charAt(k) > 127 && !looksWestern(western, k)) {
        firstOdd = odd++ == 0 ? k : firstOdd;
      }
    }
    if (odd <= beyondAscii / 100 && western.indexOf('\ufffd') < 0) {
      return WESTERN;
    }
    int at = odd == 0 ? western.indexOf('\ufffd') : firstOdd;
    return (beyondAscii >= LEAST_EVIDENCE ? detected(bytes) : Optional.<Charset>empty())
        .orElseThrow(() -> ambiguous(bytes, western, at));
  }

  /** The detector tells other scripts apart well, but takes every Latin one for Western. */
  private static Optional<Charset> detected(byte[] bytes) {
    UniversalDetector detector = new UniversalDetector();
    detector.handleData(bytes, 0, Math.min(bytes.length, 1 << 20));
    detector.dataEnd();
    return Optional.ofNullable(detector.getDetectedCharset())
        .filter(Charset::isSupported)
        .map(Charset::forName)
        .filter(charset -> !charset.equals(WESTERN))
        .filter(
            charset -> strictly(bytes, charset).filter(TextDecoder::keepsScriptsApart).isPresent());
  }

  /** A wrong code page scatters foreign letters through Latin words. */
  private static boolean keepsScriptsApart(String text) {
    int foreign = 0;
    int besideLatin = 0;
    for (int k = 0; k < text.length(); k++) {
      if (text.charAt(k) > 127) {
        foreign++;
        besideLatin += isAsciiLetter(at(text, k - 1)) || isAsciiLetter(at(text, k + 1)) ? 1 : 0;
      }
    }
    return besideLatin <= foreign / 10;
  }

  /** Whether a character beyond ASCII sits where a Western European language would have it. */
  private static boolean looksWestern(String text, int k) {
    char c = text.charAt(k);
    char before = at(text, k - 1);
    char after = at(text, k + 1);
    if (!Character.isLetter(c)) {
      boolean inWord = Character.isLetter(before) && Character.isLetter(after);
      if (PUNCTUATION.indexOf(c) >= 0) {
        return !inWord || "‘’´·–—…\u00a0\u00ad".indexOf(c) >= 0;
      }
      return (c == '³' && before == 'm' && !inWord)
          || ("£¥¹¼¾".indexOf(c) >= 0 && !Character.isLetter(before) && !Character.isLetter(after));
    }
    if (Character.isUpperCase(c)
        && (Character.isLowerCase(before)
            || (Character.isLetter(before) && Character.isLowerCase(after)))) {
      return false;
    }
    boolean alone = !Character.isLetter(before) && !Character.isLetter(after);
    return alone
        || isAsciiLetter(before)
        || isAsciiLetter(after)
        || (before > 127 && isAsciiLetter(at(text, k - 2)))
        || (after > 127 && isAsciiLetter(at(text, k + 2)));
  }

  private static char at(String text, int k) {
    return k < 0 || k >= text.length() ? ' ' : text.charAt(k);
  }

  private static boolean isAsciiLetter(char c) {
    return c < 128 && Character.isLetter(c);
  }

  private static IllegalArgumentException ambiguous(byte[] bytes, String western, int at) {
    int from = at;
    int to = at;
    while (from > 0 && at - from < 20 && ",;\t\n\r\"".indexOf(western.charAt(from - 1)) < 0) {
      from--;
    }
    while (to < bytes.length && to - at < 20 && ",;\t\n\r\"".indexOf(western.charAt(to)) < 0) {
      to++;
    }
    List<String> readings = new ArrayList<>();
    for (String page : CODE_PAGES) {
      String reading =
          Charset.isSupported(page)
              ? new String(bytes, from, to - from, Charset.forName(page))
              : "\ufffd";
      if (reading.indexOf('\ufffd') < 0) {
        readings.add(Words.quote(reading) + " in " + page);
      }
    }
    return Words.refusal(
        "It is not UTF-8, and does not tell its encoding. Line %s has %s. Name the right one with"
            + " ReadOptions.defaults().encoding(name), or save the file as UTF-8.",
        lineOf(western, at), String.join(", ", readings));
  }

  private static IllegalArgumentException notIn(Charset charset, byte[] bytes) {
    String text = new String(bytes, charset);
    int at = Math.max(0, text.indexOf('\ufffd'));
    return Words.refusal(
        "Line %s is not in the encoding of the rest, %s, near %s. Retype that text, or name another"
            + " encoding with ReadOptions.defaults().encoding(name).",
        lineOf(text, at),
        charset,
        Words.quote(
            text.substring(Math.max(0, at - 12), Math.min(text.length(), at + 12))
                .replaceAll("\\s", " ")));
  }

  private static long lineOf(String text, int at) {
    return (text.substring(0, at) + ".").lines().count();
  }
}
