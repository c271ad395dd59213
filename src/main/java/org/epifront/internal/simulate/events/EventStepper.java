package org.epifront.internal.simulate.events;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.simulate.events.Threshold.Sample;
import org.epifront.internal.simulate.loop.Accuracy;
import org.epifront.internal.simulate.time.Stepper;
import org.epifront.internal.simulate.time.Switches;
import org.epifront.internal.spec.Trigger;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;

/**
 * Advances a state through its events. A step across a threshold is taken back and tried shorter,
 * by regula falsi, so the time is as accurate as the steps are. The stepper restarts after each
 * event.
 */
public final class EventStepper implements Stepper {
  /** An event's time is found to this many growth times. */
  private static final double RESOLUTION = 1e-9;

  private static final int MOST_FIRINGS = 10_000;

  /** So many firings on thresholds, within so many growth times, will have no end. */
  private static final int BURST = 100;

  private static final double MOMENT = 1e-3;

  private final History history;
  private final Accuracy accuracy;
  private final int threads;
  private final double end;
  private final double resolution;
  private final List<Trigger> triggers;
  private final Threshold[] thresholds;
  private final double[][] fetched;

  /** By event, with the present values put in. */
  private final Expr[] conditions;

  private Stepper.Factory factory;
  private Discretisation problem;
  private Stepper inner;
  private Switches switches;
  private long earlierStages;
  private double earlierInfections;
  private boolean deep;
  private boolean brief;

  /** The earliest samples known to lie beyond a threshold, while its time is being sought. */
  private Sample @Nullable [] beyond;

  private double discount;

  /**
   * Goes on from a history, and adds to it. Events at the first time that it lacks happen at once.
   */
  public EventStepper(
      Stepper.Factory factory,
      History history,
      double[][] state,
      double from,
      double to,
      Accuracy accuracy,
      int threads) {
    this.factory = factory;
    this.history = history;
    this.accuracy = accuracy;
    this.threads = threads;
    end = to;
    resolution = Math.max(RESOLUTION / accuracy.growth(), 1e-11 * to);
    problem = history.problemAt(from);
    triggers = problem.bindings().scenario().triggers();
    thresholds = triggers.stream().map(trigger -> new Threshold()).toArray(Threshold[]::new);
    conditions = new Expr[triggers.size()];
    fetched = new double[state.length][];
    bind(from);
    double[][] start =
        triggers.isEmpty()
            ? state
            : Arrays.stream(state).map(double[]::clone).toArray(double[][]::new);
    fireAll(start, from);
    switches = switches(from);
    inner = started(start, from);
  }

  private Stepper started(double[][] state, double time) {
    Stepper stepper = factory.start(problem, state, time, end, accuracy, threads);
    boolean[] holding = new boolean[thresholds.length];
    for (int k = 0; k < holding.length; k++) {
      holding[k] = thresholds[k].holds();
    }
    stepper.watch(holding);
    if (brief) {
      stepper.keepStepsShort();
    }
    return stepper;
  }

  /** Whether people are whole, and so change by jumps. */
  public boolean isRandom() {
    return factory.isRandom();
  }

  private void bind(double time) {
    problem = history.problemAt(time);
    Arrays.setAll(conditions, k -> problem.bindings().expand(triggers.get(k).condition()));
  }

  private Switches switches(double time) {
    return triggers.isEmpty() || isRandom()
        ? new Switches(time, end, new double[0], end, 0)
        : Switches.of(problem.bindings(), List.of(conditions), time, end);
  }

  /** Gives the scenario with the values that hold now. */
  public Discretisation problem() {
    return problem;
  }

  /** Reads the present state; its arrays serve only until the next step. */
  public StateReader reader() {
    return new StateReader(problem, this::fetch, time());
  }

  /** Steps on through some rising times, and shows the state at each. */
  public void visit(double[] times, ObjIntConsumer<StateReader> visitor) {
    for (int k = 0; k < times.length; k++) {
      while (time() < times[k]) {
        stepTowards(times[k], times[Math.min(times.length - 1, k + 1)]);
      }
      visitor.accept(reader(), k);
    }
  }

  private double[] fetch(int compartment) {
    if (fetched[compartment] == null) {
      fetched[compartment] =
          new double[problem.meshOf(problem.model().compartments().get(compartment)).size()];
    }
    inner.copy(compartment, fetched[compartment]);
    return fetched[compartment];
  }

  @Override
  public void stepTowards(double target, double following) {
    if (triggers.isEmpty()) {
      inner.stepTowards(target, following);
      return;
    }
    if (isRandom()) {
      inner.stepTowards(Math.min(target, nextStop(time())), following);
      if (inner.hasCrossed()
          || IntStream.range(0, conditions.length).anyMatch(k -> isDue(k, time()))) {
        restart();
      }
      return;
    }
    while (true) {
      double before = time();
      double stop = Math.min(target, nextStop(before));
      inner.stepTowards(stop, stop < target ? stop : following);
      Sample[] now = samples(reader(), time());
      boolean turned = IntStream.range(0, now.length).anyMatch(k -> thresholds[k].turns(now[k]));
      if (turned && time() - before > 3 * resolution) {
        beyond = now;
        discount = 1;
        inner.undo();
      } else if (turned || IntStream.range(0, now.length).anyMatch(k -> isDue(k, time()))) {
        restart();
        return;
      } else {
        keep(now);
        // The Illinois rule: an end that stays put counts for less each time.
        discount /= 2;
        beyond = beyond != null && time() < beyond[0].time() ? beyond : null;
        return;
      }
    }
  }

