package org.epifront.internal.reading;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.time.format.TextStyle;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Dates as they are written around the world, perhaps with a time of day. */
final class Dates {
  private static final String TIME =
      "(?:(?:T|,?"
          + " +)(?<hour>\\d{1,2}):(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?<fraction>[.,]\\d{1,9})?)?"
          + " ?(?<half>[AaPp][Mm])? ?(?<zone>Z|UTC|[+-]\\d\\d(?::?\\d\\d)?)?)?";
  private static final String YEAR = "(?<year>\\d{4}|\\d\\d)";
  private static final String DAY = "(?<day>\\d{1,2})";
  private static final String MONTH = "(?<month>\\d{1,2})";
  private static final String NAME = "(?<month>\\p{L}{3,10})\\.?";

  private static final List<Pattern> CERTAIN =
      List.of(
          Pattern.compile("(?<year>\\d{4})(?<mark>[-/.])" + MONTH + "\\k<mark>" + DAY + TIME),
          Pattern.compile("(?<year>\\d{4})[年년] ?" + MONTH + "[月월] ?" + DAY + "[日일]" + TIME),
          Pattern.compile(DAY + "\\. ?" + MONTH + "\\. ?(?<year>\\d{4})" + TIME),
          Pattern.compile(
              DAY + "(?:\\.|st|nd|rd|th)?[- /]?(?:de )?" + NAME + ",?[- /]?(?:de )?" + YEAR + TIME),
          Pattern.compile(NAME + " " + DAY + "(?:st|nd|rd|th)?,? (?<year>\\d{4})" + TIME));

  /** With dots or dashes, a short year would look too much like a code such as 01.11.20. */
  private static final String SLASH = "(?<mark>/|-(?=\\d{1,2}-\\d{4}))";

  private static final Pattern DAY_FIRST =
      Pattern.compile(DAY + SLASH + MONTH + "\\k<mark>" + YEAR + TIME);
  private static final Pattern MONTH_FIRST =
      Pattern.compile(MONTH + SLASH + DAY + "\\k<mark>" + YEAR + TIME);

  private Dates() {}

  /** Null if the text is no date. A time with an offset becomes the time in UTC. */
  static @Nullable LocalDateTime parse(String text, boolean dayFirst) {
    if (text.length() < 6 || text.length() > 48 || text.chars().noneMatch(Character::isDigit)) {
      return null;
    }
    for (Pattern pattern : CERTAIN) {
      Matcher parts = pattern.matcher(text);
      if (parts.matches()) {
        return build(parts);
      }
    }
    Matcher parts = (dayFirst ? DAY_FIRST : MONTH_FIRST).matcher(text);
    return parts.matches() ? build(parts) : null;
  }

  private static @Nullable LocalDateTime build(Matcher parts) {
    String name = parts.group("month").toLowerCase(Locale.ROOT);
    int month =
        Character.isDigit(name.charAt(0))
            ? Integer.parseInt(name)
            : MonthNames.ALL.getOrDefault(name, 0);
    int year = Integer.parseInt(parts.group("year"));
    if (parts.group("year").length() == 2) {
      // As POSIX has it.
      year += year < 69 ? 2000 : 1900;
    }
    try {
      LocalDateTime moment =
          LocalDate.of(year, month, Integer.parseInt(parts.group("day"))).atTime(time(parts));
      String zone = parts.group("zone");
      return zone == null || zone.equals("UTC")
          ? moment
          : moment.minusSeconds(ZoneOffset.of(zone).getTotalSeconds());
    } catch (DateTimeException e) {
      return null;
    }
  }

  private static LocalTime time(Matcher parts) {
    if (parts.group("hour") == null) {
      return LocalTime.MIDNIGHT;
    }
    int hour = Integer.parseInt(parts.group("hour"));
    if (parts.group("half") != null) {
      hour = hour % 12 + (parts.group("half").equalsIgnoreCase("pm") ? 12 : 0);
    }
    String second = parts.group("second");
    String fraction = parts.group("fraction");
    return LocalTime.of(
        hour,
        Integer.parseInt(parts.group("minute")),
        second == null ? 0 : Integer.parseInt(second),
        fraction == null ? 0 : Integer.parseInt((fraction + "00000000").substring(1, 10)));
  }

  /** Loaded only when a file names a month, since locale data is slow to load. */
  private static final class MonthNames {
    static final Map<String, Integer> ALL = load();

    private static Map<String, Integer> load() {
      Map<String, Integer> names = new HashMap<>(Map.of("sept", 9, "mrz", 3, "mär", 3));
      for (String language : List.of("en", "it", "de", "fr", "es", "pt", "nl", "sv")) {
        for (Month month : Month.values()) {
          for (TextStyle style : List.of(TextStyle.FULL, TextStyle.SHORT)) {
            String name = month.getDisplayName(style, Locale.forLanguageTag(language));
            names.putIfAbsent(name.toLowerCase(Locale.ROOT).replace(".", ""), month.getValue());
          }
        }
      }
      return Map.copyOf(names);
    }
  }
}
