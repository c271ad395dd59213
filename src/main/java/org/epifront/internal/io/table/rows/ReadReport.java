package org.epifront.internal.io.table.rows;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.epifront.internal.support.Words;

/** What the reader made of a file, gathered into one line. */
public final class ReadReport {
  private final Set<String> clauses = new LinkedHashSet<>();
  private final SortedMap<Integer, String> omissions = new TreeMap<>();

  public void add(String clause) {
    clauses.add(clause);
  }

  /** Leaves out some rows, and records which. */
  public List<Row> without(List<Row> lines, Predicate<Row> unwanted, String what) {
    if (lines.stream().noneMatch(unwanted)) {
      return lines;
    }
    var parted = lines.stream().collect(Collectors.partitioningBy(unwanted));
    drop(parted.getOrDefault(true, List.of()), what);
    return parted.getOrDefault(false, List.of());
  }

  void drop(List<Row> lines, String what) {
    if (!lines.isEmpty()) {
      omissions.put(lines.get(0).number(), rows(lines) + " (" + what + ")");
    }
  }

  /** As in "rows 1–3, 7". */
  static String rows(List<Row> lines) {
    List<String> runs = new ArrayList<>();
    int from = 0;
    for (int k = 0; k < lines.size(); k++) {
      int number = lines.get(k).number();
      if (k + 1 == lines.size() || lines.get(k + 1).number() > number + 1) {
        runs.add(k == from ? "" + number : lines.get(from).number() + "–" + number);
        from = k + 1;
      }
    }
    return (lines.size() == 1 ? "row " : "rows ") + Words.list(runs);
  }

  public String line() {
    String omitted =
        omissions.isEmpty() ? "" : "; left out " + String.join(", ", omissions.values());
    return "As read: " + String.join("; ", clauses) + omitted + ".";
  }
}
