package org.epifront.internal.io.text;

import java.util.Locale;

/** Numbers as they are written around the world. */
public final class Numbers {
  private static final int LONGEST = 400;
  private static final int EXACT_DIGITS = 15;

  private Numbers() {}

  /** Reads a number in a format that never marks thousands, so that a comma is decimal. */
  public static double parseUngrouped(String written) {
    return parse(written, written.indexOf(',') < 0 ? '.' : ',');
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
    int start = text.startsWith("-") || text.startsWith("+") ? 1 : 0;
    String word = text.substring(start).toLowerCase(Locale.ROOT);
    if (word.equals("inf") || word.equals("infinity")) {
      return text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    StringBuilder plain = new StringBuilder(text.substring(0, start));
    int at = wholePart(text, start, decimal, plain);
    if (at < 0) {
      return Double.NaN;
    }
    int digits = plain.length() - start;
    if (at < text.length() && text.charAt(at) == decimal) {
      int end = afterDigits(text, at + 1);
      digits += end - at - 1;
      plain.append('.').append(text, at + 1, end);
      at = end;
    }
    if (digits == 0) {
      return Double.NaN;
    }
    if (at < text.length()) {
      int first = text.startsWith("-", at + 1) || text.startsWith("+", at + 1) ? at + 2 : at + 1;
      if (percent
          || Character.toLowerCase(text.charAt(at)) != 'e'
          || first >= text.length()
          || afterDigits(text, first) < text.length()) {
        return Double.NaN;
      }
      plain.append(text, at, text.length());
    }
    return Double.parseDouble(plain.append(percent ? "e-2" : "").toString());
  }

  /** Digits that name something: with a leading zero, or too many for a double to keep. */
  public static boolean isCode(String text) {
    if (text.length() < 2 || afterDigits(text, 0) < text.length()) {
      return false;
    }
    return text.charAt(0) == '0'
        || (text.length() > EXACT_DIGITS
            && (text.length() > 16 || Long.parseLong(text) > 1L << 53));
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

  /** Copies the digits before the decimal mark, and returns where they end; -1 if badly grouped. */
  private static int wholePart(String text, int start, char decimal, StringBuilder plain) {
    int at = afterDigits(text, start);
    plain.append(text, start, at);
    char mark = at < text.length() ? text.charAt(at) : decimal;
    if (mark == decimal || ".,' ".indexOf(mark) < 0) {
      return at;
    }
    if (at == start || at - start > 3 || text.charAt(start) == '0') {
      return -1;
    }
    int group = 0;
    while (at < text.length() && text.charAt(at) == mark) {
      int end = afterDigits(text, at + 1);
      group = end - at - 1;
      // India groups by two, but for the last three digits.
      if (group != 3 && !(group == 2 && mark == ',')) {
        return -1;
      }
      plain.append(text, at + 1, end);
      at = end;
    }
    return group == 3 ? at : -1;
  }

  private static int afterDigits(String text, int from) {
    int at = from;
    while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
      at++;
    }
    return at;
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
