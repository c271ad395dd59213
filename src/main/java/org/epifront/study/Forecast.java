package org.epifront.study;

import java.util.List;
import org.epifront.internal.study.posterior.Prediction;
import org.epifront.internal.study.posterior.PredictionViews;
import org.epifront.internal.support.Facade;
import org.epifront.internal.support.Facades;
import org.epifront.internal.support.Page;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Words;
import org.epifront.plot.Figure;
import tech.tablesaw.api.Table;

/**
 * What a posterior expects to be reported. Its bands hold the doubt about the parameters and the
 * scatter of the reports, and take the model to be right.
 */
public final class Forecast extends Facade<Prediction> {
  Forecast(Prediction content) {
    super(content);
  }

  /**
   * A row per series and time: {@code series}, any place and groups, {@code t}, any {@code date},
   * {@code observed}, {@code mean}, {@code 2.5%}, {@code 25%}, {@code median}, {@code 75%} and
   * {@code 97.5%}.
   */
  public Table table() {
    return new PredictionViews(content).table();
  }

  /**
   * The bands with the data on them, for some places, groups or columns; with none named, for up to
   * 24.
   */
  public Figure plot(String... names) {
    return Facades.wrap(
        Figure.class, new PredictionViews(content).figure(Require.all(names, "name of a series")));
  }

  /**
   * The forecast with data that were held out, to draw and to judge it by. The table has the
   * columns of the one that was fitted; its rows up to the last fitted time are passed over.
   */
  public Forecast against(Table table) {
    return new Forecast(content.against(table));
  }

  /**
   * A row per time that was held out, with means over the places and groups: the continuous ranked
   * probability score {@code CRPS}; the absolute {@code error of the median}; the {@code naive
   * error} of repeating the last fitted value; and the shares {@code in 50%} and {@code in 95%}.
   */
  public Table scores() {
    return new PredictionViews(content).scores();
  }

  /** What may make the bands misleading; empty if nothing does. */
  public List<String> warnings() {
    return content.warnings();
  }

  @Override
  protected Page page() {
    PredictionViews views = new PredictionViews(content);
    Page.Text text = new Page.Text(views.summary());
    return (views.hasScores()
            ? Page.of(new Page.Nested(plot()), new Page.Rows(scores()), text)
            : Page.of(new Page.Nested(plot()), text))
        .withWarnings(warnings());
  }

  @Override
  public String toString() {
    return Words.warned(new PredictionViews(content).summary(), warnings());
  }
}
