package org.epifront.plot;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/** The scale of an axis or a colour bar, as its tick marks and their labels give it. */
public final class DrawnAxis {
  private static final String SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

  record Tick(String label, double position) {}

  private final List<Tick> ticks;
  private final SimpleRegression line = new SimpleRegression();
  private final boolean log;

  /** Takes ticks in the order in which their values must grow: rightward, or upward. */
  DrawnAxis(List<Tick> ticks) {
    this.ticks = ticks;
    assertThat(ticks).as("labelled ticks").hasSizeGreaterThan(1);
    boolean numeric = ticks.stream().allMatch(tick -> tick.label().matches("−?\\d[^ ]*"));
    log = numeric && !fit(false);
    if (numeric) {
      assertThat(fit(log)).as("%s lie on a linear or a logarithmic scale", ticks).isTrue();
      assertThat(ticks.stream().map(tick -> parse(tick.label())).toList()).isSorted();
    }
  }

  /** Tick marks are rounded to whole units. */
  private boolean fit(boolean logarithms) {
    line.clear();
    ticks.forEach(tick -> line.addData(warp(parse(tick.label()), logarithms), tick.position()));
    return ticks.stream()
        .allMatch(
            t -> Math.abs(line.predict(warp(parse(t.label()), logarithms)) - t.position()) < 1);
  }

  private static double warp(double value, boolean log) {
    return log ? Math.log(value) : value;
  }

  /** Reads −0.5, 10⁻³ and 2×10⁵. */
  private static double parse(String label) {
    String plain =
        label.replaceFirst("×?10(?=[⁻" + SUPERSCRIPTS + "])", "e").replaceFirst("^e", "1e");
    for (int digit = 0; digit < 10; digit++) {
      plain = plain.replace(SUPERSCRIPTS.charAt(digit), (char) ('0' + digit));
    }
    return Double.parseDouble(plain.replace('−', '-').replace('⁻', '-'));
  }

  public boolean isLog() {
    return log;
  }

  public List<String> labels() {
    return ticks.stream().map(Tick::label).toList();
  }

  public double position(double value) {
    return line.predict(warp(value, log));
  }

  public double position(String label) {
    assertThat(labels()).contains(label);
    return ticks.get(labels().indexOf(label)).position();
  }

  public double valueAt(double position) {
    double warped = (position - line.getIntercept()) / line.getSlope();
    return log ? Math.exp(warped) : warped;
  }
}
