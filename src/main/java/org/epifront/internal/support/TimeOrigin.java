package org.epifront.internal.support;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.DateTimeColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * The moment that is t = 0, from which time counts in days.
 *
 * @param moment null if times are bare numbers
 */
public record TimeOrigin(@Nullable LocalDateTime moment) {
  public static final TimeOrigin NONE = new TimeOrigin(null);

  /** Tablesaw holds years up to 32,767, and ISO 8601 writes four digits. */
  private static final int LAST_YEAR = 9999;

  private static final double SECONDS_PER_DAY = 86_400;

  public static TimeOrigin of(LocalDate day) {
    if (Require.value(day, "date").getYear() < 1 || day.getYear() > LAST_YEAR) {
      throw Words.refusal("The date %s is out of range. Give a year from 1 to %s.", day, LAST_YEAR);
    }
    return new TimeOrigin(day.atStartOfDay());
  }

  /** Reads what {@link #toString} writes. */
  public static TimeOrigin parse(String text) {
    try {
      if (!text.contains("T")) {
        return of(LocalDate.parse(text.strip()));
      }
      LocalDateTime moment = LocalDateTime.parse(text.strip());
      return new TimeOrigin(of(moment.toLocalDate()).require().with(moment.toLocalTime()));
    } catch (DateTimeParseException other) {
      throw Words.refusal(
          "%s is no date. Write the year, the month and the day, as in 2020-02-24.",
          Words.quote(text));
    }
  }

  public boolean isDated() {
    return moment != null;
  }

  public TimeOrigin orElse(TimeOrigin other) {
    return isDated() ? this : other;
  }

  private LocalDateTime require() {
    if (moment == null) {
      throw new IllegalStateException(
          "A date needs a calendar. Say which day is t = 0 with scenario.startingOn(date).");
    }
    return moment;
  }

  /** Gives the time at which another origin lies. */
  public double timeOf(TimeOrigin other) {
    return timeOf(other.require());
  }

  public double timeOf(LocalDate day) {
    return timeOf(of(day));
  }

  public double timeOf(LocalDateTime other) {
    return (other.toEpochSecond(ZoneOffset.UTC) - require().toEpochSecond(ZoneOffset.UTC))
        / SECONDS_PER_DAY;
  }

  /** Gives the time of a day on which something is to end. */
  public double after(LocalDate end) {
    if (timeOf(end) <= 0) {
      throw Words.refusal("%s is not after the start on %s. Give a later date.", end, this);
    }
    return timeOf(end);
  }

  /** To the second. */
  public LocalDateTime at(double time) {
    return require().plusSeconds(Math.round(time * SECONDS_PER_DAY));
  }

  /** Counts days since 1970, as an axis of dates does. */
  public double epochDay() {
    return require().toEpochSecond(ZoneOffset.UTC) / SECONDS_PER_DAY;
  }

  private boolean reaches(double time) {
    return isDated() && Math.abs(time) < 366.0 * LAST_YEAR && at(time).getYear() <= LAST_YEAR;
  }

  /** Writes a time as its date if it has one, and otherwise as a number. */
  public String label(double time) {
    return reaches(time) ? new TimeOrigin(at(time)).toString() : Words.number(time);
  }

  /** Writes "t = 3", with its day if it has one. */
  public String title(double time) {
    return "t = " + Words.number(time) + (reaches(time) ? " (" + at(time).toLocalDate() + ")" : "");
  }

  /**
   * Puts the column {@code date} after a table's column of times, if there is a calendar. It holds
   * days, or moments if some time falls within a day.
   */
  public Table dated(Table table, String timeColumn) {
    if (!isDated()) {
      return table;
    }
    DateTimeColumn moments = DateTimeColumn.create("date");
    boolean wholeDays = true;
    for (double time : table.numberColumn(table.columnIndex(timeColumn)).asDoubleArray()) {
      if (reaches(time)) {
        LocalDateTime then = at(time);
        wholeDays &= then.toLocalTime().equals(LocalTime.MIDNIGHT);
        moments.append(then);
      } else {
        moments.appendMissing();
      }
    }
    String name = "date";
    while (table.containsColumn(name)) {
      name += "_";
    }
    Column<?> dates = wholeDays ? moments.date() : moments;
    return table.insertColumn(table.columnIndex(timeColumn) + 1, dates.setName(name));
  }

  /** Says so if things that count days from their own earliest dates are out of step. */
  public static Optional<String> disagreement(Map<String, TimeOrigin> origins) {
    if (origins.values().stream().filter(TimeOrigin::isDated).distinct().count() < 2) {
      return Optional.empty();
    }
    List<String> each =
        origins.entrySet().stream()
            .filter(own -> own.getValue().isDated())
            .map(own -> own.getValue() + " for " + own.getKey())
            .toList();
    return Optional.of(
        "The dates are out of step, since t = 0 is "
            + Words.list(each)
            + ". Give them one origin with scenario.startingOn(date).");
  }

  @Override
  public String toString() {
    return moment == null
        ? ""
        : moment.toLocalTime().equals(LocalTime.MIDNIGHT)
            ? moment.toLocalDate().toString()
            : moment.toString();
  }
}
