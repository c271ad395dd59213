package org.epifront.internal.theory.system;

import java.util.Arrays;
import org.epifront.internal.simulate.loop.Accuracy;
import org.epifront.internal.simulate.run.RunSettings;
import org.epifront.internal.simulate.time.Integrator;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.support.Words;

/** Follows a state in time, in ever longer legs, for as long as that is affordable. */
public final class TimeMarching {
  /** About the share by which precise steps may miss an end that depends on the way there. */
  public static final double PRECISE_ERROR = 1e-6;

  /** The same for the others. */
  public static final double ROUGH_ERROR = 2e-5;

  private static final int MOST_PLACES_WHEN_PRECISE = 5000;
  private static final int MOST_LEGS = 30;
  private static final long MOST_STAGES = 3_000_000;
  private static final double MOST_WORK = 2e10;
  private static final double ROUGH = 1e-5;

  private final Discretisation problem;
  private final double pace;
  private double[][] state;
  private double elapsed;
  private long stages;
  private int legs;
  private double change;
  private double paces;
  private boolean precise;

  public TimeMarching(Discretisation problem, double[][] start, double pace) {
    this.problem = problem;
    this.pace = pace;
    state = start;
    precise = problem.mesh().size() <= MOST_PLACES_WHEN_PRECISE;
  }

  public static double errorOn(Discretisation problem) {
    return problem.mesh().size() <= MOST_PLACES_WHEN_PRECISE ? PRECISE_ERROR : ROUGH_ERROR;
  }

  /** Makes the steps as careful on a large mesh as on a small one. */
  public void bePrecise() {
    precise = true;
  }

  /** Gives roughly the state after a time. */
  public static double[][] advance(
      Discretisation problem, double[][] from, double span, double pace) {
    return new TimeMarching(problem, from, pace).advance(span, ROUGH);
  }

  public boolean mayGoOn() {
    return legs < MOST_LEGS
        && stages < MOST_STAGES
        && (double) stages * problem.mesh().size() < MOST_WORK;
  }

  /** Gives the state at the end of the next leg. */
  public double[][] next() {
    double[][] before = state;
    paces = 10 * Math.pow(1.5, legs++);
    advance(paces / pace, precise ? 1e-7 : ROUGH);
    change = States.distance(before, state, States.largest(state));
    return state;
  }

  /** Whether the last leg changed the state far more slowly than its flows could. */
  public boolean isQuiet() {
    return change <= 1e-5 * paces;
  }

  /** Whether it changed nothing but the last digits. */
  public boolean isStill() {
    return change <= 1e-10;
  }

  public ArithmeticException unsettled() {
    return new ArithmeticException(
        "The scenario has not settled by t = "
            + Words.number(elapsed, 3)
            + ": it may oscillate, grow for ever, or sit at its threshold. Simulate to see.");
  }

  private double[][] advance(double span, double tolerance) {
    Accuracy accuracy = new Accuracy(tolerance, pace);
    try (Integrator integrator =
        new Integrator(problem, state, 0, span, accuracy, RunSettings.until(span).threads())) {
      while (integrator.time() < span) {
        integrator.stepTowards(span, span);
      }
      state = integrator.state();
      stages += integrator.stages();
    }
    elapsed += span;
    for (double[] values : state) {
      Arrays.setAll(values, place -> Math.max(0, values[place]));
    }
    return state;
  }
}
