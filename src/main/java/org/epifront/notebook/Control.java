package org.epifront.notebook;

import java.util.List;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.support.Words;

/** One parameter that the user can move, and where it starts. */
sealed interface Control {
  String name();

  default String label() {
    return name();
  }

  /** A number or a formula. */
  Object start();

  /** A slider whose values lie at equal steps, or grow by a steady factor. */
  record Range(String name, double low, double high, boolean log, Double start) implements Control {
    private static final int STEPS = 100;
    private static final int MOST_DIGITS = 10;

    /** What the slider counts in: its keys cannot move it by less than 1e-7. */
    double unit() {
      return log || high - low >= 1e-3
          ? 1
          : Double.parseDouble("1e" + (int) Math.floor(Math.log10(Math.max(-low, high)) + 1e-9));
    }

    @Override
    public String label() {
      return unit() == 1 ? name : name + " ÷ " + Words.number(unit());
    }

    /** Where a value lies along the slider. */
    double position(double value) {
      return log ? Math.log10(value) : value / unit();
    }

    /** A round step where it can be, but one that lands on the start: the handle snaps to steps. */
    double step() {
      double usual = (position(high) - position(low)) / STEPS;
      double step = log ? usual : Math.pow(10, Math.floor(Math.log10(usual) + 1e-9));
      double toStart = position(start) - position(low);
      return toStart == 0 ? step : toStart / Math.max(1, Math.rint(toStart / step));
    }

    /** The significant digits that tell the steps apart, and write the start and the ends. */
    int digits() {
      int digits = Words.digitsFor(Math.max(-low, high), high - low, log ? 3 : 4);
      for (double value : List.of(low, start, high)) {
        while (digits < MOST_DIGITS
            && Double.parseDouble(Words.number(value, digits))
                != Double.parseDouble(Words.number(value))) {
          digits++;
        }
      }
      return digits;
    }
  }

  /** One of some numbers or formulas. */
  record Choice(String name, List<Formula> options, int chosen) implements Control {
    @Override
    public Object start() {
      return options.get(chosen).text();
    }
  }
}
