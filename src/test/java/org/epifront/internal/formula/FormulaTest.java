package org.epifront.internal.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.Fixtures.refuses;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormulaTest {
  private static double at(Expr expr, double x, double y) {
    return Evaluator.of(expr, Box.AXES).at(x, y);
  }

  private static Arbitrary<Expr> trees(List<Op> ops, int depth) {
    Arbitrary<Expr> leaves =
        Arbitraries.of("x", "y", "x", "2", "3", "0.3", "-1.5", "1e-3").map(Parser::parse);
    if (depth == 0) {
      return leaves;
    }
    Arbitrary<Expr> branches =
        Combinators.combine(Arbitraries.of(ops), trees(ops, depth - 1).list().ofSize(3))
            .as((op, args) -> Expr.of(op, args.subList(0, op.arity()).toArray(Expr[]::new)));
    return Arbitraries.oneOf(leaves, branches, branches, branches)
        .filter(
            tree ->
                !tree.anyNode(
                    node -> node instanceof Expr.Num number && !Double.isFinite(number.value())));
  }

  @Provide
  Arbitrary<Expr> any() {
    return trees(Arrays.stream(Op.values()).filter(op -> !op.gathers()).toList(), 3)
        .withoutEdgeCases();
  }

  @Provide
  Arbitrary<Expr> continuous() {
    return trees(
            Arrays.stream(Op.values())
                .filter(op -> !op.jumps() && op != Op.IF && !op.gathers())
                .toList(),
            3)
        .withoutEdgeCases();
  }

  private static boolean isDefined(Expr expr, double x, double y) {
    return !expr.anyNode(node -> !(Math.abs(at(node, x, y)) < 1e3));
  }

  @Property(seed = "1", tries = 500)
  void derivativesAgreeWithDifferences(@ForAll("continuous") Expr expr) {
    double x = 0.7310;
    double y = 1.2773;
    double h = 1e-6;
    Assume.that(isDefined(expr, x - h, y) && isDefined(expr, x + h, y));
    double difference = (at(expr, x + h, y) - at(expr, x - h, y)) / (2 * h);
    assertThat(at(Calculus.derivative(expr, "x"), x, y))
        .isCloseTo(difference, within(1e-5 * (1 + Math.abs(difference))));
  }

  @Property(seed = "2", tries = 1000)
  void boundsEncloseEveryValue(@ForAll("any") Expr expr, @ForAll long seed) {
    Random random = new Random(seed);
    double left = 6 * random.nextDouble() - 3;
    double bottom = 6 * random.nextDouble() - 3;
    Box box = new Box(left, left + 3 * random.nextDouble(), bottom, bottom + random.nextDouble());
    Interval bounds = box.bound(expr);
    for (int k = 0; k < 20; k++) {
      double x = left + box.width() * random.nextDouble();
      double y = bottom + box.height() * random.nextDouble();
      if (isDefined(expr, x, y)) {
        assertThat(at(expr, x, y) + 0.0).isBetween(bounds.low() - 1e-9, bounds.high() + 1e-9);
      }
    }
  }

  @Property(seed = "5", tries = 500)
  void boundsOnManyBoxesAtOnceAreThoseOnEach(@ForAll("any") Expr expr) {
    double[] ends = {Double.NEGATIVE_INFINITY, -2, -0.5, 0, 1, 3, Double.POSITIVE_INFINITY};
    Random random = new Random(1);
    Interval[] xs = new Interval[40];
    Interval[] ys = new Interval[xs.length];
    for (Interval[] side : List.of(xs, ys)) {
      Arrays.setAll(side, k -> Interval.of(ends[random.nextInt(7)], ends[random.nextInt(7)]));
    }
    IntervalColumn all = new IntervalColumn();
    all.bound(
        expr,
        xs.length,
        (name, column) ->
            IntStream.range(0, xs.length)
                .forEach(k -> column.set(k, name.equals("x") ? xs[k] : ys[k])));
    for (int k = 0; k < xs.length; k++) {
      Interval one = Interval.bound(expr, Map.of("x", xs[k], "y", ys[k])::get);
      assertThat(all.get(k).low() + 0.0).isEqualTo(one.low() + 0.0);
      assertThat(all.get(k).high() + 0.0).isEqualTo(one.high() + 0.0);
      assertThat(all.jumps(k)).isEqualTo(one.jumps());
    }
  }

  @Property(seed = "3", tries = 1000)
  void whatIsPrintedParsesBack(@ForAll("any") Expr expr) {
    Expr read = Parser.parse(Notation.plain(expr));
    Assume.that(isDefined(expr, 0.7, -1.3));
    assertThat(at(read, 0.7, -1.3)).isCloseTo(at(expr, 0.7, -1.3), within(0.0));
  }

  @Property(seed = "4", tries = 1000)
  void anyTextIsReadOrRefused(@ForAll("scraps") String text) {
    Throwable thrown = catchThrowable(() -> Notation.latex(Parser.parse(text)));
    if (thrown != null) {
      assertThat(thrown).hasMessageStartingWith("Cannot read the formula");
    }
  }

  @Provide
  Arbitrary<String> scraps() {
    return Arbitraries.strings().withChars("xe1.()+-*/^<=&|, β_\"").ofMaxLength(8);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "-x^2; -9",
        "2^x^2; 512",
        "2^-1; 0.5",
        "12 / x / 2; 2",
        "1 - x - 1; -3",
        "x > 2 || x < 0 && x > 5; 1",
        "if(x == 3, .5, 1e2); 0.5",
        "max(1, x, 2); 3",
        "floor(-x / 2); -2",
        "2 × x − 1; 5",
        "0 / (x - 3); 0"
      })
  void operatorsBindAsInMathematics(String text, double value) {
    assertThat(at(Parser.parse(text), 3, 0)).isEqualTo(value);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "beta * (S; expected )",
        "2 S; a * b",
        "x ** 2; a^b",
        "0 < x < 1; &&",
        "epx(x); 'exp'",
        "exp(1, 2); 1 argument",
        "1e999; too large",
        "''; its end",
        "sin; sin(...)"
      })
  void mistakesAreNamed(String text, String remedy) {
    refuses(() -> Parser.parse(text), remedy);
  }

  @Test
  void sizesAreLimited() {
    refuses(() -> Parser.parse("(".repeat(4000) + "x" + ")".repeat(4000)), "nested");
    refuses(() -> Parser.parse("-".repeat(5000) + "x"), "nested");
    refuses(() -> Parser.parse("x^".repeat(4000) + "x"), "nested");
    refuses(() -> Parser.parse("x+".repeat(4000) + "x"), "chains");
    refuses(() -> Parser.parse(" ".repeat(20_000)), "longer");
    assertThat(at(Parser.parse("x+".repeat(299) + "x"), 1, 0)).isEqualTo(300);
  }

  @Test
  void namesAreTypeset() {
    assertThat(Notation.latex(Parser.parse("beta * S / (1 + d_I)^2")))
        .isEqualTo("\\frac{\\beta  S}{{\\left(1 + d_{I}\\right)}^{2}}");
  }
}
