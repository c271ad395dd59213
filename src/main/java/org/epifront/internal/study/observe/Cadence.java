package org.epifront.internal.study.observe;

import java.time.LocalDateTime;
import java.time.Period;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.epifront.internal.io.text.TimeColumn;
import org.epifront.internal.support.TimeOrigin;

/**
 * How often reports come.
 *
 * @param spacing the usual time between two
 * @param interval the time that one covers
 * @param months if they come by calendar months, how many apart; otherwise 0
 * @param monthEnds whether those are dated by their last days
 * @param given whether the user, or a column of weeks, said what the interval is
 */
public record Cadence(
    double spacing,
    double interval,
    int months,
    boolean monthEnds,
    boolean given,
    TimeOrigin origin) {
  /** Reports this near to the usual spacing follow each other, as months and late bulletins do. */
  private static final double LEEWAY = 0.12;

  private static final double DAYS_IN_A_MONTH = 30.44;

  /**
   * Takes each series' rising times. The lower quartile of the gaps is fooled neither by many
   * missing rows nor by a stray one; it is NaN if there are no gaps.
   *
   * @param interval NaN unless it is given
   */
  static Cadence of(List<double[]> series, double interval, TimeColumn column) {
    double[] gaps =
        series.stream()
            .flatMapToDouble(
                times -> IntStream.range(1, times.length).mapToDouble(k -> times[k] - times[k - 1]))
            .filter(gap -> gap > 0)
            .sorted()
            .toArray();
    double quartile = gaps.length == 0 ? interval : gaps[(gaps.length - 1) / 4];
    double[] alike =
        Arrays.stream(gaps).filter(gap -> Math.abs(gap / quartile - 1) <= LEEWAY).toArray();
    double usual = alike.length == 0 ? quartile : alike[alike.length / 2];
    if (!Double.isNaN(interval) || column.span().equals(Period.ofWeeks(1))) {
      double length = Double.isNaN(interval) ? 7 : interval;
      return new Cadence(
          Double.isNaN(usual) ? length : usual, length, 0, false, true, column.origin());
    }
    if (!column.span().isZero()) {
      return new Cadence(DAYS_IN_A_MONTH, DAYS_IN_A_MONTH, 1, false, false, column.origin());
    }
    List<List<LocalDateTime>> dates =
        column.dated()
            ? series.stream()
                .map(times -> Arrays.stream(times).mapToObj(column.origin()::at).toList())
                .toList()
            : List.of();
    boolean monthEnds = dates.stream().flatMap(List::stream).allMatch(Cadence::endsAMonth);
    boolean sameDay =
        dates.stream()
            .allMatch(
                own -> own.stream().map(LocalDateTime::getDayOfMonth).distinct().count() == 1);
    int months =
        column.dated() && (monthEnds || sameDay) ? (int) Math.round(usual / DAYS_IN_A_MONTH) : 0;
    return new Cadence(usual, usual, months, monthEnds, false, column.origin());
  }

  private static boolean endsAMonth(LocalDateTime moment) {
    return moment.plusDays(1).getDayOfMonth() == 1;
  }

  /** Gives the time of the report so many after, or before, the one at a time. */
  public double after(double time, int count) {
    if (months == 0) {
      return time + count * spacing;
    }
    LocalDateTime moment = origin.at(time);
    int shift = monthEnds ? 1 : 0;
    return origin.timeOf(moment.plusDays(shift).plusMonths((long) count * months).minusDays(shift));
  }

  /** Gives the start of the interval that ends at a time, after a report at another. */
  public double start(double previous, double time) {
    if (months > 0) {
      return after(time, -1);
    }
    return !given && isUsual(time - previous) ? previous : time - interval;
  }

  private boolean isUsual(double gap) {
    return Math.abs(gap / spacing - 1) <= LEEWAY;
  }

  /** Whether two reports so far apart cover some of the same time. */
  boolean overlaps(double gap) {
    return gap < interval * (1 - (given ? 1e-9 : LEEWAY));
  }

  /** Counts the reports that are missing in a gap; NaN if no whole number would fill it. */
  double missingIn(double gap) {
    double count = Math.rint(gap / spacing);
    return Math.abs(gap / spacing - count) <= LEEWAY ? Math.max(0, count - 1) : Double.NaN;
  }

  /** Counts the reports that are missing among some rising times. */
  int missingAmong(double[] times) {
    return (int)
        IntStream.range(1, times.length)
            .mapToDouble(k -> missingIn(times[k] - times[k - 1]))
            .filter(Double::isFinite)
            .sum();
  }
}
