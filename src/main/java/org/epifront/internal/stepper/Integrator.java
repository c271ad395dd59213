package org.epifront.internal.stepper;

import java.util.Arrays;
import java.util.List;
import org.epifront.internal.compiler.Stage;
import org.epifront.internal.operator.Discretisation;
import org.epifront.internal.text.Words;

/** Advances a state with steps that land on the times asked for and on every switch. */
public final class Integrator implements AutoCloseable {
  /** The solution stopped being finite, or the step shrank to nothing. */
  public static final class BlowUp extends ArithmeticException {
    private static final long serialVersionUID = 1;

    public BlowUp(String message) {
      super(message);
    }
  }

  private static final int STEPS_PER_STIFFNESS = 16;

  private final Discretisation problem;
  private final Equations equations;
  private final Switches switches;
  private final StepControl control;
  private final ErrorFloors floors;
  private final FlowStiffness[] flows;
  private final Chebyshev chebyshev = new Chebyshev();
  private final Update update = new Update();
  private final double[] drains;
  private double[][] base;
  private double[][] first;
  private double[][] newer;
  private double[][] older;
  private double time;

  /** The weight with which {@code first} already holds the next step's first stage, or NaN. */
  private double primed = Double.NaN;

  private int nextSwitch;
  private long steps;
  private int worst;

  /** Prepares to go from one time to another; the state is not kept. */
  public Integrator(
      Discretisation problem,
      double[][] state,
      double from,
      double to,
      Accuracy accuracy,
      int threads) {
    this.problem = problem;
    problem.checkRates(state, from);
    time = from;
    switches = Switches.of(problem.bindings(), from, to);
    double longest = Math.min(switches.longestStep(), to - from);
    control =
        new StepControl(accuracy.tolerance(), Math.min(0.02 / accuracy.growth(), longest), longest);
    equations = new Equations(problem, accuracy, threads);
    try {
      floors = new ErrorFloors(problem.bindings(), state, equations.floors);
      List<String> names = problem.model().compartments();
      flows = new FlowStiffness[state.length];
      Arrays.setAll(
          flows, c -> new FlowStiffness(problem, names.get(c), equations.layout(c), accuracy));
      drains = new double[state.length];
      base = new double[state.length][];
      Arrays.setAll(base, c -> equations.layout(c).spread(state[c]));
      // Cells at rest are never written, so every buffer starts with their values.
      first = copyOf(base);
      newer = copyOf(base);
      older = copyOf(base);
    } catch (RuntimeException | Error e) {
      equations.close();
      throw e;
    }
  }

  private static double[][] copyOf(double[][] state) {
    return Arrays.stream(state).map(double[]::clone).toArray(double[][]::new);
  }

  public double time() {
    return time;
  }

  /** Counts the evaluations of the right side so far. */
  public long stages() {
    return equations.stages();
  }

  /** Gives the share of the grid that is computed; the rest has not stirred yet. */
  public double shareAwake() {
    return equations.shareAwake();
  }

  public double value(int compartment, int place) {
    return base[compartment][equations.layout(compartment).position(place)];
  }

  public void copy(int compartment, double[] into) {
    equations.layout(compartment).gather(base[compartment], into);
  }

  public double[][] state() {
    double[][] state = new double[base.length][];
    for (int c = 0; c < state.length; c++) {
      state[c] = new double[equations.layout(c).mesh.size()];
      copy(c, state[c]);
    }
    return state;
  }

  /**
   * Takes one accepted step towards a target.
   *
   * @param following the target after that, so that its first stage can be taken ahead
   */
  public void stepTowards(double target, double following) {
    double slack = switches.slack();
    double[] jumps = switches.times();
    while (nextSwitch < jumps.length && jumps[nextSwitch] <= time + slack) {
      nextSwitch++;
      primed = Double.NaN;
    }
    double jump = nextSwitch < jumps.length ? jumps[nextSwitch] : Double.POSITIVE_INFINITY;
    double stop = jump < target - slack ? jump : target;
    for (boolean retry = false; ; retry = true) {
      measureStiffness(retry || Double.isNaN(primed) || steps % STEPS_PER_STIFFNESS == 0);
      double step = evenStep(stop - time);
      boolean lands = step == stop - time;
      double ahead = Math.min(following, jump) - stop;
      double next = lands && ahead > slack ? evenStep(ahead) : step;
      double error = attempt(step, next);
      if (control.accept(step, error)) {
        time = lands ? stop : time + step;
        accept();
        return;
      }
      primed = Double.NaN;
      if (!(control.step() > 1e-14 * Math.abs(time) && control.step() > 1e-18 * slack)) {
        throw blowUp();
      }
    }
  }

