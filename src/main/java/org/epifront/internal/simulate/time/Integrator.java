package org.epifront.internal.simulate.time;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.simulate.loop.Accuracy;
import org.epifront.internal.simulate.loop.ErrorFloors;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.discrete.Currents;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;

/** Advances a state with steps that land on every switch, and on or past the times asked for. */
public final class Integrator implements Stepper {
  /** The solution stopped being finite, or the step shrank to nothing. */
  public static final class BlowUp extends ArithmeticException {
    private static final long serialVersionUID = 1;

    public BlowUp(String message) {
      super(message);
    }
  }

  private static final int STEPS_PER_STIFFNESS = 16;

  /** The error is read from the stage taken ahead, which a far shorter step would blur. */
  private static final double SHORTEST_AHEAD = 0.1;

  /** Landing on frames this many steps apart costs no more than interpolating them. */
  private static final int STEPS_BETWEEN_FRAMES = 4;

  /** Where a step's own error passes through zero, that within it can be ten times a tight one. */
  private static final double TIGHTEST_INTERPOLATED = 1e-6;

  /** The fifth order holds three more states and dense output one, so larger states do without. */
  private static final long MOST_VALUES_WHEN_PRECISE = 2_000_000;

  /** Values are accurate relative to themselves down to this. */
  public static final double DEEPEST_TROUGH = 1e-290;

  /** From above this, so many factors of e leave a value well clear of the usual cut-off. */
  private static final double FAINT = 1e-40;

  private static final double SAFE_DECAY = 200;

  /** A step this short, in growth times, may cross a switch; so many may in a run. */
  private static final double INSTANT = 1e-9;

  private static final int MOST_FORGIVEN = 1000;

  private final Discretisation problem;
  private final Accuracy accuracy;
  private final int threads;
  private final Switches switches;
  private final StepControl control;
  private final Chattering chatter;
  private final FlowStiffness[] flows;
  private final double[] drains;
  private final double[] largest;
  private final BitSet filling = new BitSet();
  private final boolean interpolates;
  private @Nullable DenseOutput dense;
  private RightHandSide equations;
  private ErrorFloors floors;
  private RungeKuttaStep stages;
  private long earlierStages;

  /** The fastest rate per head at which anything grows or drains. */
  private double pace;

  private double time;
  private double earlier;
  private boolean rampsDue;
  private int nextSwitch;
  private long steps;
  private int worst;
  private int forgiven;

  /** Prepares to go from one time to another; the state is not kept. */
  public Integrator(
      Discretisation problem,
      double[][] state,
      double from,
      double to,
      Accuracy accuracy,
      int threads) {
    this(problem, state, state, from, to, accuracy, threads);
  }

  /** The same for a state of a run, which at time 0 holds the scenario's seeds. */
  public static Integrator ofRun(
      Discretisation problem,
      double[][] state,
      double from,
      double to,
      Accuracy accuracy,
      int threads) {
    double[][] sharp = from == 0 ? SharpSeeds.in(problem, state, accuracy.growth()) : state;
    return new Integrator(problem, state, sharp, from, to, accuracy, threads);
  }

  private Integrator(
      Discretisation problem,
      double[][] given,
      double[][] state,
      double from,
      double to,
      Accuracy accuracy,
      int threads) {
    this.problem = problem;
    this.accuracy = accuracy;
    this.threads = threads;
    problem.checkRates(given, from);
    time = from;
    switches = Switches.of(problem.bindings(), from, to);
    chatter = new Chattering(problem.bindings(), accuracy, to - from);
    flows = new FlowStiffness[state.length];
    drains = new double[state.length];
    largest = Arrays.stream(state).mapToDouble(Vectors::largest).toArray();
    IntStream.range(0, state.length).filter(c -> largest[c] == 0).forEach(filling::set);
    compile(problem.bindings(), state);
    double longest = Math.min(switches.longestStep(), to - from);
    control =
        new StepControl(
            accuracy.tolerance(),
            Math.min(0.02 / accuracy.growth(), longest),
            longest,
            equations.isCostly());
    boolean small =
        Arrays.stream(state).mapToLong(values -> values.length).sum() <= MOST_VALUES_WHEN_PRECISE;
    control.allowPrecise(small);
    // A rate that switches with the state puts a kink within a step.
    interpolates = small && !chatter.isPossible() && accuracy.tolerance() >= TIGHTEST_INTERPOLATED;
    control.allowFor(Currents.of(problem, problem.model().compartments(), from, to));
    if (chatter.isPossible()) {
      control.watchForJumps();
    }
  }

