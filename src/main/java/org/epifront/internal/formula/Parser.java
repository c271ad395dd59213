package org.epifront.internal.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.epifront.internal.support.Words;

/** Reads a formula by recursive descent. */
public final class Parser {
  private static final int LONGEST = 10_000;
  private static final int DEEPEST_NESTING = 64;
  private static final int LONGEST_CHAIN = 400;
  private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
  private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{M}\\d_₀-₉]*");
  private static final Map<String, Op> FUNCTIONS =
      Arrays.stream(Op.values())
          .filter(op -> op.isFunction() && !op.gathers())
          .collect(Collectors.toUnmodifiableMap(Op::symbol, Function.identity()));
  private static final int COMPARISON = 2;
  private static final List<List<Op>> LOOSEST_FIRST =
      List.of(
          List.of(Op.OR),
          List.of(Op.AND),
          List.of(Op.AT_MOST, Op.AT_LEAST, Op.LESS, Op.GREATER, Op.EQUAL, Op.UNEQUAL),
          List.of(Op.ADD, Op.SUBTRACT),
          List.of(Op.MULTIPLY, Op.DIVIDE));

  private final String typed;
  private final String text;
  private int position;
  private int nesting;

  private Parser(String text) {
    typed = text;
    // Signs pasted from a paper.
    this.text = text.replace('−', '-').replaceAll("[·×⋅]", "*").replace('\u00a0', ' ');
  }

  static Expr parse(String text) {
    Parser parser = new Parser(text);
    if (text.length() > LONGEST) {
      throw parser.error("it is longer than " + LONGEST + " characters; split it into parameters");
    }
    Expr expr = parser.binary(0);
    parser.skipSpaces();
    if (parser.position < text.length()) {
      throw parser.error(
          "expected an operator such as * but found "
              + parser.found()
              + (text.charAt(parser.position) == '='
                  ? "; a test of equality is a == b"
                  : "; write a * b, not a b"));
    }
    if (deeperThan(expr, LONGEST_CHAIN)) {
      throw parser.error("it chains more than " + LONGEST_CHAIN + " operations; add brackets");
    }
    return expr;
  }

  /** Refuses a name that a formula could not refer to; {@code what} says what it is for. */
  public static String checkName(String name, String what) {
    if (name == null || !NAME.matcher(name).matches()) {
      throw new IllegalArgumentException(
          Words.quote(String.valueOf(name))
              + " cannot name a "
              + what
              + ": use letters, digits and _, starting with a letter.");
    }
    if (List.of("x", "y", "t", "pi", "π").contains(name) || FUNCTIONS.containsKey(name)) {
      throw new IllegalArgumentException(
          "'" + name + "' already has a meaning in formulas: give the " + what + " another name.");
    }
    return name;
  }

  private static boolean deeperThan(Expr expr, int depth) {
    if (expr instanceof Expr.Apply apply) {
      for (Expr arg : apply.args()) {
        if (depth == 0 || deeperThan(arg, depth - 1)) {
          return true;
        }
      }
    }
    return false;
  }

  private Expr binary(int level) {
    if (level == LOOSEST_FIRST.size()) {
      return signed();
    }
    Expr left = binary(level + 1);
    for (int count = 0; ; count++) {
      Op op = LOOSEST_FIRST.get(level).stream().filter(this::take).findFirst().orElse(null);
      if (op == null) {
        return left;
      }
      if (level == COMPARISON && count > 0) {
        throw error("comparisons do not chain; write a < x && x < b");
      }
      left = node(op, left, binary(level + 1));
    }
  }

  private Expr signed() {
    if (++nesting > DEEPEST_NESTING) {
      throw error("it is nested more than " + DEEPEST_NESTING + " deep; split it into parameters");
    }
    Expr result;
    if (take("-")) {
      result = Expr.of(Op.NEGATE, signed());
    } else if (take("+")) {
      result = signed();
    } else {
      result = atom();
      if (take("**")) {
        throw error("write a power as a^b");
      }
      if (take("^")) {
        result = node(Op.POWER, result, signed());
      }
    }
    nesting--;
    return result;
  }

  private Expr atom() {
    if (take("(")) {
      Expr inner = binary(0);
      expect(")");
      return inner;
    }
    String number = match(NUMBER);
    if (!number.isEmpty()) {
      double value = Double.parseDouble(number);
      if (Double.isInfinite(value)) {
        throw error(number + " is too large a number");
      }
      return Expr.number(value);
    }
    String name = match(NAME);
    if (name.isEmpty()) {
      throw error("expected a number, a name or ( but found " + found());
    }
    if (take("(")) {
      return call(name);
    }
    if (FUNCTIONS.containsKey(name)) {
      throw error(name + " is a function; write " + name + "(...)");
    }
    if (take("[")) {
      int end = text.indexOf(']', position);
      if (end < 0) {
        throw error("the groups of " + name + " need a closing ]");
      }
      String labels = typed.substring(position, end);
      position = end + 1;
      return new Expr.Var(IndexedName.parse(name + "[" + labels + "]").toString());
    }
    return new Expr.Var(name.equals("π") ? "pi" : name);
  }

  /** Only the bracket marks these, so sum and total are still free as names. */
  private Expr gathering(Op op) {
    Expr summand = binary(0);
    String grouping = "";
    if (op == Op.SUM && take(",")) {
      skipSpaces();
      grouping = match(NAME);
      if (grouping.isEmpty()) {
        throw error("expected a grouping, as in sum(I, age), but found " + found());
      }
    }
    expect(")");
    return Expr.over(op, summand, grouping);
  }

  private Expr call(String name) {
    if (name.equals("sum") || name.equals("total")) {
      return gathering(name.equals("sum") ? Op.SUM : Op.TOTAL);
    }
    Op op = FUNCTIONS.get(name);
    if (op == null) {
      List<String> known = FUNCTIONS.keySet().stream().sorted().toList();
      throw error(
          "there is no function '"
              + name
              + "'. "
              + Words.suggestion(name, known)
              + " A product needs its *");
    }
    List<Expr> args = new ArrayList<>();
    do {
      args.add(binary(0));
    } while (take(","));
    expect(")");
    if ((op == Op.MIN || op == Op.MAX) && args.size() > 2) {
      return args.stream().reduce((a, b) -> node(op, a, b)).orElseThrow();
    }
    if (args.size() != op.arity()) {
      throw error(name + " takes " + op.arity() + " argument(s), not " + args.size());
    }
    return node(op, args.toArray(Expr[]::new));
  }

  /** Unfolded, so that 1/3 is typeset as it was written. */
  private static Expr node(Op op, Expr... args) {
    return new Expr.Apply(op, List.of(args));
  }

  private String match(Pattern pattern) {
    Matcher matcher = pattern.matcher(text).region(position, text.length());
    if (!matcher.lookingAt()) {
      return "";
    }
    position = matcher.end();
    return matcher.group();
  }

  private boolean take(Op op) {
    return take(op.symbol());
  }

  private boolean take(String token) {
    skipSpaces();
    boolean present = text.startsWith(token, position);
    position += present ? token.length() : 0;
    return present;
  }

  private void expect(String token) {
    if (!take(token)) {
      throw error("expected " + token + " but found " + found());
    }
  }

  private void skipSpaces() {
    while (position < text.length() && Character.isWhitespace(text.charAt(position))) {
      position++;
    }
  }

  private String found() {
    return position == text.length()
        ? "its end"
        : "'" + Character.toString(text.codePointAt(position)) + "' at character " + (position + 1);
  }

  private IllegalArgumentException error(String cause) {
    return new IllegalArgumentException(
        "Cannot read the formula " + Words.quote(text) + ": " + cause + ".");
  }
}
