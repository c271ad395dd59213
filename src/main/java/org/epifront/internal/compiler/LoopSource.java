package org.epifront.internal.compiler;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Expr.Apply;
import org.epifront.internal.formula.Op;

/**
 * Writes a loop as Java, in scalars or in vectors. Both do the same operations in the same order,
 * so their results agree to the bit.
 *
 * <p>The tree holds none of the user's text. Its names are f3 (a field at the cell), s3 (a scalar),
 * and those of the compartment itself elsewhere: p3 or m3 (at plus or minus the third offset), r3
 * or l3 (three cells to the right or left) and t3 (three cells beyond the first offset).
 */
final class LoopSource {

  private final boolean vector;
  private final Set<String> before = new LinkedHashSet<>();
  private final StringBuilder body = new StringBuilder();
  private final Map<Expr, String> computed = new HashMap<>();
  private final String type;
  private int locals;

  private LoopSource(boolean vector) {
    this.vector = vector;
    type = vector ? "DoubleVector" : "double";
  }

  static String of(Expr rightSide, Stage stage, boolean vector) {
    return new LoopSource(vector).write(rightSide, stage);
  }

  private String write(Expr rightSide, Stage stage) {
    computed.put(new Expr.Var("F"), value(rightSide));
    String out = value(stage.out());
    String after = "";
    if (stage.writesError()) {
      store(Stage.ERROR, value(stage.error()));
    } else if (stage == Stage.CHECK) {
      String error = value(stage.error());
      after =
          greatest("0", error)
              + greatest("1", value(Expr.of(Op.ABS, new Expr.Var("f" + Stage.Y))))
              + noticeNaN(error);
    }
    store(Stage.OUT, out);
    String header =
        """
        import jdk.incubator.vector.*;
        static final VectorSpecies S = DoubleVector.SPECIES_PREFERRED;
        static final int LANES = S.length();
        """;
    return (vector ? header : "")
        + "public int run(double[][] f, double[] s, int[] o, double[] norms, int from, int to) {\n"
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
  private String greatest(String norm, String value) {
    String most = accumulator("most" + norm);
    String greater =
        vector ? value + ".compare(VectorOperators.GT, " + most + ")" : value + " > " + most;
    String chosen = choose(greater, value, most);
    body.append(most + " = " + chosen + ";\n");
    return "norms[%s] = Math.max(norms[%1$s], %s);\n".formatted(norm, overLanes(most));
  }

  private String noticeNaN(String value) {
    String sum = accumulator("sum");
    body.append(sum + " = " + call(Op.ADD, sum, value) + ";\n");
    return "if (Double.isNaN(" + overLanes(sum) + ")) norms[0] = Double.NaN;\n";
  }

  private String accumulator(String name) {
    before.add(type + " " + name + " = " + (vector ? "DoubleVector.zero(S);" : "0;"));
    return name;
  }

  private String overLanes(String name) {
    return vector ? name + ".reduceLanes(VectorOperators.MAX)" : name;
  }

  private void store(int field, String value) {
    String array = array(field);
    body.append(
        vector ? value + ".intoArray(" + array + ", i);\n" : array + "[i] = " + value + ";\n");
  }

  private String array(int field) {
    before.add("double[] a" + field + " = f[" + field + "];");
    return "a" + field;
  }

  private String offset(int index) {
    before.add("int o" + index + " = o[" + index + "];");
    return "o" + index;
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
      char kind = variable.name().charAt(0);
      int index = Integer.parseInt(variable.name().substring(1));
      return switch (kind) {
        case 's' -> invariant("s[" + index + "]");
        case 'f' -> load(array(index), "i");
        case 'r' -> load(array(Stage.Y), "i + " + index);
        case 'l' -> load(array(Stage.Y), "i - " + index);
        case 'p' -> load(array(Stage.Y), "i + " + offset(index));
        case 'm' -> load(array(Stage.Y), "i - " + offset(index));
        default -> load(array(Stage.Y), "i + " + offset(0) + " + " + index);
      };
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
    for (int k = 0; k < args.size(); k++) {
      body.append(args.get(k) + ".intoArray(norms, 2 + " + k + " * LANES);\n");
    }
    body.append(
        "for (int k = 2; k < 2 + LANES; k++) norms[k] = "
            + mathCall(op, "norms[k]", "norms[k + LANES]")
            + ";\n");
    return load("norms", "2");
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
