package org.epifront.internal.algebra.solve;

import org.epifront.internal.algebra.SparseMatrix;

/** The number of levels of a breadth-first search from the first row, and the largest's size. */
public record LevelStructure(int depth, int width) {
  public static LevelStructure of(SparseMatrix a) {
    int[] queue = new int[a.size()];
    boolean[] reached = new boolean[a.size()];
    reached[0] = true;
    int end = 1;
    int depth = 0;
    int width = 0;
    for (int head = 0; head < end; depth++) {
      int levelEnd = end;
      width = Math.max(width, levelEnd - head);
      for (; head < levelEnd; head++) {
        for (int k = a.rowStart()[queue[head]]; k < a.rowStart()[queue[head] + 1]; k++) {
          int column = a.columns()[k];
          if (!reached[column]) {
            reached[column] = true;
            queue[end++] = column;
          }
        }
      }
    }
    return new LevelStructure(depth, width);
  }

  /** Such a graph mixes so fast that coarse levels seldom repay their cost. */
  public boolean isSmallWorld() {
    return depth <= 16 && width > 1000;
  }
}
