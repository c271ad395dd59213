package org.epifront.internal.io.table.rows;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.epifront.internal.io.text.CellValues;
import org.jspecify.annotations.Nullable;

/** Cuts a printed table at the gutters that are blank in every line. */
final class FixedWidths {
  /** The characters of each line from one position up to another. */
  private record Band(int from, int to) {
    String in(String line) {
      return line.substring(Math.min(from, line.length()), Math.min(to, line.length())).strip();
    }
  }

  private final String header;
  private final List<String> rows;
  private final List<Band> bands = new ArrayList<>();

  private FixedWidths(List<String> lines) {
    header = lines.get(0);
    rows = lines.subList(1, lines.size());
    BitSet inked = new BitSet();
    for (String line : lines) {
      for (int k = 0; k < line.length(); k++) {
        if (line.charAt(k) != ' ') {
          inked.set(k);
        }
      }
    }
    for (int from = inked.nextSetBit(0); from >= 0; ) {
      int to = inked.nextClearBit(from);
      bands.add(new Band(from, to));
      from = inked.nextSetBit(to);
    }
  }

  /** The cells of each line; null if the lines are not aligned. */
  static @Nullable List<List<String>> cut(List<String> lines) {
    // Without padding, columns line up only by chance.
    if (lines.stream().anyMatch(line -> line.contains("\t") || line.contains("\""))
        || lines.stream().skip(1).noneMatch(row -> row.startsWith(" ") || row.contains("  "))) {
      return null;
    }
    FixedWidths table = new FixedWidths(lines);
    List<Band> bands = table.bands;
    for (int k = bands.size() - 1; k > 0; k--) {
      if (table.areOneColumn(k - 1, k)) {
        bands.set(k - 1, new Band(bands.get(k - 1).from(), bands.remove(k).to()));
      }
    }
    boolean aligned =
        bands.size() > 1
            && bands.stream().skip(1).allMatch(band -> table.isNamed(band) || table.isHeadless())
            && bands.stream().noneMatch(table::holdsSeveral);
    return aligned
        ? lines.stream().map(line -> bands.stream().map(band -> band.in(line)).toList()).toList()
        : null;
  }

  /** A single blank between two words of a name, or of every label, looks like a gutter. */
  private boolean areOneColumn(int before, int after) {
    Band left = bands.get(before);
    Band right = bands.get(after);
    if (right.from() > left.to() + 1) {
      return false;
    }
    if (isEmpty(left) || isEmpty(right)) {
      // A word with nothing under it goes with the side that the numbers lean to.
      boolean leansRight = rows.stream().anyMatch(row -> endsAt(row, right.to()));
      boolean hasLeft = before > 0 && left.from() == bands.get(before - 1).to() + 1;
      return isEmpty(right) || leansRight || !hasLeft;
    }
    if (rows.stream().anyMatch(row -> new Band(left.from(), right.to()).in(row).contains("  "))) {
      return false;
    }
    if (!isNamed(right)) {
      return hasWords(left) || hasWords(right);
    }
    return !isNamed(left) && hasWords(left) && hasWords(right);
  }

  private static boolean endsAt(String row, int end) {
    return row.length() >= end && row.charAt(end - 1) != ' ';
  }

  private boolean isHeadless() {
    return Arrays.stream(header.strip().split(" +")).allMatch(CellValues::isValueOrGap);
  }

  private boolean isNamed(Band band) {
    return !band.in(header).isEmpty();
  }

  private boolean isEmpty(Band band) {
    return rows.stream().allMatch(row -> band.in(row).isEmpty());
  }

  private boolean hasWords(Band band) {
    return rows.stream().anyMatch(row -> !CellValues.isValueOrGap(band.in(row)));
  }

  /** One line that is out of true closes a gutter, and the band then holds two columns. */
  private boolean holdsSeveral(Band band) {
    if (band.in(header).contains("  ")) {
      return true;
    }
    int several = 0;
    for (String row : rows) {
      String cell = band.in(row);
      if (cell.contains(" ") && !CellValues.isDate(cell)) {
        long values = Arrays.stream(cell.split(" +")).filter(CellValues::isValue).count();
        if (cell.contains("  ") || values == cell.split(" +").length) {
          return true;
        }
        several += values > 0 ? 1 : 0;
      }
    }
    return 2 * several > rows.size() && band.in(header).contains(" ");
  }
}
