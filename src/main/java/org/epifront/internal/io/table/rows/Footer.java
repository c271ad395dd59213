package org.epifront.internal.io.table.rows;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.epifront.internal.io.text.CellValues;
import org.epifront.internal.support.Words;
import org.epifront.internal.support.table.TableTotals;

/** Removes what is no data from the ends of a table: notes, and a row of totals. */
public final class Footer {
  private static final int MOST_NOTES = 200;
  private static final int MOST_LABELS = 6;
  private static final Pattern MARKED =
      Pattern.compile("[*#©†‡¹²³]|[(\\[]?\\w{1,2}[)\\]] |[^:]{1,40}:( |$)");
  private static final Pattern CREDIT =
      Pattern.compile(
          "(?iu)(sources?|notes?|fonte|fonti|nota|quelle|fuente|källa|bron|anmerkung(en)?) ?:");

  private Footer() {}

  static boolean opensNote(String text) {
    return CREDIT.matcher(text).lookingAt() || text.matches("([*©†‡]+|\\(?\\d\\)) ");
  }

  /** Drops all below the last rule, unless it only divides the data. */
  private static List<Row> aboveRule(List<Row> body, int rule, TypicalRow typical) {
    int end = (int) body.stream().takeWhile(line -> line.number() < rule).count();
    List<Row> below = body.subList(end, body.size());
    return end == 0 || typical.width() == 1 || below.stream().anyMatch(l -> isData(l, typical))
        ? body
        : body.subList(0, end);
  }

  private static boolean isData(Row line, TypicalRow typical) {
    if (isNote(line) || line.filled() == 1) {
      return false;
    }
    List<Integer> columns = typical.valueColumns().stream().filter(k -> k > 0).toList();
    return columns.isEmpty()
        ? line.span() >= typical.width()
        : columns.stream().anyMatch(k -> line.has(k) && line.isValueOrGap(k));
  }

  /** The rule is the number of the file's last ruled line, or 0. */
  public static List<Row> withoutNotes(
      List<Row> all, int rule, TypicalRow typical, ReadReport report) {
    List<Row> body = aboveRule(all, rule, typical);
    int end = body.size();
    for (int k = end - 1; k > 0 && k >= body.size() - MOST_NOTES; k--) {
      Row line = body.get(k);
      boolean credit = CREDIT.matcher(line.firstText()).lookingAt();
      boolean couldBeData =
          typical.valueColumns().isEmpty() ? line.filled() > 1 : typical.hasData(line);
      if (couldBeData && !credit && !(line.filled() == 1 && isNote(line))) {
        break;
      }
      // A short row is a place without values, unless it reads like a note or follows one.
      boolean apart = line.afterBlank() && line.filled() == 1 && typical.width() > 1;
      boolean opensNotes = apart && (line.width() == 1 || k < body.size() - 1);
      boolean note =
          typical.width() > 1 && (line.filled() == 1 || line.afterBlank()) && isNote(line);
      // Text typed under an exported table lacks its separators.
      boolean typed =
          line.width() < typical.width()
              && line.firstText().contains(" ")
              && body.get(0).width() >= typical.width();
      if (credit || note || opensNotes || typed) {
        end = k;
      }
    }
    report.drop(all.subList(end, all.size()), "notes");
    return all.subList(0, end);
  }

  /** Drops a last or first row that is the only one called a total, and adds up the others. */
  public static List<Row> withoutTotal(List<Row> body, ReadReport report) {
    int size = body.size();
    for (int row : size > 2 ? new int[] {size - 1, 0} : new int[0]) {
      Row total = body.get(row);
      String label = totalLabel(total);
      if (label.isEmpty()) {
        continue;
      }
      List<Row> others = row == 0 ? body.subList(1, size) : body.subList(0, row);
      boolean weak = TableTotals.isAlsoPlace(label);
      boolean only =
          others.stream()
              .map(Footer::totalLabel)
              .allMatch(
                  other ->
                      other.isEmpty() || (TableTotals.isAlsoPlace(other) && !other.equals(label)));
      if (only && (addsUp(total, others, weak, '.') || addsUp(total, others, weak, ','))) {
        report.drop(List.of(total), "totals");
        return others;
      }
      report.add(
          "kept row %d, since %s is not the %s"
              .formatted(
                  total.number(), Words.quote(label), only ? "sum of the others" : "only total"));
    }
    return body;
  }

  private static boolean isNote(Row line) {
    String text = line.firstText();
    return MARKED.matcher(text).lookingAt() || text.chars().filter(c -> c == ' ').count() >= 5;
  }

  /** Empty if the row is not called a total. */
  private static String totalLabel(Row line) {
    return IntStream.range(0, Math.min(line.span(), MOST_LABELS))
        .mapToObj(line::text)
        .filter(TableTotals::isName)
        .findFirst()
        .orElse("");
  }

  /**
   * More columns must add up than speak against it, and none may if the name could be a place's. A
   * rate or a mean lies among its parts, and parts that are withheld leave the sum short. A number
   * before the name may be a code.
   */
  private static boolean addsUp(Row total, List<Row> others, boolean weak, char decimal) {
    int balance = 0;
    boolean labelled = false;
    for (int k = 0; k < total.span(); k++) {
      int column = k;
      double stated = CellValues.number(total.cell(k), decimal);
      labelled |= TableTotals.isName(total.text(k));
      if (Double.isNaN(stated)) {
        continue;
      }
      DoubleSummaryStatistics parts =
          others.stream()
              .mapToDouble(line -> CellValues.number(line.cell(column), decimal))
              .filter(Double::isFinite)
              .summaryStatistics();
      boolean among = stated >= parts.getMin() && stated <= parts.getMax();
      boolean fractional =
          stated != Math.rint(stated) || parts.getSum() != Math.rint(parts.getSum());
      boolean constant = parts.getMin() == parts.getMax();
      boolean withheld = parts.getCount() < others.size() && stated > parts.getSum();
      if (TableTotals.agree(stated, parts.getSum())) {
        balance += stated == 0 ? 0 : 1;
      } else if (weak
          ? k > 0 && !(among && (fractional || constant))
          : labelled && !among && !withheld) {
        balance -= weak ? total.span() : 1;
      }
    }
    return balance > 0;
  }
}
