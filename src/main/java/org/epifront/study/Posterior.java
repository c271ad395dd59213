package org.epifront.study;

import java.time.LocalDate;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.epifront.Scenario;
import org.epifront.internal.simulate.ensemble.Statistics;
import org.epifront.internal.study.posterior.PosteriorSample;
import org.epifront.internal.study.posterior.PosteriorViews;
import org.epifront.internal.study.posterior.Prediction;
import org.epifront.internal.support.Facade;
import org.epifront.internal.support.Facades;
import org.epifront.internal.support.Page;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Words;
import org.epifront.plot.Figure;
import tech.tablesaw.api.Table;

/**
 * Draws from the posterior of a fit's parameters. Wherever it takes a name, it also takes a formula
 * in parameters, such as {@code "beta / gamma"}.
 */
public final class Posterior extends Facade<PosteriorSample> {
  Posterior(PosteriorSample content) {
    super(content);
  }

  /** The posterior mean. */
  public double mean(String name) {
    return StatUtils.mean(content.values(name));
  }

  /** The posterior standard deviation. */
  public double sd(String name) {
    return Statistics.deviation(content.values(name));
  }

  /** The value below which a share of the posterior lies, such as 0.975. */
  public double quantile(String name, double share) {
    return Statistics.quantiles(content.values(name), share)[0];
  }

  /**
   * A row per parameter: {@code mean}, {@code sd}, {@code 2.5%}, {@code median}, {@code 97.5%},
   * {@code R-hat}, and {@code effective size}, the lesser of those for the bulk and the tails.
   */
  public Table table() {
    return new PosteriorViews(content).summary();
  }

  /** A row per draw: {@code chain}, {@code draw}, and each parameter. */
  public Table draws() {
    return new PosteriorViews(content).draws();
  }

  /** The pairs plot of some parameters; with none named, of the first six. */
  public Figure plot(String... names) {
    return Facades.wrap(
        Figure.class, new PosteriorViews(content).pairs(Require.all(names, "parameter's name")));
  }

  /** Each parameter along each chain. Chains that agree lie on top of each other. */
  public Figure plotChains() {
    return Facades.wrap(Figure.class, new PosteriorViews(content).traces());
  }

  /** What may make the draws misleading, such as chains that disagree; empty if nothing does. */
  public List<String> warnings() {
    return content.warnings();
  }

  /** Predicts the reports, at their usual spacing, from the first on to a time. */
  public Forecast forecast(double until) {
    return new Forecast(Prediction.of(content, until));
  }

  /** The same up to a date. */
  public Forecast forecast(LocalDate until) {
    return forecast(content.origin().after(until));
  }

  /**
   * The same under a changed scenario, such as {@code result.scenario().at(date, Event.set("beta",
   * "0.5 * beta"))}. Each draw replaces the fitted values in it.
   */
  public Forecast forecast(double until, Scenario changed) {
    return new Forecast(new Prediction(content, until, Facades.open(changed)));
  }

  /** The same up to a date. */
  public Forecast forecast(LocalDate until, Scenario changed) {
    return forecast(content.origin().after(until), changed);
  }

  @Override
  protected Page page() {
    return Page.of(
            new Page.Nested(plot()), new Page.Rows(table()), new Page.Text(content.summary()))
        .withWarnings(warnings());
  }

  @Override
  public String toString() {
    return Words.warned(table().printAll() + "\n" + content.summary(), warnings());
  }
}
