package org.epifront.study;

import java.util.ArrayList;
import java.util.List;
import org.epifront.Scenario;
import org.epifront.internal.study.fit.FinishedFit;
import org.epifront.internal.study.fit.FitViews;
import org.epifront.internal.support.Facade;
import org.epifront.internal.support.Facades;
import org.epifront.internal.support.Page;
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

  /** The scenario with the fitted values. */
  public Scenario scenario() {
    return Facades.wrap(Scenario.class, content.scenario());
  }

  /** What was minimised: the sum of squares, or the Poisson deviance. */
  public double misfit() {
    return content.misfit();
  }

  /** How many observations were skipped as missing. */
  public int skipped() {
    return content.skipped();
  }

  /** What may make the estimates or their errors misleading; empty if nothing does. */
  public List<String> warnings() {
    return content.warnings();
  }

  /** The fit against the data, a panel per series. */
  public Figure plot() {
    return Facades.wrap(Figure.class, FitViews.figure(content));
  }

  @Override
  protected Page page() {
    List<Page.Block> blocks =
        new ArrayList<>(
            List.of(
                new Page.Nested(plot()), new Page.Rows(table()), new Page.Text(content.summary())));
    warnings().forEach(warning -> blocks.add(new Page.Warning(warning)));
    return new Page(blocks);
  }

  @Override
  public String toString() {
    List<String> lines = new ArrayList<>();
    content.names().forEach(name -> lines.add(name + " = " + estimate(name)));
    lines.add(content.summary());
    warnings().forEach(warning -> lines.add("Warning: " + warning));
    return String.join("\n", lines);
  }
}
