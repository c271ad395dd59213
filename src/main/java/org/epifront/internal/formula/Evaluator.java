package org.epifront.internal.formula;

import java.util.List;
import org.epifront.internal.formula.Expr.Apply;

/** A formula made ready to evaluate, outside the hot path. */
public interface Evaluator {
  /** Evaluates with the values of the names, in the order given to {@link #of}. */
  double at(double... values);

  static Evaluator of(Expr expr, List<String> names) {
    if (expr instanceof Expr.Num number) {
      double value = number.value();
      return values -> value;
    }
    if (expr instanceof Expr.Var variable) {
      int index = names.indexOf(variable.name());
      if (index < 0) {
        throw new IllegalArgumentException("'" + variable.name() + "' has no value here.");
      }
      return values -> values[index];
    }
    Apply apply = (Apply) expr;
    Op op = apply.op();
    Evaluator a = of(apply.arg(0), names);
    if (op.arity() == 1) {
      return values -> op.apply(a.at(values), 0);
    }
    Evaluator b = of(apply.arg(1), names);
    if (op == Op.IF) {
      Evaluator c = of(apply.arg(2), names);
      return values -> a.at(values) != 0 ? b.at(values) : c.at(values);
    }
    return values -> op.apply(a.at(values), b.at(values));
  }
}