  /** An event may change the state within a step, so with events every frame is landed on. */
  @Override
  public void stepPast(double target, double following, double last) {
    if (triggers.isEmpty()) {
      inner.stepPast(target, following, last);
    } else {
      stepTowards(target, following);
    }
  }

  @Override
  public void copyAt(double time, int compartment, double[] into) {
    inner.copyAt(time, compartment, into);
  }

  private double nextStop(double time) {
    double stop = time + switches.longestStep();
    Sample[] bracket = beyond;
    for (int k = 0; k < conditions.length; k++) {
      if (triggers.get(k).timed() && conditions[k] instanceof Expr.Num due && due.value() > time) {
        // A stop just before lets a peak that the event ends be seen.
        stop =
            Math.min(
                stop, due.value() - time > 2 * resolution ? due.value() - resolution : due.value());
      } else if (bracket != null && thresholds[k].turns(bracket[k])) {
        double guess =
            Math.min(
                thresholds[k].crossing(bracket[k], Math.min(1, 2 * discount)),
                bracket[k].time() - resolution);
        stop = Math.min(stop, Math.max(guess, time + resolution));
      } else if (bracket == null && !isRandom()) {
        stop = Math.min(stop, Math.max(thresholds[k].turningPoint(), time + resolution));
      }
    }
    int passed = Arrays.binarySearch(switches.times(), time - resolution / 2);
    int next = passed >= 0 ? passed + 1 : ~passed;
    // A test in t is looked at just after it switches, or a short window could be missed.
    return next < switches.times().length
        ? Math.min(stop, switches.times()[next] + resolution)
        : stop;
  }

  private Sample[] samples(StateReader state, double time) {
    Sample[] samples = new Sample[conditions.length];
    for (int k = 0; k < samples.length; k++) {
      Expr test = triggers.get(k).timed() ? Calculus.ZERO : state.withTotals(conditions[k]);
      samples[k] =
          Threshold.sample(
              test.replace(Expr.Var.class::isInstance, name -> problem.bindings().at(name, time)),
              time);
    }
    return samples;
  }

  private void keep(Sample[] now) {
    for (int k = 0; k < now.length; k++) {
      thresholds[k].keep(now[k]);
    }
  }

  /** Frames are rounded, so an event within the resolution of one counts as at it. */
  private boolean isDue(int trigger, double time) {
    if (!triggers.get(trigger).timed()
        || !(conditions[trigger] instanceof Expr.Num due)
        || Math.abs(due.value() - time) > resolution / 2) {
      return false;
    }
    return history.firings().stream()
        .noneMatch(firing -> firing.trigger() == trigger && time - firing.time() <= resolution);
  }

  private void restart() {
    double time = time();
    double[][] state = new double[fetched.length][];
    Arrays.setAll(state, c -> fetch(c).clone());
    factory = factory.restarted();
    fireAll(state, time);
    beyond = null;
    switches = switches(time);
    earlierStages = stages();
    earlierInfections = infections();
    deep = isDeep();
    inner.close();
    inner = started(state, time);
  }

  /** Fires what is due, in the order of the scenario, and then whatever that sets off. */
  private void fireAll(double[][] state, double time) {
    if (triggers.isEmpty()) {
      return;
    }
    DoubleUnaryOperator rounding = isRandom() ? factory.rounding() : null;
    Deque<Integer> waiting = new ArrayDeque<>();
    do {
      if (!waiting.isEmpty()) {
        history.add(Changes.apply(problem, waiting.remove(), state, time, rounding));
        requireEnd(time);
        bind(time);
      }
      Sample[] now = samples(new StateReader(problem, c -> state[c], time), time);
      for (int k = 0; k < now.length; k++) {
        if ((thresholds[k].turns(now[k]) || isDue(k, time)) && !waiting.contains(k)) {
          waiting.add(k);
        }
      }
      keep(now);
    } while (!waiting.isEmpty());
  }

  private void requireEnd(double time) {
    List<Firing> firings = history.firings();
    List<Firing> burst =
        firings.subList(Math.max(0, firings.size() - BURST - triggers.size()), firings.size());
    boolean endless =
        burst.size() == BURST + triggers.size()
            && time - burst.get(0).time() < MOMENT / accuracy.growth();
    if (endless || firings.size() > MOST_FIRINGS + triggers.size()) {
      List<String> culprits =
          burst.subList(burst.size() / 2, burst.size()).stream()
              .map(history::trigger)
              .map(trigger -> Words.quote(trigger.label()) + " " + trigger.when())
              .distinct()
              .toList();
      throw new IllegalStateException(
          "Events %s t = %s: %s. Leave a gap between the threshold that starts a measure and the one that ends it, or write the switch into a rate with if(...)."
              .formatted(
                  endless
                      ? "fire each other without end at"
                      : "have fired " + MOST_FIRINGS + " times, which is the limit, by",
                  Words.number(time),
                  Words.list(culprits)));
    }
  }

  @Override
  public double time() {
    return inner.time();
  }

  @Override
  public double value(int compartment, int place) {
    return inner.value(compartment, place);
  }

  @Override
  public void copy(int compartment, double[] into) {
    inner.copy(compartment, into);
  }

  @Override
  public void keepStepsShort() {
    brief = true;
    inner.keepStepsShort();
  }

  @Override
  public long stages() {
    return earlierStages + inner.stages();
  }

  @Override
  public double infections() {
    return earlierInfections + inner.infections();
  }

  @Override
  public boolean isDeep() {
    return deep || inner.isDeep();
  }

  @Override
  public void close() {
    inner.close();
  }
}