  private void compile(Bindings rates, double[][] state) {
    equations = new RightHandSide(problem, rates, accuracy, threads);
    try {
      floors = new ErrorFloors(rates, state, equations.floors);
      List<String> names = problem.model().compartments();
      Arrays.setAll(
          flows,
          c -> new FlowStiffness(problem, rates, names.get(c), equations.layout(c), accuracy));
      stages = new RungeKuttaStep(equations, state, this::inside);
    } catch (RuntimeException | Error e) {
      equations.close();
      throw e;
    }
  }

  @Override
  public void keepStepsShort() {
    control.keepShort(0.25 / accuracy.growth());
  }

  @Override
  public double time() {
    return time;
  }

  @Override
  public long stages() {
    return earlierStages + equations.stages();
  }

  @Override
  public boolean isDeep() {
    return equations.deep;
  }

  /** Gives the share of the grid that is computed; the rest has not stirred yet. */
  public double shareAwake() {
    return equations.shareAwake();
  }

  @Override
  public double value(int compartment, int place) {
    return stages.base()[compartment][equations.layout(compartment).position(place)];
  }

  @Override
  public void copy(int compartment, double[] into) {
    equations.layout(compartment).gather(stages.base()[compartment], into);
  }

  @Override
  public void copyAt(double when, int compartment, double[] into) {
    DenseOutput within = dense;
    if (within == null || when >= time - switches.slack()) {
      copy(compartment, into);
    } else {
      double fraction =
          when <= earlier + switches.slack() ? 0 : (when - earlier) / (time - earlier);
      within.copy(fraction, compartment, equations.layout(compartment), into);
    }
  }

  public double[][] state() {
    double[][] state = new double[drains.length][];
    for (int c = 0; c < state.length; c++) {
      state[c] = new double[equations.layout(c).mesh.size()];
      copy(c, state[c]);
    }
    return state;
  }

  @Override
  public void stepPast(double target, double following, double end) {
    if (interpolates && following - target < STEPS_BETWEEN_FRAMES * control.step()) {
      step(end, end, target);
    } else {
      stepTowards(target, following);
    }
  }

  @Override
  public void stepTowards(double target, double following) {
    step(target, following, target);
  }

  /** Keeps the step's dense output if it passes the time at which the state will be read. */
  private void step(double target, double following, double read) {
    if (rampsDue) {
      slide();
    }
    earlier = time;
    double slack = switches.slack();
    double[] jumps = switches.times();
    while (nextSwitch < jumps.length && jumps[nextSwitch] <= time + slack) {
      nextSwitch++;
      stages.forget();
    }
    double jump = nextSwitch < jumps.length ? jumps[nextSwitch] : Double.POSITIVE_INFINITY;
    double stop = jump < target - slack ? jump : target;
    for (boolean retry = false; ; retry = true) {
      measureStiffness(retry || !stages.isPrimed() || steps % STEPS_PER_STIFFNESS == 0);
      double step = StepControl.even(stop - time, control.step());
      boolean lands = step == stop - time;
      double ahead = Math.min(following, jump) - stop;
      double next = lands && ahead > slack ? StepControl.even(ahead, control.step()) : step;
      next = next < SHORTEST_AHEAD * step ? step : next;
      dense = null;
      if (read < (lands ? stop : time + step)) {
        dense = stages.attemptDense(control.method(), control.stiffness(), step, next);
      } else {
        stages.attempt(control.method(), control.stiffness(), step, next);
      }
      if (control.accept(
          step, judged(step, error(time + step, read)), Math.max(stop - time, ahead))) {
        time = lands ? stop : time + step;
        accept();
        rampsDue = chatter.asksForRamps(step, pace);
        return;
      }
      stages.forget();
      if (!(control.step() > 1e-14 * Math.abs(time) && control.step() > 1e-18 * slack)) {
        throw blowUp();
      }
    }
  }

