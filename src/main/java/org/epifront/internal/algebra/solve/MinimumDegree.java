package org.epifront.internal.algebra.solve;

import java.util.Arrays;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.support.Progress;
import org.jspecify.annotations.Nullable;

/**
 * An order of elimination with little fill, by the approximate degrees of Amestoy, Davis and Duff.
 * An eliminated node stays in the graph and stands for the clique of its neighbours.
 */
final class MinimumDegree {
  /** Step k eliminates order[k], whose neighbours then are later[start[k]] to before start[k+1]. */
  record Elimination(int[] order, int[] start, int[] later) {}

  private static final int MOST_FILL = 200_000_000;

  private final Adjacency graph;
  private final int size;
  private final int hubDegree;

  /** A node's neighbours; the clique made at step k appears as ~k. */
  private final int[] links;

  private final int[] linkEnd;
  private final int[] order;
  private final int[] start;
  private int[] later;
  private int fill;
  private final int[] seenAt;
  private final boolean[] absorbed;
  private final int[] outside;
  private final int[] outsideAt;
  private final int[] degree;
  private final int[] first;
  private final int[] next;
  private final int[] previous;
  private int least;

  private MinimumDegree(Adjacency graph) {
    this.graph = graph;
    size = graph.size();
    hubDegree = 16 + (int) (10 * Math.sqrt(size));
    links = graph.neighbours().clone();
    linkEnd = Arrays.copyOfRange(graph.start(), 1, size + 1);
    order = new int[size];
    start = new int[size + 1];
    later = new int[2 * size];
    seenAt = Vectors.filled(size, -1);
    absorbed = new boolean[size];
    outside = new int[size];
    outsideAt = Vectors.filled(size, -1);
    degree = new int[size];
    first = Vectors.filled(size + 1, -1);
    next = new int[size];
    previous = new int[size];
  }

  /** Returns null once the squares of the degrees at elimination add up to more than the budget. */
  static @Nullable Elimination of(Adjacency graph, double budget) {
    return new MinimumDegree(graph).run(budget);
  }

  private @Nullable Elimination run(double budget) {
    int[] hubs = new int[size];
    int hubCount = 0;
    for (int node = size - 1; node >= 0; node--) {
      if (isHub(node)) {
        hubs[hubCount++] = node;
      } else {
        enqueue(node, graph.degree(node));
      }
    }
    double work = 0;
    for (int step = 0; step < size; step++) {
      if (step % 256 == 0) {
        Progress.checkStop();
      }
      if (later.length - fill < size - step) {
        later = Arrays.copyOf(later, fill + fill / 2 + size);
      }
      if (step < size - hubCount) {
        eliminateLeast(step);
      } else {
        order[step] = hubs[size - 1 - step];
        System.arraycopy(hubs, 0, later, fill, size - 1 - step);
        fill += size - 1 - step;
      }
      start[step + 1] = fill;
      double clique = fill - start[step];
      work += clique * clique;
      // The clique just made will itself cost a third of its size cubed.
      if (work + (clique - 1) * (clique - 1) * (clique - 1) / 3 > budget || fill > MOST_FILL) {
        return null;
      }
    }
    return new Elimination(order, start, later);
  }

  /** Hubs go last and their links are never scanned, which would take quadratic time. */
  private boolean isHub(int node) {
    return graph.degree(node) > hubDegree;
  }

  private void eliminateLeast(int step) {
    while (first[least] < 0) {
      least++;
    }
    int pivot = first[least];
    dequeue(pivot);
    order[step] = pivot;
    seenAt[pivot] = step;
    for (int k = graph.start()[pivot]; k < linkEnd[pivot]; k++) {
      int link = links[k];
      if (link >= 0) {
        join(link, step);
      } else if (!absorbed[~link]) {
        absorbed[~link] = true;
        for (int m = start[~link]; m < start[~link + 1]; m++) {
          join(later[m], step);
        }
      }
    }
    for (int m = start[step]; m < fill; m++) {
      if (!isHub(later[m])) {
        countOverlaps(later[m], step);
      }
    }
    for (int m = start[step]; m < fill; m++) {
      if (!isHub(later[m])) {
        relink(later[m], step);
      }
    }
  }

  private void join(int node, int step) {
    if (seenAt[node] != step) {
      seenAt[node] = step;
      later[fill++] = node;
    }
  }

  /** Finds how many members of each older clique lie outside the new one. */
  private void countOverlaps(int node, int step) {
    for (int k = graph.start()[node]; k < linkEnd[node]; k++) {
      int clique = ~links[k];
      if (clique >= 0) {
        if (outsideAt[clique] != step) {
          outsideAt[clique] = step;
          outside[clique] = start[clique + 1] - start[clique];
        }
        outside[clique]--;
      }
    }
  }

  private void relink(int node, int step) {
    int kept = graph.start()[node];
    long reach = fill - start[step] - 1L;
    for (int k = kept; k < linkEnd[node]; k++) {
      int link = links[k];
      if (link >= 0 ? seenAt[link] != step : !absorbed[~link] && outside[~link] > 0) {
        links[kept++] = link;
        reach += link >= 0 ? 1 : outside[~link];
      } else if (link < 0) {
        absorbed[~link] = true;
      }
    }
    // There is room: the pivot, or a clique that held it, has just been dropped.
    links[kept] = ~step;
    linkEnd[node] = kept + 1;
    dequeue(node);
    enqueue(node, (int) Math.min(reach, size - step));
  }

  private void enqueue(int node, int newDegree) {
    degree[node] = newDegree;
    previous[node] = -1;
    next[node] = first[newDegree];
    if (next[node] >= 0) {
      previous[next[node]] = node;
    }
    first[newDegree] = node;
    least = Math.min(least, newDegree);
  }

  private void dequeue(int node) {
    if (previous[node] < 0) {
      first[degree[node]] = next[node];
    } else {
      next[previous[node]] = next[node];
    }
    if (next[node] >= 0) {
      previous[next[node]] = previous[node];
    }
  }
}
