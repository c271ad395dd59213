package org.epifront.study;

import java.util.ArrayList;
import java.util.List;
import org.epifront.Scenario;
import org.epifront.internal.study.fit.FinishedFit;
import org.epifront.internal.study.fit.FitViews;
import org.epifront.internal.study.fit.ProfileLikelihood;
import org.epifront.internal.study.posterior.PosteriorSample;
import org.epifront.internal.support.Facade;
import org.epifront.internal.support.Facades;
import org.epifront.internal.support.Page;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Words;
import org.epifront.plot.Figure;
import org.epifront.simulation.Estimate;
import tech.tablesaw.api.Table;

/**
 * The best parameters, with standard errors from the covariance s² (JᵀJ)⁻¹, or from the Fisher
 * information for counts. They assume that the model is right and the errors are independent.
 */
public final class FitResult extends Facade<FinishedFit> {
  FitResult(FinishedFit content) {
    super(content);
  }

  /** A free parameter's value and standard error, which is infinite if the data leave it open. */
  public Estimate estimate(String parameter) {
    return Facades.wrap(Estimate.class, content.estimate(parameter));
  }

  /**
   * A row per free parameter: {@code parameter}, {@code estimate}, {@code error}, and the 95%
   * interval {@code low} to {@code high}, cut to the bounds.
   */
  public Table table() {
    return FitViews.estimates(content);
  }

  /** A row per observation: {@code series}, {@code at}, {@code observed} and {@code fitted}. */
  public Table predictions() {
    return FitViews.predictions(content);
  }

  /** The scenario with the fitted values, less those that only the observations use. */
  public Scenario scenario() {
    return Facades.wrap(Scenario.class, content.scenario());
  }

  /** What was minimised: the sum of squares, or the deviance. */
  public double misfit() {
    return content.misfit();
  }

  /**
   * With all constants. For least squares it is that of normal errors, at their likeliest variance.
   */
  public double logLikelihood() {
    return content.logLikelihood();
  }

  /**
   * Akaike's criterion, 2 × (estimated parameters − log likelihood). For the same data, lower is
   * better.
   */
  public double aic() {
    return content.aic();
  }

  /**
   * Fits again with a parameter held at each of some values, for an interval that need not be
   * symmetric.
   */
  public Profile profile(String parameter) {
    return new Profile(new ProfileLikelihood(content, parameter));
  }

  /**
   * Draws from the posterior, in eight chains that tune themselves. The same call gives the same
   * draws.
   */
  public Posterior posterior(int draws) {
    return posterior(draws, 1);
  }

  /** The same with another seed. */
  public Posterior posterior(int draws, long seed) {
    return new Posterior(new PosteriorSample(content, draws, seed));
  }

  /** How many observations were skipped as missing. */
  public int skipped() {
    return content.skipped();
  }

  /** What may make the estimates or their errors misleading; empty if nothing does. */
  public List<String> warnings() {
    return content.warnings();
  }

  /** The fit against the data, a panel per series; of over 24, the largest. */
  public Figure plot() {
    return Facades.wrap(Figure.class, FitViews.figure(content, List.of()));
  }

  /** The same for the series of some places, groups or columns. */
  public Figure plot(String... names) {
    return Facades.wrap(
        Figure.class, FitViews.figure(content, Require.all(names, "name of a series")));
  }

  @Override
  protected Page page() {
    return Page.of(
            new Page.Nested(plot()), new Page.Rows(table()), new Page.Text(content.summary()))
        .withWarnings(warnings());
  }

  @Override
  public String toString() {
    List<String> lines = new ArrayList<>();
    content.names().forEach(name -> lines.add(name + " = " + estimate(name)));
    lines.add(content.summary());
    return Words.warned(String.join("\n", lines), warnings());
  }
}
