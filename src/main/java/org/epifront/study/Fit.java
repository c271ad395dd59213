package org.epifront.study;

import java.util.List;
import org.epifront.Scenario;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.study.fit.FitSpec;
import org.epifront.internal.study.fit.Fitter;
import org.epifront.internal.study.fit.Observations;
import org.epifront.internal.study.job.MeasureSpec;
import org.epifront.internal.support.Facade;
import org.epifront.internal.support.Facades;
import org.epifront.internal.support.Require;
import tech.tablesaw.api.Table;

/**
 * Finds the parameters that minimise Σ (predicted − observed)², or that maximise a Poisson
 * likelihood. Rows with a missing cell are skipped and counted. Times are the scenario's t; dates
 * count as days since the earliest in their column. Every method returns a new fit.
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
    return new Fit(new FitSpec(spec, List.of(), List.of(), false, DEFAULT_STARTS));
  }

  /** Lets a parameter take any value between two bounds. Its present value is one first guess. */
  public Fit free(String parameter, double low, double high) {
    return new Fit(content.freeing(parameter, low, high));
  }

  /**
   * Adds observations of a compartment's total over time; by group, if the table has a column named
   * after a grouping.
   */
  public Fit toTotals(Table table, String timeColumn, String compartment, String valueColumn) {
    ModelSpec model = content.scenario().model();
    Fit fit = this;
    for (Observations series :
        Observations.ofTotals(
            table, timeColumn, model.readable(compartment), valueColumn, model.groups())) {
      fit = fit.with(series);
    }
    return fit;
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
    return new Fit(
        new FitSpec(content.scenario(), content.free(), content.series(), true, content.starts()));
  }

  /** Searches from this many of the best first guesses, instead of from four. */
  public Fit starts(int count) {
    Require.count(count, 1, MOST_STARTS, "starts");
    return new Fit(
        new FitSpec(
            content.scenario(), content.free(), content.series(), content.poisson(), count));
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
            content.scenario().habitat()));
  }

  private Fit with(Observations observed) {
    return new Fit(content.observing(observed));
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
