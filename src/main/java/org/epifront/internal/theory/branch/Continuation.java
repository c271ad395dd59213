package org.epifront.internal.theory.branch;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.math3.util.MathArrays;
import org.epifront.internal.algebra.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Follows one branch in one direction, by Keller's pseudo-arclength method, and marks its folds and
 * the thresholds at which what it lacks can invade. It goes on beyond the range, in longer steps,
 * since it may turn there and come back.
 */
final class Continuation {
  /** Finds the threshold at which a branch meets one that lacks some of its infected. */
  interface Parents {
    double @Nullable [] thresholdNear(double[] point, double[] vanishing);
  }

  private static final double LONGEST = 0.03;
  private static final double SHORTEST = 1e-7;
  private static final double LEAST_COSINE = 0.98;
  private static final int MOST_NODES = 3000;

  private final Corrector corrector;
  private final Range range;
  private final Parents parents;
  private final List<Node> nodes = new ArrayList<>();
  private double[] point;
  private double[] tangent;
  private double invasion;
  private double step;
  private boolean negative;
  private boolean ended;

  /** Starts at a steady state, with its tangent turned the way to go. */
  Continuation(Corrector corrector, Corrector.Found start, double step, Parents parents) {
    this.corrector = corrector;
    this.parents = parents;
    this.step = step;
    range = corrector.equations.range;
    point = start.point();
    tangent = start.tangent();
    invasion = invasion(point);
    nodes.add(new Node(point));
  }

  private double invasion(double[] at) {
    return corrector.absent.length == 0 ? -1 : corrector.invasion(at).value();
  }

  /** Gives the points, the start first. One that comes round to the start ends with it too. */
  List<Node> follow() {
    while (!ended) {
      double position = Corrector.position(point);
      double heading = position + 1e-9 * Corrector.position(tangent);
      boolean inside = Range.holds(heading);
      if (nodes.size() > MOST_NODES && inside) {
        throw corrector.lost(point);
      }
      step = Math.min(step, inside ? LONGEST : 0.3 * Math.max(1, Math.abs(position)));
      if (nodes.size() > MOST_NODES
          || heading <= range.lowestPosition()
          || heading >= range.highestPosition()) {
        break;
      }

      if (!advance()) {
        step /= 2;
        if (step < (inside ? SHORTEST : 1000 * SHORTEST)) {
          stuck(inside);
        }
      }
    }
    return nodes;
  }

  private void stuck(boolean inside) {
    if (negative) {
      // It leaves the states that people can be in: at a threshold, if it is the infected who run
      // out.
      if (corrector.isSpent(point, 100 * SHORTEST)) {
        nodes.set(nodes.size() - 1, new Node(point, Node.THRESHOLD));
        // So close to its end, rounding decides which way the branch leans.
        nodes.removeIf(
            node ->
                node.kind().equals(Node.FOLD)
                    && Math.abs(node.position() - Corrector.position(point)) < SHORTEST);
      }
      ended = true;
    } else if (!turnsCorner() && !(inside && hops())) {
      // At an end of the range a rate may be 0, and the steady states no longer isolated.
      double position = Corrector.position(point);
      if (inside && Math.min(position, 1 - position) > 1e-3) {
        throw corrector.lost(point);
      }
      ended = true;
    }
  }

  /** Tries longer steps, to clear a point at which another branch crosses. */
  private boolean hops() {
    double shortest = step;
    for (step = LONGEST; step > 1000 * shortest; step /= 3) {
      if (advance()) {
        return true;
      }
    }
    step = shortest;
    return false;
  }

  private boolean advance() {
    double[] guess = Vectors.moved(point, step, tangent);
    double[] landing = landing(guess);
    guess = landing == null ? guess : landing;
    negative = corrector.isNegative(guess);
    if (negative && meetsParent(guess)) {
      return true;
    }
    Corrector.Found found =
        landing == null ? corrector.across(guess, tangent) : corrector.atPosition(guess);
    landing = found == null ? null : landing(found.point());
    found = landing == null ? found : corrector.atPosition(landing);
    if (found == null) {
      return false;
    }
    double[] turned = corrector.along(found.tangent(), tangent, point);
    double cosine =
        Vectors.dot(turned, corrector.lowered(tangent, point)) / corrector.length(turned, point);
    negative = corrector.isNegative(found.point());
    if (negative
        || cosine < LEAST_COSINE
        || corrector.distance(guess, found.point()) > 0.3 * step) {
      return false;
    }
    markBetween(found.point(), turned);
    step *= cosine > 0.9999 ? 3 : cosine > 0.995 ? 1.8 : 1;
    return true;
  }

  /** Gives the point at which a step first reaches an end of the range; null if it does not. */
  private double @Nullable [] landing(double[] target) {
    double from = Corrector.position(point);
    double to = Corrector.position(target);
    double[] ends = {range.lowestPosition(), 0, 1, range.highestPosition()};
    for (int k = 0; k < ends.length; k++) {
      double end = ends[to > from ? k : ends.length - 1 - k];
      if ((end - from) * (to - end) > 0) {
        double[] landing =
            Vectors.moved(point, (end - from) / (to - from), MathArrays.ebeSubtract(target, point));
        landing[landing.length - 1] = end;
        return landing;
      }
    }
    return null;
  }

