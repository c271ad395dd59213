package org.epifront.internal.simulate.loop;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.compiler.Program;
import org.epifront.internal.formula.compiler.TwinLoop;

/** A stage for the compartments that share a mesh, with one program for all their right sides. */
public final class FusedStage {
  public final Layout layout;
  private final Transport[] transports;
  private final ErrorNorm[] checks;

  /** By the slot of an update. */
  private final Operands.Arguments[] arguments = new Operands.Arguments[Stage.MOST_WAITING];

  /** The passes of a stage, by whether it mixes (1), cuts (2) and checks (4). */
  private final StagePass[][] plans = new StagePass[8][];

  /** Takes the transports of all the model's compartments. */
  public FusedStage(
      int[] compartments, Layout layout, FlowTerms rates, List<List<Transport>> moves) {
    this.layout = layout;
    Operands operands = new Operands(moves.size());
    List<Expr> reactions = rates.reactions(compartments, layout, operands);
    List<Program.Store> steps = new ArrayList<>();
    List<Transport> own = new ArrayList<>();
    for (int k = 0; k < compartments.length; k++) {
      Expr sum = reactions.get(k);
      for (Transport transport : moves.get(compartments[k])) {
        sum = Calculus.add(sum, transport.term(operands));
        own.add(transport);
      }
      steps.add(operands.step(compartments[k], sum));
    }
    transports = own.toArray(Transport[]::new);
    Arrays.setAll(arguments, slot -> operands.arguments());
    boolean isolated = own.isEmpty() && !rates.readNearby();
    checks =
        Arrays.stream(compartments)
            .mapToObj(c -> new ErrorNorm(c, rates.mayReturn(c), isolated))
            .toArray(ErrorNorm[]::new);
    StagePass program = pass(new Program(steps, List.of()));
    Arrays.setAll(plans, kind -> plan(kind, compartments, program));
  }

  private StagePass pass(Program program) {
    TwinLoop loop = TwinLoop.of(program);
    return (run, from, to, stage, work) -> {
      Operands.Arguments own = arguments[stage.slot];
      loop.run(own.fields(), own.scalars(), own.offsets(), work[0], from, to);
    };
  }

  private StagePass[] plan(int kind, int[] compartments, StagePass program) {
    List<StagePass> passes = new ArrayList<>();
    for (Transport transport : transports) {
      passes.addAll(transport.before());
    }
    for (int k = 0; (kind & 1) != 0 && k < compartments.length; k++) {
      passes.add(new StageSum(compartments[k]));
    }
    passes.add(program);
    for (int k = 0; (kind & 2) != 0 && k < compartments.length; k++) {
      passes.add(new Cutoff(compartments[k]));
    }
    passes.addAll((kind & 4) != 0 ? List.of(checks) : List.of());
    for (Transport transport : transports) {
      passes.addAll(transport.after());
    }
    return passes.toArray(new StagePass[0]);
  }

  /** Does what must precede the runs; the floors are by compartment. */
  public void prepare(Stage stage, double[] floors) {
    for (Transport transport : transports) {
      transport.prepare(stage.y, stage.time);
    }
    arguments[stage.slot].take(stage);
    for (int k = 0; stage.checks && k < checks.length; k++) {
      checks[k].prepare(stage, floors);
    }
  }

  /** Takes every compartment through one run; the work space is by compartment. */
  public void run(int run, Stage stage, double[][] work) {
    int kind = (stage.partCount > 0 ? 1 : 0) | (stage.cuts ? 2 : 0) | (stage.checks ? 4 : 0);
    for (StagePass pass : plans[kind]) {
      pass.over(run, layout.runs[2 * run], layout.runs[2 * run + 1], stage, work);
    }
  }

  /** Gives a state the margins that it would have if a stage had written it. */
  public void fillMargins(double[][] state) {
    Stage written = new Stage(0).of(0, state, state, state, 0);
    for (Transport transport : transports) {
      for (StagePass pass : transport.after()) {
        for (int run = 0; run < layout.runCount(); run++) {
          pass.over(run, layout.runs[2 * run], layout.runs[2 * run + 1], written, new double[0][]);
        }
      }
    }
  }
}
