package org.epifront.internal.formula;

import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.epifront.internal.formula.Expr.Apply;
import org.epifront.internal.support.Words;

/** Writes a tree as plain text or as LaTeX. */
public final class Notation {
  private static final Set<String> GREEK =
      Set.of(
          ("alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma"
                  + " tau phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega")
              .split(" ", -1));
  private static final Pattern INDEXED =
      Pattern.compile("(\\p{L}+?)(?:_(.+)|(\\d+)|(?<=\\p{Ll})(\\p{Lu}))");
  private static final int SUM = 3;
  private static final int PRODUCT = 4;
  private static final int ATOM = 6;

  private Notation() {}

  public static String plain(Expr expr) {
    if (expr instanceof Expr.Num number) {
      return Formula.of(number.value(), "a coefficient").text();
    }
    if (!(expr instanceof Apply apply)) {
      return ((Expr.Var) expr).name();
    }
    Op op = apply.op();
    if (op.gathers()) {
      return op.symbol()
          + "("
          + plain(apply.arg(0))
          + (apply.grouping().isEmpty() ? "" : ", " + apply.grouping())
          + ")";
    }
    if (op.isFunction()) {
      return apply.args().stream()
          .map(Notation::plain)
          .collect(Collectors.joining(", ", op.symbol() + "(", ")"));
    }
    if (op == Op.NEGATE) {
      return "-" + plain(apply.arg(0), PRODUCT);
    }
    int level = binding(expr);
    return plain(apply.arg(0), op == Op.POWER || op.isTest() ? level + 1 : level)
        + (op == Op.POWER ? "^" : " " + op.symbol() + " ")
        + plain(apply.arg(1), level + 1);
  }

  private static String plain(Expr expr, int atLeast) {
    return binding(expr) < atLeast ? "(" + plain(expr) + ")" : plain(expr);
  }

  public static String latex(Expr expr) {
    if (expr instanceof Expr.Num number) {
      return Words.number(number.value()).replaceAll("e(.*)", " \\\\cdot 10^{$1}");
    }
    if (!(expr instanceof Apply apply)) {
      return symbol(((Expr.Var) expr).name());
    }
    Expr a = apply.arg(0);
    Expr b = apply.arg(Math.min(1, apply.args().size() - 1));
    return switch (apply.op()) {
      case NEGATE -> "-" + latex(a, PRODUCT);
      case DIVIDE -> "\\frac{" + latex(a) + "}{" + latex(b) + "}";
      case POWER -> "{" + latex(a, ATOM) + "}^{" + latex(b) + "}";
      case MULTIPLY -> {
        String right = latex(b, PRODUCT);
        boolean digit = right.matches("\\{?\\d.*");
        yield latex(a, PRODUCT) + (digit ? " \\cdot " : " ") + right;
      }
      case SUM ->
          "\\sum_{"
              + (apply.grouping().isEmpty() ? text("groups") : symbol(apply.grouping()))
              + "} "
              + latex(a, PRODUCT);
      case TOTAL -> "\\operatorname{total}" + list(List.of(a));
      case SQRT -> "\\sqrt{" + latex(a) + "}";
      case ABS -> "\\left\\lvert " + latex(a) + "\\right\\rvert ";
      case FLOOR -> "\\left\\lfloor " + latex(a) + "\\right\\rfloor ";
      case IF ->
          "\\begin{cases}"
              + latex(b)
              + " & \\text{if } "
              + latex(a)
              + " \\\\ "
              + latex(apply.arg(2))
              + " & \\text{otherwise}\\end{cases}";
      case EXP, LOG, SIN, COS, TANH, MIN, MAX -> "\\" + apply.op().symbol() + list(apply.args());
      default -> latex(a, binding(expr)) + infix(apply.op()) + latex(b, binding(expr) + 1);
    };
  }

  /** Typesets a factor of a product, in brackets if it needs them. */
  public static String latexFactor(Expr expr) {
    return latex(expr, PRODUCT);
  }

  private static String latex(Expr expr, int atLeast) {
    return binding(expr) < atLeast ? list(List.of(expr)) : latex(expr);
  }

  /** Typesets a name: beta as a Greek letter; d1, dI, d_I and I[old] with a subscript. */
  public static String symbol(String name) {
    IndexedName indexed = IndexedName.parse(name);
    if (!indexed.labels().isEmpty()) {
      return indexed.labels().stream()
          .map(label -> label.matches("[a-z]'?") ? label : text(label))
          .collect(Collectors.joining(",", "{" + symbol(indexed.base()) + "}_{", "}"));
    }
    Matcher parts = INDEXED.matcher(name);
    String symbol =
        parts.matches()
            ? word(parts.group(1)) + "_{" + word(parts.replaceFirst("$2$3$4")) + "}"
            : word(name);
    // Without spaces, a product of words would read as one.
    return symbol.startsWith("\\mathrm") ? "\\," + symbol + "\\," : symbol;
  }

  /** Typesets any text as it stands, with the signs that mean something to TeX or HTML escaped. */
  public static String text(String text) {
    String safe =
        Pattern.compile("[\\\\{}$&#^_%~<>`]")
            .matcher(text)
            .replaceAll(sign -> Matcher.quoteReplacement("}" + escaped(sign.group()) + " \\text{"));
    return ("\\text{" + safe + "}").replace("\\text{}", "");
  }

  private static String escaped(String sign) {
    return switch (sign) {
      case "<" -> "\\lt";
      case ">" -> "\\gt";
      case "\\" -> "\\backslash";
      case "^" -> "\\wedge";
      case "~" -> "\\sim";
      case "`" -> "\\prime";
      default -> "\\" + sign;
    };
  }

  private static String word(String word) {
    if (GREEK.contains(word)) {
      return "\\" + word + " ";
    }
    return word.length() == 1 && !word.equals("_")
        ? word
        : "\\mathrm{" + word.replace("_", "\\_") + "}";
  }

  private static String list(List<Expr> args) {
    return args.stream()
        .map(Notation::latex)
        .collect(Collectors.joining(", ", "\\left(", "\\right)"));
  }

  private static String infix(Op op) {
    return switch (op) {
      case LESS -> " \\lt ";
      case GREATER -> " \\gt ";
      case AT_MOST -> " \\le ";
      case AT_LEAST -> " \\ge ";
      case EQUAL -> " = ";
      case UNEQUAL -> " \\ne ";
      case AND -> " \\text{ and } ";
      case OR -> " \\text{ or } ";
      default -> " " + op.symbol() + " ";
    };
  }

  private static int binding(Expr expr) {
    if (!(expr instanceof Apply apply)) {
      return expr instanceof Expr.Num number && number.value() < 0 ? SUM : ATOM;
    }
    return switch (apply.op()) {
      case OR -> 0;
      case AND -> 1;
      case ADD, SUBTRACT, NEGATE, SUM -> SUM;
      case MULTIPLY, DIVIDE -> PRODUCT;
      case POWER -> 5;
      default -> apply.op().isTest() ? 2 : ATOM;
    };
  }

  /** Writes a factor before the rest of a term, unless it is 1. */
  public static String latexTimes(Expr factor, String rest) {
    return factor.is(1) ? rest : latexFactor(factor) + " \\, " + rest;
  }
}
