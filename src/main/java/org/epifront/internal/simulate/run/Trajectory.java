package org.epifront.internal.simulate.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.DoubleStream;
import org.epifront.internal.simulate.events.EventStepper;
import org.epifront.internal.simulate.events.History;
import org.epifront.internal.simulate.events.StateReader;
import org.epifront.internal.simulate.loop.Accuracy;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.discrete.CalendarWarnings;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.spec.discrete.Frame;
import org.epifront.internal.spec.discrete.GroupWarnings;
import org.epifront.internal.spec.discrete.Reading;
import org.epifront.internal.support.Progress;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;

/**
 * A finished run. What lies between its frames is found by running that stretch again, which costs
 * less than keeping every step. Methods that do so lock it, since its operators serve one thread.
 */
public final class Trajectory {
  private static final int TIMES_AROUND_A_PEAK = 40;

  private final Solution solution;
  private final RunSettings settings;
  private final List<String> gridWarnings;
  private final String featured;
  private @Nullable ErrorEstimate estimate;
  private @Nullable List<String> warnings;

  /** Whether a replicate is known to take the same path again, as one from a file may not. */
  private boolean retraceable;

  /** Takes the warnings that came of choosing the grid, and the error if it is known. */
  public Trajectory(
      Solution solution,
      RunSettings settings,
      List<String> gridWarnings,
      @Nullable ErrorEstimate estimate) {
    this.solution = solution;
    this.settings = settings;
    this.gridWarnings = List.copyOf(gridWarnings);
    this.estimate = estimate;
    featured = bindings().featured();
  }

  /** Runs one replicate, whose process is in the settings. */
  public static Trajectory replicate(
      Discretisation problem, RunSettings settings, Accuracy accuracy, List<String> gridWarnings) {
    double frameBytes = 8.0 * problem.model().compartments().size() * problem.mesh().size();
    double[] times = FrameTimes.of(0, settings, frameBytes);
    Require.memory(
        problem.mesh().size(),
        times.length * frameBytes / problem.mesh().size(),
        "Keep fewer frames with every(...).");
    Trajectory run =
        new Trajectory(
            fromTheStart(problem, settings, accuracy, times, true), settings, gridWarnings, null);
    synchronized (run) {
      run.retraceable = true;
    }
    return run;
  }

  private static Solution fromTheStart(
      Discretisation problem,
      RunSettings settings,
      Accuracy accuracy,
      double[] times,
      boolean keepFrames) {
    return Solution.integrate(
        problem,
        new History(problem, List.of()),
        settings.startOf(problem),
        times,
        accuracy,
        settings,
        keepFrames);
  }

  /** Whether it is a replicate, with whole people. */
  public boolean isRandom() {
    return settings.stepper().isRandom();
  }

  /** Refuses what needs a smooth run. */
  public void requireSmooth(String call, String remedy) {
    if (isRandom()) {
      throw new IllegalStateException(
          call + " is for a run without chance, and this is one replicate. " + remedy);
    }
  }

  private void requireRetraceable() {
    if (isRandom() && !retraceable) {
      retraceable =
          Arrays.deepEquals(
              solution.totals(),
              fromTheStart(problem(), settings, solution.accuracy(), solution.times(), false)
                  .totals());
      if (!retraceable) {
        throw new IllegalStateException(
            "This replicate was saved by a release that drew its events otherwise, so only its"
                + " frames can be read, at times(). Make the ensemble again for what lies between"
                + " or after them.");
      }
    }
  }

  public Solution solution() {
    return solution;
  }

  public RunSettings settings() {
    return settings;
  }

  public List<String> gridWarnings() {
    return gridWarnings;
  }

  public Discretisation problem() {
    return solution.problem();
  }

  public Bindings bindings() {
    return solution.problem().bindings();
  }

  /** Lists the compartments whose sum marks the front: the infected, if the model has any. */
  public List<String> tracked() {
    return bindings().infected().tracked();
  }

  /** Names the compartment that figures show unless another is asked for. */
  public String featured() {
    return featured;
  }

  public synchronized List<String> warnings() {
    if (warnings == null) {
      List<String> all = new ArrayList<>(problem().warnings());
      all.addAll(CalendarWarnings.of(bindings().typed()));
      all.addAll(ModelWarnings.warnings(this));
      all.addAll(GroupWarnings.of(problem(), solution.states()[0]));
      all.addAll(solution.history().warnings());
      all.addAll(TownSizes.warnings(this));
      all.addAll(EdgeWatch.warnings(this));
      all.addAll(BackwardFlows.warnings(this));
      all.addAll(isRandom() ? List.of() : Troughs.warnings(this));
      all.addAll(gridWarnings);
      warnings = List.copyOf(all);
    }
    return warnings;
  }

  public Frame frame(int index) {
    return frame(solution, index);
  }

  /** Gives a frame that was kept of this run, of a stretch of it, or of the one that checks it. */
  public Frame frame(Solution which, int index) {
    double time = which.times()[index];
    return which
        .history()
        .problemAt(time)
        .frame(bindings().origin().title(time), time, which.states()[index], featured());
  }

  /** Gives the total of a user's name in each frame. */
  public double[] totals(String name) {
    Reading reading = problem().reading(name);
    double[] totals = new double[solution.times().length];
    if (!reading.isPlainSum()) {
      Arrays.setAll(totals, k -> frame(k).total(name));
      return totals;
    }
    for (String part : reading.compartments()) {
      double[] own = solution.totals()[bindings().model().indexOf(part)];
      Arrays.setAll(totals, k -> totals[k] + own[k]);
    }
    return totals;
  }

