package org.epifront.chance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.Fixtures.edges;
import static org.epifront.Fixtures.near;
import static org.epifront.Fixtures.refuses;
import static org.epifront.chance.Sampled.SIR;
import static org.epifront.chance.Sampled.covers;
import static org.epifront.chance.Sampled.town;
import static org.epifront.chance.Sampled.until;

import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.util.MathArrays;
import org.epifront.Scenario;
import org.epifront.data.Layer;
import org.epifront.habitat.Habitat;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.Resolution;
import org.epifront.internal.space.operator.Tilt;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.support.Facades;
import org.epifront.internal.theory.system.BlockOperator;
import org.epifront.internal.theory.system.TheoryDomain;
import org.epifront.internal.theory.threshold.Linearised;
import org.epifront.model.Contacts;
import org.epifront.model.Dispersal;
import org.epifront.model.DispersalKernel;
import org.epifront.model.Event;
import org.epifront.model.Model;
import org.epifront.simulation.Estimate;
import org.epifront.simulation.RunOptions;
import org.epifront.simulation.Snapshot;
import org.epifront.study.Measure;
import org.epifront.study.Sweep;
import org.epifront.theory.Theory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tech.tablesaw.api.Table;

/** The branching process, against closed forms and against the ensembles. */
@Tag("slow")
class OutbreakRiskTest {
  private static double root(DoubleUnaryOperator function) {
    return new BrentSolver(1e-13).solve(200, function::applyAsDouble, 1e-6, 1);
  }

  @Test
  void whittlesFormulaOnEitherSideOfTheThreshold() {
    near(town(1e6, 3).theory().outbreakProbability(), 7 / 8.0, 1e-12);
    near(town(1e6, 1).with("beta", 1.00001).theory().outbreakProbability(), 1 - 1 / 1.00001, 1e-6);
    near(town(1e6, 1.25).theory().outbreakProbability(), 1 - 0.75 / 2 - 0.25 / 4, 1e-12);
    for (double beta : new double[] {0, 0.9, 1}) {
      assertThat(town(1e6, 3).with("beta", beta).theory().outbreakProbability()).isZero();
    }
    assertThat(town(1e6, 0).theory().outbreakProbability()).isZero();
  }

  @Test
  void aLatentCaseMayDieFirstAndStagesMakeOutbreaksSurer() {
    Model seir =
        Model.of("S", "E", "I")
            .infection("S", "E", "3 * S * I / 1e6")
            .flow("E", "I", "E")
            .outflow("E", "E / 4")
            .outflow("I", "I")
            .inStages(5);
    Snapshot risk = Scenario.of(seir, Habitat.point()).start("S", 1e6).theory().outbreakRisk();
    double infectious = root(p -> 1 - Math.pow(1 + 3 * 0.8 * p / 5, -5) - p);
    near(risk.value("I"), infectious, 1e-9);
    near(risk.value("E"), 0.8 * infectious, 1e-9);
    refuses(() -> risk.value("S"), "no infected compartment 'S'");
  }

  /** Bartlett's (1964), for a host that infects a vectors, each of which infects b hosts. */
  @Test
  void hostsAndVectors() {
    Model model =
        Model.of("S", "I", "U", "V")
            .infection("S", "I", "1.5 * S * V / 1e4")
            .infection("U", "V", "4 * U * I / 1e5")
            .outflow("I", "I")
            .outflow("V", "3 * V");
    Snapshot risk =
        Scenario.of(model, Habitat.point()).start("S", 1e4).start("U", 1e5).theory().outbreakRisk();
    near(risk.value("I"), (2 - 1) / (0.5 * (1 + 4)), 1e-9);
    near(risk.value("V"), (2 - 1) / (4 * (1 + 0.5)), 1e-9);
  }

  /** The young infect both ages, and the old nobody; a transpose would have it the other way. */
  @Test
  void groupsAreNotSummed() {
    Model model =
        Model.of("S", "I")
            .by("age", "young", "old")
            .mixing("met", "I", Contacts.of("age", new double[][] {{4, 0}, {7, 0}}))
            .infection("S", "I", "S * met / 1000")
            .outflow("I", "I");
    Snapshot risk =
        Scenario.of(model, Habitat.point())
            .start("S[young]", 1000)
            .start("S[old]", 3000)
            .theory()
            .outbreakRisk();
    near(risk.value("I[young]"), 0.75, 1e-9);
    assertThat(risk.value("I[old]")).isCloseTo(0, within(1e-12));
    near(risk.value("I"), 0.75 / 4, 1e-9);
    assertThat(risk.table().doubleColumn("I").asDoubleArray())
        .containsExactly(new double[] {0.75, 0}, within(1e-9));
  }

