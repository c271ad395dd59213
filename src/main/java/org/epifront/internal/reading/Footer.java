package org.epifront.internal.reading;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Removes what is no data from the ends of a table: notes, and a row of totals. */
final class Footer {
  private static final int MOST_NOTES = 200;
  private static final Pattern MARKED =
      Pattern.compile("[*#©†‡¹²³]|[(\\[]?\\w{1,2}[)\\]] |[^:]{1,40}:( |$)");
  private static final Pattern CREDIT =
      Pattern.compile(
          "(?iu)(sources?|notes?|fonte|fonti|nota|quelle|fuente|källa|bron|anmerkung(en)?) ?:");
  private static final Pattern TOTAL =
      Pattern.compile(
          "(?iu)((grand )?total[est]?|totaal|sum|summe|summa|insgesamt|gesamt|zusammen|ensemble"
              + "|итого|всего|合计|合計)(:| .*)?");

  private Footer() {}

  static List<Line> withoutNotes(List<Line> body, Profile profile) {
    int end = body.size();
    for (int k = end - 1; k > 0 && k >= body.size() - MOST_NOTES; k--) {
      Line line = body.get(k);
      boolean credit = CREDIT.matcher(line.firstText()).lookingAt();
      boolean couldBeData =
          profile.valueColumns().isEmpty() ? line.filled() > 1 : profile.hasData(line);
      if (couldBeData && !credit && !(line.filled() == 1 && isNote(line))) {
        break;
      }
      // A short row is a place without values, unless it reads like a note or follows one.
      boolean apart = line.afterBlank() && line.filled() == 1 && profile.width() > 1;
      boolean opensNotes = apart && (line.cells().length == 1 || k < body.size() - 1);
      boolean note =
          profile.width() > 1 && (line.filled() == 1 || line.afterBlank()) && isNote(line);
      // Text typed under an exported table lacks its separators.
      boolean typed =
          line.cells().length < profile.width()
              && line.firstText().contains(" ")
              && body.get(0).cells().length >= profile.width();
      if (credit || note || opensNotes || typed) {
        end = k;
      }
    }
    return body.subList(0, end);
  }

  /** Drops a last or first row that is the only one called a total, and adds up the others. */
  static List<Line> withoutTotal(List<Line> body, Profile profile) {
    int size = body.size();
    if (size > 2 && totals(body.get(size - 1), body.subList(0, size - 1), profile)) {
      return body.subList(0, size - 1);
    }
    return size > 2 && totals(body.get(0), body.subList(1, size), profile)
        ? body.subList(1, size)
        : body;
  }

  private static boolean isNote(Line line) {
    String text = line.firstText();
    return MARKED.matcher(text).lookingAt() || text.chars().filter(c -> c == ' ').count() >= 5;
  }

  private static boolean totals(Line total, List<Line> others, Profile profile) {
    return isCalledTotal(total)
        && others.stream().noneMatch(Footer::isCalledTotal)
        && profile.valueColumns().stream()
            .anyMatch(k -> addsUp(total, others, k, '.') || addsUp(total, others, k, ','));
  }

  private static boolean isCalledTotal(Line line) {
    return IntStream.range(0, 3).anyMatch(k -> TOTAL.matcher(line.text(k)).matches());
  }

  /** Published totals are often rounded apart from their parts. */
  private static boolean addsUp(Line total, List<Line> others, int column, char decimal) {
    double stated = Values.number(total.cell(column), decimal);
    double sum =
        others.stream()
            .mapToDouble(line -> Values.number(line.cell(column), decimal))
            .filter(Double::isFinite)
            .sum();
    return stated != 0 && Math.abs(sum - stated) <= 1e-3 * Math.abs(stated);
  }
}
