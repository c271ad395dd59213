package org.epifront.internal.compiler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.Op;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TwinLoopTest {
  private static final int FROM = 9;
  private static final int[] LENGTHS = {0, 1, 15, 16, 17, 19, 23, 31, 32, 33, 63, 101};
  private static final int[] OFFSETS = {5};
  private static final Expr STENCIL =
      Formula.parse("s8 * f6 * f0 + s9 * (p0 + m0 + r1 + l3 + t2 - 5 * f0)").expr();

  @AfterEach
  void restore() {
    TwinLoop.use(TwinLoop.Mode.FASTER);
  }

  /** Small whole numbers among the values make zeros and ties common. */
  private static double[][] fields() {
    Random random = new Random(7);
    double[][] fields = new double[Stage.FIELDS + 2][128];
    for (double[] field : fields) {
      Arrays.setAll(
          field, i -> random.nextInt(3) == 0 ? random.nextInt(3) - 1 : random.nextGaussian());
    }
    return fields;
  }

  private static double[] run(
      TwinLoop.Mode mode, TwinLoop loop, double[][] fields, double[] scalars, int length) {
    TwinLoop.use(mode);
    double[] norms = new double[Stage.NORMS];
    loop.run(fields, scalars, OFFSETS, norms, FROM, FROM + length);
    return Arrays.copyOf(norms, 2);
  }

  private static double[] scalars() {
    return new Random(3).doubles(Stage.SCALARS + 2).toArray();
  }

  private static void assertTwinsAgree(TwinLoop loop) {
    for (int length : LENGTHS) {
      double[][] scalar = fields();
      double[][] vector = fields();
      assertThat(run(TwinLoop.Mode.VECTOR, loop, vector, scalars(), length))
          .isEqualTo(run(TwinLoop.Mode.SCALAR, loop, scalar, scalars(), length));
      assertThat(Arrays.deepEquals(vector, scalar)).as("length %d", length).isTrue();
      assertThat(vector[Stage.OUT][FROM + length]).isEqualTo(fields()[Stage.OUT][FROM + length]);
    }
  }

  @ParameterizedTest
  @EnumSource(Op.class)
  void everyOperationAgreesToTheBitAndWithItsDefinition(Op op) {
    Expr[] names = {new Expr.Var("f6"), new Expr.Var("f7"), new Expr.Var("f0")};
    TwinLoop loop = TwinLoop.of(Expr.of(op, Arrays.copyOf(names, op.arity())), Stage.SHORT);
    assertTwinsAgree(loop);
    double[][] f = fields();
    double[] scalars = scalars();
    run(TwinLoop.Mode.VECTOR, loop, f, scalars, 101);
    for (int i = FROM; i < FROM + 101; i++) {
      double value = op == Op.IF ? (f[6][i] != 0 ? f[7][i] : f[0][i]) : op.apply(f[6][i], f[7][i]);
      // The rates guard their own divisions, so the loop leaves 0/0 alone.
      if (Double.isFinite(value) && !(op == Op.DIVIDE && f[7][i] == 0)) {
        assertThat(f[Stage.OUT][i])
            .isCloseTo(f[Stage.BASE][i] + scalars[Stage.A] * value, within(1e-12));
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Stage.class)
  void everyStageAgreesToTheBit(Stage stage) {
    assertTwinsAgree(TwinLoop.of(STENCIL, stage));
  }

  @Test
  void neighboursAreReadWhereTheirNamesSay() {
    double[][] f = fields();
    double[] s = scalars();
    run(TwinLoop.Mode.VECTOR, TwinLoop.of(STENCIL, Stage.SHORT), f, s, 32);
    double[] y = f[Stage.Y];
    double slope =
        s[8] * f[6][20] * y[20] + s[9] * (y[25] + y[15] + y[21] + y[17] + y[27] - 5 * y[20]);
    assertThat(f[Stage.OUT][20]).isCloseTo(f[Stage.BASE][20] + s[Stage.A] * slope, within(1e-13));
  }

  @ParameterizedTest
  @EnumSource(names = {"SCALAR", "VECTOR"})
  void theCheckNoticesNaNAnywhere(TwinLoop.Mode mode) {
    for (int cell = 0; cell < 35; cell++) {
      double[][] fields = fields();
      fields[Stage.ERROR][FROM + cell] = Double.NaN;
      assertThat(run(mode, TwinLoop.of(STENCIL, Stage.CHECK), fields, scalars(), 35)[0]).isNaN();
    }
  }

  @Test
  void oneShapeIsCompiledOnce() {
    assertThat(TwinLoop.of(Formula.parse("s8 * f0").expr(), Stage.LONG))
        .isSameAs(TwinLoop.of(Formula.parse("s8*f0").expr(), Stage.LONG));
  }
}
