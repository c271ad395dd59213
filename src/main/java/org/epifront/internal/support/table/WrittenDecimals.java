package org.epifront.internal.support.table;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.epifront.internal.support.Words;
import tech.tablesaw.api.DoubleColumn;

/**
 * Numbers from a file that remember their trailing zeros. Only its use shows whether 1.10 is a
 * number, or a label other than 1.1.
 */
public final class WrittenDecimals extends DoubleColumn {
  private static final Pattern ENDS_IN_ZERO = Pattern.compile("\\d+\\.(?!0+$)\\d{1,2}0");

  private final Map<Double, SortedSet<String>> spellings;

  /** Each row's text, if a number is spelled in two ways. Rows that are copied out lose it. */
  private final List<String> rows;

  private WrittenDecimals(
      DoubleColumn numbers, Map<Double, SortedSet<String>> spellings, List<String> rows) {
    super(numbers.name());
    append(numbers);
    this.spellings = spellings;
    this.rows = rows;
  }

  /** The plain column, if its numbers say all that their text does. */
  public static DoubleColumn of(DoubleColumn numbers, List<String> written) {
    Map<Double, SortedSet<String>> spellings = new HashMap<>();
    for (int row = 0; row < written.size(); row++) {
      String text = written.get(row);
      if (text.endsWith("0") && ENDS_IN_ZERO.matcher(text).matches() && !numbers.isMissing(row)) {
        spellings.putIfAbsent(numbers.getDouble(row), new TreeSet<>());
      }
    }
    if (spellings.isEmpty()) {
      return numbers;
    }
    boolean twins = false;
    for (int row = 0; row < written.size(); row++) {
      SortedSet<String> known = spellings.get(numbers.getDouble(row));
      twins |= known != null && known.add(written.get(row)) && known.size() > 1;
    }
    return new WrittenDecimals(numbers, spellings, twins ? written : List.of());
  }

  /** Two spellings of one number, as in "1.1 and 1.10". */
  public Optional<String> twins() {
    return spellings.values().stream()
        .filter(texts -> texts.size() > 1)
        .map(WrittenDecimals::both)
        .min(String::compareTo);
  }

  String label(int row) {
    SortedSet<String> texts = spellings.get(getDouble(row));
    if (texts == null || texts.size() == 1) {
      return texts == null ? TableColumns.name(getDouble(row)) : texts.first();
    }
    if (rows.size() == size() && texts.contains(rows.get(row))) {
      return rows.get(row);
    }
    throw Words.refusal(
        "The column %s had %s in its file, which are now one number. To keep them apart, read it"
            + " with ReadOptions.defaults().text(\"%s\").",
        Words.quote(name()), both(texts), name());
  }

  private static String both(SortedSet<String> texts) {
    return texts.first() + " and " + texts.last();
  }

  @Override
  public DoubleColumn createCol(String name) {
    return new WrittenDecimals(super.createCol(name), spellings, List.of());
  }

  @Override
  public DoubleColumn createCol(String name, int size) {
    return new WrittenDecimals(super.createCol(name, size), spellings, List.of());
  }

  @Override
  public DoubleColumn copy() {
    DoubleColumn copy = new WrittenDecimals(this, spellings, List.of());
    copy.setPrintFormatter(getPrintFormatter());
    return copy;
  }
}
