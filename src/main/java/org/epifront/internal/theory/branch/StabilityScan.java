package org.epifront.internal.theory.branch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Goes along a branch, and finds which states are stable and where that changes. */
final class StabilityScan {
  /** A node, and whether the branch is stable from it to the next. */
  record Judged(Node node, boolean stable) {}

  private record Sample(Node node, Stability stability) {}

  private static final double AT_A_THRESHOLD = 0.02;

  private final Corrector branch;
  private final List<Sample> samples = new ArrayList<>();

  private StabilityScan(Corrector branch) {
    this.branch = branch;
  }

  /** Takes a stretch of the branch that lies within the range. */
  static List<Judged> of(Corrector branch, List<Node> nodes) {
    return new StabilityScan(branch).scan(nodes);
  }

  private Sample sample(double[] point) {
    return new Sample(new Node(point), Stability.of(branch, point));
  }

  private List<Judged> scan(List<Node> nodes) {
    List<Node> all = new ArrayList<>();
    for (int k = 0; k < nodes.size(); k++) {
      Node node = nodes.get(k);
      // An eigenvalue is zero at a marked node, so its neighbours speak for it.
      if (!node.kind().isEmpty() && k > 0 && !nodes.get(k - 1).kind().isEmpty()) {
        all.add(new Node(branch.between(nodes.get(k - 1).point(), node.point(), 0.5).point()));
      }
      all.add(node);
    }
    all.stream()
        .filter(node -> node.kind().isEmpty())
        .forEach(node -> samples.add(sample(node.point())));
    for (int k = samples.size() - 2; k > 0; k--) {
      lookAtPeak(k, all);
    }
    for (int k = samples.size() - 1; k > 0; k--) {
      addChange(samples.get(k - 1), samples.get(k), all);
    }
    return judged(all);
  }

  private static int indexOf(List<Node> all, Sample sample) {
    return IntStream.range(0, all.size())
        .filter(k -> Arrays.equals(all.get(k).point(), sample.node().point()))
        .findFirst()
        .orElseThrow();
  }

  /**
   * Oscillations may begin and end within one step, where the parabola through three samples says.
   */
  private void lookAtPeak(int k, List<Node> all) {
    Sample before = samples.get(k - 1);
    Sample middle = samples.get(k);
    Sample after = samples.get(k + 1);
    double here = middle.stability().growth();
    double back = branch.distance(middle.node().point(), before.node().point());
    double forth = branch.distance(middle.node().point(), after.node().point());
    double entering = (here - before.stability().growth()) / back;
    double leaving = (after.stability().growth() - here) / forth;
    double bend = (leaving - entering) / (back + forth);
    double slope = entering + bend * back;
    double offset = -slope / (2 * bend);
    Sample other = offset < 0 ? before : after;
    if (middle.stability().oscillates()
        && entering * leaving < 0
        && here * (here + slope * offset) < 0
        && here * other.stability().growth() > 0
        && Math.abs(indexOf(all, other) - indexOf(all, middle)) == 1) {
      Sample peak =
          sample(
              branch
                  .between(
                      middle.node().point(),
                      other.node().point(),
                      Math.abs(offset) / (offset < 0 ? back : forth))
                  .point());
      all.add(Math.max(indexOf(all, other), indexOf(all, middle)), peak.node());
      samples.add(offset < 0 ? k : k + 1, peak);
    }
  }

  private void addChange(Sample from, Sample to, List<Node> all) {
    Stability first = from.stability();
    Stability last = to.stability();
    int index = indexOf(all, from);
    boolean folds = all.get(index + 1).kind().equals(Node.FOLD);
    if (first.growth() > 0 == last.growth() > 0
        || (folds && !(first.growth() > 0 ? first : last).oscillates())) {
      return;
    }
    double[] start = from.node().point();
    if (branch.isSpent(start, AT_A_THRESHOLD)
        || branch.isSpent(to.node().point(), AT_A_THRESHOLD)) {
      // The eigenvalue that is zero at the threshold is still too small to have a sign.
      return;
    }
    double[] root =
        branch
            .root(
                start,
                first.growth(),
                to.node().point(),
                last.growth(),
                at -> Stability.of(branch, at.point()).growth())
            .point();
    boolean oscillates = Stability.of(branch, root).oscillates();
    if (oscillates || !folds) {
      boolean later =
          branch.distance(start, root) > branch.distance(start, all.get(index + 1).point());
      all.add(index + (later ? 2 : 1), new Node(root, oscillates ? Node.HOPF : Node.BRANCH_POINT));
    }
  }

  private List<Judged> judged(List<Node> all) {
    List<Judged> judged = new ArrayList<>();
    boolean stable = false;
    for (int k = 0, next = 0; k < all.size(); k++) {
      if (next < samples.size()) {
        Sample sample = samples.get(next);
        stable =
            sample.stability().growth() <= 0
                && (branch.absent.length == 0
                    || branch.invasion(sample.node().point()).value() <= 0);
      }
      judged.add(new Judged(all.get(k), stable));
      next += all.get(k).kind().isEmpty() ? 1 : 0;
    }
    return judged;
  }
}
