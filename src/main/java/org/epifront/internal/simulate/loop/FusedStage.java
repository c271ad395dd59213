package org.epifront.internal.simulate.loop;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.compiler.Program;
import org.epifront.internal.formula.compiler.TwinLoop;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.spec.Bindings;

/**
 * A stage for the compartments that share a mesh. One program has all their right sides, and the
 * rest of the stage is done on each run of cells while that is in cache.
 */
public final class FusedStage {
  /** One piece of a stage, over one run of cells. */
  private interface Pass {
    void over(int from, int to, Stage stage, double[][] work);
  }

  public final Layout layout;

  /** Whether one thread must take all the runs, in order. */
  public final boolean serial;

  private final FlowTerms flows;
  private final Transport[] transports;
  final TwinLoop loop;
  private final ErrorNorm[] checks;

  /**
   * The passes of a stage, by whether it mixes (1), cuts (2) and checks (4). Called through a list,
   * each is compiled alone; inlined into a loop over the compartments, they ran up to 30% slower.
   */
  private final Pass[][] plans = new Pass[8][];

  /** By the slot of a stage. */
  private final Operands.Arguments[] arguments = new Operands.Arguments[Stage.MOST_WAITING];

  /** Takes the transports of all the model's compartments. */
  public FusedStage(
      Bindings bindings,
      Sampler sampler,
      int[] compartments,
      Layout layout,
      Accuracy accuracy,
      List<List<Transport>> moves) {
    this.layout = layout;

    List<String> names = bindings.model().compartments();
    Operands operands = new Operands(names.size());
    flows = new FlowTerms(bindings, sampler, layout, operands, accuracy);
    List<Program.Store> stores = new ArrayList<>();
    Set<Transport> own = new LinkedHashSet<>();
    for (int c : compartments) {
      Expr sum = flows.net(names.get(c));
      for (Transport transport : moves.get(c)) {
        sum = Calculus.add(sum, transport.term(operands, c));
        own.add(transport);
      }
      stores.add(operands.step(c, sum));
    }
    transports = own.toArray(Transport[]::new);
    serial = own.stream().anyMatch(Transport::isSerial);
    loop = TwinLoop.of(new Program(stores, List.of()));
    Arrays.setAll(arguments, slot -> operands.arguments());
    boolean isolated = own.isEmpty() && bindings.nearby().isEmpty();
    List<String> multiplying = bindings.infected().multiplying();
    checks =
        Arrays.stream(compartments)
            .mapToObj(c -> new ErrorNorm(c, multiplying.contains(names.get(c)), isolated))
            .toArray(ErrorNorm[]::new);
    Arrays.setAll(plans, kind -> plan(kind, compartments));
  }

  private Pass[] plan(int kind, int[] compartments) {
    List<Pass> passes = new ArrayList<>();

    for (int c : (kind & 1) != 0 ? compartments : new int[0]) {
      passes.add((from, to, stage, work) -> stage.mix(c, from, to));
    }
    passes.add((from, to, stage, work) -> arguments[stage.slot].run(loop, work[0], from, to));
    for (int c : (kind & 2) != 0 ? compartments : new int[0]) {
      passes.add((from, to, stage, work) -> stage.cut(c, from, to));
    }
    for (ErrorNorm check : (kind & 4) != 0 ? checks : new ErrorNorm[0]) {
      passes.add((from, to, stage, work) -> check.measure(work, from, to));
    }

    return passes.toArray(Pass[]::new);
  }

  /** Does what must precede the runs; the floors are by compartment. */
  public void prepare(Stage stage, double[] floors) {
    for (Transport transport : transports) {
      transport.prepare(stage.y, stage.time);
    }
    flows.setTime(stage.time);
    arguments[stage.slot].take(stage);
    flows.mix(arguments[stage.slot]);
    for (int k = 0; stage.checks && k < checks.length; k++) {
      checks[k].prepare(stage, floors);
    }
  }

  /** Takes every compartment through one run; the work space is by compartment. */
  public void run(int run, Stage stage, double[][] work) {
    int kind = (stage.partCount > 0 ? 1 : 0) | (stage.cuts ? 2 : 0) | (stage.checks ? 4 : 0);
    for (Transport transport : transports) {
      transport.before(run, stage.y);
    }
    for (Pass pass : plans[kind]) {
      pass.over(layout.start(run), layout.end(run), stage, work);
    }
    fillMargins(run, stage.out);
  }

  /** Writes the images that one run's cells have in the margin. */
  public void fillMargins(int run, double[][] state) {
    for (Transport transport : transports) {
      transport.after(run, state);
    }
  }
}
