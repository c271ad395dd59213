package org.epifront.internal.figure.view;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.epifront.internal.figure.model.Drawing;
import org.epifront.internal.figure.model.Panels;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.model.PlotAxis;
import org.epifront.internal.figure.model.Series;
import org.epifront.internal.figure.scale.Histogram;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.simulate.ensemble.Outcomes;
import org.epifront.internal.simulate.ensemble.Reach;
import org.epifront.internal.simulate.ensemble.Statistics;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.discrete.Frame;
import org.epifront.internal.support.Words;
import org.epifront.internal.support.table.AliasedTable;
import org.epifront.internal.support.table.ResultTables;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** An ensemble as tables and figures. */
public record EnsembleViews(Outcomes outcomes) {
  private static final double[] QUANTILES = {0.05, 0.25, 0.5, 0.75, 0.95};
  private static final int MOST_BINS = 60;

  public Table totals() {
    Bindings bindings = outcomes.bindings();
    double[] times = outcomes.times();
    int groups =
        bindings.expansion().groups().each(bindings.expansion().groups().everyone()).size();
    double rows = (double) outcomes.count() * times.length * groups;
    if (rows * 24 * (3 + bindings.typed().model().compartments().size())
        > 0.7 * (double) Runtime.getRuntime().maxMemory()) {
      throw Words.refusal(
          "The table would have %s rows, too many for this JVM. Use summary(c), or a longer"
              + " every(...).",
          Words.number(rows, 3));
    }
    List<Column<?>> values = new ArrayList<>();
    for (String compartment : bindings.typed().model().compartments()) {
      values.add(
          TidyRows.of(bindings)
              .column(
                  compartment,
                  name -> {
                    double[][] byTime = outcomes.overTime(name);
                    return IntStream.range(0, outcomes.count() * times.length)
                        .mapToDouble(row -> byTime[row % times.length][row / times.length])
                        .toArray();
                  }));
    }
    Table keys =
        Table.create(
            IntColumn.create(
                "replicate",
                IntStream.range(0, outcomes.count() * times.length).map(row -> row / times.length)),
            DoubleColumn.create(
                "t",
                IntStream.range(0, outcomes.count() * times.length)
                    .mapToDouble(row -> times[row % times.length])));
    return bindings
        .origin()
        .dated(AliasedTable.of("totals", TidyRows.of(bindings).keys(keys), values), "t");
  }

  public Table summary(String compartment) {
    double[][] totals = outcomes.overTime(compartment);
    List<double[]> columns =
        new ArrayList<>(
            List.of(
                outcomes.times(),
                each(totals, values -> Statistics.mean(values).value()),
                each(totals, Statistics::deviation)));
    columns.addAll(quantiles(totals));
    Table summary =
        FrameTables.of(
            label(compartment),
            List.of("t", "mean", "sd", "5%", "25%", "median", "75%", "95%"),
            columns.toArray(double[][]::new));
    return outcomes.bindings().origin().dated(summary, "t");
  }

  private static String label(String quantity) {
    return Formula.parse(quantity).expr() instanceof Expr.Var ? "total " + quantity : quantity;
  }

  private static double[] each(double[][] rows, ToDoubleFunction<double[]> number) {
    return Arrays.stream(rows).mapToDouble(number).toArray();
  }

  private static List<double[]> quantiles(double[][] totals) {
    double[][] byTime =
        Arrays.stream(totals)
            .map(values -> Statistics.quantiles(values, QUANTILES))
            .toArray(double[][]::new);
    return IntStream.range(0, QUANTILES.length).mapToObj(k -> each(byTime, row -> row[k])).toList();
  }

  public Drawing fan(String compartment) {
    double[] times = outcomes.times();
    List<double[]> levels = quantiles(outcomes.overTime(compartment));
    String name = "median, with 50% and 90% of the replicates";
    List<Series> series =
        new ArrayList<>(
            List.of(
                Series.band(name, times, levels.get(0), levels.get(4)),
                Series.band(name, times, levels.get(1), levels.get(3)),
                Series.line(name, times, levels.get(2))));
    outcomes
        .withoutChance(compartment)
        .ifPresent(
            totals ->
                series.add(new Series("without chance", times, totals, Series.Style.DASHED, null)));
    return Plot.ofSeries(PlotAxis.of("t"), PlotAxis.of(label(compartment)), List.copyOf(series))

        // Events on thresholds come at another time in each replicate.
        .annotated(EventLines.timed(outcomes.bindings(), outcomes.recipe().until()))
        .datedAlongX(outcomes.bindings().origin());
  }

