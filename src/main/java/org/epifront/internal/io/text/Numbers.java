package org.epifront.internal.io.text;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Numbers as they are written around the world. */
public final class Numbers {
  private static final int LONGEST = 400;
  private static final int EXACT_DIGITS = 15;
  private static final Pattern INFINITY = Pattern.compile("(?i)[+-]?inf(inity)?");

  /** India groups by two, but for the last three digits. */
  private static final Pattern WITH_POINT = spelling("\\.", "(,\\d{2,3})*,\\d{3}");

  private static final Pattern WITH_COMMA = spelling(",", "(\\.\\d{3})+");

  private Numbers() {}

  private static Pattern spelling(String decimal, String thousands) {
    String grouped = "[1-9]\\d{0,2}(" + thousands + "|( \\d{3})+|('\\d{3})+)";
    return Pattern.compile(
        "[+-]?(?=%s?\\d)(?:\\d*+|(%s))(?:%1$s\\d*+)?(?:[eE][+-]?\\d++)?"
            .formatted(decimal, grouped));
  }

  /**
   * The number, or NaN if the text is none with this decimal mark. Thousands may be set apart by
   * the other mark, a space or an apostrophe, but only in proper groups: 1,5 is never 15.
   */
  public static double parse(String written, char decimal) {
    if (written.isEmpty() || written.length() > LONGEST) {
      return Double.NaN;
    }
    double simple = simple(written, decimal);
    if (!Double.isNaN(simple)) {
      return simple;
    }
    String text = ascii(written);
    boolean percent = text.endsWith("%");
    text = percent ? text.substring(0, text.length() - 1).strip() : text;
    Matcher parts = (decimal == '.' ? WITH_POINT : WITH_COMMA).matcher(text);
    if (!parts.matches()) {
      double sign = text.startsWith("-") ? -1 : 1;
      return INFINITY.matcher(text).matches() ? sign * Double.POSITIVE_INFINITY : Double.NaN;
    }
    if (parts.start(1) >= 0) {
      text = text.replace(decimal == '.' ? "," : ".", "").replace(" ", "").replace("'", "");
    }
    if (percent && (text.contains("e") || text.contains("E"))) {
      return Double.NaN;
    }
    return Double.parseDouble(text.replace(decimal, '.') + (percent ? "e-2" : ""));
  }

  /** Digits that name something: with a leading zero, or too many for a double to keep. */
  public static boolean isCode(String text) {
    int length = text.length();
    return length > 1
        && (text.charAt(0) == '0' || length > EXACT_DIGITS)
        && text.chars().allMatch(c -> c >= '0' && c <= '9')
        && (text.charAt(0) == '0' || length > 16 || Long.parseLong(text) > 1L << 53);
  }

  /** The common case, quickly: a quotient of two exact doubles is rounded correctly. */
  private static double simple(String text, char decimal) {
    int start = text.charAt(0) == '-' ? 1 : 0;
    if (text.length() - start > EXACT_DIGITS) {
      return Double.NaN;
    }
    long digits = 0;
    long scale = 0;
    for (int k = start; k < text.length(); k++) {
      char c = text.charAt(k);
      if (c >= '0' && c <= '9') {
        digits = 10 * digits + (c - '0');
        scale *= 10;
      } else if (c == decimal && scale == 0 && k > start) {
        scale = 1;
      } else {
        return Double.NaN;
      }
    }
    double size = (double) digits / Math.max(1, scale);
    return text.length() == start ? Double.NaN : start == 1 ? -size : size;
  }

  /** Maps wide digits and typographic signs. A raised digit is a footnote's mark, and stays. */
  private static String ascii(String text) {
    char[] letters = text.toCharArray();
    for (int k = 0; k < letters.length; k++) {
      char c = letters[k];
      if (c < 128) {
        continue;
      }
      if (c >= '\uff01' && c <= '\uff5e') {
        letters[k] = (char) (c - '\uff01' + '!');
      } else if (Character.isDigit(c)) {
        letters[k] = Character.forDigit(Character.digit(c, 10), 10);
      } else if (Character.isSpaceChar(c)) {
        letters[k] = ' ';
      } else if (c == '\u2212' || c == '\u2013') {
        letters[k] = '-';
      } else if (c == '\u2019') {
        letters[k] = '\'';
      }
    }
    return new String(letters);
  }
}
