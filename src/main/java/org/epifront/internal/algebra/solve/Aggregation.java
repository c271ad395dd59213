package org.epifront.internal.algebra.solve;

import java.util.Arrays;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.Vectors;

/** Groups of strongly coupled unknowns, and the matrix summed over them. Group −1 is left out. */
record Aggregation(int[] group, SparseMatrix coarse) {
  private static final int FREE = -2;

  /** Pairs the unknowns and then the pairs, as in Notay's aggregation multigrid. */
  static Aggregation of(SparseMatrix a) {
    Aggregation pairs = pair(a);
    Aggregation fours = pair(pairs.coarse);
    int[] group = pairs.group;
    Arrays.setAll(group, i -> group[i] < 0 ? -1 : fours.group[group[i]]);
    return new Aggregation(group, fours.coarse);
  }

  private static Aggregation pair(SparseMatrix a) {
    int[] start = a.rowStart();
    int[] columns = a.columns();
    double[] values = a.values();
    int[] group = Vectors.filled(a.size(), FREE);
    double[] diagonal = new double[a.size()];
    for (int i = 0; i < group.length; i++) {
      double others = 0;
      for (int k = start[i]; k < start[i + 1]; k++) {
        if (columns[k] == i) {
          diagonal[i] = values[k];
        } else {
          others += Math.abs(values[k]);
        }
      }
      if (Math.abs(diagonal[i]) >= 5 * others) {
        group[i] = -1; // The smoother alone settles such a row.
      }
    }
    int count = 0;
    for (int i = 0; i < group.length; i++) {
      if (group[i] != FREE) {
        continue;
      }
      int strongest = -1;
      int partner = -1;
      double most = 0;
      double mostFree = 0;
      double sign = diagonal[i] < 0 ? 1 : -1;
      for (int k = start[i]; k < start[i + 1]; k++) {
        int j = columns[k];
        double strength = j == i || group[j] == -1 ? 0 : sign * values[k];
        if (strength > most) {
          most = strength;
          strongest = j;
        }
        // Favouring the first of near equals keeps the groups on a smooth grid regular.
        if (group[j] == FREE && strength > 1.25 * mostFree) {
          mostFree = strength;
          partner = j;
        }
      }
      if (partner >= 0 && mostFree >= 0.25 * most && sign * a.get(partner, i) >= 0) {
        group[partner] = count;
        group[i] = count++;
      } else if (strongest >= 0 && group[strongest] >= 0 && sign * a.get(strongest, i) >= 0) {
        group[i] = group[strongest];
      } else {
        group[i] = count++;
      }
    }
    return new Aggregation(group, sum(a, group, count));
  }

  private static SparseMatrix sum(SparseMatrix a, int[] group, int count) {
    int[] firstMember = Vectors.filled(count, -1);
    int[] nextMember = new int[group.length];
    for (int i = group.length - 1; i >= 0; i--) {
      if (group[i] >= 0) {
        nextMember[i] = firstMember[group[i]];
        firstMember[group[i]] = i;
      }
    }
    int[] start = new int[count + 1];
    int[] columns = new int[a.entryCount()];
    double[] values = new double[columns.length];
    int[] seenIn = Vectors.filled(count, -1);
    double[] sums = new double[count];
    int end = 0;
    for (int row = 0; row < count; row++) {
      for (int i = firstMember[row]; i >= 0; i = nextMember[i]) {
        for (int k = a.rowStart()[i]; k < a.rowStart()[i + 1]; k++) {
          int column = group[a.columns()[k]];
          if (column >= 0) {
            if (seenIn[column] != row) {
              seenIn[column] = row;
              columns[end++] = column;
            }
            sums[column] += a.values()[k];
          }
        }
      }
      Arrays.sort(columns, start[row], end);
      for (int k = start[row]; k < end; k++) {
        values[k] = sums[columns[k]];
        sums[columns[k]] = 0;
      }
      start[row + 1] = end;
    }
    return new SparseMatrix(start, Arrays.copyOf(columns, end), Arrays.copyOf(values, end));
  }
}
