package org.epifront.study;

import java.util.List;
import org.apache.commons.math3.distribution.RealDistribution;
import org.epifront.Scenario;
import org.epifront.internal.study.fit.FitSpec;
import org.epifront.internal.study.fit.Fitter;
import org.epifront.internal.study.fit.FreeParameter;
import org.epifront.internal.study.fit.Likelihood;
import org.epifront.internal.study.job.MeasureSpec;
import org.epifront.internal.study.observe.Observations;
import org.epifront.internal.study.observe.Report;
import org.epifront.internal.support.Facade;
import org.epifront.internal.support.Facades;
import org.epifront.internal.support.Require;
import tech.tablesaw.api.Table;

/**
 * Finds the parameters that minimise Σ (predicted − observed)², or that maximise a likelihood of
 * counts. Rows with a missing cell are skipped and counted. Times are the scenario's t. Dates count
 * from its {@link Scenario#startingOn} or, without that, from the start of their own table. Every
 * method returns a new fit.
 */
public final class Fit extends Facade<FitSpec> {
  private static final int DEFAULT_STARTS = 4;
  private static final int MOST_STARTS = 1000;

  private Fit(FitSpec content) {
    super(content);
  }

  /** Starts a fit with no free parameter and no data. */
  public static Fit of(Scenario scenario) {
    var spec = Facades.open(Require.value(scenario, "scenario"));
    return new Fit(new FitSpec(spec, List.of(), List.of(), Likelihood.NORMAL, DEFAULT_STARTS));
  }

  /**
   * Lets a parameter take any value between two bounds. Its present value is one first guess, and
   * for a posterior its prior is uniform.
   */
  public Fit free(String parameter, double low, double high) {
    return new Fit(content.freeing(FreeParameter.uniform(parameter, low, high)));
  }

  /**
   * The same with a prior, such as {@code new LogNormalDistribution(0, 0.5)}, cut to the bounds.
   * Only the posterior uses it: {@link #run()} maximises the likelihood.
   */
  public Fit free(String parameter, double low, double high, RealDistribution prior) {
    return new Fit(content.freeing(FreeParameter.of(parameter, low, high, prior)));
  }

  /** The same with bounds that leave out a millionth of the prior at an open end. */
  public Fit free(String parameter, RealDistribution prior) {
    return new Fit(content.freeing(FreeParameter.of(parameter, prior)));
  }

  /**
   * Adds observations of a compartment's total over time, or of a formula in totals. They are by
   * group or by place, if the table has such columns, as for {@link #toIncidence}.
   */
  public Fit toTotals(Table table, String timeColumn, String compartment, String valueColumn) {
    return with(new Report(timeColumn, compartment, valueColumn, false, Double.NaN), table);
  }

  /**
   * Adds reports of new cases. A row covers the interval that ends at its time, or its ISO week;
   * the interval is the rows' usual spacing, so a missing row leaves a gap. Rows may come in any
   * order. A column named after a grouping gives their groups. One that names a network's places or
   * a region's shapes, or columns of coordinates, give their places.
   *
   * @param formula in named flows, which stand for their amounts in the interval, as in {@code "rho
   *     * cases"}. Its other parameters are free, or have their values in the scenario
   */
  public Fit toIncidence(Table table, String timeColumn, String formula, String countColumn) {
    return with(new Report(timeColumn, formula, countColumn, true, Double.NaN), table);
  }

  /** The same for rows that each cover an interval of this length. */
  public Fit toIncidence(
      Table table, String timeColumn, String formula, String countColumn, double interval) {
    return with(
        new Report(timeColumn, formula, countColumn, true, Require.positive(interval, "interval")),
        table);
  }

  private Fit with(Report report, Table table) {
    return new Fit(
        content.observing(report.read(table, content.scenario(), content.scenario().origin())));
  }

  /**
   * Adds the times at which a compartment first reached a level, by a network's place or by x.
   *
   * @param placeColumn names on a network, and x on a line, a disc, a lattice or a tree
   */
  public Fit toArrivalTimes(
      Table table, String placeColumn, String timeColumn, String compartment, double level) {
    return arrivals(table, List.of(column(placeColumn)), timeColumn, compartment, level);
  }

  /** The same in a plane; x and y are longitude and latitude on a region in degrees. */
  public Fit toArrivalTimes(
      Table table,
      String xColumn,
      String yColumn,
      String timeColumn,
      String compartment,
      double level) {
    return arrivals(
        table, List.of(column(xColumn), column(yColumn)), timeColumn, compartment, level);
  }

  /** Adds observations of a measure, such as a speed. */
  public Fit to(Measure measure, double... observed) {
    MeasureSpec spec = Facades.open(Require.value(measure, "measure"));
    return with(Observations.ofMeasure(spec, Require.value(observed, "list of observations")));
  }

  /** Takes each observation as a Poisson count whose mean is the prediction. */
  public Fit poisson() {
    return new Fit(content.with(Likelihood.POISSON));
  }

  /**
   * Takes each observation as a count whose mean m is the prediction, and whose variance is m +
   * m²/k. One k for all series is estimated, under the name {@code dispersion}; {@code
   * free("dispersion", ...)} gives it a range or a prior.
   */
  public Fit negativeBinomial() {
    return new Fit(content.with(Likelihood.NEGATIVE_BINOMIAL));
  }

  /** Searches from this many of the best first guesses, instead of from four. */
  public Fit starts(int count) {
    Require.count(count, 1, MOST_STARTS, "starts");
    return new Fit(
        new FitSpec(
            content.scenario(), content.free(), content.series(), content.likelihood(), count));
  }

  /** Fits. It draws no random numbers, so the same data give the same result. */
  public FitResult run() {
    return new FitResult(Fitter.run(content));
  }

  private Fit arrivals(Table table, List<String> where, String time, String of, double level) {
    return with(
        Observations.ofArrivals(
            table,
            where,
            time,
            content.scenario().model().readable(of),
            level,
            content.scenario()));
  }

  private Fit with(Observations observed) {
    return new Fit(content.observing(List.of(observed)));
  }

  private static String column(String name) {
    return Require.value(name, "column's name");
  }

  @Override
  public String toString() {
    return "A fit of %s to %d series. Call run() for the estimates."
        .formatted(content.free(), content.series().size());
  }
}
