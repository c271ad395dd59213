package org.epifront.internal.spec.groups;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.epifront.internal.support.table.NameIndex;

/** Knows the many spellings of one band of ages: 0-4, [0,5), 0 to 4, X0.4; 75+, [75,Inf). */
final class AgeBands {
  private static final String AGE = "0*(\\d{1,3})";
  private static final Pattern WORDS =
      Pattern.compile("^(x|y|ages?d?)[ _]?(?=\\d)|(?<=[\\d+]) ?(y|yrs?|years?( old)?)\\b");
  private static final Pattern INTERVAL =
      Pattern.compile("([\\[(])" + AGE + "[,;] ?(?:" + AGE + "|inf)([])])");
  private static final Pattern RANGE = Pattern.compile(AGE + " ?(?:[-–—−_. ]|to) ?" + AGE);
  private static final Pattern ABOVE =
      Pattern.compile(
          AGE + " ?(?:\\+|\\.|_?plus|(?:and|or|&) (?:over|older|above|more))|(?:>=|≥) ?" + AGE);
  private static final Pattern BELOW = Pattern.compile("(?:<|under) ?" + AGE);

  private static final Pattern KEY = Pattern.compile("(\\d+)(\\+|-(\\d{1,3}))?");

  private AgeBands() {}

  /** Gives the spelling that all of one band share, or a loose form of any other label. */
  static String key(String label) {
    String plain = NameIndex.key(label);
    String bare = WORDS.matcher(plain).replaceAll("");
    Matcher interval = INTERVAL.matcher(bare);
    if (interval.matches()) {
      int first = Integer.parseInt(interval.group(2)) + (interval.group(1).equals("(") ? 1 : 0);
      return interval.group(3) == null
          ? first + "+"
          : band(
              first, Integer.parseInt(interval.group(3)) - (interval.group(4).equals(")") ? 1 : 0));
    }
    Matcher range = RANGE.matcher(bare);
    if (range.matches()) {
      return band(Integer.parseInt(range.group(1)), Integer.parseInt(range.group(2)));
    }
    Matcher above = ABOVE.matcher(bare);
    if (above.matches()) {
      return above.replaceFirst("$1$2+");
    }
    Matcher below = BELOW.matcher(bare);
    if (below.matches()) {
      return band(0, Integer.parseInt(below.group(1)) - 1);
    }
    return bare.matches("\\d+") ? NameIndex.key(bare) : plain.replaceAll("[ ._-]+", " ");
  }

  private static String band(int first, int last) {
    return first == last ? String.valueOf(first) : first + "-" + last;
  }

  /**
   * Whether a label stands for a band that begins at the same age: as 5 and 05_10 do for 5-9, and
   * as [75,80) and 75+ do for each other in the last band.
   */
  static boolean beginsAlike(String label, String band, boolean last) {
    Matcher own = KEY.matcher(key(label));
    Matcher other = KEY.matcher(key(band));
    if (!own.matches() || !other.matches() || !own.group(1).equals(other.group(1))) {
      return false;
    }
    if (own.group(3) != null && other.group(3) != null) {
      return Math.abs(Integer.parseInt(own.group(3)) - Integer.parseInt(other.group(3))) == 1;
    }
    return other.group(2) != null && (own.group(2) == null || last);
  }
}
