package org.epifront.internal.simulate.time;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.epifront.internal.simulate.loop.Accuracy;
import org.epifront.internal.spec.discrete.Discretisation;

/** Advances a state in time. A run asks no more than this of whatever moves it on. */
public interface Stepper extends AutoCloseable {
  /**
   * A kind of stepper. The same arguments must give the same path, since runs are gone over again.
   */
  interface Factory {
    /** Prepares to go from one time to another, and leaves the given state as it is. */
    Stepper start(
        Discretisation problem,
        double[][] state,
        double from,
        double to,
        Accuracy accuracy,
        int threads);

    /**
     * Whether it moves whole people at random. It then stops by itself where an event's test turns,
     * and its path can be had again only from time 0.
     */
    default boolean isRandom() {
      return false;
    }

    /** Gives what goes on after an event; a random one must not repeat its draws. */
    default Factory restarted() {
      return this;
    }

    /**
     * Gives what turns the amounts that events move at one time into whole people, if it is random.
     */
    default DoubleUnaryOperator rounding() {
      return DoubleUnaryOperator.identity();
    }
  }

  double time();

  /**
   * Takes one step towards a target, and does not pass it.
   *
   * @param following the target after that, for a method that works ahead
   */
  void stepTowards(double target, double following);

  /**
   * Takes one step on the way to a time that is only to be looked at. It may pass that time, but
   * not the end, if {@link #copyAt} can then give the state there.
   */
  default void stepPast(double target, double following, double end) {
    stepTowards(target, following);
  }

  /** Takes the last step back, so that the time of an event can be found. It cannot go further. */
  default void undo() {
    throw new IllegalStateException("This stepper cannot look for the time of an event.");
  }

  /** Tells a random stepper which of the events' tests hold at its start. */
  default void watch(boolean[] holding) {}

  /** Whether a random stepper's last step ended because one of those tests turned. */
  default boolean hasCrossed() {
    return false;
  }

  /** Counts the infections so far, if it moves whole people. */
  default double infections() {
    return 0;
  }

  double value(int compartment, int place);

  default void copy(int compartment, double[] into) {
    Arrays.setAll(into, place -> value(compartment, place));
  }

  /** Copies the values at a time that the last {@link #stepPast} reached or passed. */
  default void copyAt(double time, int compartment, double[] into) {
    copy(compartment, into);
  }

  /** Gives up long steps, for an observer who interpolates between them. */
  default void keepStepsShort() {}

  /** Counts the evaluations of the rates so far, which tell what a finer grid would cost. */
  default long stages() {
    return 0;
  }

  /** Whether the run is long or faint enough for a trough to reach the end of the doubles. */
  default boolean isDeep() {
    return false;
  }

  @Override
  default void close() {}
}
