package org.epifront.theory;

import java.util.ArrayList;
import java.util.List;
import org.epifront.internal.figure.view.FrameTables;
import org.epifront.internal.support.Facade;
import org.epifront.internal.support.Facades;
import org.epifront.internal.support.Page;
import org.epifront.internal.support.Require;
import org.epifront.internal.theory.Analysis;
import org.epifront.simulation.Snapshot;
import tech.tablesaw.api.Table;

/**
 * Near the disease-free state the infected compartments obey u′ = (F − V) u, where F holds the new
 * infections and V all other flows and movement. Thresholds and speeds follow from that. With
 * {@code repeating(period)} the growth rate is the mean over a period, and R0 the factor by which
 * infections must be divided to bring that to 0.
 *
 * <p>Results are computed when first asked for. What does not apply throws an {@link
 * IllegalStateException} that says why, and what does not converge an {@link ArithmeticException}.
 */
public final class Theory extends Facade<Analysis> {
  static {
    Facades.register(Theory.class, Theory::new);
  }

  Theory(Analysis content) {
    super(content);
  }

  /** The rightmost eigenvalue of F − V: the rate at which a small outbreak grows. */
  public double growthRate() {
    return content.growthRate().value();
  }

  /** The spectral radius of V⁻¹F. It is above 1 exactly when the growth rate is positive. */
  public double r0() {
    return content.r0().value();
  }

  /** Where an outbreak grows first: the infected compartments' eigenfunction, with maximum 1. */
  public Snapshot hotspot() {
    return Facades.wrap(Snapshot.class, content.hotspot());
  }

  /**
   * The chance that one new case in the disease-free population starts a large outbreak, by
   * infected compartment and place. It holds where each place has many people. Without its group, a
   * name stands for a case among all of a place's people.
   */
  public Snapshot outbreakRisk() {
    return Facades.wrap(Snapshot.class, content.outbreakRisk());
  }

  /**
   * The chance that the scenario's own infected start a large outbreak, among the healthy as they
   * start.
   */
  public double outbreakProbability() {
    return content.outbreakProbability().value();
  }

  /** The state to which the scenario relaxes when nobody is infected. */
  public Snapshot diseaseFree() {
    return Facades.wrap(Snapshot.class, content.diseaseFree());
  }

  /** As {@link #speed(double)}, along x. */
  public double speed() {
    return speed(0);
  }

  /**
   * The linear spreading speed at an angle to the x axis, in the medium continued without end: 0 if
   * nothing spreads, infinite for a fat-tailed kernel. With drift it is negative for a front that
   * is washed back. A pushed front is faster: see {@link #frontSpeed()}.
   */
  public double speed(double degrees) {
    return content.speed(degrees).value();
  }

  /** As {@link #frontSpeed(double)}, along x. */
  public double frontSpeed() {
    return frontSpeed(0);
  }

  /**
   * The true speed of the front that a large seed starts in a uniform medium. It is the linear
   * speed if the front is pulled, and more if it is pushed. With R0 below 1 it is that of a
   * bistable front, negative if that retreats, or else 0. {@link #table()} says which kind it is.
   */
  public double frontSpeed(double degrees) {
    return content.trueFront(degrees).speed().value();
  }

  /**
   * The invaded region after unit time: degrees, speed, x and y, every 5 degrees round to 360. If
   * drift has carried it clear of its origin, the rows go round its own centre instead.
   */
  public Table shape() {
    return shape(1);
  }

  /** The same with x and y after a time, to lay over a simulated outbreak that began at 0. */
  public Table shape(double time) {
    if (!content.bindings().habitat().isPlane()) {
      throw new IllegalStateException("Only a plane has a shape; on other habitats use speed().");
    }
    Require.positive(time, "time of a shape");
    double[][] columns = content.outline(time);
    return FrameTables.of("shape", List.of("degrees", "speed", "x", "y"), columns);
  }

  /**
   * Where the scenario ends: the susceptibles left, or the endemic state. Without a seed it ends
   * disease-free. In a periodic medium it is one period, far from the seed.
   */
  public Snapshot finalState() {
    return Facades.wrap(Snapshot.class, content.finalState().frame());
  }

  /** The value of a parameter, between two, at which the growth rate is 0. */
  public double critical(String parameter, double low, double high) {
    return content.critical(parameter, low, high);
  }

  /**
   * The steady states as a parameter goes from one value to another, with their stability, folds,
   * thresholds and Hopf points.
   */
  public Branch branch(String parameter, double low, double high) {
    return new Branch(content.diagram(parameter, low, high));
  }

  /**
   * Where, and in which group, a parameter moves R0 most: ∂ ln R0 / ∂ ln(parameter), as a snapshot
   * whose one field has the parameter's name. On a line or a plane it is a density. Its total is
   * the elasticity: the percentage by which R0 changes when the parameter rises by 1% everywhere.
   */
  public Snapshot leverage(String parameter) {
    return Facades.wrap(Snapshot.class, content.leverage(parameter).frame());
  }

  /** The slowest travelling wave on a line or a lattice: z = x − ct, and the compartments. */
  public Table wave() {
    return profile(Double.NaN);
  }

  /** The wave at a speed, which is at least {@link #frontSpeed()}. */
  public Table wave(double speed) {
    if (Double.isNaN(speed)) {
      throw new IllegalArgumentException("The speed of a wave cannot be NaN.");
    }
    return profile(speed);
  }

  private Table profile(double speed) {
    return FrameTables.wave(content.bindings(), content.wave(speed));
  }

  /** The headline results that apply: quantity, value, and estimated error. */
  public Table table() {
    return new Summary(content, true).table();
  }

  @Override
  protected Page page() {
    Summary summary = new Summary(content, true);
    List<Page.Block> blocks = new ArrayList<>();
    if (!summary.table().isEmpty()) {
      blocks.add(new Page.Rows(summary.table()));
    }
    summary.notes().forEach(note -> blocks.add(new Page.Text(note)));
    return new Page(blocks);
  }

  @Override
  public String toString() {
    // JShell prints every value that is declared, so this neither throws nor starts long work.
    try {
      return new Summary(content, content.knowsFinalState()).toString();
    } catch (IllegalArgumentException badInput) {
      return String.valueOf(badInput.getMessage());
    }
  }
}
