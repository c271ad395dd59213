package org.epifront.internal.simulate.threads;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.internal.simulate.loop.Accuracy;
import org.epifront.internal.simulate.loop.Layout;
import org.epifront.internal.simulate.loop.Stage;
import org.epifront.internal.simulate.time.RightHandSide;
import org.epifront.internal.simulate.time.RungeKuttaMethod;
import org.epifront.internal.simulate.time.RungeKuttaStep;
import org.epifront.internal.space.mesh.Resolution;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.support.Facades;
import org.epifront.model.Dispersal;
import org.epifront.model.Model;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

@Tag("slow")
class WavefrontTest {
  private static final Model SIR =
      Model.of("S", "I", "R").infection("S", "I", "beta * S * I").flow("I", "R", "I");
  private static final Habitat SQUARE = Habitat.rectangle(-80, 80, -80, 80);
  private static final int SIDE = 320;

  /** Bands go in reverse, since any order must do. */
  @Property(tries = 300, seed = "8")
  void aRowIsUpdatedOnlyWhileItsNeighboursAreAtThatStageOrTheNext(
      @ForAll @IntRange(min = 2, max = Stage.MOST_WAITING) int stages,
      @ForAll @IntRange(max = 20) int first,
      @ForAll @IntRange(min = 1, max = 900) int rows,
      @ForAll @IntRange(min = 1, max = 6) int threads) {
    int[] done = new int[rows];
    Wavefront wavefront =
        new Wavefront(
            (thread, stage, row) -> {
              int here = row - first;
              int[] read =
                  Arrays.copyOfRange(
                      done,
                      Math.max(0, here - Layout.MARGIN),
                      Math.min(rows, here + Layout.MARGIN + 1));
              boolean ready = Arrays.stream(read).allMatch(n -> n == stage || n == stage + 1);
              done[here] += ready && done[here] == stage ? 1 : 100;
            });
    wavefront.plan(stages, first, first + rows, threads, 8 * threads);
    for (int band = wavefront.bands() - 1; band >= 0; band--) {
      wavefront.band(0, band);
    }
    for (int band = wavefront.bands() - 1; band >= 0; band--) {
      wavefront.wedge(0, band);
    }
    assertThat(done).containsOnly(stages);
  }

  private static Scenario outbreak(Dispersal dispersal, Habitat habitat) {
    return Scenario.of(SIR.move("I", dispersal), habitat)
        .with("beta", 2)
        .start("S", 1)
        .start("I", "0.1 + 0.05 * cos(x / 3 + y / 2)");
  }

  static Stream<Named<Scenario>> planes() {
    Scenario box = outbreak(Dispersal.diffusion(1), SQUARE);
    return Stream.of(
        Named.of("box", box),
        Named.of("absorbing", box.on(SQUARE.absorbing())),
        Named.of("mask", box.on(SQUARE.where("x^2 + y^2 < 6000 && abs(y - 9) > 2"))),
        Named.of("tensor", outbreak(Dispersal.diffusion("1 + x^2 / 6400", 0.3, 1), SQUARE)),
        Named.of("in time", box.with("beta", "2 + sin(40 * t)")),
        Named.of("mostly at rest", box.start("I", "if(abs(x) < 1 && abs(y + 70) < 1, 0.1, 0)")));
  }

  private static Discretisation on(Scenario scenario, int columns) {
    return new Discretisation(
        Bindings.of(Facades.open(scenario)), new Resolution(columns, SIDE, true));
  }

  private static double[][] afterEulerSteps(Discretisation problem, int threads, boolean singly) {
    try (RightHandSide equations = new RightHandSide(problem, new Accuracy(1e-3, 1), threads)) {
      assertThat(Wavefront.depth(equations.layout(0), 3, threads)).isGreaterThan(3);
      double[][][] states = {equations.spread(problem.start()), equations.spread(problem.start())};
      int steps = 28;
      for (int step = 0; step < steps; step++) {
        double[][] now = states[step % 2];
        equations.apply(equations.next().of(0.01 * step, now, now, states[1 - step % 2], 0.01));
        if (singly) {
          equations.flush();
        }
      }
      equations.flush();
      return states[steps % 2];
    }
  }

  @ParameterizedTest
  @MethodSource("planes")
  void stagesTakenTogetherDoNotChangeOneBit(Scenario scenario) {
    Discretisation problem = on(scenario, SIDE);
    double[][] singly = afterEulerSteps(problem, 1, true);
    assertThat(Arrays.deepEquals(afterEulerSteps(problem, 1, false), singly)).isTrue();
    assertThat(Arrays.deepEquals(afterEulerSteps(problem, 3, false), singly)).isTrue();
  }

  private static double[] firstColumn(RungeKuttaMethod method, int columns) {
    Scenario stripes =
        outbreak(Dispersal.diffusion(1), Habitat.rectangle(0, columns / 2.0, -80, 80))
            .start("I", "if(y > 30, 0.1 + 0.05 * cos(y), 0)");
    Discretisation problem = on(stripes, columns);
    try (RightHandSide equations = new RightHandSide(problem, new Accuracy(1e-3, 1), 3)) {
      RungeKuttaStep stages = new RungeKuttaStep(equations, problem.start(), offset -> offset);
      double h = method == RungeKuttaMethod.STABILISED ? 3 : 0.04;
      for (int step = 0; step < 3; step++) {
        stages.attempt(method, equations.stiffness(1) + 6, h, h);
        stages.accept();
      }
      double[] column = new double[SIDE];
      Arrays.setAll(column, row -> stages.base()[1][equations.layout(1).at(0, row)]);
      return column;
    }
  }

  /** The narrow strip is too small for a wavefront. */
  @ParameterizedTest
  @EnumSource
  void everyMethodGivesAWideStripWhatItGivesANarrowOne(RungeKuttaMethod method) {
    assertThat(firstColumn(method, SIDE)).containsExactly(firstColumn(method, 8));
  }
}
