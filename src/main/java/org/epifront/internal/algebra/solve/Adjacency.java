package org.epifront.internal.algebra.solve;

import java.util.Arrays;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.Vectors;

/** The undirected graph of a matrix's stored positions, without the diagonal. */
record Adjacency(int[] start, int[] neighbours) {
  static Adjacency of(SparseMatrix a) {
    SparseMatrix transpose = a.transpose();
    SparseMatrix both = a.hasPositionsOf(transpose) ? a : a.combine(0, transpose, 0);
    int[] start = new int[a.size() + 1];
    int[] neighbours = both.columns().clone();
    int count = 0;
    for (int row = 0; row < a.size(); row++) {
      for (int k = both.rowStart()[row]; k < both.rowStart()[row + 1]; k++) {
        if (neighbours[k] != row) {
          neighbours[count++] = neighbours[k];
        }
      }
      start[row + 1] = count;
    }
    return new Adjacency(start, neighbours);
  }

  int size() {
    return start.length - 1;
  }

  int degree(int node) {
    return start[node + 1] - start[node];
  }

  /** Returns each node's position in the reverse Cuthill–McKee order, which narrows the band. */
  int[] bandPositions() {
    int[] position = Vectors.filled(size(), -1);
    int[] queue = new int[size()];
    int done = 0;
    for (int root = 0; root < size(); root++) {
      if (position[root] < 0) {
        int end = search(root, queue, done, position);
        // The last node reached is far out, so a search from it has thinner levels.
        for (int k = done; k < end; k++) {
          position[queue[k]] = -1;
        }
        done = search(queue[end - 1], queue, done, position);
      }
    }
    Arrays.setAll(position, i -> size() - 1 - position[i]);
    return position;
  }

  int bandwidth(int[] position) {
    int width = 0;
    for (int node = 0; node < size(); node++) {
      for (int k = start[node]; k < start[node + 1]; k++) {
        width = Math.max(width, position[node] - position[neighbours[k]]);
      }
    }
    return width;
  }

  private int search(int root, int[] queue, int from, int[] position) {
    int end = from;
    position[root] = end;
    queue[end++] = root;
    for (int head = from; head < end; head++) {
      int node = queue[head];
      for (int k = start[node]; k < start[node + 1]; k++) {
        if (position[neighbours[k]] < 0) {
          position[neighbours[k]] = end;
          queue[end++] = neighbours[k];
        }
      }
    }
    return end;
  }
}
