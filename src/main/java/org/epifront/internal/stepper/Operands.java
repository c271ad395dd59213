package org.epifront.internal.stepper;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.epifront.internal.compiler.Stage;
import org.epifront.internal.formula.Expr;

/** Collects what one compartment's loop reads, and gives each the name that the compiler knows. */
final class Operands {
  private final List<double[]> fields = new ArrayList<>();
  private final List<Integer> offsets = new ArrayList<>();
  private final Map<Integer, Integer> compartmentSlots = new HashMap<>();
  private final List<double[]> scalarCells = new ArrayList<>();
  private final int self;

  Operands(int self) {
    this.self = self;
  }

  Expr self() {
    return new Expr.Var("f" + Stage.Y);
  }

  Expr compartment(int index) {
    if (index == self) {
      return self();
    }
    int slot =
        compartmentSlots.computeIfAbsent(
            index,
            added -> {
              fields.add(new double[0]);
              return Stage.FIELDS + fields.size() - 1;
            });
    return new Expr.Var("f" + slot);
  }

  /** Adds an array, which its owner may rewrite between stages. */
  Expr field(double[] values) {
    fields.add(values);
    return new Expr.Var("f" + (Stage.FIELDS + fields.size() - 1));
  }

  /** Adds a number held in an array of one, which its owner may rewrite between stages. */
  Expr scalar(double[] cell) {
    scalarCells.add(cell);
    return new Expr.Var("s" + (Stage.SCALARS + scalarCells.size() - 1));
  }

  /** Names the compartment itself, so many positions further on. */
  Expr neighbour(int offset) {
    if (Math.abs(offset) <= Layout.MARGIN) {
      // Written into the loop, these leave it more registers.
      return new Expr.Var((offset > 0 ? "r" : "l") + Math.abs(offset));
    }
    if (!offsets.contains(Math.abs(offset))) {
      offsets.add(Math.abs(offset));
    }
    return new Expr.Var((offset > 0 ? "p" : "m") + offsets.indexOf(Math.abs(offset)));
  }

  double[][] fields() {
    double[][] all = new double[Stage.FIELDS + fields.size()][];
    for (int k = 0; k < fields.size(); k++) {
      all[Stage.FIELDS + k] = fields.get(k);
    }
    return all;
  }

  double[][] scalarCells() {
    return scalarCells.toArray(double[][]::new);
  }

  int[] offsets() {
    return offsets.stream().mapToInt(Integer::intValue).toArray();
  }

  /** Lists pairs of a compartment and the slot among the fields where the loop expects it. */
  int[][] compartmentSlots() {
    return compartmentSlots.entrySet().stream()
        .map(entry -> new int[] {entry.getKey(), entry.getValue()})
        .toArray(int[][]::new);
  }
}
