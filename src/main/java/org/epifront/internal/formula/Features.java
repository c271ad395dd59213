package org.epifront.internal.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How quickly a formula in x and y varies over a box, apart from its jumps.
 *
 * @param length its range over its steepest slope; infinite for a piecewise constant
 * @param range its greatest value less its least
 */
public record Features(double length, double range) {
  private static final int MOST_BOXES = 256;
  private static final int DEEPEST = 36;
  private static final int DEEPEST_AT_A_JUMP = 7;

  public static Features of(Expr expr, Box whole) {
    if (expr instanceof Expr.Num) {
      return new Features(Double.POSITIVE_INFINITY, 0);
    }
    Evaluator value = Evaluator.of(expr, Box.AXES);
    Evaluator alongX = Evaluator.of(Calculus.derivative(expr, "x"), Box.AXES);
    Evaluator alongY = Evaluator.of(Calculus.derivative(expr, "y"), Box.AXES);
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    double slope = 0;
    List<Box> boxes = whole.split();
    for (int depth = 1; depth < DEEPEST && !boxes.isEmpty(); depth++) {
      for (Box box : boxes) {
        double centre = box.atCentre(value);
        double steepness = Math.hypot(box.atCentre(alongX), box.atCentre(alongY));
        if (Double.isFinite(centre) && Double.isFinite(steepness)) {
          low = Math.min(low, centre);
          high = Math.max(high, centre);
          slope = Math.max(slope, steepness);
        }
      }
      List<Box> next = new ArrayList<>();
      for (Box box : boxes) {
        Interval bounds = box.bound(expr);
        if (bounds.width() > Math.max(0, 0.2 * (high - low))
            && !(bounds.jumps() && depth >= DEEPEST_AT_A_JUMP)) {
          next.addAll(box.split());
        }
      }
      boxes = thinned(next);
    }
    double range = Math.max(0, high - low);
    return new Features(slope > 0 && range > 0 ? range / slope : Double.POSITIVE_INFINITY, range);
  }

  private static List<Box> thinned(List<Box> boxes) {
    int stride = (boxes.size() / MOST_BOXES) | 1;
    if (stride == 1) {
      return boxes;
    }
    return IntStream.range(0, boxes.size())
        .filter(i -> i % stride == 0)
        .mapToObj(boxes::get)
        .toList();
  }
}
