package org.epifront.internal.formula;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.epifront.internal.formula.Expr.Apply;

/** A formula made ready to evaluate, outside the hot path. */
public interface Evaluator {
  /** Evaluates with the values of the names, in the order given to {@link #of}. */
  double at(double... values);

  static Evaluator of(Expr expr, List<String> names) {
    List<Expr> parts = new ArrayList<>();
    names.forEach(name -> parts.add(new Expr.Var(name)));
    return ofParts(expr, parts);
  }

  /** Takes the values of whole parts of the formula, instead of names. */
  static Evaluator ofParts(Expr expr, List<Expr> parts) {
    Map<Expr, Evaluator> made = new HashMap<>();
    for (int k = 0; k < parts.size(); k++) {
      int index = k;
      made.putIfAbsent(parts.get(k), values -> values[index]);
    }
    return ofParts(expr, made);
  }

  /** Equal parts share one evaluator. */
  private static Evaluator ofParts(Expr expr, Map<Expr, Evaluator> made) {
    Evaluator evaluator = made.get(expr);
    if (evaluator == null) {
      evaluator = make(expr, made);
      made.put(expr, evaluator);
    }
    return evaluator;
  }

  private static Evaluator make(Expr expr, Map<Expr, Evaluator> parts) {
    if (expr instanceof Expr.Num number) {
      double value = number.value();
      return values -> value;
    }
    if (expr instanceof Expr.Var variable) {
      throw new IllegalArgumentException("'" + variable.name() + "' has no value here.");
    }
    Apply apply = (Apply) expr;
    Op op = apply.op();
    Evaluator a = ofParts(apply.arg(0), parts);
    if (op.arity() == 1) {
      return values -> op.apply(a.at(values), 0);
    }
    Evaluator b = ofParts(apply.arg(1), parts);
    if (op == Op.IF) {
      Evaluator c = ofParts(apply.arg(2), parts);
      return values -> a.at(values) != 0 ? b.at(values) : c.at(values);
    }
    return values -> op.apply(a.at(values), b.at(values));
  }
}
