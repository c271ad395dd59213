package org.epifront.internal.formula.compiler;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Expr.Apply;
import org.epifront.internal.formula.Op;
import org.epifront.internal.formula.compiler.Partition.Part;

/**
 * Writes a part of a program as Java, in scalars or in vectors. Both do the same operations in the
 * same order, so their results agree to the bit. The text finds its operands through a table of
 * slots, so parts of one shape have one text.
 */
final class LoopSource {
  static final String VECTOR_HEADER =
      """
      import jdk.incubator.vector.*;
      static final VectorSpecies S = DoubleVector.SPECIES_PREFERRED.length() > 8
          ? DoubleVector.SPECIES_512 : DoubleVector.SPECIES_PREFERRED;
      static final int LANES = S.length();
      """;

  private static final Pattern NAME = Pattern.compile("[sf](\\d+)(?:([-+])o(\\d+))?([-+]\\d+)?");
  private static final String IN_SCRATCH = "i - origin";

  /** Vectors lack these, or round them differently once the JIT has compiled them. */
  private static final Set<Op> INEXACT =
      Set.of(Op.POWER, Op.EXP, Op.LOG, Op.SIN, Op.COS, Op.TANH, Op.FLOOR);

  private final Part part;
  private final boolean vector;
  private final String type;
  private final StringBuilder before = new StringBuilder();
  private final StringBuilder body = new StringBuilder();
  private final StringBuilder after = new StringBuilder();
  private final Map<Expr, String> computed = new HashMap<>();
  private final Map<String, String> operands = new HashMap<>();
  private final List<Integer> slots = new ArrayList<>();
  private int locals;

  LoopSource(Part part, boolean vector) {
    this.part = part;
    this.vector = vector;
    type = vector ? "DoubleVector" : "double";
    part.writes().forEach((term, row) -> store(value(term), array("scratch", row), IN_SCRATCH));
    for (Program.Store store : part.program().stores()) {
      store(value(store.value()), array("f", store.field()), "i");
    }
    List<Expr> maxima = part.program().maxima();
    for (int k = 0; k < maxima.size(); k++) {
      String value = value(maxima.get(k));
      raise(accumulator(k * Program.MOST_LANES), value);
      if (k == 0) {
        String sum = accumulator(Program.SUM);
        body.append(sum + " = " + call(Op.ADD, sum, value) + ";\n");
      }
    }
  }

  /** Gives the table through which the text finds this part's operands. */
  int[] slots() {
    return slots.stream().mapToInt(Integer::intValue).toArray();
  }

  String text() {
    return (vector ? VECTOR_HEADER : "")
        + "public int run(double[][] f, double[] s, int[] o, double[] work,"
        + " int[] slots, double[][] scratch, int origin, int from, int to) {\n"
        + before
        + (vector
            ? "int end = to - (to - from) % LANES;\nfor (int i = from; i < end; i += LANES) {\n"
            : "int end = to;\nfor (int i = from; i < end; i++) {\n")
        + body
        + "}\n"
        + after
        + "return end;\n}\n";
  }

  /** Compares and selects, which is several times faster than max() and ignores NaN. */
  private void raise(String most, String value) {
    String greater =
        vector ? value + ".compare(VectorOperators.GT, " + most + ")" : value + " > " + most;
    String chosen = choose(greater, value, most);
    body.append(most + " = " + chosen + ";\n");
  }

  /** Lanes stay apart between calls, since joining them would cost as much as a short run. */
  private String accumulator(int at) {
    String name = "w" + at;
    if (vector) {
      before.append("DoubleVector " + name + " = DoubleVector.fromArray(S, work, " + at + ");\n");
      after.append(name + ".intoArray(work, " + at + ");\n");
    } else {
      before.append("double " + name + " = work[" + at + "];\n");
      after.append("work[" + at + "] = " + name + ";\n");
    }
    return name;
  }

  private void store(String value, String array, String index) {
    body.append(
        vector
            ? value + ".intoArray(" + array + ", " + index + ");\n"
            : array + "[" + index + "] = " + value + ";\n");
  }

  private String array(String table, int slot) {
    return operand("double[]", table, slot);
  }

  private String operand(String kind, String table, int slot) {
    return operands.computeIfAbsent(table + slot, key -> declare(before, kind, entry(table, slot)));
  }

  private String entry(String table, int slot) {
    slots.add(slot);
    return table + "[slots[" + (slots.size() - 1) + "]]";
  }

  private String read(Expr.Var variable) {
    Matcher name = NAME.matcher(variable.name());
    if (!name.matches()) {
      throw new IllegalStateException("A loop cannot read " + variable.name() + ".");
    }
    int slot = Integer.parseInt(name.group(1));
    if (Program.isScalar(variable)) {
      return invariant(entry("s", slot));
    }
    String offset =
        name.group(2) == null
            ? ""
            : name.group(2) + operand("int", "o", Integer.parseInt(name.group(3)));
    return load(array("f", slot), "i" + offset + Objects.toString(name.group(4), ""));
  }

