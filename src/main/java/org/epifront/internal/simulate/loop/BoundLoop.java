package org.epifront.internal.simulate.loop;

import java.util.Arrays;
import java.util.List;
import org.epifront.internal.formula.compiler.Program;
import org.epifront.internal.formula.compiler.TwinLoop;

/** A compiled program with the operands that it runs on. */
final class BoundLoop implements Pass {
  final TwinLoop loop;

  /** By the slot of a stage. */
  private final Operands.Arguments[] arguments = new Operands.Arguments[Stage.MOST_WAITING];

  BoundLoop(List<Program.Store> stores, Operands operands) {
    loop = TwinLoop.of(new Program(stores, List.of()));
    Arrays.setAll(arguments, slot -> operands.arguments());
  }

  void prepare(Stage stage) {
    arguments[stage.slot].take(stage);
  }

  @Override
  public void over(int from, int to, Stage stage, double[][] work) {
    arguments[stage.slot].run(loop, work[0], from, to);
  }
}
