package org.epifront.internal.simulate.time;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.epifront.internal.simulate.loop.Stage;

/** The states of one step, and the stages by which each method fills them. */
public final class RungeKuttaStep {
  /** Two stages running are cut in so many, since Chebyshev's recurrence remembers two. */
  private static final int STAGES_PER_CUT = 16;

  private final RightHandSide equations;
  private final DoubleUnaryOperator timeAt;
  private final Chebyshev chebyshev = new Chebyshev();

  /** The stages of the fifth order, of which three need room of their own. */
  private final double[][][] precise = new double[DormandPrince.STAGES][][];

  private double[][] base;
  private double[][] first;
  private double[][] newer;
  private double[][] older;

  /** The weight with which {@code first} already holds the next step's first stage, or NaN. */
  private double primed = Double.NaN;

  /** A copy of the first stage, and room to interpolate in; empty until a step is to be read. */
  private double[][] opening = {};

  private double[][] scratch = {};

  /** Takes the start, and the time at which to evaluate a stage so far into the step. */
  public RungeKuttaStep(RightHandSide equations, double[][] state, DoubleUnaryOperator timeAt) {
    this.equations = equations;
    this.timeAt = timeAt;
    base = equations.spread(state);
    first = copyOfBase();
    newer = copyOfBase();
    older = copyOfBase();
  }

  /** Cells at rest are never written, so every state starts with their values. */
  private double[][] copyOfBase() {
    return Arrays.stream(base).map(double[]::clone).toArray(double[][]::new);
  }

  public double[][] base() {
    return base;
  }

  boolean isPrimed() {
    return !Double.isNaN(primed);
  }

  /** Drops the stage that was taken ahead. */
  void forget() {
    primed = Double.NaN;
  }

  /**
   * Takes a step of length h, has the equations check it, and takes the first stage of the next.
   * The end is left in {@code newer}, and that stage in {@code older}.
   */
  public void attempt(RungeKuttaMethod method, double stiffness, double h, double next) {
    double weight = prime(method, stiffness, h);
    switch (method) {
      case CLASSICAL -> classical(h);
      case PRECISE -> precise(h);
      case STABILISED -> stabilised(h);
    }
    // The Chebyshev weights move on to the next step's, so this one is read first.
    double firstForce = weight / h;
    primed = firstWeight(method, stiffness, next);
    Stage check = stage(h, newer, older, primed);
    switch (method) {
      // The error is h/6 of the difference between the last slope and the next step's first.
      case CLASSICAL -> check.checking(first, -h / 6 / primed);
      case PRECISE -> {
        int last = DormandPrince.STAGES;
        mixPrecise(check.checking(first, -h * DormandPrince.force(last) / primed), last);
      }
      // The error is 0.8 of the difference from the trapezoidal rule.
      case STABILISED ->
          check.checking(first, -0.4 * h / primed).plus(0.2, newer).plus(0.4 / firstForce, first);
    }
    equations.apply(check);
  }

  /** The same, and gives what reads the state within the step, until the next is attempted. */
  DenseOutput attemptDense(RungeKuttaMethod method, double stiffness, double h, double next) {
    double leaving = h / prime(method, stiffness, h);
    equations.flush();
    if (opening.length == 0) {
      opening = copyOfBase();
      scratch = new double[base.length][];
      int longest = Arrays.stream(base).mapToInt(values -> values.length).max().orElse(0);
      Arrays.fill(scratch, new double[longest]);
    }
    for (int c = 0; c < base.length; c++) {
      System.arraycopy(first[c], 0, opening[c], 0, first[c].length);
    }
    attempt(method, stiffness, h, next);
    double arriving = h / primed;
    DenseOutput dense = new DenseOutput(base, scratch);
    if (method != RungeKuttaMethod.PRECISE) {
      return dense
          .plus(opening, 0, leaving, 0, 0)
          .plus(newer, 1, 0, -arriving, 0)
          .plus(older, 0, 0, arriving, 0);
    }
    int last = DormandPrince.STAGES - 1;
    for (int j = 2; j < last; j++) {
      dense.plus(precise[j], 0, 0, 0, DormandPrince.bulge(j));
    }
    double bulge = DormandPrince.bulgeForce() * arriving;
    return dense
        .plus(first, 0, 0, 0, DormandPrince.bulge(last + 1))
        .plus(opening, 0, leaving, 0, DormandPrince.bulge(0))
        .plus(newer, 1, 0, -arriving, DormandPrince.bulge(last) - bulge)
        .plus(older, 0, 0, arriving, bulge);
  }

  /** Takes the first stage, unless it was taken ahead, and gives its weight. */
  private double prime(RungeKuttaMethod method, double stiffness, double h) {
    double weight = firstWeight(method, stiffness, h);
    if (!(Math.abs(primed - weight) <= 1e-11 * weight)) {
      equations.apply(stage(0, base, first, weight));
      primed = weight;
    }
    return weight;
  }

  /** Makes the end of the step the base of the next. */
  public void accept() {
    double[][] spare = base;
    base = newer;
    newer = spare;
    spare = first;
    first = older;
    older = spare;
  }

  /** Goes back to the base of the step that was accepted last, which is still in {@code newer}. */
  void undo() {
    accept();
    forget();
  }

  private double firstWeight(RungeKuttaMethod method, double stiffness, double h) {
    if (method != RungeKuttaMethod.STABILISED) {
      return method == RungeKuttaMethod.CLASSICAL ? h / 2 : h * DormandPrince.force(0);
    }
    chebyshev.setStages(Chebyshev.stagesFor(1.05 * h * stiffness));
    return h * chebyshev.force(1);
  }

  private Stage stage(double offset, double[][] y, double[][] out, double weight) {
    return equations.next().of(timeAt.applyAsDouble(offset), base, y, out, weight);
  }

  private void classical(double h) {
    equations.apply(stage(h / 2, first, newer, h / 2));
    equations.apply(stage(h / 2, newer, older, h));
    equations.apply(
        stage(h, older, newer, h / 6)
            .fromMix(first)
            .plus(1 / 3.0, first)
            .plus(2 / 3.0, newer)
            .plus(1 / 3.0, older)
            .cutting(true));
  }

  private void precise(double h) {
    int last = DormandPrince.STAGES - 1;
    precise[0] = first;
    precise[1] = older;
    precise[last] = newer;
    for (int j = 1; j <= last; j++) {
      if (precise[j] == null) {
        precise[j] = copyOfBase();
      }
      Stage next =
          stage(
              h * DormandPrince.time(j - 1),
              precise[j - 1],
              precise[j],
              h * DormandPrince.force(j));
      equations.apply(mixPrecise(next.fromMix(precise[j]), j).cutting(j == last));
    }
  }

  private Stage mixPrecise(Stage next, int stage) {
    for (int earlier = 0; earlier < stage; earlier++) {
      next.plus(DormandPrince.share(stage, earlier), precise[earlier]);
    }
    return next;
  }

  private void stabilised(double h) {
    int last = chebyshev.stages();
    for (int j = 2; j <= last; j++) {
      double[][] previous = j == 2 ? first : newer;
      equations.apply(
          stage(h * chebyshev.time(j - 1), previous, older, h * chebyshev.force(j))
              .fromMix(older)
              .plus(chebyshev.previous(j), previous)
              .plus(chebyshev.beforePrevious(j), j == 2 ? base : j == 3 ? first : older)
              .plus(chebyshev.first(j), first)
              .cutting(j == last || j % STAGES_PER_CUT < 2));
      double[][] written = older;
      older = newer;
      newer = written;
    }
  }
}
