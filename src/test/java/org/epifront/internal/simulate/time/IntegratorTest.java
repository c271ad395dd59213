package org.epifront.internal.simulate.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epifront.Scenario;
import org.epifront.data.Layer;
import org.epifront.habitat.Habitat;
import org.epifront.internal.formula.compiler.TwinLoop;
import org.epifront.internal.simulate.loop.Accuracy;
import org.epifront.internal.space.mesh.Resolution;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.support.Facades;
import org.epifront.model.Dispersal;
import org.epifront.model.DispersalKernel;
import org.epifront.model.Model;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

class IntegratorTest {
  private static final Model SIR =
      Model.of("S", "I", "R").infection("S", "I", "beta * S * I").flow("I", "R", "I");
  private static final Model DIFFUSING = SIR.move("I", Dispersal.diffusion(1));
  private static final Habitat SQUARE = Habitat.rectangle(-30, 30, -30, 30);
  private static final String PATCH = "if(abs(x - 3) < 1 && abs(y + 20) < 1, 0.1, 0)";

  /** Vector code is slow and allocates until the JIT has compiled it. */
  @BeforeEach
  void useScalars() {
    TwinLoop.use(TwinLoop.Mode.SCALAR);
  }

  @AfterEach
  void restore() {
    TwinLoop.use(TwinLoop.Mode.FASTER);
  }

  private static Scenario outbreak(Model model, Habitat habitat) {
    return Scenario.of(model, habitat).with("beta", 2).start("S", 1);
  }

  private static Discretisation on(Scenario scenario, int nx, int ny) {
    return new Discretisation(Bindings.of(Facades.open(scenario)), new Resolution(nx, ny, true));
  }

  private static Integrator start(
      Discretisation problem, double until, double tolerance, int threads) {
    return new Integrator(problem, problem.start(), 0, until, new Accuracy(tolerance, 1), threads);
  }

  private static void advance(Integrator integrator, double until) {
    while (integrator.time() < until) {
      integrator.stepTowards(until, until);
    }
  }

  private static double[][] solve(
      Discretisation problem, double until, double tolerance, int threads) {
    try (Integrator integrator = start(problem, until, tolerance, threads)) {
      advance(integrator, until);
      return integrator.state();
    }
  }

  private static Habitat randomNetwork(int places) {
    Random random = new Random(5);
    StringColumn from = StringColumn.create("from");
    StringColumn to = StringColumn.create("to");
    DoubleColumn weight = DoubleColumn.create("weight");
    for (int edge = 0; edge < 3 * places; edge++) {
      from.append(String.valueOf(edge % places));
      to.append(String.valueOf(edge % 50 == 0 ? 0 : random.nextInt(places)));
      weight.append(random.nextDouble());
    }
    return Habitat.network(Table.create(from, to, weight), "from", "to", "weight");
  }

  static Stream<Named<Discretisation>> problems() {
    Model road = DIFFUSING.road("I", "T", 1000, 1, 1);
    Model jumping = SIR.move("I", Dispersal.jumps(1, DispersalKernel.gaussian(1)));
    Model travelling = SIR.move("I", Dispersal.travel(1));
    Habitat disc = SQUARE.where("x^2 + y^2 < 900");
    return Stream.of(
        Named.of("plane", on(outbreak(DIFFUSING, SQUARE).start("I", PATCH), 151, 131)),
        Named.of("mask", on(outbreak(DIFFUSING, disc).start("I", PATCH), 160, 160)),
        Named.of(
            "road",
            on(outbreak(road, Habitat.halfPlane(-200, 200, 20)).seed("I", 1, 0, 1), 500, 40)),
        Named.of(
            "parts", on(oneLoopAndMany().toList().get(1).getPayload().start("I", PATCH), 140, 130)),
        Named.of("jumps", on(outbreak(jumping, Habitat.line(0, 5000)).seed("I", 1, 9), 19_001, 1)),
        Named.of(
            "network", on(outbreak(travelling, randomNetwork(19_000)).seed("I", 1, "0"), 1, 1)));
  }

