package org.epifront.internal.formula.compiler;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Expr.Apply;
import org.epifront.internal.formula.Op;

/**
 * Writes a program as Java, in scalars or in vectors. Both do the same operations in the same
 * order, so their results agree to the bit.
 */
final class LoopSource {
  private static final Pattern NAME =
      Pattern.compile("([sf])(\\d+)((?:[-+]o(\\d+))?(?:[-+]\\d+)?)");

  private final boolean vector;
  private final Set<String> before = new LinkedHashSet<>();
  private final StringBuilder body = new StringBuilder();
  private final StringBuilder after = new StringBuilder();
  private final Map<Expr, String> computed = new HashMap<>();
  private final String type;
  private int locals;
  private int slots;

  LoopSource(Program program, boolean vector) {
    this.vector = vector;
    type = vector ? "DoubleVector" : "double";
    for (Program.Store store : program.stores()) {
      store(store.field(), value(store.value()));
    }
    for (int k = 0; k < program.maxima().size(); k++) {
      String value = value(program.maxima().get(k));
      raise(accumulator(k * Program.MOST_LANES), value);
      if (k == 0) {
        String sum = accumulator(Program.SUM);
        body.append(sum + " = " + call(Op.ADD, sum, value) + ";\n");
      }
    }
  }

  /** Gives a length that covers the fields, the scalars and the offsets. */
  int slots() {
    return slots;
  }

  String text() {
    String header =
        """
        import jdk.incubator.vector.*;
        static final VectorSpecies S = DoubleVector.SPECIES_PREFERRED.length() > 8
            ? DoubleVector.SPECIES_512 : DoubleVector.SPECIES_PREFERRED;
        static final int LANES = S.length();
        """;
    return (vector ? header : "")
        + "public int run(double[][] f, double[] s, int[] o, double[] work, int from, int to) {\n"
        + String.join("\n", before)
        + (vector
            ? "\nint end = to - (to - from) % LANES;\nfor (int i = from; i < end; i += LANES) {\n"
            : "\nint end = to;\nfor (int i = from; i < end; i++) {\n")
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
      before.add("DoubleVector " + name + " = DoubleVector.fromArray(S, work, " + at + ");");
      after.append(name + ".intoArray(work, " + at + ");\n");
    } else {
      before.add("double " + name + " = work[" + at + "];");
      after.append("work[" + at + "] = " + name + ";\n");
    }
    return name;
  }

  private void store(int field, String value) {
    String array = array(field);
    body.append(
        vector ? value + ".intoArray(" + array + ", i);\n" : array + "[i] = " + value + ";\n");
  }

  private String array(int field) {
    slots = Math.max(slots, field + 1);
    before.add("double[] a" + field + " = f[" + field + "];");
    return "a" + field;
  }

  private String read(String name) {
    Matcher parts = NAME.matcher(name);
    if (!parts.matches()) {
      throw new IllegalStateException("A loop cannot read " + name + ".");
    }
    int slot = Integer.parseInt(parts.group(2));
    String offset = parts.group(4);
    if (offset != null) {
      slots = Math.max(slots, Integer.parseInt(offset) + 1);
      before.add("int o" + offset + " = o[" + offset + "];");
    }
    slots = Math.max(slots, slot + 1);
    return parts.group(1).equals("s")
        ? invariant("s[" + slot + "]")
        : load(array(slot), "i" + parts.group(3));
  }

  private String value(Expr expr) {
    String name = computed.get(expr);
    if (name == null) {
      name = compute(expr);
      computed.put(expr, name);
    }
    return name;
  }

  private String compute(Expr expr) {
    if (expr instanceof Expr.Num number) {
      return invariant(Double.toString(number.value()));
    }
    if (expr instanceof Expr.Var variable) {
      return read(variable.name());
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
    String code = call(op, args.get(0), args.get(args.size() - 1));
    return code.isEmpty() ? laneByLane(op, args) : local(code);
  }

  /** Gives the code of an operation, or nothing if vectors have no exact form of it. */
  private String call(Op op, String a, String b) {
    if (!vector) {
      return op.isFunction() || op == Op.POWER
          ? mathCall(op, a, b)
          : op == Op.NEGATE ? "-" + a : a + " " + op.symbol() + " " + b;
    }
    return switch (op) {
      case ADD -> a + ".add(" + b + ")";
      case SUBTRACT -> a + ".sub(" + b + ")";
      case MULTIPLY -> a + ".mul(" + b + ")";
      case DIVIDE -> a + ".div(" + b + ")";
      case MIN, MAX -> a + "." + op.symbol() + "(" + b + ")";
      case ABS, SQRT -> a + "." + op.symbol() + "()";
      case NEGATE -> a + ".neg()";
      default -> "";
    };
  }

  private static String mathCall(Op op, String a, String b) {
    String name = op == Op.POWER ? "pow" : op.symbol();
    return "Math." + name + "(" + a + (op.arity() == 2 ? ", " + b : "") + ")";
  }

  /** The vector forms of exp and its kin round differently once the JIT has compiled them. */
  private String laneByLane(Op op, List<String> args) {
    String first = String.valueOf(Program.ARGUMENTS);
    for (int k = 0; k < args.size(); k++) {
      body.append(args.get(k) + ".intoArray(work, " + first + " + " + k + " * LANES);\n");
    }
    body.append(
        "for (int k = "
            + first
            + "; k < "
            + first
            + " + LANES; k++) work[k] = "
            + mathCall(op, "work[k]", "work[k + LANES]")
            + ";\n");
    return load("work", first);
  }

  private String test(Expr expr) {
    if (!(expr instanceof Apply apply) || !apply.op().isTest()) {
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
    String name = "v" + locals++;
    before.add(
        type
            + " "
            + name
            + " = "
            + (vector ? "DoubleVector.broadcast(S, " + code + ")" : code)
            + ";");
    return name;
  }

  private String local(String code) {
    String name = "v" + locals++;
    body.append(type + " " + name + " = " + code + ";\n");
    return name;
  }
}
