package org.epifront.internal.formula.compiler;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Op;

/**
 * Writes formulas at one place as Java. Equal terms are computed once, and numbers are scalars, so
 * one text serves every value of a parameter.
 */
final class PlaceSource {
  /** The JIT leaves a long method alone, so the code is cut into methods of so many operations. */
  private static final int OPERATIONS_PER_METHOD = 160;

  private static final Pattern OPERAND = Pattern.compile("\\b([ns])\\[(?:at \\+ )?(\\d+)]");

  private static final String ARGUMENTS =
      "(double[] n, int at, double[] s, double[] out, int to) {\n";

  /** A term's local variable, and the method that has it. */
  private record Local(String name, int method) {}

  final List<Double> scalars;
  private final List<StringBuilder> methods = new ArrayList<>();
  private final Map<Expr, Local> computed = new HashMap<>();
  private final Map<Local, String> passed = new HashMap<>();
  private int operations;

  PlaceSource(int scalarCount) {
    scalars = new ArrayList<>(Collections.nCopies(scalarCount, 0.0));
  }

  void store(Expr result, int index, boolean summed) {
    prepare(result);
    StringBuilder method = next();
    String value = read(result);
    method.append(
        "out[to + " + index + "] = " + value + ";\n" + (summed ? "sum += " + value + ";\n" : ""));
  }

  private StringBuilder next() {
    if (operations++ % OPERATIONS_PER_METHOD == 0) {
      // Adding to -0.0 changes no number, so the JIT drops that addition.
      methods.add(new StringBuilder("double sum = -0.0;\n"));
    }
    return methods.get(methods.size() - 1);
  }

  private void prepare(Expr expr) {
    if (expr instanceof Expr.Apply apply && !computed.containsKey(expr)) {
      apply.args().forEach(this::prepare);
      StringBuilder method = next();
      String name = "v" + operations;
      method.append(
          "double "
              + name
              + " = "
              + call(apply.op(), apply.args().stream().map(this::read).toList())
              + ";\n");
      computed.put(expr, new Local(name, methods.size() - 1));
    }
  }

  private String read(Expr expr) {
    if (expr instanceof Expr.Num number) {
      return number.is(0) ? "0.0" : scalar(number.value());
    }
    if (expr instanceof Expr.Var variable) {
      int slot = Integer.parseInt(variable.name().substring(1));
      return Program.isScalar(variable) ? "s[" + slot + "]" : "n[at + " + slot + "]";
    }
    Local local = Objects.requireNonNull(computed.get(expr));
    return local.method() == methods.size() - 1
        ? local.name()
        : passed.computeIfAbsent(local, this::pass);
  }

  private String pass(Local local) {
    String slot = scalar(0);
    methods.get(local.method()).append(slot + " = " + local.name() + ";\n");
    return slot;
  }

  private String scalar(double value) {
    scalars.add(value);
    return "s[" + (scalars.size() - 1) + "]";
  }

  private static String call(Op op, List<String> args) {
    String a = args.get(0);
    String b = args.get(Math.min(1, args.size() - 1));
    return switch (op) {
      case IF -> a + " != 0.0 ? " + b + " : " + args.get(2);
      case DIVIDE -> a + " == 0.0 ? 0.0 : " + a + " / " + b;
      case AND, OR -> a + " != 0.0 " + op.symbol() + " " + b + " != 0.0 ? 1.0 : 0.0";
      default -> LoopSource.scalarCall(op, a, b) + (op.isTest() ? " ? 1.0 : 0.0" : "");
    };
  }

  String text() {
    StringBuilder text = new StringBuilder();
    StringBuilder calls = new StringBuilder("double sum = -0.0;\n");
    for (int k = 0; k < methods.size(); k++) {
      text.append("static double part" + k + ARGUMENTS + methods.get(k) + "return sum;\n}\n");
      calls.append("sum += part" + k + "(n, at, s, out, to);\n");
    }
    return text + "public double run" + ARGUMENTS + calls + "return sum;\n}\n";
  }

  boolean fitsOneMethod() {
    return methods.size() == 1;
  }

  /**
   * Writes an {@link EventLoop} for results that are all propensities. It keeps every operand in a
   * local variable, and finds the channel by counting signs, as no processor can foresee a branch
   * that is random.
   */
  String eventLoop(List<Map<Integer, Integer>> changes) {
    Map<String, String> locals = new LinkedHashMap<>();
    String rates =
        OPERAND
            .matcher(methods.get(0))
            .replaceAll(
                operand -> {
                  locals.put(
                      operand.group(1) + operand.group(2),
                      operand.group(1) + "[" + operand.group(2) + "]");
                  return "$1$2";
                });
    StringBuilder counted = new StringBuilder();
    List<Map<Integer, Integer>> open = new ArrayList<>();
    for (int k = 0; k < changes.size(); k++) {
      String store = "out[to + " + k + "] = ";
      if (rates.contains(store)) {
        rates = rates.replace(store, "double upTo" + k + " = sum + ");
        counted.append(" + 1 - (int) (Double.doubleToRawLongBits(part - upTo" + k + ") >>> 63)");
        open.add(changes.get(k));
      }
    }
    // Rounding may carry the part beyond the last channel.
    open.add(Map.of());
    StringBuilder tables = new StringBuilder();
    StringBuilder choice = new StringBuilder("int channel = 0" + counted + ";\n");
    StringBuilder kept = new StringBuilder();
    for (int slot :
        open.stream().flatMap(one -> one.keySet().stream()).distinct().sorted().toList()) {
      locals.put("n" + slot, "n[" + slot + "]");
      tables.append(
          open.stream()
              .map(one -> one.getOrDefault(slot, 0) + ".0")
              .collect(
                  Collectors.joining(", ", "static final double[] C" + slot + " = {", "};\n")));
      choice.append("n" + slot + " += C" + slot + "[channel];\n");
      kept.append("n[" + slot + "] = n" + slot + ";\n");
    }
    String declared =
        locals.entrySet().stream()
            .map(local -> "double " + local.getKey() + " = " + local.getValue() + ";\n")
            .collect(Collectors.joining());
    return """
    %spublic int run(double[] n, double[] s, double[] times, double until, int most,
        java.util.function.DoubleSupplier uniform, java.util.function.DoubleSupplier exponential) {
    %sdouble last = times[0], next = times[1];
    int fired = 0;
    for (; true; fired++) {
    %sif (fired > 0) next = sum > 0.0 ? last + exponential.getAsDouble() / sum : Double.POSITIVE_INFINITY;
    if (fired == most || next > until || !(sum < Double.POSITIVE_INFINITY)) break;
    last = next;
    double part = uniform.getAsDouble() * sum;
    %s}
    %stimes[0] = last;
    times[1] = next;
    return fired;
    }
    """
        .formatted(tables, declared, rates, choice, kept);
  }
}