  @ParameterizedTest
  @MethodSource("problems")
  void threadsDoNotChangeOneBit(Discretisation problem) {
    assertThat(Arrays.deepEquals(solve(problem, 0.2, 1e-2, 3), solve(problem, 0.2, 1e-2, 1)))
        .isTrue();
  }

  @ParameterizedTest
  @MethodSource("problems")
  void stepsAllocateNothing(Discretisation problem) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    try (Integrator integrator = start(problem, 100, 1e-3, 1)) {
      // Compiling a stage for the first time does allocate, so the quietest stretch counts.
      long least = Long.MAX_VALUE;
      for (int stretch = 0; stretch < 4 && least > 0; stretch++) {
        long before = threads.getCurrentThreadAllocatedBytes();
        for (int step = 0; step < 16; step++) {
          integrator.stepTowards(100, 100);
        }
        least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
      }
      assertThat(least).isZero();
    }
  }

  static Stream<Named<Scenario>> oneLoopAndMany() {
    Model ages = Model.of("S", "I", "R", "a", "b", "c", "d", "e").move("I", Dispersal.diffusion(1));
    for (String c : List.of("I", "R", "a", "b", "c", "d", "e")) {
      ages = ages.flow("S", c, "beta * S * I / (S + I + R) / (1 + %s)".formatted(c));
    }
    return Stream.of(
        Named.of("one", outbreak(DIFFUSING, SQUARE)), Named.of("many", outbreak(ages, SQUARE)));
  }

  @ParameterizedTest
  @MethodSource("oneLoopAndMany")
  void vectorsDoNotChangeOneBitOfARun(Scenario scenario) {
    Discretisation problem = on(scenario.start("I", PATCH), 37, 29);
    double[][] scalar = solve(problem, 0.3, 1e-2, 1);
    TwinLoop.use(TwinLoop.Mode.VECTOR);
    assertThat(Arrays.deepEquals(solve(problem, 0.3, 1e-2, 1), scalar)).isTrue();
  }

  static Stream<Named<Scenario>> sleepers() {
    Model stiff = SIR.move("I", Dispersal.diffusion("1 + x^2 / 900", 0.3, 1));
    return Stream.of(
        Named.of("box", outbreak(DIFFUSING, SQUARE.absorbing())),
        Named.of("mask", outbreak(DIFFUSING, SQUARE.where("abs(x) > 9 || abs(y) > 5"))),
        Named.of("tensor", outbreak(stiff, SQUARE)),
        Named.of("uneven", outbreak(DIFFUSING, SQUARE).start("S", "2 + y / 20")));
  }

  /** A rate that depends on time, if only in form, keeps every cell awake. */
  @ParameterizedTest
  @MethodSource("sleepers")
  void skippingCellsAtRestDoesNotChangeOneBit(Scenario scenario) {
    Scenario still = scenario.start("I", PATCH);
    try (Integrator skipping = start(on(still, 40, 200), 2, 1e-2, 1);
        Integrator full = start(on(still.with("beta", "max(2, -t)"), 40, 200), 2, 1e-2, 1)) {
      skipping.stepTowards(2, 2);
      assertThat(skipping.shareAwake()).isLessThan(0.5);
      advance(skipping, 2);
      advance(full, 2);
      assertThat(full.shareAwake()).isOne();
      assertThat(Arrays.deepEquals(skipping.state(), full.state())).isTrue();
    }
  }

  @Test
  void aFrontWakesTheNextRunOfALongLine() {
    Scenario still = outbreak(DIFFUSING, Habitat.line(0, 2500)).seed("I", 1, 505);
    assertThat(solve(on(still, 5000, 1), 8, 1e-3, 1))
        .isDeepEqualTo(solve(on(still.with("beta", "max(2, -t)"), 5000, 1), 8, 1e-3, 1));
  }

  @Test
  void anImportThatStartsLateIsNotSleptThrough() {
    Model imports = Model.of("u").inflow("u", "if(t > 1, 3, 0)").move("u", Dispersal.diffusion(1));
    assertThat(solve(on(Scenario.of(imports, SQUARE), 8, 8), 2, 1e-6, 1)[0][5])
        .isCloseTo(3, within(1e-9));
  }

  @Test
  void aNetworksRowsAreThoseOfItsMatrix() {
    Model travelling = Model.of("u").move("u", Dispersal.travel(1));
    Discretisation problem =
        on(Scenario.of(travelling, randomNetwork(2051)).seed("u", 1, "0"), 1, 1);
    double[] term = problem.start()[0];
    double[] series = term.clone();
    var matrix = problem.local("u", 0);
    for (int power = 1; power < 30; power++) {
      double[] next = new double[term.length];
      matrix.apply(term, next);
      for (int place = 0; place < next.length; place++) {
        next[place] /= power;
        series[place] += next[place];
      }
      term = next;
    }
    assertThat(solve(problem, 1, 1e-8, 1)[0]).containsExactly(series, within(1e-9));
  }

  /** Equal steps, forced by the targets, on u′ = u(1 − u). */
  private static double logisticError(int steps) {
    Scenario logistic =
        Scenario.of(Model.of("u").inflow("u", "u").outflow("u", "u * u"), Habitat.point());
    Discretisation problem = on(logistic.start("u", 0.1), 1, 1);
    try (Integrator integrator =
        new Integrator(problem, problem.start(), 0, 2, new Accuracy(0.1, 1e-3), 1)) {
      integrator.keepStepsShort();
      for (int step = 1; step <= steps; step++) {
        advance(integrator, 2.0 * step / steps);
      }
      return Math.abs(integrator.value(0, 0) - 1 / (1 + 9 * Math.exp(-2)));
    }
  }

  @Test
  void theClassicalMethodIsOfFourthOrder() {
    assertThat(logisticError(20) / logisticError(40)).isCloseTo(16, withinPercentage(10));
  }

  private static double logisticErrorAtFifthOrder(int steps) {
    Scenario logistic =
        Scenario.of(
            Model.of("u").inflow("u", "2 * t * u").outflow("u", "2 * t * u * u"), Habitat.point());
    Discretisation problem = on(logistic.start("u", 0.1), 1, 1);
    double h = 2.0 / steps;
    double[] now = {0};
    try (RightHandSide equations = new RightHandSide(problem, new Accuracy(0.1, 1), 1)) {
      RungeKuttaStep stages =
          new RungeKuttaStep(equations, problem.start(), offset -> now[0] + offset);
      for (int step = 0; step < steps; step++, now[0] += h) {
        stages.attempt(RungeKuttaMethod.PRECISE, 0, h, h);
        stages.accept();
      }
      return Math.abs(
          stages.base()[0][equations.layout(0).position(0)] - 1 / (1 + 9 * Math.exp(-4)));
    }
  }

  @Test
  void thePreciseMethodIsOfFifthOrder() {
    assertThat(logisticErrorAtFifthOrder(80) / logisticErrorAtFifthOrder(160))
        .isCloseTo(32, withinPercentage(15));
  }

  /** On u′ = −u the estimate of each method is known: h^power over its divisor. */
  @ParameterizedTest
  @EnumSource(names = {"CLASSICAL", "PRECISE"})
  void theErrorEstimateHasItsLeadingTerm(RungeKuttaMethod method) {
    Discretisation problem =
        on(Scenario.of(Model.of("u").outflow("u", "u"), Habitat.point()).start("u", 1), 1, 1);
    try (RightHandSide equations = new RightHandSide(problem, new Accuracy(0.1, 1), 1)) {
      Arrays.fill(equations.floors, 1e-30);
      new RungeKuttaStep(equations, problem.start(), offset -> offset)
          .attempt(method, 0, 0.02, 0.03);
      assertThat(equations.error(0))
          .isCloseTo(Math.pow(0.02, method.power) / method.divisor, withinPercentage(5));
    }
  }

  @Test
  void aTightToleranceTakesFewerStagesThanTheClassicalMethodWould() {
    Discretisation problem = on(outbreak(SIR, Habitat.point()).start("I", 1e-6), 1, 1);
    try (Integrator free = start(problem, 60, 1e-9, 1);
        Integrator classical = start(problem, 60, 1e-9, 1)) {
      classical.keepStepsShort();
      advance(free, 60);
      advance(classical, 60);
      assertThat(free.stages()).isLessThan(classical.stages() / 2);
      // Kermack and McKendrick's invariant.
      double left = free.value(0, 0);
      assertThat(left + free.value(1, 0) - Math.log(left) / 2).isCloseTo(1 + 1e-6, within(1e-8));
    }
  }

  @Test
  void travelAtARateThatVariesOnlyInFormGoesTheSameWay() {
    Scenario dye =
        Scenario.of(Model.of("u").move("u", Dispersal.travel("rate")), randomNetwork(1500))
            .seed("u", 1, "0");
    Scenario byPlace =
        dye.with("even", Layer.of(Map.of("0", 1.0)).orElse(1)).with("rate", "t * even");
    assertThat(solve(on(dye.with("rate", "t"), 1, 1), 1, 1e-8, 1)[0])
        .containsExactly(solve(on(byPlace, 1, 1), 1, 1e-8, 1)[0], within(1e-12));
    assertThat(solve(on(byPlace, 1, 1), 1, 1e-8, 1)[0])
        .containsExactly(solve(on(dye.with("rate", 0.5), 1, 1), 1, 1e-8, 1)[0], within(1e-8));
  }

  private static double[][] dyes(int count, String rate) {
    Model model = Model.of(IntStream.range(0, count).mapToObj(c -> "u" + c).toArray(String[]::new));
    for (int c = 0; c < count; c++) {
      model = model.move("u" + c, Dispersal.travel(rate.formatted(" ".repeat(c))));
    }
    Scenario scenario = Scenario.of(model, randomNetwork(1100));
    for (int c = 0; c < count; c++) {
      scenario = scenario.seed("u" + c, 1 + c, String.valueOf(c));
    }
    return solve(on(scenario, 1, 1), 0.5, 1e-3, 1);
  }

  /** Spaces make a formula another, so that each compartment gets a product of its own. */
  @Test
  void manyCompartmentsThatTravelAlikeMoveAsEachDoesAlone() {
    assertThat(dyes(19, "1 + t")).isDeepEqualTo(dyes(19, "1 +%s t"));
  }

  private static double[][] twoDyes(String first, String second) {
    Model dyes =
        Model.of("u", "v")
            .move("u", Dispersal.diffusion(first))
            .move("v", Dispersal.diffusion(second));
    Scenario mixing =
        Scenario.of(dyes, SQUARE.wrapped())
            .start("u", "2 + cos(x / 4)")
            .start("v", "2 + sin(x / 5 + y / 3)");
    return solve(on(mixing, 24, 20), 1, 1e-4, 1);
  }

  /** Brackets make a formula another, which gets a matrix of its own. */
  @ParameterizedTest
  @ValueSource(
      strings = {"1 + x^2 / 900", "(1 + t) * (1 + x^2 / 900)", "if(t < 0.5, 1 + x^2 / 900, 0)"})
  void compartmentsThatShareAMatrixMoveAsEachDoesAlone(String d) {
    assertThat(twoDyes(d, d)).isDeepEqualTo(twoDyes(d, "(" + d + ")"));
  }

  /** One step of the recurrence on u′ = z u, from 1. */
  private static double amplification(int stages, double z) {
    Chebyshev weights = new Chebyshev();
    weights.setStages(stages);
    double first = weights.force(1) * z;
    double older = 0;
    double newer = first;
    for (int j = 2; j <= stages; j++) {
      double next =
          weights.force(j) * z * (1 + newer)
              + weights.previous(j) * newer
              + weights.beforePrevious(j) * older
              + weights.first(j) * first;
      older = newer;
      newer = next;
    }
    return 1 + newer;
  }

  @Test
  void theChebyshevMethodIsOfSecondOrderAndStableAsFarAsItClaims() {
    for (double stiffness : new double[] {3, 40, 5000}) {
      int stages = Chebyshev.stagesFor(stiffness);
      double coarse = amplification(stages, -0.02) - Math.exp(-0.02);
      double fine = amplification(stages, -0.01) - Math.exp(-0.01);
      assertThat(coarse / fine).isCloseTo(8, withinPercentage(3));
      for (int k = 1; k <= 500; k++) {
        assertThat(Math.abs(amplification(stages, -stiffness * k / 500))).isLessThan(1);
      }
    }
  }

  @Test
  void aStiffGridTakesFarFewerStagesThanTheClassicalLimitAllows() {
    Scenario dye = Scenario.of(Model.of("u").move("u", Dispersal.diffusion(1)), Habitat.line(0, 1));
    try (Integrator integrator =
        start(on(dye.start("u", "1 + cos(pi * x)"), 1000, 1), 0.1, 1e-4, 1)) {
      advance(integrator, 0.1);
      double exact = Math.exp(-0.1 * Math.PI * Math.PI) * Math.cos(Math.PI / 2000);
      assertThat(integrator.value(0, 0) - 1).isCloseTo(exact, withinPercentage(0.1));
      double classical = 4 * 0.1 * 6e6 / 2.785;
      assertThat((double) integrator.stages()).isLessThan(classical / 50);
    }
  }

  @Test
  void stepsLandOnTheEndsOfAShortPulse() {
    Model pulsed = Model.of("u").outflow("u", "if(t >= 30 && t < 30.001, 1000, 0) * u");
    Discretisation problem = on(Scenario.of(pulsed, Habitat.point()).start("u", 1), 1, 1);
    assertThat(Switches.of(problem.bindings(), 0, 100).times())
        .containsExactly(new double[] {30, 30.001}, within(1e-9));
    assertThat(solve(problem, 100, 1e-8, 1)[0][0]).isCloseTo(Math.exp(-1), within(1e-6));
  }

  @Test
  void jumpsFollowARateThatChanges() {
    Model jumping = Model.of("u").move("u", Dispersal.jumps("rate", DispersalKernel.gaussian(1)));
    Scenario dye = Scenario.of(jumping, Habitat.line(-20, 20)).start("u", "exp(-x^2)");
    assertThat(solve(on(dye.with("rate", "2 * t"), 80, 1), 1, 1e-8, 1)[0])
        .containsExactly(solve(on(dye.with("rate", 1), 80, 1), 1, 1e-8, 1)[0], within(1e-7));
  }

  @Test
  void aBlowUpIsNamed() {
    Scenario explosive =
        Scenario.of(Model.of("u").inflow("u", "u^2"), Habitat.point()).start("u", 1);
    assertThatThrownBy(() -> solve(on(explosive, 1, 1), 2, 1e-6, 1))
        .isInstanceOf(Integrator.BlowUp.class)
        .hasMessageContaining("near t = 1");
  }

  @Test
  void stopEndsTheWorkers() throws InterruptedException {
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    List<Thread> workers;
    try (Integrator integrator =
        start(on(outbreak(DIFFUSING, SQUARE).start("I", PATCH), 140, 140), 9, 1e-3, 3)) {
      integrator.stepTowards(9, 9);
      workers =
          Thread.getAllStackTraces().keySet().stream()
              .filter(thread -> !before.contains(thread) && thread.getName().endsWith("-worker"))
              .toList();
      Thread.currentThread().interrupt();
      assertThatThrownBy(() -> advance(integrator, 9)).isInstanceOf(CancellationException.class);
    }
    assertThat(workers).hasSize(2);
    for (Thread worker : workers) {
      worker.join(60_000);
      assertThat(worker.isAlive()).isFalse();
    }
    assertThat(Thread.interrupted()).isFalse();
  }
}