  private String value(Expr expr) {
    String name = computed.get(expr);
    // Each use of a scalar has its own entry, or parts would differ by which of theirs are alike.
    if (name == null || Program.isScalar(expr)) {
      Integer row = part.reads().get(expr);
      name = row == null ? compute(expr) : load(array("scratch", row), IN_SCRATCH);
      computed.put(expr, name);
    }
    return name;
  }

  private String compute(Expr expr) {
    if (expr instanceof Expr.Num number) {
      return invariant(Double.toString(number.value()));
    }
    if (expr instanceof Expr.Var variable) {
      return read(variable);
    }
    Apply apply = (Apply) expr;
    Op op = apply.op();
    if (op == Op.IF) {
      return choose(test(apply.arg(0)), value(apply.arg(1)), value(apply.arg(2)));
    }
    if (op.isTest()) {
      return choose(test(expr), value(Expr.number(1)), value(Expr.number(0)));
    }
    List<String> args = apply.args().stream().map(this::value).toList();
    return vector && INEXACT.contains(op)
        ? laneByLane(op, args)
        : local(call(op, args.get(0), args.get(args.size() - 1)));
  }

  /** Tells how many plain operations one is worth in the code. */
  static int size(Op op) {
    return INEXACT.contains(op) ? 5 : 1;
  }

  private String call(Op op, String a, String b) {
    if (!vector) {
      return scalarCall(op, a, b);
    }
    return switch (op) {
      case ADD -> a + ".add(" + b + ")";
      case SUBTRACT -> a + ".sub(" + b + ")";
      case MULTIPLY -> a + ".mul(" + b + ")";
      case DIVIDE -> a + ".div(" + b + ")";
      case NEGATE -> a + ".neg()";
      default -> a + "." + op.symbol() + "(" + (op.arity() == 2 ? b : "") + ")";
    };
  }

  static String scalarCall(Op op, String a, String b) {
    return op.isFunction() || op == Op.POWER
        ? mathCall(op, a, b)
        : op == Op.NEGATE ? "-" + a : a + " " + op.symbol() + " " + b;
  }

  private static String mathCall(Op op, String a, String b) {
    String name = op == Op.POWER ? "pow" : op.symbol();
    return "Math." + name + "(" + a + (op.arity() == 2 ? ", " + b : "") + ")";
  }

  private String laneByLane(Op op, List<String> args) {
    int first = Program.ARGUMENTS;
    for (int k = 0; k < args.size(); k++) {
      store(args.get(k), "work", first + " + " + k + " * LANES");
    }
    body.append("for (int k = " + first + "; k < " + first + " + LANES; k++) ");
    body.append("work[k] = " + mathCall(op, "work[k]", "work[k + LANES]") + ";\n");
    return load("work", String.valueOf(first));
  }

  private String test(Expr expr) {
    if (!(expr instanceof Apply apply) || !apply.op().isTest() || part.reads().containsKey(expr)) {
      return test(new Apply(Op.UNEQUAL, List.of(expr, Expr.number(0))));
    }
    Op op = apply.op();
    if (op == Op.AND || op == Op.OR) {
      String first = test(apply.arg(0));
      String joint = vector ? (op == Op.AND ? ".and" : ".or") : " " + op.symbol() + " ";
      return "(" + first + ")" + joint + "(" + test(apply.arg(1)) + ")";
    }
    String a = value(apply.arg(0));
    String b = value(apply.arg(1));
    String comparison =
        switch (op) {
          case LESS -> "LT";
          case AT_MOST -> "LE";
          case GREATER -> "GT";
          case AT_LEAST -> "GE";
          case EQUAL -> "EQ";
          default -> "NE";
        };
    return vector
        ? a + ".compare(VectorOperators." + comparison + ", " + b + ")"
        : a + " " + op.symbol() + " " + b;
  }

  private String choose(String test, String yes, String no) {
    return local(
        vector ? no + ".blend(" + yes + ", " + test + ")" : test + " ? " + yes + " : " + no);
  }

  private String load(String array, String index) {
    return local(
        vector
            ? "DoubleVector.fromArray(S, " + array + ", " + index + ")"
            : array + "[" + index + "]");
  }

  private String invariant(String code) {
    return declare(before, type, vector ? "DoubleVector.broadcast(S, " + code + ")" : code);
  }

  private String local(String code) {
    return declare(body, type, code);
  }

  private String declare(StringBuilder place, String kind, String code) {
    String name = "v" + locals++;
    place.append(kind + " " + name + " = " + code + ";\n");
    return name;
  }
}
