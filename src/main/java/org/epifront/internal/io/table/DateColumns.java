package org.epifront.internal.io.table;

import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.epifront.internal.io.table.ColumnParser.Pending;
import org.epifront.internal.io.table.rows.ReadReport;
import org.epifront.internal.io.text.Dates;
import org.epifront.internal.io.text.ReadHints;
import org.epifront.internal.io.text.TwoDigitYears;
import org.epifront.internal.support.Words;
import org.epifront.internal.support.table.IsoWeeks;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DateTimeColumn;
import tech.tablesaw.columns.Column;

/** Makes the columns of dates, which share one order of day and month, and one century. */
final class DateColumns {
  private static final Pattern DATE = Pattern.compile("(?i)(.*[_ ])?(date|datum|fecha)");

  private final ReadHints hints;
  private final ReadReport report;
  private final Set<Boolean> dayFirstSeen = new HashSet<>();
  private final NavigableSet<Integer> shortYears = new TreeSet<>();

  DateColumns(ReadHints hints, ReadReport report) {
    this.hints = hints;
    this.report = report;
  }

  @Nullable Pending asDates(RawColumn raw) {
    Boolean given = hints.dayFirst;
    int usual = TwoDigitYears.USUAL_FIRST_YEAR;
    var byDay = Objects.equals(given, false) ? null : dates(raw, true, usual);
    var byMonth = Objects.equals(given, true) ? null : dates(raw, false, usual);
    var read = byDay != null ? byDay : byMonth;
    if (read == null) {
      return null;
    }
    if (byDay == null || byMonth == null) {
      dayFirstSeen.add(byDay != null);
    }
    List<String> texts = raw.written().distinct().toList();
    texts.stream().map(Dates::shortYear).filter(year -> year >= 0).forEach(shortYears::add);
    return () -> {
      int row = byDay == null || byMonth == null ? -1 : Arrays.mismatch(byDay, byMonth);
      boolean dayFirst = row < 0 ? byDay != null : isDayFirst(raw, row);
      if (texts.stream().anyMatch(Dates::hasOrder)) {
        report.add(dayFirst ? "day before month" : "month before day");
      }
      if (texts.stream().anyMatch(Dates::isWeek)) {
        report.add("ISO weeks begin on Monday");
      }
      int first = firstYear();
      var dates = row < 0 && first == usual ? read : dates(raw, dayFirst, first);
      // There was no 29 February in 1900.
      Column<?> column = dates == null ? raw.asText() : temporal(raw.name(), dates);
      if (column instanceof DateColumn mondays
          && IntStream.range(0, raw.size())
              .allMatch(k -> mondays.isMissing(k) || Dates.isWholeWeek(raw.text(k)))) {
        IsoWeeks.mark(mondays);
      }
      return column;
    };
  }

  /** Only a column's name shows that 43885 is a date. */
  @Nullable Pending asNumberedDates(RawColumn raw) {
    if (!DATE.matcher(raw.name()).matches()) {
      return null;
    }
    @Nullable LocalDateTime[] dates = new LocalDateTime[raw.size()];
    for (int row = 0; row < dates.length; row++) {
      dates[row] = Dates.ofNumber(raw.text(row));
      if (dates[row] == null && !raw.isMissing(raw.cell(row))) {
        return null;
      }
    }
    report.add("the numbers in " + Words.quote(raw.name()) + " are dates");
    return () -> temporal(raw.name(), dates);
  }

  private int firstYear() {
    if (shortYears.isEmpty()) {
      return TwoDigitYears.USUAL_FIRST_YEAR;
    }
    Integer given = hints.firstYear;
    int first = given != null ? given : TwoDigitYears.firstYear(shortYears);
    var years = shortYears.stream().mapToInt(y -> TwoDigitYears.year(y, first)).summaryStatistics();
    report.add(
        "two-digit years as "
            + years.getMin()
            + (years.getMax() > years.getMin() ? "–" + years.getMax() : ""));
    return first;
  }

  private boolean isDayFirst(RawColumn raw, int row) {
    if (dayFirstSeen.size() == 1) {
      return dayFirstSeen.contains(true);
    }
    throw raw.ambiguous(
        row, "a date that may have the day or the month first", "dayFirst() or monthFirst()");
  }

  private @Nullable LocalDateTime @Nullable [] dates(
      RawColumn raw, boolean dayFirst, int firstYear) {
    @Nullable LocalDateTime[] dates = new LocalDateTime[raw.size()];
    Map<String, LocalDateTime> parsed = new HashMap<>();
    for (int row = 0; row < dates.length; row++) {
      Object cell = raw.cell(row);
      if (raw.isMissing(cell)) {
        continue;
      }
      if (cell instanceof LocalDateTime moment) {
        dates[row] = moment;
      } else if (cell instanceof String text) {
        dates[row] =
            parsed.computeIfAbsent(text, written -> Dates.parse(written, dayFirst, firstYear));
      }
      if (dates[row] == null) {
        return null;
      }
    }
    return dates;
  }

  private static Column<?> temporal(String name, @Nullable LocalDateTime[] moments) {
    DateTimeColumn times = DateTimeColumn.create(name, moments);
    boolean wholeDays =
        Arrays.stream(moments)
            .allMatch(moment -> moment == null || moment.toLocalTime().equals(LocalTime.MIDNIGHT));
    return wholeDays ? times.date().setName(name) : times;
  }
}
