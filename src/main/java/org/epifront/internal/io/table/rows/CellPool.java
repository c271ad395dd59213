package org.epifront.internal.io.table.rows;

import java.util.Arrays;

/**
 * Shares the cells that repeat, which are most of an edge list or a matrix. The collector then has
 * far fewer strings to copy, and maps of names find them by identity.
 */
final class CellPool {
  private static final int MOST = 1 << 18;

  /** Cells whose hashes crowd together go unshared, and cannot make reading slow. */
  private static final int MOST_PROBES = 32;

  private String[] cells = new String[64];
  private int count;

  /** How often a cell was known, less how often it was not since the pool has been full. */
  private int found;

  /** A cell's hash above one more than its index, so that a miss fetches no string; 0 if free. */
  private long[] slots = new long[2 * cells.length];

  /** Gives a stretch of a text. A full pool that seldom knows a cell stops looking. */
  String of(String text, int from, int to) {
    if (count == MOST && found < 0) {
      return text.substring(from, to);
    }
    int hash = 0;
    for (int k = from; k < to; k++) {
      hash = (hash + text.charAt(k)) * 0x9E3779B9;
    }
    int slot = firstSlot(hash);
    for (int probes = 1; slots[slot] != 0; probes++) {
      if ((int) (slots[slot] >> 32) == hash || probes == MOST_PROBES) {
        String known = cells[(int) slots[slot] - 1];
        boolean same = known.length() == to - from && text.startsWith(known, from);
        found++;
        return same ? known : text.substring(from, to);
      }
      slot = (slot + 1) & (slots.length - 1);
    }
    String cell = text.substring(from, to);
    if (count == MOST) {
      found--;
      return cell;
    }
    cells[count++] = cell;
    slots[slot] = (long) hash << 32 | count;
    if (count == cells.length && count < MOST) {
      grow();
    }
    return cell;
  }

  private int firstSlot(int hash) {
    return hash >>> Integer.numberOfLeadingZeros(slots.length - 1);
  }

  private void grow() {
    cells = Arrays.copyOf(cells, 2 * count);
    long[] before = slots;
    slots = new long[2 * cells.length];
    for (long entry : before) {
      if (entry != 0) {
        int slot = firstSlot((int) (entry >> 32));
        while (slots[slot] != 0) {
          slot = (slot + 1) & (slots.length - 1);
        }
        slots[slot] = entry;
      }
    }
  }
}
