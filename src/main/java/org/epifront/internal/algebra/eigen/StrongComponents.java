package org.epifront.internal.algebra.eigen;

import java.util.Arrays;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.Vectors;

/**
 * The strongly connected components of a matrix's non-zero entries. A row refers only to its own
 * component and to earlier ones, so the matrix is block triangular in this order.
 */
public final class StrongComponents {
  private final int[] component;
  private final int[] start;
  private final int[] members;
  private final int[] localIndex;

  public StrongComponents(SparseMatrix a) {
    component = Vectors.filled(a.size(), -1);
    start = new int[label(a, component) + 1];
    for (int c : component) {
      start[c + 1]++;
    }
    Vectors.accumulate(start);
    members = new int[a.size()];
    localIndex = new int[a.size()];
    int[] placed = new int[count()];
    for (int i = 0; i < members.length; i++) {
      localIndex[i] = placed[component[i]]++;
      members[start[component[i]] + localIndex[i]] = i;
    }
  }

  /** Tarjan's search, with its own stack because paths can be a million nodes long. */
  private static int label(SparseMatrix a, int[] component) {
    int size = a.size();
    int[] visit = new int[size];
    int[] low = new int[size];
    int[] cursor = a.rowStart().clone();
    int[] path = new int[size];
    int[] open = new int[size];
    int openCount = 0;
    int visits = 0;
    int count = 0;
    for (int root = 0; root < size; root++) {
      int depth = visit[root] == 0 ? 0 : -1;
      path[0] = root;
      while (depth >= 0) {
        int node = path[depth];
        if (visit[node] == 0) {
          visit[node] = ++visits;
          low[node] = visits;
          open[openCount++] = node;
        }
        int k = cursor[node];
        for (; k < a.rowStart()[node + 1]; k++) {
          int other = a.columns()[k];
          if (a.values()[k] != 0 && component[other] < 0) {
            if (visit[other] == 0) {
              break;
            }
            low[node] = Math.min(low[node], low[other]);
          }
        }
        cursor[node] = k;
        if (k < a.rowStart()[node + 1]) {
          path[++depth] = a.columns()[k];
          continue;
        }
        depth--;
        if (low[node] == visit[node]) {
          while (component[node] < 0) {
            component[open[--openCount]] = count;
          }
          count++;
        }
      }
    }
    return count;
  }

  public int count() {
    return start.length - 1;
  }

  /** Returns the rows of one component, ascending. */
  public int[] members(int c) {
    return Arrays.copyOfRange(members, start[c], start[c + 1]);
  }

  void place(double[] part, int c, double[] x) {
    for (int i = 0; i < part.length; i++) {
      x[members[start[c] + i]] = part[i];
    }
  }

  /** Returns the diagonal block of one component. */
  SparseMatrix block(SparseMatrix a, int c) {
    if (count() == 1) {
      return a;
    }
    int[] rows = members(c);
    int capacity = 0;
    for (int row : rows) {
      capacity += a.rowStart()[row + 1] - a.rowStart()[row];
    }
    int[] rowStart = new int[rows.length + 1];
    int[] columns = new int[capacity];
    double[] values = new double[capacity];
    int end = 0;
    for (int i = 0; i < rows.length; i++) {
      for (int k = a.rowStart()[rows[i]]; k < a.rowStart()[rows[i] + 1]; k++) {
        if (component[a.columns()[k]] == c) {
          columns[end] = localIndex[a.columns()[k]];
          values[end++] = a.values()[k];
        }
      }
      rowStart[i + 1] = end;
    }
    return new SparseMatrix(rowStart, Arrays.copyOf(columns, end), Arrays.copyOf(values, end));
  }
}
