package org.epifront.internal.simulate.loop;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.compiler.Program;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.groups.Selection;

/**
 * A stage for the compartments that share a mesh. One program has all the right sides of a group,
 * and runs once for each. The rest of the stage is done on each run of cells while that is in
 * cache.
 */
public final class FusedStage {
  /**
   * Work on all of a mesh that may go on beside others of its round; the work space is by
   * compartment.
   */
  public interface Task {
    void run(Stage stage, double[][] work);
  }

  private interface OnRun {
    void run(int run, Stage stage, double[][] work);
  }

  /** The compartments of one group, and their loop. */
  record Group(int[] compartments, BoundLoop rates, ErrorNorm[] checks) {}

  public final Layout layout;

  /** Whether one thread must take all the runs, in order. */
  public final boolean serial;

  final List<Group> groups = new ArrayList<>();
  private final SharedTerms shared;
  private final Transport[] transports;
  private final ErrorNorm[] checks;

  /**
   * The passes of a stage, by whether it mixes (1), cuts (2) and checks (4). Called through a list,
   * each is compiled alone; inlined into a loop over the compartments, they ran up to 30% slower.
   */
  private final Pass[][] plans = new Pass[8][];

  private final Task[][][] rounds = new Task[plans.length][][];
  private final Task[] opening;

  /** Takes the transports of all the model's compartments. */
  public FusedStage(
      Bindings bindings,
      Sampler sampler,
      int[] compartments,
      Layout layout,
      Accuracy accuracy,
      List<List<Transport>> moves) {
    this.layout = layout;
    shared = new SharedTerms(bindings, sampler, layout, accuracy);
    List<String> names = bindings.model().compartments();
    transports =
        Arrays.stream(compartments)
            .boxed()
            .flatMap(c -> moves.get(c).stream())
            .distinct()
            .toArray(Transport[]::new);
    serial = Arrays.stream(transports).anyMatch(Transport::isSerial);
    boolean isolated = transports.length == 0 && bindings.nearby().isEmpty();
    List<String> multiplying = bindings.infected().multiplying();
    Map<Selection, List<Integer>> byGroup =
        Arrays.stream(compartments)
            .boxed()
            .collect(
                Collectors.groupingBy(
                    c -> bindings.expansion().part(names.get(c)).group(),
                    LinkedHashMap::new,
                    Collectors.toList()));
    for (List<Integer> own : byGroup.values()) {
      Operands operands = new Operands();
      FlowTerms flows = new FlowTerms(shared, operands, false);
      List<Program.Store> stores = new ArrayList<>();
      for (int c : own) {
        Expr sum = flows.net(names.get(c));
        for (Transport transport : moves.get(c)) {
          sum = Calculus.add(sum, transport.term(operands, c));
        }
        stores.add(operands.step(c, sum));
      }
      groups.add(
          new Group(
              own.stream().mapToInt(Integer::intValue).toArray(),
              shared.bind(stores, operands),
              own.stream()
                  .map(c -> new ErrorNorm(c, multiplying.contains(names.get(c)), isolated))
                  .toArray(ErrorNorm[]::new)));
    }
    checks =
        groups.stream().flatMap(group -> Arrays.stream(group.checks())).toArray(ErrorNorm[]::new);
    opening =
        Arrays.stream(transports)
            .flatMap(transport -> transport.tasks().stream())
            .<Task>map(task -> (stage, work) -> task.accept(stage.y))
            .toArray(Task[]::new);
    Arrays.setAll(plans, this::plan);
  }

  private Pass[] plan(int kind) {
    return Stream.concat(
            shared.rounds.stream().flatMap(List::stream),
            groups.stream().flatMap(group -> passes(group, kind).stream()))
        .toArray(Pass[]::new);
  }

  private static List<Pass> passes(Group group, int kind) {
    List<Pass> passes = new ArrayList<>();
    for (int c : (kind & 1) != 0 ? group.compartments() : new int[0]) {
      passes.add((from, to, stage, work) -> stage.mix(c, from, to));
    }
    passes.add(group.rates());
    for (int c : (kind & 2) != 0 ? group.compartments() : new int[0]) {
      passes.add((from, to, stage, work) -> stage.cut(c, from, to));
    }
    for (ErrorNorm check : (kind & 4) != 0 ? group.checks() : new ErrorNorm[0]) {
      passes.add((from, to, stage, work) -> check.measure(work, from, to));
    }
    return passes;
  }

  private static int kind(Stage stage) {
    return (stage.partCount > 0 ? 1 : 0) | (stage.cuts ? 2 : 0) | (stage.checks ? 4 : 0);
  }

  public int groupCount() {
    return groups.size();
  }

  /** Lists the work that must be done between {@link #prepare} and the runs. */
  public Task[] opening() {
    return opening;
  }

  /**
   * Gives the runs' work as rounds of tasks that each take a group through all of them. That keeps
   * several threads busy where the places are few.
   */
  public Task[][] byGroup(Stage stage) {
    int kind = kind(stage);
    if (rounds[kind] == null) {
      List<Task[]> all = new ArrayList<>();
      all.add(
          Arrays.stream(transports)
              .map(one -> everyRun((run, now, work) -> one.before(run, now.y)))
              .toArray(Task[]::new));
      shared.rounds.forEach(
          round ->
              all.add(round.stream().map(pass -> everyRun(List.of(pass))).toArray(Task[]::new)));
      all.add(groups.stream().map(group -> everyRun(passes(group, kind))).toArray(Task[]::new));
      all.add(new Task[] {everyRun((run, now, work) -> fillMargins(run, now.out))});
      rounds[kind] = all.toArray(Task[][]::new);
    }
    return rounds[kind];
  }

  private Task everyRun(List<Pass> passes) {
    Pass[] plan = passes.toArray(Pass[]::new);
    return everyRun((run, stage, work) -> follow(plan, run, stage, work));
  }

  private Task everyRun(OnRun action) {
    return (stage, work) -> {
      for (int run = 0; run < layout.runCount(); run++) {
        action.run(run, stage, work);
      }
    };
  }

  private void follow(Pass[] plan, int run, Stage stage, double[][] work) {
    for (Pass pass : plan) {
      pass.over(layout.start(run), layout.end(run), stage, work);
    }
  }

  /** Does what must precede the runs; the floors are by compartment. */
  public void prepare(Stage stage, double[] floors) {
    for (Transport transport : transports) {
      transport.prepare(stage.y, stage.time);
    }
    shared.prepare(stage);
    for (int k = 0; stage.checks && k < checks.length; k++) {
      checks[k].prepare(stage, floors);
    }
  }

  /** Takes every compartment through one run; the work space is by compartment. */
  public void run(int run, Stage stage, double[][] work) {
    for (Transport transport : transports) {
      transport.before(run, stage.y);
    }
    follow(plans[kind(stage)], run, stage, work);
    fillMargins(run, stage.out);
  }

  /** Writes the images that one run's cells have in the margin. */
  public void fillMargins(int run, double[][] state) {
    for (Transport transport : transports) {
      transport.after(run, state);
    }
  }
}
