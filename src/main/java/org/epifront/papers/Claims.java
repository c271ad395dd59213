package org.epifront.papers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.epifront.internal.support.Page;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Shown;
import org.epifront.internal.support.Words;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * A record of a paper's claims, each checked against a computed value.
 *
 * <pre>{@code
 * var claims = Claims.of("Besse and Faye");
 * claims.compare("paper", "simulation")
 *     .near("Theorem 3: the speed", 1.8426, run.speed().value(), 2e-3)
 *     .above("Theorem 4: some are spared", 0, run.last().min("S"), 0.1)   // shows these two
 * claims                                                                  // shows every one
 * }</pre>
 *
 * <p>Unlike the library's other values, the record grows. A check with the words of an earlier one
 * takes its place, so a cell can be run again. A check that fails is recorded as such, and throws
 * an {@link IllegalStateException}.
 */
public final class Claims extends Shown {
  /** A notebook cuts a longer table short. */
  private static final int ROWS_PER_TABLE = 30;

  /** Where the two sides of a check come from. */
  private record Routes(String expected, String found) {
    static final Routes UNNAMED = new Routes("paper", "ours");
  }

  private record Check(
      String claim, Routes routes, String expected, String found, String agreement) {}

  private final String title;
  private final Map<String, Check> record;

  /** The checks of one chain of calls; empty in the value that stands for the whole record. */
  private final List<Check> chain;

  private final Routes routes;

  private Claims(String title, Map<String, Check> record, List<Check> chain, Routes routes) {
    this.title = title;
    this.record = record;
    this.chain = chain;
    this.routes = routes;
  }

  /** Starts an empty record. */
  public static Claims of(String title) {
    requireWords(title, "The title");
    return new Claims(
        title, Collections.synchronizedMap(new LinkedHashMap<>()), List.of(), Routes.UNNAMED);
  }

  /**
   * Says where the expected and the found values of the next checks in this chain come from, such
   * as "theory" and "simulation". Until then they are "paper" and "ours".
   */
  public Claims compare(String expected, String found) {
    requireWords(expected, "The source of the expected values");
    requireWords(found, "The source of the found values");
    if (expected.strip().equalsIgnoreCase(found.strip())) {
      throw new IllegalArgumentException(
          "Both sides come from %s, so they would share its mistakes. Find one by another route."
              .formatted(Words.quote(found)));
    }
    return new Claims(title, record, chain, new Routes(expected, found));
  }

  /** Checks |found − expected| ≤ tolerance × |expected|, or |found| ≤ tolerance around 0. */
  public Claims near(String claim, double expected, double found, double tolerance) {
    if (!(tolerance >= 0) || Double.isInfinite(tolerance)) {
      throw new IllegalArgumentException("A tolerance must be finite and not negative.");
    }
    double gap = Math.abs(excess(expected, found));
    String detail = "off by " + Words.number(gap, 2) + " (allowed " + Words.number(tolerance) + ")";
    return add(claim, Words.number(expected), Words.number(found), gap <= tolerance, ": " + detail);
  }

  /** Checks {@link #near} for every value of a column, and shows the worst. A missing one fails. */
  public Claims near(String claim, double expected, NumericColumn<?> found, double tolerance) {
    return near(claim, expected, worst(found, value -> Math.abs(value - expected)), tolerance);
  }

  /** Checks {@link #atMost} for every value of a column. A missing one fails. */
  public Claims atMost(String claim, double bound, NumericColumn<?> found) {
    return atMost(claim, bound, worst(found, value -> value));
  }

  /** Checks {@link #atLeast} for every value of a column. A missing one fails. */
  public Claims atLeast(String claim, double bound, NumericColumn<?> found) {
    return atLeast(claim, bound, worst(found, value -> -value));
  }

  /** Checks {@link #above} for every value of a column. A missing one fails. */
  public Claims above(String claim, double bound, NumericColumn<?> found, double margin) {
    return above(claim, bound, worst(found, value -> -value), margin);
  }

  /** Checks {@link #below} for every value of a column. A missing one fails. */
  public Claims below(String claim, double bound, NumericColumn<?> found, double margin) {
    return below(claim, bound, worst(found, value -> value), margin);
  }

  /** Checks that each value of a column is below the one before. A missing one fails. */
  public Claims falls(String claim, NumericColumn<?> found) {
    double step = worst(steps(found), value -> value);
    return add(claim, "every step < 0", Words.number(step), step < 0, "");
  }

  /** Checks that each value of a column is above the one before. A missing one fails. */
  public Claims rises(String claim, NumericColumn<?> found) {
    double step = worst(steps(found), value -> -value);
    return add(claim, "every step > 0", Words.number(step), step > 0, "");
  }

  private static DoubleColumn steps(NumericColumn<?> column) {
    double[] values = Require.value(column, "column").asDoubleArray();
    return DoubleColumn.create(
        "", IntStream.range(1, values.length).mapToDouble(k -> values[k] - values[k - 1]));
  }

