package org.epifront.simulation;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.epifront.internal.figure.view.EnsembleViews;
import org.epifront.internal.figure.view.Families;
import org.epifront.internal.simulate.ensemble.Outcomes;
import org.epifront.internal.simulate.ensemble.Statistics;
import org.epifront.internal.support.Facade;
import org.epifront.internal.support.Facades;
import org.epifront.internal.support.Page;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Words;
import org.epifront.plot.Figure;
import tech.tablesaw.api.Table;

/**
 * Many runs of one scenario with whole people, each of which goes its own way by chance. It keeps
 * their totals. Speeds, arrivals, definitions and times between its frames come of running the
 * replicates again, so each costs up to as much as the ensemble did.
 */
public final class Ensemble extends Facade<Outcomes> {
  static {
    Facades.register(Ensemble.class, Ensemble::new);
  }

  private Ensemble(Outcomes content) {
    super(content);
  }

  /** The number of replicates. */
  public int size() {
    return content.count();
  }

  /** The seed that gives these replicates again, with {@link RunOptions#randomSeed}. */
  public long randomSeed() {
    return content.recipe().seed();
  }

  /**
   * The mean of a compartment's total at a time. Here and below a formula in totals, such as {@code
   * "R / N"}, may stand for the compartment.
   */
  public Estimate mean(String compartment, double time) {
    return new Estimate(Statistics.mean(content.at(compartment, time)));
  }

  /** The standard deviation of that total between the replicates. */
  public double sd(String compartment, double time) {
    return Statistics.deviation(content.at(compartment, time));
  }

  /** The total below which a share of the replicates lie, from 0 to 1. */
  public double quantile(String compartment, double time, double share) {
    return Statistics.quantiles(content.at(compartment, time), share)[0];
  }

  /** The chance that the totals at the end pass a test, as in {@code "R > 500"}. */
  public Estimate probability(String test) {
    return new Estimate(content.probability(test));
  }

  /**
   * The chance of a large outbreak by the end: one whose infections exceed the geometric mean of
   * its first cases and of the susceptibles, or fewer if it starts in a small place. Its error adds
   * to the standard error the share of the replicates that are not yet decided, or that ended near
   * that number.
   */
  public Estimate outbreakProbability() {
    return new Estimate(content.largeOutbreaks().estimate());
  }

  /**
   * The mean speed of the foremost case, over the later two thirds of the run, among the replicates
   * that have not died out. Its direction is that of {@link Run#front()}.
   */
  public Estimate speed() {
    return new Estimate(content.speed(Double.NaN));
  }

  /** The same along the ray from the outbreak's origin at this angle to the x axis. */
  public Estimate speed(double degrees) {
    return new Estimate(content.speed(Require.finite(degrees, "direction")));
  }

  /**
   * A row per replicate, frame and group: replicate, t, the groupings, then each compartment's
   * total.
   */
  public Table table() {
    return new EnsembleViews(content).totals();
  }

  /** A row per frame: t, and the mean, sd and quantiles of one compartment's total. */
  public Table summary(String compartment) {
    return new EnsembleViews(content).summary(compartment);
  }

  /**
   * A row per place: {@code reached}, the share of the replicates in which a compartment reaches a
   * level there, and the mean {@code arrival} and {@code sd} of the time at which it does. On a
   * line or a plane the level is a density.
   */
  public Table arrivalTimes(String compartment, double level) {
    return new EnsembleViews(content).arrivals(compartment, level);
  }

  /** The chance of being reached as a map, or as a curve on a line. */
  public Figure plotReached(String compartment, double level) {
    return Facades.wrap(Figure.class, new EnsembleViews(content).reached(compartment, level));
  }

  /** The mean time of arrival, with its standard deviation. */
  public Figure plotArrivalTimes(String compartment, double level) {
    return Facades.wrap(Figure.class, new EnsembleViews(content).arrivalTimes(compartment, level));
  }

  /**
   * A fan chart of the infected: their median, the middle 50% and 90% of the replicates, and the
   * run without chance.
   */
  public Figure plot() {
    return plot(content.bindings().featured());
  }

  /** The same for one compartment. */
  public Figure plot(String compartment) {
    return Facades.wrap(Figure.class, new EnsembleViews(content).fan(compartment));
  }

  /** How a compartment's total at the end is distributed. */
  public Figure histogram(String compartment) {
    return histogram(compartment, content.recipe().until());
  }

  /** The same at any time. */
  public Figure histogram(String compartment, double time) {
    return Facades.wrap(Figure.class, new EnsembleViews(content).histogram(compartment, time));
  }

  /** One replicate, counted from 0, made again with all its places. */
  public Run run(int replicate) {
    return Facades.wrap(Run.class, content.run(replicate));
  }

  /**
   * The chance of an outbreak, and any speed, beside theory's: quantity, theory, simulation, three
   * standard errors, and a verdict.
   */
  public Table compare() {
    return EnsembleComparison.of(content);
  }

  /** What may make this ensemble misleading; empty if nothing does. */
  public List<String> warnings() {
    return content.warnings();
  }

  @Override
  protected Page page() {
    return Page.of(new Page.Nested(plot()), new Page.Text(description())).withWarnings(warnings());
  }

  private String description() {
    double until = content.recipe().until();
    ToDoubleFunction<List<String>> mean =
        names -> names.stream().mapToDouble(name -> mean(name, until).value()).sum();
    return Families.of(content.bindings().typed().model().compartments(), mean).entrySet().stream()
        .map(
            family ->
                family.getKey() + " = " + Words.number(mean.applyAsDouble(family.getValue()), 4))
        .collect(
            Collectors.joining(
                ", ",
                "%s replicate%s with randomSeed(%s)%s. At t = %s: mean totals "
                    .formatted(
                        size(),
                        size() == 1 ? "" : "s",
                        randomSeed(),
                        Run.places(content.problem().mesh()),
                        Words.number(until)),
                "."));
  }

  @Override
  public String toString() {
    return Words.warned(description(), warnings());
  }
}
