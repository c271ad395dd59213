package org.epifront.internal.support;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Pieces of error messages and labels. */
public final class Words {
  private static final int MOST_LISTED = 12;
  private static final int LONGEST_QUOTE = 120;

  private Words() {}

  /** An error whose message has a value for each %s. A Double is written by {@link #number}. */
  public static IllegalArgumentException refusal(String message, Object... values) {
    return new IllegalArgumentException(
        message.formatted(
            Arrays.stream(values).map(v -> v instanceof Double x ? number(x) : v).toArray()));
  }

  /** Says that {@code name} is no known {@code kind}, and names the nearest and the valid ones. */
  public static IllegalArgumentException unknown(
      String kind, String name, Collection<String> valid) {
    return new IllegalArgumentException(
        "There is no " + kind + " " + quote(name) + ". " + suggestion(name, valid));
  }

  /** Lists the first few valid names, and the nearest if a slip could have led from it. */
  public static String suggestion(String name, Collection<String> valid) {
    if (valid.isEmpty()) {
      return "There are none.";
    }
    return valid.stream()
        .filter(other -> 2 * distance(name, other) <= Math.max(name.length(), other.length()))
        .min(Comparator.comparingInt(other -> distance(name, other)))
        .map(best -> "The nearest is " + quote(best) + "; there are: " + list(valid) + ".")
        .orElseGet(() -> "There are: " + list(valid) + ".");
  }

  /** Joins the first few names, and counts the rest. */
  public static String list(Collection<String> names) {
    String first =
        names.stream().limit(MOST_LISTED).map(Words::shorten).collect(Collectors.joining(", "));
    int rest = names.size() - MOST_LISTED;
    return rest > 0 ? first + " and " + rest + " more" : first;
  }

  /** Puts each warning on a line of its own below a text. */
  public static String warned(String text, List<String> warnings) {
    return warnings.stream().map(warning -> "\nWarning: " + warning).reduce(text, String::concat);
  }

  public static String quote(String text) {
    return "'" + shorten(text) + "'";
  }

  /** Writes up to six significant digits, without trailing zeros. */
  public static String number(double value) {
    return number(value, 6);
  }

  public static String number(double value, int digits) {
    if (!Double.isFinite(value)) {
      return String.valueOf(value);
    }
    BigDecimal rounded = new BigDecimal(value, new MathContext(digits)).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    return exponent >= -4 && exponent < 9
        ? rounded.toPlainString()
        : rounded.movePointLeft(exponent).toPlainString() + "e" + exponent;
  }

  /** The significant digits that a value needs for a span around it to get so many. */
  public static int digitsFor(double value, double span, int digits) {
    return digits + (int) Math.max(0, Math.min(17 - digits, Math.log10(Math.abs(value) / span)));
  }

  /** Writes four digits of each, or as many more as it takes to tell the values apart. */
  public static List<String> distinctNumbers(double[] values) {
    long distinct = Arrays.stream(values).map(value -> value + 0.0).distinct().count();
    for (int digits = 4; ; digits++) {
      List<String> labels = new ArrayList<>();
      for (double value : values) {
        int whole = Math.abs(value) < 1e9 ? Long.toString((long) Math.abs(value)).length() : 0;
        labels.add(number(value, Math.max(digits, whole)));
      }
      if (new HashSet<>(labels).size() >= distinct) {
        return labels;
      }
    }
  }

  /** Writes a cell's sides, or just one if they are equal. */
  public static String sides(double x, double y, int digits) {
    return x == y ? number(x, digits) : number(x, digits) + " × " + number(y, digits);
  }

  /** Counts the edits, a swap of neighbours being one, between two names in lower case. */
  private static int distance(String first, String second) {
    String a = shorten(first).toLowerCase(Locale.ROOT);
    String b = shorten(second).toLowerCase(Locale.ROOT);
    int[][] edits = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        int best = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        best = Math.min(best, Math.min(edits[i - 1][j], edits[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          best = Math.min(best, edits[i - 2][j - 2] + 1);
        }
        edits[i][j] = best;
      }
    }
    return edits[a.length()][b.length()];
  }

  private static String shorten(String text) {
    return text.length() <= LONGEST_QUOTE ? text : text.substring(0, LONGEST_QUOTE) + "…";
  }
}