  /**
   * Ends the branch if the infected who turn negative on the way to a guess do so at a threshold.
   */
  private boolean meetsParent(double[] guess) {
    double[] vanishing = new double[point.length - 1];
    double before = 0;
    double after = 0;
    for (int i : corrector.present) {
      if (corrector.equations.multiplying[i] && guess[i] < 0) {
        before += point[i];
        after += guess[i];
      }
    }
    if (!(before > 0)) {
      return false;
    }
    double[] crossing =
        Vectors.moved(point, before / (before - after), MathArrays.ebeSubtract(guess, point));
    for (int i : corrector.present) {
      if (corrector.equations.multiplying[i]
          && (crossing[i] < point[i] / 2 || point[i] < 1e-9 * before)) {
        vanishing[i] = 1;
        crossing[i] = 0;
      }
    }
    double[] threshold = parents.thresholdNear(crossing, vanishing);
    ended =
        threshold != null
            && corrector.distance(crossing, threshold)
                < 0.1 * corrector.distance(point, crossing) + 1e-7
            && landing(threshold) == null;
    if (ended && threshold != null) {
      nodes.add(new Node(threshold, Node.THRESHOLD));
    }
    return ended;
  }

  /** Goes on past a kink, as where treatment reaches its cap, along the other side's direction. */
  private boolean turnsCorner() {
    double[] beyond = Vectors.moved(point, 8 * step, tangent);
    double[] other = corrector.tangent(beyond);
    for (int sign = -1; other != null && sign <= 1; sign += 2) {
      double[] direction = MathArrays.scale(sign, other);
      Corrector.Found found =
          corrector.across(Vectors.moved(beyond, 200 * step, direction), direction);
      if (found != null
          && Math.abs(Vectors.dot(found.tangent(), corrector.lowered(other, point))) > 0.999
          && Math.abs(Vectors.dot(tangent, corrector.lowered(other, point))) < 0.99
          && !corrector.isNegative(found.point())) {
        boolean folds = Corrector.position(direction) * Corrector.position(tangent) < 0;
        nodes.add(new Node(corner(found.point(), direction), folds ? Node.FOLD : ""));
        point = found.point();
        tangent = direction;
        nodes.add(new Node(point));
        step *= 200;
        return true;
      }
    }
    return false;
  }

  /** Finds where the present direction meets the line through a point of the other side. */
  private double[] corner(double[] other, double[] direction) {
    double[] gap = corrector.lowered(MathArrays.ebeSubtract(other, point), point);
    double cosine = Vectors.dot(tangent, corrector.lowered(direction, point));
    return Vectors.moved(
        point,
        (Vectors.dot(gap, tangent) - cosine * Vectors.dot(gap, direction)) / (1 - cosine * cosine),
        tangent);
  }

  /** Moves on to a point, and first adds those on the way at which something happens. */
  private void markBetween(double[] next, double[] nextTangent) {
    List<Node> special = new ArrayList<>();
    double before = Corrector.position(tangent);
    double after = Corrector.position(nextTangent);
    if (before * after < 0 && Math.abs(before - after) > 1e-7) {
      double[] fold =
          corrector
              .root(point, before, next, after, at -> Corrector.position(at.tangent()))
              .point();
      // Beside a threshold a tangent is less sure than the points, which must turn too.
      if ((Corrector.position(fold) - Corrector.position(point))
              * (Corrector.position(fold) - Corrector.position(next))
          > -1e-24) {
        special.add(new Node(fold, Node.FOLD));
      }
    }
    double growth = invasion(next);
    if (invasion > 0 != growth > 0
        && Math.abs(growth - invasion) > 1e-11 * corrector.equations.pace) {
      special.add(
          new Node(
              corrector.root(point, invasion, next, growth, at -> invasion(at.point())).point(),
              Node.THRESHOLD));
    }
    double[] from = point;
    special.sort(Comparator.comparingDouble(node -> corrector.distance(from, node.point())));
    nodes.addAll(special);
    ended = nodes.size() > 8 && isBetween(corrector, nodes.get(0).point(), point, next);
    nodes.add(ended ? nodes.get(0) : new Node(next));
    point = next;
    tangent = nextTangent;
    invasion = growth;
  }

  /** Whether a point lies on a branch between two of its nodes, as far as its bends allow. */
  static boolean isBetween(Corrector corrector, double[] point, double[] from, double[] to) {
    double[] chord = MathArrays.ebeSubtract(to, from);
    double length = corrector.length(chord, from);
    double share =
        Vectors.dot(MathArrays.ebeSubtract(point, from), corrector.lowered(chord, from))
            / (length * length);
    return share >= -1e-6
        && share <= 1 + 1e-6
        && corrector.distance(Vectors.moved(from, share, chord), point) <= 0.08 * length + 1e-7;
  }
}
