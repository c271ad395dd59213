package org.epifront.internal.formula.compiler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.codehaus.commons.compiler.CompileException;
import org.epifront.internal.formula.Evaluator;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.Op;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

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
    double[][] fields = new double[OUT + 3][1200];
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
  @EnumSource(
      value = Op.class,
      mode = EnumSource.Mode.EXCLUDE,
      names = {"SUM", "TOTAL"})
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

  /** A sum of many terms, of which neighbours share a quotient and a test. */
  private static Expr longSum(int terms, int first) {
    Expr sum = Program.field(2);
    for (int k = first; k < first + terms; k++) {
      String share = "(f0 + %d) / (2 + abs(f1))".formatted(k / 2);
      String test = "(f1 * %d > f2 && f0 != 0)".formatted(k / 3);
      Expr term = parse("if(%s, s0 * %s, exp(-abs(%2$s))) + %1$s * %d".formatted(test, share, k));
      sum = Expr.of(Op.ADD, sum, term);
    }
    return sum;
  }

  @Test
  void aProgramTooLargeForOneMethodGivesWhatItsFormulasDo() {
    Expr[] sums = {longSum(300, 0), longSum(40, 280)};
    Program program =
        new Program(
            List.of(
                new Program.Store(OUT, sums[0]),
                new Program.Store(OUT + 1, sums[1]),
                new Program.Store(OUT + 2, sums[1])),
            List.of());
    int length = 1100;
    double[][] f = fields();
    run(TwinLoop.Mode.SCALAR, program, f, length);
    for (int k = 0; k < 3; k++) {
      Evaluator formula = Evaluator.of(sums[Math.min(k, 1)], List.of("f0", "f1", "f2", "s0"));
      for (int i = FROM; i < FROM + length; i++) {
        assertThat(f[OUT + k][i]).isEqualTo(formula.at(f[0][i], f[1][i], f[2][i], SCALARS[0]));
      }
    }

    assertTwinsAgree(Program.storing(OUT, longSum(12, 0)));
  }

  static Stream<Named<Expr>> largeFormulas() {
    Expr functions = Program.field(0);
    for (int k = 0; k < 400; k++) {
      functions = Expr.of(Op.POWER, Expr.of(Op.EXP, functions), Program.field(k));
    }
    return Stream.of(Named.of("sum", longSum(200, 0)), Named.of("functions", functions));
  }

  /**
   * HotSpot never compiles a method of over 8,000 bytes, and boxes vectors in one of many calls.
   */
  @ParameterizedTest
  @MethodSource("largeFormulas")
  void noGeneratedMethodIsTooLargeForTheJit(Expr formula) throws CompileException {
    for (Partition.Part part : Partition.of(Program.storing(OUT, formula))) {
      String vector = new LoopSource(part, true).text();
      assertThat(vector.lines().filter(line -> line.startsWith("DoubleVector v")).count())
          .isLessThanOrEqualTo(130);
      for (String source : List.of(vector, new LoopSource(part, false).text())) {
        assertThat(LoopShape.cooked(source, Loop.class).getBytecodes().values())
            .singleElement()
            .satisfies(bytes -> assertThat(bytes.length).isLessThan(8000));
      }
    }
  }

  @Test
  void programsThatDifferOnlyInTheirSlotsShareTheirClasses() {
    assertThat(TwinLoop.of(Program.storing(1, parse("s0 * f0 + s1"))).sources())
        .isEqualTo(TwinLoop.of(Program.storing(7, parse("s4 * f2 + s4"))).sources());
  }

  private static Loop taking(long nanos, Set<Thread> threads) {
    return (fields, scalars, offsets, work, slots, scratch, origin, from, to) -> {
      threads.add(Thread.currentThread());
      LockSupport.parkNanos(nanos);
      return to;
    };
  }

  @Test
  void oneDaemonWarmsUpAllLoopsAndASlowOneHoldsUpNoOther() throws InterruptedException {
    Set<Thread> threads = ConcurrentHashMap.newKeySet();
    Loop quick = taking(0, threads);
    Loop slow = taking(1_000_000, threads);
    AtomicBoolean released = new AtomicBoolean();
    CountDownLatch laggard = new CountDownLatch(1);
    Loop late =
        (fields, scalars, offsets, work, slots, scratch, origin, from, to) ->
            (released.get() ? quick : slow)
                .run(fields, scalars, offsets, work, slots, scratch, origin, from, to);
    VectorWarmUp.start(
        () -> late, () -> taking(1, threads), TwinLoopTest::call, loop -> laggard.countDown());
    CountDownLatch others = new CountDownLatch(5);
    for (int k = 0; k < 5; k++) {
      VectorWarmUp.start(() -> quick, () -> slow, TwinLoopTest::call, loop -> others.countDown());
    }
    assertThat(others.await(60, TimeUnit.SECONDS)).isTrue();
    assertThat(laggard.getCount()).isOne();
    released.set(true);
    assertThat(laggard.await(60, TimeUnit.SECONDS)).isTrue();
    assertThat(threads).singleElement().matches(Thread::isDaemon);
  }

  private static void call(Loop loop) {
    loop.run(
        new double[0][],
        new double[0],
        new int[0],
        new double[0],
        new int[0],
        new double[0][],
        0,
        0,
        0);
  }
}
