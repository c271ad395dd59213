package org.epifront.internal.stepper;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.epifront.internal.compiler.Stage;
import org.epifront.internal.compiler.TwinLoop;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;

/** One compartment's right side, compiled, with the arguments of the present stage. */
final class Equation {
  final Layout layout;
  private final int index;
  private final Transport[] transports;
  private final Expr rightSide;
  private final Map<Stage, TwinLoop> loops = new EnumMap<>(Stage.class);
  private final double[][] fields;
  private final double[][] scalarCells;
  private final double[] scalars;
  private final int[] offsets;
  private final int[][] compartmentSlots;
  private TwinLoop loop;

  Equation(int index, String name, Layout layout, Rates rates, List<Transport> transports) {
    this.index = index;
    this.layout = layout;
    this.transports = transports.toArray(Transport[]::new);
    Operands operands = new Operands(index);
    Expr sum = rates.reaction(name, layout, operands);
    for (Transport transport : transports) {
      sum = Calculus.add(sum, transport.term(operands));
    }
    rightSide = sum;
    fields = operands.fields();
    scalarCells = operands.scalarCells();
    scalars = new double[Stage.SCALARS + scalarCells.length];
    offsets = operands.offsets();
    compartmentSlots = operands.compartmentSlots();
    loop = TwinLoop.of(rightSide, Stage.SHORT);
  }

  void prepare(Update update, double floor) {
    for (Transport transport : transports) {
      transport.prepare(update.states[Stage.Y], update.time);
    }
    for (int slot = 0; slot < Stage.FIELDS; slot++) {
      fields[slot] = update.states[slot][index];
    }
    for (int[] pair : compartmentSlots) {
      fields[pair[1]] = update.states[Stage.Y][pair[0]];
    }
    System.arraycopy(update.weights, 0, scalars, 0, Stage.SCALARS);
    scalars[Stage.FLOOR] = floor;
    for (int k = 0; k < scalarCells.length; k++) {
      scalars[Stage.SCALARS + k] = scalarCells[k][0];
    }
    TwinLoop known = loops.get(update.stage);
    loop = known != null ? known : TwinLoop.of(rightSide, update.stage);
    loops.put(update.stage, loop);
  }

  void run(int run, double[] norms) {
    for (Transport transport : transports) {
      transport.prepareRun(fields[Stage.Y], run);
    }
    loop.run(fields, scalars, offsets, norms, layout.runs[2 * run], layout.runs[2 * run + 1]);
  }

  boolean isLocal() {
    return Arrays.stream(transports).allMatch(Transport::isLocal);
  }

  double stiffness() {
    double sum = 0;
    for (Transport transport : transports) {
      sum += transport.stiffness();
    }
    return sum;
  }
}
