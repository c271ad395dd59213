package org.epifront.plot;

import java.util.List;
import java.util.stream.DoubleStream;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.model.PlotAxis;
import org.epifront.internal.figure.model.Series;
import org.epifront.internal.formula.Columnwise;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.support.Words;

/** Samples a formula in x, evenly and, in case x is made logarithmic, by a steady factor too. */
final class FormulaCurve {
  private static final int STEPS = 600;

  private FormulaCurve() {}

  static Plot of(Object formulaOrNumber, double from, double to) {
    Formula formula = Formula.of(formulaOrNumber, "a curve");
    if (!(from < to) || !Double.isFinite(to - from)) {
      throw Words.refusal(
          "A curve cannot run from %s to %s: give finite ends, the lower first.", from, to);
    }
    for (String name : formula.expr().names()) {
      if (!name.equals("x") && !name.equals("pi")) {
        throw Words.refusal(
            "The formula of a curve may use only x, but %s uses %s. Put its value into the text.",
            Words.quote(formula.text()), Words.quote(name));
      }
    }
    DoubleStream.Builder points = DoubleStream.builder().add(from).add(to);
    for (int k = 1; k < STEPS; k++) {
      double share = (double) k / STEPS;
      points.add(from + share * (to - from));
      if (from > 0 && to > 10 * from) {
        points.add(Math.pow(from, 1 - share) * Math.pow(to, share));
      }
    }
    double[] x = points.build().sorted().distinct().toArray();
    Expr curve =
        formula.expr().substitute(name -> name.name().equals("pi") ? Expr.number(Math.PI) : name);
    double[] y = new Columnwise(name -> x).into(new double[x.length], curve);
    return Plot.ofSeries(
        PlotAxis.of("x"), PlotAxis.of(formula.text()), List.of(Series.line(formula.text(), x, y)));
  }
}
