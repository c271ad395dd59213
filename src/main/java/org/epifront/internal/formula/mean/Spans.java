package org.epifront.internal.formula.mean;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.epifront.internal.formula.Box;
import org.epifront.internal.formula.Evaluator;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Interval;
import org.epifront.internal.formula.IntervalColumn;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a formula that depend on one axis alone, on numbered spans of that axis and on their
 * halves. All the pieces of all the cells in a column or a row share them.
 */
final class Spans {
  /** Bounds and values, of some tens of bytes each. */
  private static final int MOST_KEPT = 400_000;

  private final List<Expr> parts;
  private final List<Evaluator> evaluators = new ArrayList<>();
  private final Map<Ends, Integer> wholes = new HashMap<>();
  private int count;
  private double[] starts = new double[0];
  private double[] ends = new double[0];

  /** The lower half of each span, which the upper follows; 0 until it is made. */
  private int[] halves = new int[0];

  /** By span and then by part; null and NaN until they are asked for. */
  private @Nullable Interval[] bounds = new Interval[0];

  private double[] values = new double[0];

  private record Ends(double from, double to) {}

  Spans(Expr expr, String axis) {
    parts = expr.parts(part -> part.uses(axis::equals), part -> !part.uses(n -> !n.equals(axis)));
    parts.forEach(part -> evaluators.add(Evaluator.of(part, List.of(axis))));
  }

  List<Expr> parts() {
    return parts;
  }

  /** Numbers the side of a cell. The numbers given out before may no longer hold. */
  int whole(double from, double to) {
    if (count * (1L + parts.size()) > MOST_KEPT) {
      wholes.clear();
      count = 0;
    }
    return wholes.computeIfAbsent(new Ends(from, to), side -> add(from, to));
  }

  int lowerHalf(int span) {
    if (halves[span] == 0) {
      int lower = add(starts[span], centre(span));
      add(centre(span), ends[span]);
      halves[span] = lower;
    }
    return halves[span];
  }

  private int add(double from, double to) {
    int size = parts.size();
    if (count == starts.length) {
      int room = 2 * count + 16;
      starts = Arrays.copyOf(starts, room);
      ends = Arrays.copyOf(ends, room);
      halves = Arrays.copyOf(halves, room);
      bounds = Arrays.copyOf(bounds, room * size);
      values = Arrays.copyOf(values, room * size);
    }
    starts[count] = from;
    ends[count] = to;
    halves[count] = 0;
    Arrays.fill(bounds, count * size, (count + 1) * size, null);
    Arrays.fill(values, count * size, (count + 1) * size, Double.NaN);
    return count++;
  }

  double centre(int span) {
    return (starts[span] + ends[span]) / 2;
  }

  void bound(int part, int[] spans, int length, IntervalColumn column) {
    int size = parts.size();
    for (int k = 0; k < length; k++) {
      Interval known = bounds[spans[k] * size + part];
      if (known == null) {
        Interval inside = Box.inside(starts[spans[k]], ends[spans[k]]);
        known = Interval.bound(parts.get(part), axis -> inside);
        bounds[spans[k] * size + part] = known;
      }
      column.set(k, known);
    }
  }

  void atCentres(int part, int[] spans, int length, double[] column) {
    int size = parts.size();
    for (int k = 0; k < length; k++) {
      int at = spans[k] * size + part;
      if (Double.isNaN(values[at])) {
        values[at] = evaluators.get(part).at(centre(spans[k]));
      }
      column[k] = values[at];
    }
  }
}