  /**
   * Shows the state at each of some rising times: from the frames if they have them all, and
   * otherwise from one more pass.
   */
  public synchronized void visit(double[] times, ObjIntConsumer<StateReader> visitor) {
    int[] frames =
        Arrays.stream(times)
            .mapToInt(time -> Arrays.binarySearch(solution.times(), time))
            .toArray();
    if (Arrays.stream(frames).allMatch(frame -> frame >= 0)) {
      for (int k = 0; k < times.length; k++) {
        double[][] state = solution.states()[frames[k]];
        visitor.accept(
            new StateReader(solution.history().problemAt(times[k]), c -> state[c], times[k]), k);
      }
      return;
    }
    requireRetraceable();
    settings.visit(problem(), settings.startOf(problem()), solution.accuracy(), times, visitor);
  }

  /** Gives the state at any time of the run. */
  public synchronized Frame at(double time) {
    double[] times = solution.times();
    double slack = 1e-11 * solution.until();
    if (!(time >= -slack && time <= solution.until() + slack)) {
      throw Words.refusal(
          "The run goes from t = 0 to %s, not to %s. Use extend(...) to go further.",
          solution.until(), time);
    }
    int found = Arrays.binarySearch(times, time + slack);
    int before = found >= 0 ? found : Math.max(0, -found - 2);
    if (time - times[before] <= slack) {
      return frame(before);
    }
    return frame(onward(before, new double[] {times[before], time}), 1);
  }

  public synchronized Trajectory extend(double until) {
    if (!(until > solution.until()) || Double.isInfinite(until)) {
      throw Words.refusal(
          "The run already reaches t = %s, so it cannot be extended to %s. Give a later, finite"
              + " time.",
          solution.until(), until);
    }
    RunSettings longer = settings.withEnd(until);
    Simulator simulator = new Simulator(bindings(), longer);
    int kept = solution.times().length - 1;
    double[] more =
        FrameTimes.of(solution.until(), longer, simulator.frameBytes(problem().resolution()));
    double interval = solution.times()[1];
    if (more[1] - more[0] < interval) {
      // A short extension would otherwise get as many frames as the whole run before it.
      more = FrameTimes.of(solution.until(), longer.withEvery(interval), 0);
    }
    simulator.requireMemory(problem().resolution(), kept + more.length);
    Solution rest = onward(kept, more);
    double[] times = Arrays.copyOf(solution.times(), kept + more.length);
    double[][][] states = Arrays.copyOf(solution.states(), times.length);
    System.arraycopy(more, 0, times, kept, more.length);
    System.arraycopy(rest.states(), 0, states, kept, more.length);
    Discretisation own = new Discretisation(bindings(), problem().resolution());
    Solution whole = Solution.of(own, solution.accuracy(), times, states, rest.history().firings());
    // A grid that suited the first part may not suit what comes after.
    return RunWarnings.announced(
        gridWarnings.isEmpty() && !isRandom()
            ? simulator.judged(whole)
            : new Trajectory(whole, longer, gridWarnings, null));
  }

  /** Gives the greatest total of a user's name at many times between two. */
  public synchronized double greatestTotal(String name, double from, double to) {
    double[] times = new double[TIMES_AROUND_A_PEAK];
    Arrays.setAll(times, k -> Math.min(to, from + (to - from) * (k + 1) / times.length));
    double[] totals = new double[times.length];
    try (EventStepper stepper =
        settings.start(
            solution.history().until(from), at(from).values(), from, to, solution.accuracy())) {
      stepper.visit(times, (state, k) -> totals[k] = state.total(name));
    }
    return Arrays.stream(totals).reduce(0, Math::max);
  }

  private Solution onward(int frame, double[] times) {
    if (isRandom()) {
      requireRetraceable();
      int added = frame == 0 ? 0 : 1;
      double[] all =
          DoubleStream.concat(DoubleStream.of(new double[added]), Arrays.stream(times)).toArray();
      Solution whole = fromTheStart(problem(), settings, solution.accuracy(), all, true);
      return Solution.of(
          problem(),
          solution.accuracy(),
          times,
          Arrays.copyOfRange(whole.states(), added, all.length),
          whole.history().firings());
    }
    return Solution.integrate(
        problem(),
        solution.history().until(times[0]),
        solution.states()[frame],
        times,
        solution.accuracy(),
        settings,
        true);
  }

  public synchronized ErrorEstimate estimate() {
    if (estimate == null) {
      estimate = new Simulator(bindings(), settings).estimate(solution);
    }
    return estimate;
  }

  /** Shows every step of this run, or of the one that checks it, to an observer. */
  public synchronized void replay(Solution which, Consumer<? super EventStepper> observer) {
    replay(which, observer, () -> false);
  }

  /** The same, until the observer has seen enough. */
  public synchronized void replay(
      Solution which, Consumer<? super EventStepper> observer, BooleanSupplier done) {
    requireRetraceable();
    Discretisation problem = which.problem();
    double until = solution.until();
    double period = isRandom() ? 0 : bindings().season();
    try (Progress progress = Progress.start("Measuring");
        EventStepper stepper =
            settings.start(
                new History(problem, List.of()),
                settings.startOf(problem),
                0,
                until,
                which.accuracy())) {
      stepper.keepStepsShort();
      observer.accept(stepper);
      while (stepper.time() < until && !done.getAsBoolean()) {
        // Steps land on whole periods, at which the seasons are the same.
        double next =
            period > 0 ? period * (Math.floor(stepper.time() / period + 1e-9) + 1) : until;
        stepper.stepTowards(Math.min(next, until), Math.min(next + period, until));
        observer.accept(stepper);
        progress.update(stepper.time() / until);
      }
    }
  }
}