  @Test
  void onATreeWithoutEndTravelChangesNothing() {
    Snapshot risk =
        town(1e4, 0)
            .using(SIR.move("I", Dispersal.travel(9)))
            .on(Habitat.tree(2, 25))
            .theory()
            .outbreakRisk();
    near(risk.min("I"), 0.5, 1e-8);
  }

  static Stream<Scenario> unevenMedia() {
    Scenario base = town(2e4, 0).with("beta", "0.4 + 3 * exp(-x^2)");
    DispersalKernel kernel = DispersalKernel.gaussian(1);
    Model atADistance =
        Model.of("S", "I", "R")
            .nearby("J", "I", kernel)
            .infection("S", "I", "beta * S * J / n")
            .flow("I", "R", "I");
    Habitat line = Habitat.line(-3, 4).spacing(0.25);
    return Stream.of(
        base.using(SIR.move("I", Dispersal.diffusion("0.4 + x / 10")))
            .on(line.absorbing())
            .seed("I", 1, 1.3),
        base.using(SIR.move("I", Dispersal.jumps("1 + x / 4", kernel)))
            .on(line)
            .start("I", "0.3 * (x > 0)"),
        base.using(atADistance).on(line).seed("I", 2, 1.5),
        base.using(SIR.move("I", Dispersal.diffusion(0.3)).road("I", "T", 3, 1, 1))
            .on(Habitat.halfPlane(-3, 4, 2).spacing(0.3))
            .seed("T", 1, 2.5, 0));
  }

  /** An outbreak is decided long before it has 150 cases, so the run stops there. */
  @ParameterizedTest
  @MethodSource("unevenMedia")
  void ensemblesAgreeInAnUnevenMedium(Scenario scenario) {
    Scenario stopped = scenario.when("total(R) > 150", Event.set("beta", 0));
    covers(
        stopped.ensemble(3000, until(60).every(60)).probability("R > 150"),
        scenario.theory().outbreakProbability(),
        0.04);
  }

  /** The kernel is too wide to store, so its transpose is known only by its action. */
  @Test
  void theAdjointOfAWideKernelIsTrueToItsDefinition() {
    DispersalKernel kernel = DispersalKernel.laplace(1);
    Model model =
        Model.of("S", "I")
            .nearby("J", "I", kernel)
            .infection("S", "I", "(3 + x) * S * J")
            .outflow("I", "I")
            .move("I", Dispersal.jumps("3 + y", kernel));
    Bindings bindings =
        Bindings.of(
            Facades.open(
                Scenario.of(model, Habitat.rectangle(-2, 2, -2, 2).where("x^2 + y^2 < 3.7"))
                    .start("S", 1)));
    Discretisation problem = new Discretisation(bindings, new Resolution(44, 44, false));
    BlockOperator generator =
        new Linearised(TheoryDomain.of(bindings, true), problem, problem.start())
            .generator(Tilt.NONE);
    assertThat(generator.wide()).hasSize(2);
    Mesh mesh = problem.mesh();
    double[] volumes = IntStream.range(0, mesh.size()).mapToDouble(mesh::volume).toArray();
    double[] u = new SplittableRandom(1).doubles(mesh.size()).toArray();
    double[] p = new SplittableRandom(2).doubles(mesh.size()).toArray();
    near(
        mesh.total(MathArrays.ebeMultiply(u, generator.adjoint(volumes).times(p))),
        mesh.total(MathArrays.ebeMultiply(p, generator.times(u))),
        1e-10);
  }

  @Test
  void theRiskIsOfTheSettledPopulationAndTheProbabilityOfTheStart() {
    Scenario waning = town(1e6, 1).with("beta", 4).start("S", 5e5).start("R", 5e5);
    Theory slow = waning.using(SIR.flow("R", "S", "R / 1e4")).theory();
    near(slow.outbreakRisk().value("I"), 0.75, 1e-8);
    near(slow.outbreakProbability(), 0.5, 1e-8);
    refuses(
        () -> waning.using(SIR.flow("R", "S", "R")).theory().outbreakProbability(),
        "The healthy change",
        "ensemble");
  }

