package org.epifront.study;

import java.util.function.ToDoubleFunction;
import org.epifront.Scenario;
import org.epifront.internal.study.job.MeasureSpec;
import org.epifront.internal.study.job.MeasureSpec.Kind;
import org.epifront.internal.support.Facade;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Words;

/** One number that a scenario gives, and the name of its column. */
public final class Measure extends Facade<MeasureSpec> {
  private Measure(MeasureSpec content) {
    super(content);
  }

  private static Measure builtIn(String name, Kind kind, String compartment, double argument) {
    return new Measure(new MeasureSpec(name, kind, compartment, argument, null));
  }

  /** The theory's R0, as {@code r0}. */
  public static Measure r0() {
    return builtIn("r0", Kind.R0, "", 0);
  }

  /** The theory's growth rate, as {@code growthRate}. */
  public static Measure growthRate() {
    return builtIn("growthRate", Kind.GROWTH_RATE, "", 0);
  }

  /** The theory's spreading speed along x, as {@code speed}. */
  public static Measure speed() {
    return builtIn("speed", Kind.SPEED, "", 0);
  }

  /** The same at an angle to the x axis, as {@code speed45} for 45 degrees. */
  public static Measure speed(double degrees) {
    String angle = Words.number(Require.finite(degrees, "direction"));
    return builtIn("speed" + angle, Kind.SPEED_TOWARDS, "", degrees);
  }

  /** A compartment's total in the theory's final state, as {@code finalS} for S. */
  public static Measure finalTotal(String compartment) {
    return builtIn("final" + name(compartment), Kind.FINAL_TOTAL, compartment, 0);
  }

  /** A compartment's simulated total at a time, under the compartment's name. */
  public static Measure total(String compartment, double time) {
    return builtIn(name(compartment), Kind.TOTAL, compartment, end(time));
  }

  /** A compartment's greatest simulated total up to a time, as {@code peakI} for I. */
  public static Measure peak(String compartment, double until) {
    return builtIn("peak" + name(compartment), Kind.PEAK, compartment, end(until));
  }

  /** The front's speed in a run to this time, as {@code simulatedSpeed}. */
  public static Measure simulatedSpeed(double until) {
    return builtIn("simulatedSpeed", Kind.SIMULATED_SPEED, "", end(until));
  }

  /** That speed's error, from the same run, as {@code simulatedSpeedError}. */
  public static Measure simulatedSpeedError(double until) {
    return builtIn("simulatedSpeedError", Kind.SIMULATED_SPEED_ERROR, "", end(until));
  }

  /**
   * Any number. The function is called from several threads at once. It cannot travel to Spark, and
   * a checkpoint knows it by its name alone.
   */
  public static Measure of(String name, ToDoubleFunction<Scenario> function) {
    return new Measure(
        new MeasureSpec(name(name), Kind.OWN, "", 0, Require.value(function, "function")));
  }

  /** This measure under another name. */
  public Measure named(String name) {
    return new Measure(content.named(name(name)));
  }

  private static String name(String name) {
    if (Require.value(name, "name").isBlank()) {
      throw new IllegalArgumentException("The name is empty. Give one.");
    }
    return name.strip();
  }

  private static double end(double time) {
    return Require.positive(time, "time of a measure");
  }

  @Override
  public String toString() {
    return content.name()
        + (content.simulates() ? " at t = " + Words.number(content.argument()) : "");
  }
}
