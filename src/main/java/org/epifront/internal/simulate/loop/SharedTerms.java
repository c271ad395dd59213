package org.epifront.internal.simulate.loop;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.compiler.Program;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.space.operator.Coupling;
import org.epifront.internal.space.operator.Mixing;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.groups.GroupSum;

/**
 * What the loops of all groups on one mesh read beside the state: coefficients, maps over the
 * places, and sums over the groups. A map is worked out in full before a stage, with all that it
 * needs. Other sums are worked out on each run of cells, while that is in cache.
 */
final class SharedTerms {
  final Bindings bindings;
  final Layout layout;
  final Accuracy accuracy;

  /**
   * What must precede the groups' own loops on a run of cells, in rounds that each need the last.
   */
  final List<List<Pass>> rounds = new ArrayList<>();

  /**
   * The rounds that must be over before each array is ready, and before those asked for so far are.
   */
  private final IdentityHashMap<double[], Integer> readyAfter = new IdentityHashMap<>();

  private int awaited;

  private record Timed(Expr expr, double[] cell) {}

  private record Term(Expr expr, boolean early) {}

  private final Sampler sampler;

  /** The sums over groups, each by the expression that it is in the rates. */
  private final Map<Expr, GroupSum> sums = new HashMap<>();

  private final Map<Expr, double[]> coefficients = new HashMap<>();
  private final Map<Term, double[]> computed = new HashMap<>();
  private final Map<Mixing, Coupling> couplings = new HashMap<>();
  private final List<Timed> timed = new ArrayList<>();
  private final List<BoundLoop> loops = new ArrayList<>();
  private final List<Consumer<Stage>> beforehand = new ArrayList<>();
  private final double[][] work = {Program.workSpace()};

  SharedTerms(Bindings bindings, Sampler sampler, Layout layout, Accuracy accuracy) {
    this.bindings = bindings;
    this.sampler = sampler;
    this.layout = layout;
    this.accuracy = accuracy;
    for (GroupSum sum : bindings.expansion().sums()) {
      if (Arrays.stream(sum.weights()).filter(weight -> weight != 0).count() > 1) {
        sums.put(bound(sum.whole()), sum);
      }
    }
  }

  private Expr bound(Expr expr) {
    return bindings.expand(new Formula("a sum", expr));
  }

  /** Compiles a loop, which is then given each stage. */
  BoundLoop bind(List<Program.Store> stores, Operands operands) {
    BoundLoop loop = new BoundLoop(stores, operands);
    loops.add(loop);
    return loop;
  }

  void prepare(Stage stage) {
    for (int k = 0; k < timed.size(); k++) {
      timed.get(k).cell()[0] = bindings.valueAt(timed.get(k).expr(), stage.time);
    }
    for (int k = 0; k < loops.size(); k++) {
      loops.get(k).prepare(stage);
    }
    for (int k = 0; k < beforehand.size(); k++) {
      beforehand.get(k).accept(stage);
    }
  }

  /**
   * Gives a coefficient as an array: laid out by place, or else of one number that is kept up to
   * date.
   */
  double[] coefficient(Expr expr) {
    return coefficients.computeIfAbsent(
        expr,
        added -> {
          if (bindings.onPlace(expr)) {
            return layout.spread(sampler.factor(expr));
          }
          double[] cell = {bindings.valueAt(expr, 0)};
          if (bindings.onTime(expr)) {
            timed.add(new Timed(expr, cell));
          }
          return cell;
        });
  }

  /** Gives the field that is 1 in a mask and 0 in its holes. */
  double[] inside() {
    return coefficients.computeIfAbsent(
        new Expr.Var("the mask"), added -> layout.spread(Vectors.ones(layout.mesh.size())));
  }

  /** Whether a part of a rate is a map or a sum, which a loop reads as a field. */
  boolean has(Expr expr) {
    return expr instanceof Expr.Var name
        ? bindings.nearby(name.name()) != null
        : sums.containsKey(expr);
  }

  /**
   * Gives the array that holds an expression in the state during a stage.
   *
   * @param early whether it is needed before the stage, by a map
   */
  double[] field(Expr expr, boolean early) {
    ModelSpec.Nearby near = expr instanceof Expr.Var name ? bindings.nearby(name.name()) : null;
    Term term = new Term(expr, early || near != null || computed.containsKey(new Term(expr, true)));
    double[] values = computed.get(term);
    if (values == null) {
      GroupSum sum = sums.get(expr);
      int outer = awaited;
      awaited = 0;
      values = near != null ? mapped(near) : sum != null ? summed(sum, early) : stored(expr, early);
      computed.put(term, values);
      readyAfter.put(values, term.early() ? 0 : awaited + 1);
      awaited = outer;
    }
    awaited = Math.max(awaited, readyAfter.getOrDefault(values, 0));
    return values;
  }

  private double[] mapped(ModelSpec.Nearby near) {
    double[] source = field(near.source().expr(), true);
    CoupledField field =
        new CoupledField(
            couplings.computeIfAbsent(near.mixing(), mixing -> mixing.on(bindings, layout.mesh)),
            layout);
    beforehand.add(stage -> field.update(source));
    return field.result;
  }

  private double[] stored(Expr expr, boolean early) {
    double[] values = new double[layout.length];
    Operands operands = new Operands();
    Expr value = new FlowTerms(this, operands, early).lower(expr, true);
    schedule(bind(List.of(operands.store(values, value)), operands), early);
    return values;
  }

  private double[] summed(GroupSum sum, boolean early) {
    int[] met =
        IntStream.range(0, sum.weights().length).filter(k -> sum.weights()[k] != 0).toArray();
    // Padded to a multiple of four, with weights of zero.
    double[] weights = Arrays.copyOf(Vectors.pick(sum.weights(), met), (met.length + 3) / 4 * 4);
    double[][] terms = new double[weights.length][];
    for (int k = 0; k < terms.length; k++) {
      terms[k] = field(bound(sum.terms().get(met[k < met.length ? k : 0])), early);
    }
    double[] values = new double[layout.length];
    schedule(
        (from, to, stage, space) -> {
          Arrays.fill(values, from, to, 0);
          for (int k = 0; k < terms.length; k += 4) {
            addFour(weights, terms, k, values, from, to);
          }
        },
        early);
    return values;
  }

  /** The JIT vectorises this itself. */
  private static void addFour(
      double[] weights, double[][] terms, int k, double[] sums, int from, int to) {
    double[] a = terms[k];
    double[] b = terms[k + 1];
    double[] c = terms[k + 2];
    double[] d = terms[k + 3];
    double ofA = weights[k];
    double ofB = weights[k + 1];
    double ofC = weights[k + 2];
    double ofD = weights[k + 3];
    for (int i = from; i < to; i++) {
      sums[i] += (ofA * a[i] + ofB * b[i]) + (ofC * c[i] + ofD * d[i]);
    }
  }

  private void schedule(Pass pass, boolean early) {
    if (!early) {
      if (rounds.size() == awaited) {
        rounds.add(new ArrayList<>());
      }
      rounds.get(awaited).add(pass);
      return;
    }
    beforehand.add(
        stage -> {
          for (int run = 0; run < layout.runCount(); run++) {
            pass.over(layout.start(run), layout.end(run), stage, work);
          }
        });
  }
}
