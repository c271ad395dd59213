package org.epifront.papers;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.epifront.internal.facade.Page;
import org.epifront.internal.facade.Shown;
import org.epifront.internal.text.Words;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * A record of a paper's claims, each checked against a computed value.
 *
 * <pre>{@code
 * var claims = Claims.of("Besse and Faye");
 * claims.near("Theorem 3: the speed", 1.8426, run.speed().value(), 2e-3)
 *     .atLeast("Theorem 4: some are spared", 0.2, run.last().min("S"))   // shows these two
 * claims                                                                 // shows every one
 * }</pre>
 *
 * <p>Unlike the library's other values, the record grows. A check with the words of an earlier one
 * takes its place, so a cell can be run again. A check that fails is recorded as such, and throws
 * an {@link IllegalStateException}.
 */
public final class Claims extends Shown {
  /** A notebook cuts a longer table short. */
  private static final int ROWS_PER_TABLE = 30;

  private record Check(String claim, String paper, String ours, String agreement) {}

  private final String title;
  private final Map<String, Check> record;

  /** The checks of one chain of calls; empty in the value that stands for the whole record. */
  private final List<Check> chain;

  private Claims(String title, Map<String, Check> record, List<Check> chain) {
    this.title = title;
    this.record = record;
    this.chain = chain;
  }

  /** Starts an empty record. */
  public static Claims of(String title) {
    requireWords(title, "The title");
    return new Claims(title, Collections.synchronizedMap(new LinkedHashMap<>()), List.of());
  }

  /** Checks |ours − paper| ≤ tolerance × |paper|, or |ours| ≤ tolerance if the paper says 0. */
  public Claims near(String claim, double paper, double ours, double tolerance) {
    if (!(tolerance >= 0) || Double.isInfinite(tolerance)) {
      throw new IllegalArgumentException("A tolerance must be finite and not negative.");
    }
    double gap = ours == paper ? 0 : Math.abs(ours - paper) / (paper == 0 ? 1 : Math.abs(paper));
    String detail = "off by " + Words.number(gap, 2) + " (allowed " + Words.number(tolerance) + ")";
    return add(claim, Words.number(paper), Words.number(ours), gap <= tolerance, ": " + detail);
  }

  /** Checks that our value does not exceed the paper's bound. */
  public Claims atMost(String claim, double bound, double ours) {
    return add(claim, "≤ " + Words.number(bound), Words.number(ours), ours <= bound, "");
  }

  /** Checks that our value is not below the paper's bound. */
  public Claims atLeast(String claim, double bound, double ours) {
    return add(claim, "≥ " + Words.number(bound), Words.number(ours), ours >= bound, "");
  }

  /** Checks a claim that is not one number. */
  public Claims holds(String claim, boolean found) {
    return add(claim, "true", String.valueOf(found), found, "");
  }

  /** The checks that this value shows, as text: claim, paper, ours and agreement. */
  public Table table() {
    List<Check> checks = chain.isEmpty() ? List.copyOf(record.values()) : chain;
    return Table.create(
        chain.isEmpty() ? title : "",
        StringColumn.create("claim", checks.stream().map(Check::claim)),
        StringColumn.create("paper", checks.stream().map(Check::paper)),
        StringColumn.create("ours", checks.stream().map(Check::ours)),
        StringColumn.create("agreement", checks.stream().map(Check::agreement)));
  }

  private Claims add(String claim, String paper, String ours, boolean agrees, String detail) {
    requireWords(claim, "A claim");
    Check check = new Check(claim, paper, ours, (agrees ? "yes" : "NO") + detail);
    record.put(claim, check);
    if (!agrees) {
      throw new IllegalStateException(
          "%s fails. The paper has %s, and we have %s%s."
              .formatted(Words.quote(claim), paper, ours, detail));
    }
    List<Check> longer = new ArrayList<>(chain);
    longer.add(check);
    return new Claims(title, record, List.copyOf(longer));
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
