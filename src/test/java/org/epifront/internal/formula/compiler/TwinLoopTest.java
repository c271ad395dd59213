package org.epifront.internal.formula.compiler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.Op;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TwinLoopTest {
  private static final int FROM = 9;
  private static final int OUT = 3;
  private static final int[] LENGTHS = {0, 1, 15, 16, 17, 19, 23, 31, 32, 33, 63, 101};
  private static final int[] OFFSETS = {5};
  private static final double[] SCALARS = {0.3, -1.7};
  private static final Program MAXIMA =
      new Program(List.of(), List.of(parse("abs(f0 * s0)"), parse("abs(f1)")));

  @AfterEach
  void restore() {
    TwinLoop.use(TwinLoop.Mode.FASTER);
  }

  private static Expr parse(String text) {
    return Formula.parse(text).expr();
  }

  /** Small whole numbers among the values make zeros and ties common. */
  private static double[][] fields() {
    Random random = new Random(7);
    double[][] fields = new double[OUT + 2][128];
    for (double[] field : fields) {
      Arrays.setAll(
          field, i -> random.nextInt(3) == 0 ? random.nextInt(3) - 1 : random.nextGaussian());
    }
    return fields;
  }

  private static double[] run(TwinLoop.Mode mode, Program program, double[][] fields, int length) {
    TwinLoop.use(mode);
    double[] work = Program.workSpace();
    TwinLoop.of(program).run(fields, SCALARS, OFFSETS, work, FROM, FROM + length);
    return new double[] {Program.maximum(work, 0), Program.maximum(work, 1)};
  }

  private static void assertTwinsAgree(Program program) {
    for (int length : LENGTHS) {
      double[][] scalar = fields();
      double[][] vector = fields();
      assertThat(run(TwinLoop.Mode.VECTOR, program, vector, length))
          .isEqualTo(run(TwinLoop.Mode.SCALAR, program, scalar, length));
      assertThat(Arrays.deepEquals(vector, scalar)).as("length %d", length).isTrue();
      assertThat(vector[OUT][FROM + length]).isEqualTo(fields()[OUT][FROM + length]);
    }
  }

  @ParameterizedTest
  @EnumSource(Op.class)
  void everyOperationAgreesToTheBitAndWithItsDefinition(Op op) {
    Expr[] names = {Program.field(0), Program.field(1), Program.field(2)};
    Program program = Program.storing(OUT, Expr.of(op, Arrays.copyOf(names, op.arity())));
    assertTwinsAgree(program);
    double[][] f = fields();
    run(TwinLoop.Mode.VECTOR, program, f, 101);
    for (int i = FROM; i < FROM + 101; i++) {
      double value = op == Op.IF ? (f[0][i] != 0 ? f[1][i] : f[2][i]) : op.apply(f[0][i], f[1][i]);
      // The rates guard their own divisions, so the loop leaves 0/0 alone.
      if (Double.isFinite(value) && !(op == Op.DIVIDE && f[1][i] == 0)) {
        assertThat(f[OUT][i]).isCloseTo(value, within(1e-12));
      }
    }
  }

  @Test
  void neighboursAreReadWhereTheirNamesSay() {
    Expr near = Expr.of(Op.SUBTRACT, Program.field(0, 1), Program.field(1, -3));
    Expr far = Expr.of(Op.SUBTRACT, Program.field(0, 2, true, 0), Program.field(2, -1, false, 0));
    Program program =
        new Program(
            List.of(
                new Program.Store(OUT, near),
                new Program.Store(OUT + 1, Expr.of(Op.MULTIPLY, Program.scalar(1), far))),
            List.of());
    assertTwinsAgree(program);
    double[][] f = fields();
    run(TwinLoop.Mode.VECTOR, program, f, 32);
    assertThat(f[OUT][20]).isEqualTo(f[0][21] - f[1][17]);
    assertThat(f[OUT + 1][20]).isEqualTo(SCALARS[1] * (f[0][27] - f[2][14]));
  }

  @Test
  void maximaCoverEveryCell() {
    assertTwinsAgree(MAXIMA);
    double[][] f = fields();
    double largest = Arrays.stream(f[1], FROM, FROM + 63).map(Math::abs).max().orElseThrow();
    assertThat(run(TwinLoop.Mode.VECTOR, MAXIMA, f, 63)[1]).isEqualTo(largest);
  }

  @ParameterizedTest
  @EnumSource(names = {"SCALAR", "VECTOR"})
  void maximaNoticeNaNAnywhere(TwinLoop.Mode mode) {
    for (int cell = 0; cell < 35; cell++) {
      double[][] fields = fields();
      fields[0][FROM + cell] = Double.NaN;
      assertThat(run(mode, MAXIMA, fields, 35)[0]).isNaN();
    }
  }

  @Test
  void oneShapeIsCompiledOnce() {
    assertThat(TwinLoop.of(Program.storing(1, parse("s0 * f0"))))
        .isSameAs(TwinLoop.of(Program.storing(1, parse("s0*f0"))));
  }

  @Test
  void aLoopWinsItsAuditionAgainstAFarSlowerOne() {
    Loop slow =
        (fields, scalars, offsets, work, from, to) -> {
          LockSupport.parkNanos(1_000_000);
          return to;
        };
    assertThat(new VectorWarmUp(1).isWonBy((fields, scalars, offsets, work, from, to) -> to, slow))
        .isTrue();
  }
}