  /** NaN sorts last, so a point that failed is the worst; a column's own max() passes over it. */
  private static double worst(NumericColumn<?> column, DoubleUnaryOperator badness) {
    return Arrays.stream(Require.value(column, "column").asDoubleArray())
        .boxed()
        .max(Comparator.comparingDouble(badness::applyAsDouble))
        .orElseThrow(() -> new IllegalArgumentException("The column has too few rows to check."));
  }

  /** Checks that the value does not exceed a bound. Equality passes. */
  public Claims atMost(String claim, double bound, double found) {
    return add(claim, "≤ " + Words.number(bound), Words.number(found), found <= bound, "");
  }

  /** Checks that the value is not below a bound. Equality passes. */
  public Claims atLeast(String claim, double bound, double found) {
    return add(claim, "≥ " + Words.number(bound), Words.number(found), found >= bound, "");
  }

  /**
   * Checks a strict inequality: the value exceeds the bound by margin × |bound|, or by the margin
   * itself if the bound is 0. Choose a margin that numerical error could not make up.
   */
  public Claims above(String claim, double bound, double found, double margin) {
    return clear(claim, "> " + Words.number(bound), found, excess(bound, found), margin);
  }

  /** Checks that the value is below the bound, by a margin as in {@link #above}. */
  public Claims below(String claim, double bound, double found, double margin) {
    return clear(claim, "< " + Words.number(bound), found, excess(-bound, -found), margin);
  }

  /** Checks a claim that is not one number. */
  public Claims holds(String claim, boolean found) {
    return add(claim, "true", String.valueOf(found), found, "");
  }

  /**
   * The checks that this value shows, as text: claim, expected, from, found, by and agreement. If
   * none of them names its sources with {@link #compare}: claim, paper, ours and agreement.
   */
  public Table table() {
    List<Check> checks = chain.isEmpty() ? List.copyOf(record.values()) : chain;
    Table table =
        Table.create(
            chain.isEmpty() ? title : "",
            StringColumn.create("claim", checks.stream().map(Check::claim)),
            StringColumn.create("expected", checks.stream().map(Check::expected)),
            StringColumn.create("from", checks.stream().map(check -> check.routes().expected())),
            StringColumn.create("found", checks.stream().map(Check::found)),
            StringColumn.create("by", checks.stream().map(check -> check.routes().found())),
            StringColumn.create("agreement", checks.stream().map(Check::agreement)));
    if (checks.stream().allMatch(check -> check.routes().equals(Routes.UNNAMED))) {
      table.removeColumns("from", "by");
      table.column("expected").setName(Routes.UNNAMED.expected());
      table.column("found").setName(Routes.UNNAMED.found());
    }
    return table;
  }

  private static double excess(double expected, double found) {
    return found == expected ? 0 : (found - expected) / (expected == 0 ? 1 : Math.abs(expected));
  }

  private Claims clear(String claim, String bound, double found, double gap, double margin) {
    if (!(margin > 0) || Double.isInfinite(margin)) {
      throw new IllegalArgumentException(
          "A margin must be finite and positive. To let equality pass, use atLeast or atMost.");
    }
    String detail = "clear by " + Words.number(gap, 2) + " (needs " + Words.number(margin) + ")";
    return add(claim, bound, Words.number(found), gap >= margin, ": " + detail);
  }

  private Claims add(String claim, String expected, String found, boolean agrees, String detail) {
    requireWords(claim, "A claim");
    Check check = new Check(claim, routes, expected, found, (agrees ? "yes" : "NO") + detail);
    record.put(claim, check);
    if (!agrees) {
      throw new IllegalStateException(
          "%s fails. We expected %s (%s), and found %s (%s)%s."
              .formatted(
                  Words.quote(claim), expected, routes.expected(), found, routes.found(), detail));
    }
    List<Check> longer = new ArrayList<>(chain);
    longer.add(check);
    return new Claims(title, record, List.copyOf(longer), routes);
  }

  private static void requireWords(String text, String what) {
    if (text == null || text.isBlank()) {
      throw new IllegalArgumentException(what + " is empty: give it a few words.");
    }
  }

  @Override
  protected Page page() {
    Table table = table();
    if (table.isEmpty()) {
      return Page.of(new Page.Text(title + ": nothing is checked yet."));
    }
    List<Page.Block> blocks = new ArrayList<>();
    for (int first = 0; first < table.rowCount(); first += ROWS_PER_TABLE) {
      Table part = table.inRange(first, Math.min(first + ROWS_PER_TABLE, table.rowCount()));
      blocks.add(new Page.Rows(part.setName(first == 0 ? table.name() : "")));
    }
    return new Page(blocks);
  }

  @Override
  public String toString() {
    return table().printAll();
  }
}