  @Override
  public void undo() {
    stages.undo();
    time = earlier;
  }

  /** Goes on with ramps in place of the switches in the rates. */
  private void slide() {
    rampsDue = false;
    double[][] state = state();
    earlierStages = stages();
    boolean deep = equations.deep;
    equations.close();
    compile(chatter.withRamps(), state);
    equations.deep = deep;
  }

  private void measureStiffness(boolean flowsToo) {
    double most = 0;
    pace = accuracy.growth();
    for (int c = 0; c < drains.length; c++) {
      drains[c] = flowsToo ? flows[c].at(stages.base(), inside(0)) : drains[c];
      // Two compartments that feed each other are as stiff as both drains together.
      most = Math.max(most, equations.stiffness(c) + 2 * drains[c]);
      pace = Math.max(pace, drains[c]);
      equations.deep |= largest[c] > 0 && largest[c] < FAINT;
    }
    // A ramp is stiff, but drains nothing.
    equations.deep |= !chatter.hasBegun() && pace * switches.to() > SAFE_DECAY;
    control.setStiffness(most);
  }

  /**
   * A compartment that starts empty fills as a power of the time, and at first no step is accurate
   * relative to it. What counts is the error beside what it will hold when it is first looked at,
   * and it is taken to grow as the cube: lower powers are followed well anyway.
   */
  private double error(double end, double read) {
    double from = switches.from();
    double filled = Math.min(1, (end - from) * Math.max(pace, 1 / (read - from)));
    double error = 0;
    for (int c = 0; c < largest.length; c++) {
      largest[c] = equations.largest(c);
      double own = largest[c] < 1e300 ? equations.error(c) : Double.NaN;
      own *= filling.get(c) ? filled * filled * filled : 1;
      if (!(own <= error) && !Double.isNaN(error)) {
        error = own;
        worst = c;
      }
    }
    return error;
  }

  /**
   * Forgives an instant across a switch. If that starts to fill an empty compartment, the relative
   * error stays large however short the step.
   */
  private double judged(double step, double error) {
    boolean instant = step < Math.max(INSTANT / accuracy.growth(), 1e-12 * time);
    boolean poor = error > accuracy.tolerance() && Double.isFinite(error);
    return chatter.isPossible() && instant && poor && ++forgiven < MOST_FORGIVEN ? 0 : error;
  }

  private void accept() {
    stages.accept();
    steps++;
    for (int c = 0; c < largest.length; c++) {
      floors.follow(c, largest[c]);
      if (largest[c] > 0 && largest[c] < 1e-6 * DEEPEST_TROUGH) {
        // No error is seen this far down, so long steps would hold it there until it regrew.
        Arrays.fill(stages.base()[c], 0);
        stages.forget();
      }
    }
  }

  /** Gives a stage's time, kept off the switches so that it sees this step's side of them. */
  private double inside(double offset) {
    double[] jumps = switches.times();
    double slack = switches.slack();
    double low = (nextSwitch > 0 ? jumps[nextSwitch - 1] : switches.from()) + slack;
    double high = (nextSwitch < jumps.length ? jumps[nextSwitch] : switches.to()) - slack;
    return Math.max(low, Math.min(high, time + offset));
  }

  private RuntimeException blowUp() {
    return new BlowUp(
        "The solution blows up near t = %s: %s has reached %s and no step is short enough. Look for a rate that grows without bound or is undefined there, or stop earlier."
            .formatted(
                Words.number(time),
                problem.model().compartments().get(worst),
                Words.number(Vectors.largest(state()[worst]), 3)));
  }

  @Override
  public void close() {
    equations.close();
  }
}