  private double evenStep(double span) {
    return span / Math.max(1, Math.ceil(span / control.step() - 1e-9));
  }

  private void measureStiffness(boolean flowsToo) {
    double most = 0;
    for (int c = 0; c < drains.length; c++) {
      drains[c] = flowsToo ? flows[c].at(base, inside(time, 0)) : drains[c];
      // Two compartments that feed each other are as stiff as both drains together.
      most = Math.max(most, equations.stiffness(c) + 2 * drains[c]);
    }
    control.setStiffness(most);
  }

  /** Leaves the result in {@code newer} and the next first stage in {@code older}. */
  private double attempt(double step, double next) {
    double weight = firstWeight(step);
    if (!(Math.abs(primed - weight) <= 1e-11 * weight)) {
      equations.apply(update.of(Stage.SHORT, inside(time, 0), base, base, first, weight));
    }
    double endWeight = control.isStabilised() ? stabilised(step) : classical(step);
    primed = firstWeight(next);
    equations.apply(
        update
            .of(Stage.CHECK, inside(time, step), base, newer, older, primed)
            .estimating(first, endWeight, 0, 0));
    double error = 0;
    for (int c = 0; c < base.length; c++) {
      double own = equations.largest(c) < 1e300 ? equations.error(c) : Double.NaN;
      if (!(own <= error) && !Double.isNaN(error)) {
        error = own;
        worst = c;
      }
    }
    return error;
  }

  private double firstWeight(double step) {
    if (!control.isStabilised()) {
      return step / 2;
    }
    chebyshev.setStages(Chebyshev.stagesFor(1.05 * step * control.stiffness()));
    return step * chebyshev.force(1);
  }

  private double classical(double h) {
    double half = inside(time, h / 2);
    equations.apply(update.of(Stage.SHORT, half, base, first, newer, h / 2));
    equations.apply(update.of(Stage.SHORT, half, base, newer, older, h));
    equations.apply(
        update
            .of(Stage.CLASSICAL, inside(time, h), base, older, newer, h / 6)
            .plus(1 / 3.0, newer, 2 / 3.0, first, 1 / 3.0)
            .estimating(first, 0, 0, 0));
    return -h / 6;
  }

  private double stabilised(double h) {
    int last = chebyshev.stages();
    for (int j = 2; j <= last; j++) {
      double[][] previous = j == 2 ? first : newer;
      double[][] beforePrevious = j == 2 ? base : j == 3 ? first : older;
      double at = inside(time, h * chebyshev.time(j - 1));
      equations.apply(
          update
              .of(
                  j == last ? Stage.LAST : Stage.LONG,
                  at,
                  base,
                  previous,
                  older,
                  h * chebyshev.force(j))
              .plus(
                  chebyshev.previous(j),
                  beforePrevious,
                  chebyshev.beforePrevious(j),
                  first,
                  chebyshev.first(j))
              .estimating(first, 0, -0.8, 0.4 / chebyshev.force(1)));
      double[][] written = older;
      older = newer;
      newer = written;
    }
    return 0.4 * h;
  }

  private void accept() {
    double[][] spare = base;
    base = newer;
    newer = spare;
    spare = first;
    first = older;
    older = spare;
    steps++;
    for (int c = 0; c < base.length; c++) {
      floors.follow(c, equations.largest(c));
    }
  }

  /** Gives a stage's time, kept off the switches so that it sees this step's side of them. */
  private double inside(double start, double offset) {
    double[] jumps = switches.times();
    double slack = switches.slack();
    double low = (nextSwitch > 0 ? jumps[nextSwitch - 1] : switches.from()) + slack;
    double high = (nextSwitch < jumps.length ? jumps[nextSwitch] : switches.to()) - slack;
    return Math.max(low, Math.min(high, start + offset));
  }

  private RuntimeException blowUp() {
    double[][] state = state();
    int culprit = worst;
    double most = 0;
    for (double value : state[culprit]) {
      most = Math.max(most, Math.abs(value));
    }
    return new BlowUp(
        "The solution blows up near t = %s: %s has reached %s and no step is short enough. Look for a rate that grows without bound or is undefined there, or stop earlier."
            .formatted(
                Words.number(time),
                problem.model().compartments().get(culprit),
                Words.number(most, 3)));
  }

  @Override
  public void close() {
    equations.close();
  }
}
