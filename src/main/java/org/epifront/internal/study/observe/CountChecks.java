package org.epifront.internal.study.observe;

import java.time.DayOfWeek;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.io.text.TimeColumn;
import org.epifront.internal.support.Words;

/** Notices what makes a table of incidence mean something other than it seems to. */
final class CountChecks {
  private static final Pattern RUNNING_TOTAL =
      Pattern.compile("(?iu).*(cum|kum|total|gesamt|to.?date).*");
  private static final Pattern BEGINNING =
      Pattern.compile("(?iu).*(start|begin|commenc|inizio|debut|début|\\bw/?c\\b).*");
  private static final Pattern PERIOD =
      Pattern.compile("(?iu).*(week|month|woche|monat|settiman|mese|sema[in]|mois).*");
  private static final Pattern YEAR = Pattern.compile("(?iu).*(year|jahr|anno|ann[eé]e|año).*");
  private static final Pattern ENDING =
      Pattern.compile(".*((?<!\\p{L})(?i:end|fin|bis)|End|(?i:ending|ende?$)).*");

  /** Fewer rows than this rise all the way by chance. */
  private static final int FEWEST_RISING = 6;

  /** More than this seldom do, even while an epidemic grows. */
  private static final int MOST_RISING = 15;

  private final Report report;
  private final TimeColumn ends;
  private final double[] counts;
  private final Cadence cadence;

  /** One warning of each kind serves a whole table. */
  private final Map<String, String> warnings = new LinkedHashMap<>();

  CountChecks(Report report, TimeColumn ends, double[] counts, Cadence cadence) {
    this.report = report;
    this.ends = ends;
    this.counts = counts;
    this.cadence = cadence;
  }

  List<String> warnings() {
    return List.copyOf(warnings.values());
  }

  void checkTimes() {
    double[] times = Arrays.stream(ends.times()).filter(Double::isFinite).toArray();
    String name = Words.quote(ends.name());
    if (!ends.dated() && Arrays.stream(times).allMatch(CountChecks::looksLikeYearAndWeek)) {
      throw Words.refusal(
          "%s holds numbers such as %s, which look like a year and a week, and would be taken as"
              + " times. Write ISO weeks as 2020-W09, or give dates.",
          name, times[0]);
    }
    boolean ofPeriods = PERIOD.matcher(ends.name()).matches();
    if (!ends.dated() && ends.origin().isDated() && ofPeriods && cadence.spacing() == 1) {
      warnings.put(
          "unit",
          "The numbers in "
              + name
              + " are taken as days since "
              + ends.origin()
              + ". If they count weeks or months, give dates instead.");
    }
    if (!ends.dated()
        && YEAR.matcher(ends.name()).matches()
        && Arrays.stream(times).allMatch(time -> time >= 1800)) {
      warnings.put(
          "unit",
          "The numbers in "
              + name
              + " are taken as times since t = 0. If they are calendar years, give dates, or count"
              + " from the start.");
    }
    boolean firstDays =
        ends.dated()
            && cadence.spacing() >= 7
            && Arrays.stream(times)
                .mapToObj(ends.origin()::at)
                .allMatch(
                    day ->
                        cadence.months() > 0
                            ? day.getDayOfMonth() == 1
                            : day.getDayOfWeek() == DayOfWeek.MONDAY);
    if (ends.span().isZero()
        && !ENDING.matcher(ends.name()).matches()
        && (BEGINNING.matcher(ends.name()).matches() || (firstDays && ofPeriods))) {
      warnings.put(
          "beginning",
          "Each time in "
              + name
              + " is taken as the end of its interval, but they look like beginnings. If so, move"
              + " them on, as with dateColumn(name).plusWeeks(1); if not, put \"ending\" in the"
              + " column's name.");
    }
  }

  private static boolean looksLikeYearAndWeek(double time) {
    return time >= 190_001
        && time <= 210_053
        && time % 1 == 0
        && time % 100 >= 1
        && time % 100 <= 53;
  }

  /** Takes the rows of one series, in the order of their times. */
  void check(String series, int[] rows) {
    for (int k = 0; k < rows.length; k++) {
      if (counts[rows[k]] < 0) {
        throw Words.refusal(
            "Row %s of %s is %s, and a count cannot be negative. It probably corrects earlier"
                + " reports: take it off those, add the rows up over a longer interval, or make it"
                + " missing with column.setMissing(%s).",
            rows[k] + 1, Words.quote(report.column()), counts[rows[k]], rows[k]);
      }
      if (k > 0) {
        checkGap(series, rows[k - 1], rows[k]);
      }
    }
    if (looksCumulative(
        Arrays.stream(Vectors.pick(counts, rows)).filter(Double::isFinite).toArray())) {
      warnings.putIfAbsent(
          "cumulative",
          "The counts of "
              + Words.quote(series)
              + " hardly ever fall, so they look cumulative, but each is taken as new in its"
              + " interval. If they are running totals, sort the rows by time and fit their"
              + " column's difference(), place by place.");
    }
  }

  private void checkGap(String series, int before, int row) {
    double gap = ends.times()[row] - ends.times()[before];
    String rows = "Rows " + (before + 1) + " and " + (row + 1);
    if (gap == 0) {
      throw Words.refusal(
          "%s both give %s at %s. If they are for other places or groups, name those as the habitat"
              + " does, and call a column of groups after its grouping; otherwise add them up with"
              + " table.summarize.",
          rows,
          Words.quote(series),
          ends.dated()
              ? ends.origin().label(ends.times()[row])
              : "t = " + Words.number(ends.times()[row]));
    }
    String apart = rows + " are " + Words.number(gap) + " apart";
    String covered = Words.number(cadence.interval());
    if (cadence.overlaps(gap) && !cadence.given()) {
      throw Words.refusal(
          "%s, and most are %s apart, so the time that a row covers is unclear. Correct or drop"
              + " one, or give the interval, as in toIncidence(table, time, formula, column,"
              + " %2$s).",
          apart, covered);
    } else if (cadence.overlaps(gap)) {
      warnings.putIfAbsent(
          "overlap",
          apart
              + " and each covers "
              + covered
              + ", so cases count twice and the errors are too small. Keep rows that do not"
              + " overlap.");
    } else if (!cadence.given() && Double.isNaN(cadence.missingIn(gap))) {
      warnings.putIfAbsent(
          "uneven",
          apart
              + ", and the later is taken to cover only the usual "
              + covered
              + ". If it covers the whole gap, drop it.");
    }
  }

  /** Running totals are corrected a little now and then, and level off while they still rise. */
  private boolean looksCumulative(double[] values) {
    int last = values.length - 1;
    if (values.length < FEWEST_RISING || values[last] < 2 * values[0] || values[last] < 10) {
      return false;
    }
    int falls = 0;
    double steepest = 0;
    for (int k = 1; k <= last; k++) {
      falls +=
          values[k] >= values[k - 1] ? 0 : values[k] > 0.95 * values[k - 1] ? 1 : values.length;
      steepest = Math.max(steepest, values[k] - values[k - 1]);
    }
    return falls <= values.length / 20
        && (values[last] - values[last - 1] < 0.5 * steepest
            || Arrays.stream(values).filter(value -> value > 0).count() > MOST_RISING
            || RUNNING_TOTAL.matcher(report.column()).matches());
  }
}
