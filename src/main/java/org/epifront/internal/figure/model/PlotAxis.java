package org.epifront.internal.figure.model;

import java.util.List;
import org.epifront.internal.support.Words;

/**
 * How x, y or colour is shown. A NaN bound follows the data.
 *
 * @param dates whether values count days since 1970
 * @param names what the values 0, 1, 2, ... stand for; empty on a numeric axis
 * @param pale whether colours start from white, so that lines show on the lowest values
 */
public record PlotAxis(
    String label,
    double low,
    double high,
    boolean log,
    boolean dates,
    List<String> names,
    boolean pale) {
  public static PlotAxis of(String label) {
    return new PlotAxis(label, Double.NaN, Double.NaN, false, false, List.of(), false);
  }

  public static PlotAxis ofDates(String label) {
    return new PlotAxis(label, Double.NaN, Double.NaN, false, true, List.of(), false);
  }

  public static PlotAxis ofNames(String label, List<String> names) {
    return new PlotAxis(label, Double.NaN, Double.NaN, false, false, List.copyOf(names), false);
  }

  public PlotAxis labelled(String text) {
    return new PlotAxis(text, low, high, log, dates, names, pale);
  }

  public PlotAxis between(double from, double to) {
    return new PlotAxis(label, from, to, log, dates, names, pale);
  }

  public PlotAxis fromWhite() {
    return new PlotAxis(label, low, high, log, dates, names, true);
  }

  public PlotAxis logarithmic() {
    if (!numeric()) {
      throw Words.refusal(
          "The axis %s holds %s, so it cannot be logarithmic. Use a column of numbers.",
          Words.quote(label), kind());
    }
    return new PlotAxis(label, low, high, true, dates, names, pale);
  }

  public boolean numeric() {
    return !dates && names.isEmpty();
  }

  public boolean shows(double value) {
    return Double.isFinite(value) && (!log || value > 0);
  }

  /** The axis of an overlay: this one, with whatever it leaves open taken from the other. */
  PlotAxis merged(PlotAxis other) {
    if (dates != other.dates || !names.equals(other.names)) {
      throw Words.refusal(
          "Cannot overlay an axis of %s and one of %s. Show the figures side by side with"
              + " Charts.panels.",
          kind(), other.kind());
    }
    return new PlotAxis(
        label.isEmpty() ? other.label : label,
        Double.isNaN(low) ? other.low : low,
        Double.isNaN(high) ? other.high : high,
        log || other.log,
        dates,
        names,
        pale);
  }

  private String kind() {
    return dates ? "dates" : names.isEmpty() ? "numbers" : "names (" + Words.list(names) + ")";
  }
}