  /**
   * Each bin of whole totals holds as many of them as the next, or a comb would show that is not
   * there.
   */
  public Drawing histogram(String compartment, double time) {
    double[] totals = outcomes.at(compartment, time);
    double low = StatUtils.min(totals);
    double span = StatUtils.max(totals) - low;
    boolean whole = Arrays.stream(totals).allMatch(total -> total == Math.rint(total));
    double wanted = Math.min(MOST_BINS, Math.ceil(2 * Math.sqrt(totals.length)));
    double width = whole ? Math.ceil((span + 1) / wanted) : span > 0 ? span / (wanted - 1) : 1;
    double left = low - (whole ? 0.5 : width / 2);
    return Histogram.of(totals, left, width)
        .plot(
            PlotAxis.of(label(compartment) + " at t = " + Words.number(time)),
            "share of the replicates");
  }

  public Table arrivals(String compartment, double level) {
    Reach reach = outcomes.reach(compartment, level);
    Table table =
        ResultTables.printable(
            FrameTables.places(
                    "When " + event(compartment, level), reach.mesh().habitat(), reach.mesh())
                .addColumns(
                    DoubleColumn.create("reached", reach.share().clone()),
                    DoubleColumn.create("arrival", reach.mean().clone()),
                    DoubleColumn.create("sd", reach.deviation().clone())));
    return outcomes.bindings().origin().dated(table, "arrival");
  }

  private static String event(String compartment, double level) {
    return compartment + " first reaches " + Words.number(level);
  }

  public Drawing reached(String compartment, double level) {
    Reach reach = outcomes.reach(compartment, level);
    Plot plot =
        Plot.of(
            drawn(
                "The chance that " + compartment + " reaches " + Words.number(level) + byTheEnd(),
                "chance",
                reach.mesh(),
                reach.share()));
    return plot.marks().isEmpty()
        ? plot.withY(plot.y().between(0, 1.02))
        : plot.withColour(plot.colour().between(0, 1));
  }

  private String byTheEnd() {
    return " by t = " + Words.number(outcomes.recipe().until());
  }

  /** Draws the deviation as a band or as error bars where it can, and otherwise as a second map. */
  public Drawing arrivalTimes(String compartment, double level) {
    Reach reach = outcomes.reach(compartment, level);
    String title = "When " + event(compartment, level) + ", if it does" + byTheEnd();
    Plot mean = Plot.of(drawn(title, FrameDrawings.ARRIVAL, reach.mesh(), reach.mean()));
    if (!mean.bars().isEmpty()) {
      List<String> places = reach.mesh().habitat().shape().placeNames();
      double[] spread =
          mean.x().names().stream()
              .mapToDouble(place -> reach.deviation()[Math.max(0, places.indexOf(place))])
              .toArray();
      Series bars = mean.bars().get(0);
      return Plot.ofBars(
              mean.x(),
              mean.y(),
              List.of(new Series(bars.name(), bars.x(), bars.y(), bars.style(), spread)))
          .titled(mean.title());
    }
    Plot spread = Plot.of(drawn("", "standard deviation", reach.mesh(), reach.deviation()));
    if (!mean.marks().isEmpty()) {
      return new Panels(title, List.of(mean.titled(""), spread), 2);
    }
    Series curve = mean.series().get(0).named("mean, with one standard deviation");
    return Plot.ofSeries(
            mean.x(),
            mean.y(),
            List.of(
                new Series(
                    curve.name(),
                    curve.x(),
                    curve.y(),
                    Series.Style.BAND,
                    spread.series().get(0).y()),
                curve))
        .titled(title);
  }

  private Drawing drawn(String title, String name, Mesh mesh, double[] values) {
    return new FrameDrawings(
            new Frame(
                title,
                outcomes.bindings(),
                Double.NaN,
                List.of(name),
                List.of(mesh),
                new double[][] {values},
                name))
        .all();
  }
}
