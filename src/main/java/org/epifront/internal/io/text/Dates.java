package org.epifront.internal.io.text;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.TextStyle;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Dates as they are written around the world, perhaps with a time of day. */
public final class Dates {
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

  private static final Pattern WEEK =
      Pattern.compile("(?<year>\\d{4})[-_ ]?[Ww](?<week>\\d\\d?)(?:-?(?<day>[1-7]))?");
  private static final Pattern TWO_NUMBERS = Pattern.compile("\\d\\d?[-/.] ?\\d");
  private static final Pattern WHOLE_YEAR = Pattern.compile("(1[89]|2[01])\\d\\d(\\.0)?");

  private Dates() {}

  public static boolean isYear(String text) {
    return WHOLE_YEAR.matcher(text).matches();
  }

  public static boolean isWeek(String text) {
    return WEEK.matcher(text).matches();
  }

  /** Gives the first day of a month that is written as 2020-02 or Feb 2020; otherwise null. */
  static @Nullable LocalDateTime month(String text) {
    String day =
        text.matches("\\d{4}-\\d\\d")
            ? text + "-01"
            : text.matches("\\p{L}{3,10}\\.?[- ]\\d{4}") ? "1 " + text : "";
    return parse(day, true, TwoDigitYears.USUAL_FIRST_YEAR);
  }

  /** Whether it is a week without a day. */
  public static boolean isWholeWeek(String text) {
    Matcher parts = WEEK.matcher(text);
    return parts.matches() && parts.group("day") == null;
  }

  /** Whether a date begins with two numbers, of which either might be the day. */
  public static boolean hasOrder(String text) {
    return TWO_NUMBERS.matcher(text).lookingAt();
  }

  static boolean isDate(String text) {
    return parse(text, true, TwoDigitYears.USUAL_FIRST_YEAR) != null
        || parse(text, false, TwoDigitYears.USUAL_FIRST_YEAR) != null;
  }

  /** A date that is written as 20200224, or as a spreadsheet's count of days from 2000 to 2049. */
  public static @Nullable LocalDateTime ofNumber(String text) {
    if (text.matches("(19|20)\\d{6}")) {
      return parse(text.replaceFirst("(....)(..)", "$1-$2-"), true, TwoDigitYears.USUAL_FIRST_YEAR);
    }
    int days = text.matches("\\d{5}") ? Integer.parseInt(text) : 0;
    return days >= 36_526 && days < 54_789
        ? LocalDate.of(1899, 12, 30).plusDays(days).atStartOfDay()
        : null;
  }

  /** The year of a date that gives only two digits of it; otherwise -1. */
  public static int shortYear(String text) {
    Matcher parts = match(text, true);
    return parts != null && parts.group("year").length() == 2
        ? Integer.parseInt(parts.group("year"))
        : -1;
  }

  /**
   * Null if the text is no date. A time with an offset becomes the time in UTC, and an ISO week its
   * Monday.
   */
  public static @Nullable LocalDateTime parse(String text, boolean dayFirst, int firstYear) {
    if (text.length() < 6 || text.length() > 48 || text.chars().noneMatch(Character::isDigit)) {
      return null;
    }
    Matcher parts = match(text, dayFirst);
    try {
      return parts == null ? week(text) : build(parts, firstYear);
    } catch (DateTimeException noSuchDay) {
      return null;
    }
  }

  private static @Nullable Matcher match(String text, boolean dayFirst) {
    for (Pattern pattern : CERTAIN) {
      Matcher parts = pattern.matcher(text);
      if (parts.matches()) {
        return parts;
      }
    }
    Matcher parts = (dayFirst ? DAY_FIRST : MONTH_FIRST).matcher(text);
    return parts.matches() ? parts : null;
  }

  private static @Nullable LocalDateTime week(String text) {
    Matcher parts = WEEK.matcher(text);
    if (!parts.matches()) {
      return null;
    }
    String week = parts.group("week");
    String day = Objects.requireNonNullElse(parts.group("day"), "1");
    String iso = parts.group("year") + (week.length() == 1 ? "-W0" : "-W") + week + "-" + day;
    return LocalDate.parse(iso, DateTimeFormatter.ISO_WEEK_DATE).atStartOfDay();
  }

  private static @Nullable LocalDateTime build(Matcher parts, int firstYear) {
    String name = parts.group("month").toLowerCase(Locale.ROOT);
    int month =
        Character.isDigit(name.charAt(0))
            ? Integer.parseInt(name)
            : MonthNames.ALL.getOrDefault(name, 0);
    int year = Integer.parseInt(parts.group("year"));
    if (parts.group("year").length() == 2) {
      year = TwoDigitYears.year(year, firstYear);
    }
    LocalDateTime moment =
        LocalDate.of(year, month, Integer.parseInt(parts.group("day"))).atTime(time(parts));
    String zone = parts.group("zone");
    return zone == null || zone.equals("UTC")
        ? moment
        : moment.minusSeconds(ZoneOffset.of(zone).getTotalSeconds());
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
