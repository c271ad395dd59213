package org.epifront.internal.io.text;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Period;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.epifront.internal.support.TimeOrigin;
import org.epifront.internal.support.Words;
import org.epifront.internal.support.table.IsoWeeks;
import org.epifront.internal.support.table.TableColumns;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.DateTimeColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * A table's column of times: numbers, dates, moments, ISO weeks or months, as such or as text.
 *
 * @param times NaN where missing; a week's or a month's is that of its first day
 * @param origin from which they count; none if they are bare numbers without a calendar
 * @param dated whether the column held dates
 * @param span a week or a month, if each cell names a whole one; otherwise zero
 */
public record TimeColumn(
    String name, double[] times, TimeOrigin origin, boolean dated, Period span) {
  /** Fifty years, in days. */
  private static final double NEAR = 18_262;

  /** Counts dates from an origin or, without one, from the earliest. */
  public static TimeColumn of(Table table, String name, TimeOrigin given) {
    Column<?> column = TableColumns.find(table, name);
    @Nullable LocalDateTime[] moments = new LocalDateTime[column.size()];
    boolean weeks = column instanceof StringColumn || IsoWeeks.isMarked(column);
    boolean months = column instanceof StringColumn;
    for (int row = 0; row < moments.length; row++) {
      Object cell = column.isMissing(row) ? null : column.get(row);
      if (cell instanceof String text && !TableColumns.marksMissing(text.strip())) {
        LocalDateTime month = Dates.month(text.strip());
        moments[row] = month != null ? month : parse(text.strip(), column, row);
        months &= month != null;
        weeks &= Dates.isWholeWeek(text.strip());
      } else if (cell instanceof LocalDate date) {
        moments[row] = date.atStartOfDay();
      } else if (cell instanceof LocalDateTime moment) {
        moments[row] = moment;
      } else if (cell instanceof Instant instant) {
        moments[row] = LocalDateTime.ofInstant(instant, ZoneOffset.UTC);
      }
    }
    Optional<LocalDateTime> earliest =
        Arrays.stream(moments).filter(Objects::nonNull).min(Comparator.naturalOrder());
    if (earliest.isEmpty()
        && given.isDated()
        && column instanceof NumericColumn
        && holdsNumberedDates(column, given)) {
      return of(
          Table.create(
              DateTimeColumn.create(
                  column.name(),
                  IntStream.range(0, column.size())
                      .mapToObj(row -> Dates.ofNumber(TableColumns.text(column, row))))),
          column.name(),
          given);
    }
    if (earliest.isEmpty()) {
      // Adding zero turns -0, which would sort apart, into 0.
      double[] times =
          Arrays.stream(TableColumns.numbersOrNaN(table, name)).map(time -> time + 0.0).toArray();
      return new TimeColumn(column.name(), times, given, false, Period.ZERO);
    }
    TimeOrigin origin = given.orElse(new TimeOrigin(earliest.get()));
    double[] times = new double[moments.length];
    for (int row = 0; row < times.length; row++) {
      LocalDateTime moment = moments[row];
      if (moment == null && !TableColumns.marksMissing(TableColumns.text(column, row))) {
        throw Words.refusal(
            "Row %s of the column %s is %s, which is no date. Correct it, or drop the row.",
            row + 1, Words.quote(column.name()), Words.quote(TableColumns.text(column, row)));
      }
      times[row] = moment == null ? Double.NaN : origin.timeOf(moment);
    }
    return new TimeColumn(
        column.name(),
        times,
        origin,
        true,
        weeks ? Period.ofWeeks(1) : months ? Period.ofMonths(1) : Period.ZERO);
  }

  /** Gives for each week or month the time at which the next begins. */
  public TimeColumn atTheirEnds() {
    return span.isZero()
        ? this
        : new TimeColumn(
            name,
            Arrays.stream(times)
                .map(time -> Double.isNaN(time) ? time : origin.timeOf(origin.at(time).plus(span)))
                .toArray(),
            origin,
            dated,
            span);
  }

  /**
   * As days, 43885 or 20200224 would lie a century or more after the start; as dates they lie near
   * it.
   */
  private static boolean holdsNumberedDates(Column<?> column, TimeOrigin origin) {
    return column.countMissing() < column.size()
        && IntStream.range(0, column.size())
            .filter(row -> !column.isMissing(row))
            .mapToObj(row -> Dates.ofNumber(TableColumns.text(column, row)))
            .allMatch(date -> date != null && Math.abs(origin.timeOf(date)) < NEAR);
  }

  private static @Nullable LocalDateTime parse(String text, Column<?> column, int row) {
    LocalDateTime moment = Dates.parse(text, true, TwoDigitYears.USUAL_FIRST_YEAR);
    if (Dates.isDate(text) && Dates.hasOrder(text)) {
      throw Words.refusal(
          "Row %s of the column %s is the text %s, which may have the day or the month first. Write"
              + " dates as 2020-02-24, or read the file with Data.table.",
          row + 1, Words.quote(column.name()), Words.quote(text));
    }
    return moment;
  }
}
