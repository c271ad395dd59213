package org.epifront.internal.simulate.loop;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.compiler.Program;
import org.epifront.internal.formula.compiler.TwinLoop;

/**
 * Collects what one loop reads, and gives each the name that the compiler knows. Names go by first
 * use, so the loops of groups that differ only in their values are one program.
 */
public final class Operands {
  /** The three states of a stage. */
  private enum Role {
    Y,
    FROM,
    OUT
  }

  private record OfStage(Role role, int compartment) {}

  /** By an array, or by a part of the stage. */
  private final Map<Object, Integer> slots = new LinkedHashMap<>();

  private final List<Integer> offsets = new ArrayList<>();
  private final List<double[]> scalarCells = new ArrayList<>();

  /** The values of the operands for one stage. */
  record Arguments(
      double[][] fields,
      OfStage[] ofStage,
      double[] scalars,
      double[][] scalarCells,
      int[] offsets) {
    void take(Stage stage) {
      for (int slot = 0; slot < ofStage.length; slot++) {
        OfStage part = ofStage[slot];
        if (part != null) {
          double[][] state =
              part.role == Role.Y ? stage.y : part.role == Role.FROM ? stage.from : stage.out;
          fields[slot] = state[part.compartment];
        }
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

  Operands() {}

  public Expr compartment(int index) {
    return Program.field(slot(new OfStage(Role.Y, index)));
  }

  /** Names a compartment so many positions further on. */
  public Expr neighbour(int compartment, int offset) {
    int slot = slot(new OfStage(Role.Y, compartment));
    if (Math.abs(offset) <= Layout.MARGIN) {
      // Written into the loop, these leave it more registers.
      return Program.field(slot, offset);
    }
    if (!offsets.contains(Math.abs(offset))) {
      offsets.add(Math.abs(offset));
    }
    return Program.field(slot, 0, offset > 0, offsets.indexOf(Math.abs(offset)));
  }

  /** Adds an array, which its owner may rewrite between stages. */
  public Expr field(double[] values) {
    return Program.field(slot(values));
  }

  private int slot(Object operand) {
    return slots.computeIfAbsent(operand, added -> slots.size());
  }

  /** Adds a number held in an array of one, which its owner may rewrite between stages. */
  public Expr scalar(double[] cell) {
    if (!scalarCells.contains(cell)) {
      scalarCells.add(cell);
    }
    return Program.scalar(1 + scalarCells.indexOf(cell));
  }

  Program.Store store(double[] into, Expr value) {
    return new Program.Store(slot(into), value);
  }

  /** Gives out = from + weight × the right side. */
  Program.Store step(int compartment, Expr rightSide) {
    Expr change = Calculus.multiply(Program.scalar(0), rightSide);
    Expr from = Program.field(slot(new OfStage(Role.FROM, compartment)));
    return new Program.Store(slot(new OfStage(Role.OUT, compartment)), Calculus.add(from, change));
  }

  Arguments arguments() {
    double[][] fields = new double[slots.size()][];
    OfStage[] ofStage = new OfStage[slots.size()];
    slots.forEach(
        (operand, slot) -> {
          if (operand instanceof OfStage part) {
            ofStage[slot] = part;
          } else {
            fields[slot] = (double[]) operand;
          }
        });
    return new Arguments(
        fields,
        ofStage,
        new double[1 + scalarCells.size()],
        scalarCells.toArray(double[][]::new),
        offsets.stream().mapToInt(Integer::intValue).toArray());
  }
}