  @Test
  void casesWhoDoNotActAloneAreRefused() {
    refuses(
        () -> town(1e6, 1).using(SIR.flow("I", "R", "if(I > 0, 5, 0)")).theory().outbreakRisk(),
        "not in proportion to I");
    refuses(
        () -> town(1e4, 1).using(SIR.flow("I", "R", "I / (1 + I)")).theory().outbreakRisk(),
        "once there is one");
    refuses(
        () -> town(1e4, 0).using(SIR.inflow("I", 0.02)).theory().outbreakProbability(), "imported");
    near(
        town(1e4, 1)
            .using(SIR.flow("I", "R", "I / (1 + I / 500)").flow("I", "R", "I * I / 1e3"))
            .with("beta", 4)
            .theory()
            .outbreakProbability(),
        0.5,
        1e-9);
  }

  @Test
  void compareSetsThemSideBySide() {
    Table rows = town(1e5, 1).ensemble(2000, until(40)).compare();
    assertThat(rows.stringColumn("verdict").asList()).containsExactly("agrees");
    assertThat(rows.doubleColumn("simulation").get(0)).isCloseTo(0.5, within(0.04));
    assertThat(town(1e7, 1).ensemble(500, until(4)).compare().getString(0, "verdict"))
        .contains("run longer");
  }

  /** With the same draws at every point, a larger rate never gives fewer arrivals. */
  @Test
  void aSweepHasCommonRandomNumbers() {
    Measure mean = Measure.mean("X", 20, RunOptions.until(1));
    Table table =
        Sweep.over(Scenario.of(Model.of("X").inflow("X", "k"), Habitat.point()))
            .varyLinear("k", 20, 21, 30)
            .measure(
                mean,
                mean.standardError(),
                Measure.sd("X", 20, RunOptions.until(1)),
                Measure.quantile("X", 0.95, 20, RunOptions.until(1)),
                Measure.probability("X > k", 20, RunOptions.until(1)))
            .run();
    assertThat(table.columnNames())
        .containsExactly("k", "meanX", "meanXError", "sdX", "X95", "probability", "error");
    assertThat(table.doubleColumn("meanX").asDoubleArray()).isSorted();
    near(
        table.doubleColumn("meanXError").get(3),
        table.doubleColumn("sdX").get(3) / Math.sqrt(20),
        1e-12);
    assertThat(
            Sweep.over(town(1e5, 1))
                .vary("beta", 2, 4)
                .measure(Measure.outbreakProbability())
                .run()
                .doubleColumn("outbreakProbability")
                .asDoubleArray())
        .containsExactly(new double[] {0.5, 0.75}, within(1e-9));
  }

  @Test
  void anOutbreakIsLargeAmongThoseWhomItCanReach() {
    Scenario village =
        town(1, 0)
            .using(SIR.move("I", Dispersal.travel(1e-4)))
            .on(edges("village city 1"))
            .with("n", Layer.of(Map.of("village", 2000, "city", 1e7)))
            .seed("I", 1, "village");
    covers(village.ensemble(1000, until(60)).outbreakProbability(), 0.5, 0.04);
    covers(
        town(1000, 1).start("R", 1e6).ensemble(1000, until(60)).outbreakProbability(), 0.5, 0.07);
  }

  @Test
  void itsErrorCoversARunTooShortToTell() {
    Estimate early = town(1e4, 2).ensemble(1000, until(3)).outbreakProbability();
    assertThat(early.value()).isLessThan(0.3).isCloseTo(0.75, within(early.error() + 0.04));
  }

  @Test
  void aCaseWhoNeverRecoversIsADangerOnlyAmongSusceptibles() {
    Model si =
        Model.of("S", "I").infection("S", "I", "S * I / 1000").move("I", Dispersal.travel(1));
    Snapshot risk =
        Scenario.of(si, edges("town wood 1", "wood moor 1", "moor wood 1"))
            .start("S", Layer.of(Map.of("town", 3000, "wood", 0, "moor", 0)))
            .theory()
            .outbreakRisk();
    near(risk.value("I", "town"), 2 / 3.0, 1e-9);
    assertThat(risk.value("I", "wood")).isCloseTo(0, within(1e-9));
  }
}
