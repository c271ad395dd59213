package org.epifront.internal.simulate.loop;

import java.util.ArrayList;
import java.util.List;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.compiler.Program;
import org.epifront.internal.formula.compiler.TwinLoop;

/** Collects what the loops on one mesh read, and gives each the name that the compiler knows. */
public final class Operands {
  /** Each compartment has three fields: y, from and out. */
  private static final int ROLES = 3;

  private final int compartments;
  private final List<double[]> fields = new ArrayList<>();
  private final List<Integer> offsets = new ArrayList<>();
  private final List<double[]> scalarCells = new ArrayList<>();

  /** The values of the operands for one stage. */
  record Arguments(double[][] fields, double[] scalars, double[][] scalarCells, int[] offsets) {
    void take(Stage stage) {
      for (int c = 0; c < stage.y.length; c++) {
        fields[ROLES * c] = stage.y[c];
        fields[ROLES * c + 1] = stage.from[c];
        fields[ROLES * c + 2] = stage.out[c];
      }
      scalars[0] = stage.weight;
      for (int k = 0; k < scalarCells.length; k++) {
        scalars[1 + k] = scalarCells[k][0];
      }
    }

    void run(TwinLoop loop, double[] work, int from, int to) {
      loop.run(fields, scalars, offsets, work, from, to);
    }
  }

  Operands(int compartments) {
    this.compartments = compartments;
  }

  public Expr compartment(int index) {
    return Program.field(slot(index));
  }

  /** Gives a compartment's place among the fields. */
  int slot(int compartment) {
    return ROLES * compartment;
  }

  /** Names a compartment so many positions further on. */
  public Expr neighbour(int compartment, int offset) {
    if (Math.abs(offset) <= Layout.MARGIN) {
      // Written into the loop, these leave it more registers.
      return Program.field(ROLES * compartment, offset);
    }
    if (!offsets.contains(Math.abs(offset))) {
      offsets.add(Math.abs(offset));
    }
    return Program.field(ROLES * compartment, 0, offset > 0, offsets.indexOf(Math.abs(offset)));
  }

  /** Adds an array, which its owner may rewrite between stages. */
  public Expr field(double[] values) {
    return Program.field(slot(values));
  }

  int slot(double[] values) {
    if (!fields.contains(values)) {
      fields.add(values);
    }
    return ROLES * compartments + fields.indexOf(values);
  }

  /** Adds a number held in an array of one, which its owner may rewrite between stages. */
  public Expr scalar(double[] cell) {
    if (!scalarCells.contains(cell)) {
      scalarCells.add(cell);
    }
    return Program.scalar(1 + scalarCells.indexOf(cell));
  }

  /** Gives out = from + weight × the right side. */
  Program.Store step(int compartment, Expr rightSide) {
    Expr change = Calculus.multiply(Program.scalar(0), rightSide);
    return new Program.Store(
        ROLES * compartment + 2, Calculus.add(Program.field(ROLES * compartment + 1), change));
  }

  Arguments arguments() {
    double[][] all = new double[ROLES * compartments + fields.size()][];
    for (int k = 0; k < fields.size(); k++) {
      all[ROLES * compartments + k] = fields.get(k);
    }
    return new Arguments(
        all,
        new double[1 + scalarCells.size()],
        scalarCells.toArray(double[][]::new),
        offsets.stream().mapToInt(Integer::intValue).toArray());
  }
}
