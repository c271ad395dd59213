package org.epifront.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epifront.Fixtures.SIR;
import static org.epifront.Fixtures.dye;
import static org.epifront.Fixtures.edges;
import static org.epifront.Fixtures.near;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epifront.Scenario;
import org.epifront.data.Schedule;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.DispersalKernel;
import org.epifront.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** Runs against exact solutions. */
class ClosedFormTest {
  private static final Dispersal UNIT = Dispersal.diffusion(1);
  private static final double FIRST_ZERO_OF_J0 = 2.404825557695773;

  private static double besselI(int order, double z) {
    int points = 400;
    return IntStream.range(0, points)
            .mapToDouble(k -> Math.PI * (k + 0.5) / points)
            .map(angle -> Math.exp(z * Math.cos(angle)) * Math.cos(order * angle))
            .sum()
        / points;
  }

  private static double decayRate(Scenario scenario, double from, double to) {
    Run run = scenario.simulate(to);
    return Math.log(run.at(from).total("u") / run.last().total("u")) / (to - from);
  }

  @Test
  void aSeedSpreadsAsTheHeatKernel() {
    Snapshot line =
        dye(UNIT, Habitat.line(-20, 20).spacing(0.1)).seed("u", 3, 0.37).simulate(2).last();
    near(line.value("u", 2.37), 3 * Math.exp(-0.5) / Math.sqrt(8 * Math.PI), 1e-3);
    near(line.value("u", 0.37), 3 / Math.sqrt(8 * Math.PI), 1e-3);
    Snapshot plane =
        dye(UNIT, Habitat.rectangle(-8, 8, -8, 8).spacing(0.1))
            .seed("u", 3, 0.37, -0.2)
            .simulate(2)
            .last();
    near(plane.value("u", 0.37, -0.2), 3 / (8 * Math.PI), 1e-3);
    Snapshot disc = dye(UNIT, Habitat.radial(20).spacing(0.1)).seed("u", 3, 0).simulate(2).last();
    near(disc.value("u", 0), 3 / (8 * Math.PI), 1e-3);
  }

  @Test
  void aStartNarrowerThanACellKeepsItsMassAndPosition() {
    Snapshot line =
        dye(UNIT, Habitat.line(-20, 20).spacing(0.2))
            .start("u", "exp(-(1e4 * (x - 0.37))^2)")
            .simulate(2)
            .last();
    near(line.total("u"), 1e-4 * Math.sqrt(Math.PI), 1e-4);
    near(line.value("u", 4.37), line.value("u", -3.63), 1e-3);
    Snapshot disc =
        dye(UNIT, Habitat.radial(20).spacing(0.2))
            .start("u", "exp(-(100 * x)^2)")
            .simulate(1)
            .last();
    near(disc.total("u"), 1e-4 * Math.PI, 1e-3);
  }

  @Test
  void aFullTensorStretchesAGaussian() {
    Snapshot end =
        dye(Dispersal.diffusion(1, 0.6, 0.5), Habitat.rectangle(-8, 8, -6, 6).spacing(0.2))
            .start("u", "exp(-(x^2 + y^2) / 2)")
            .simulate(1)
            .last();
    double determinant = 3 * 2 - 1.2 * 1.2;
    for (double y : new double[] {-1, 0, 1}) {
      double form = (2 * 1.5 * 1.5 - 2 * 1.2 * 1.5 * y + 3 * y * y) / determinant;
      near(end.value("u", 1.5, y), Math.exp(-form / 2) / Math.sqrt(determinant), 1e-3);
    }
  }

  @Test
  void lethalRimsDrainAtTheFirstEigenvalue() {
    double disc = FIRST_ZERO_OF_J0 * FIRST_ZERO_OF_J0;
    near(
        decayRate(dye(UNIT, Habitat.line(0, 1).absorbing()).start("u", 1), 0.3, 0.5),
        Math.PI * Math.PI,
        1e-3);
    near(decayRate(dye(UNIT, Habitat.radial(1).absorbing()).start("u", 1), 0.5, 0.7), disc, 1e-3);
    Habitat masked =
        Habitat.rectangle(-1, 1, -1, 1).where("x^2 + y^2 < 1").absorbing().spacing(0.04);
    near(decayRate(dye(UNIT, masked).start("u", 1), 0.5, 0.7), disc, 5e-3);
  }

  @Test
  void aMaskHasItsArea() {
    Habitat ring = Habitat.rectangle(-1, 1, -1, 1).where("x^2 + y^2 < 1").where("x^2 + y^2 > 0.2");
    near(dye(UNIT, ring).start("u", 1).simulate(0.01).last().total("u"), 0.8 * Math.PI, 1e-3);
  }

  @Test
  void aThinWallLetsNobodyThrough() {
    Habitat parted = Habitat.rectangle(-1, 1, -1, 1).where("abs(x - 0.013) > 0.001").spacing(0.05);
    assertThat(dye(UNIT, parted).start("u", "x < -0.5").simulate(1).last().value("u", 0.5, 0))
        .isZero();
    Habitat line = Habitat.line(-1, 1).where("abs(x - 0.013) > 0.0001").spacing(0.05);
    assertThat(dye(UNIT, line).start("u", "x < -0.5").simulate(1).last().value("u", 0.5)).isZero();
  }

  @Test
  void aWaveDecaysOnATorus() {
    Snapshot end =
        dye(Dispersal.diffusion(0.01), Habitat.rectangle(0, 1, 0, 2).wrapped())
            .start("u", "1 + sin(2 * pi * x + pi * y)")
            .simulate(1)
            .last();
    near(
        end.value("u", 0, 0.3) - 1,
        Math.exp(-0.05 * Math.PI * Math.PI) * Math.sin(0.3 * Math.PI),
        1e-4);
  }

  @Test
  void layersConductInSeries() {
    Scenario heated =
        Scenario.of(
            Model.of("u").inflow("u", 1).move("u", Dispersal.diffusion("if(x < 1, 1, 9)")),
            Habitat.line(0, 2).absorbing());
    // The steady flux is x - 0.6, which makes u vanish at both ends.
    near(heated.simulate(5).last().value("u", 0.6), 0.18, 1e-3);
  }

  @Test
  void aWalkOnTheLatticeFollowsBesselFunctions() {
    Snapshot end =
        dye(Dispersal.travel(1.5), Habitat.lattice(-40, 40)).seed("u", 1, 0).simulate(2).last();
    for (int site : new int[] {0, -1, 5, 10}) {
      near(end.value("u", site), Math.exp(-6) * besselI(site, 6), 1e-5);
    }
  }

  @Test
  void theShellsOfATreeAgreeWithTheWholeTree() {
    List<String> branches = new ArrayList<>();
    List<String> shell = List.of("r");
    for (int depth = 0; depth < 9; depth++) {
      List<String> next = new ArrayList<>();
      for (String parent : shell) {
        for (int child = 0; child < (depth == 0 ? 3 : 2); child++) {
          next.add(parent + child);
          branches.add(parent + " " + parent + child + " 1");
        }
      }
      shell = next;
    }
    Scenario shells =
        Scenario.of(SIR.move("I", Dispersal.travel(0.1)), Habitat.tree(2, 9))
            .with("beta", 2)
            .with("gamma", 1)
            .start("S", 0.9);
    Snapshot reduced = shells.seed("I", 0.1, 0).simulate(4).last();
    Snapshot whole =
        shells
            .on(edges(branches.toArray(String[]::new)).undirected())
            .seed("I", 0.1, "r")
            .simulate(4)
            .last();
    near(reduced.value("I", 0), whole.value("I", "r"), 1e-6);
    near(reduced.value("I", 4), whole.value("I", "r2101"), 1e-5);
    near(reduced.total("R"), whole.total("R"), 1e-5);
  }

  static Stream<Arguments> kernelsAndTheirTransformsAtOne() {
    return Stream.of(
        arguments(DispersalKernel.gaussian(0.7), Math.exp(-0.245), Math.exp(-0.245)),
        arguments(DispersalKernel.laplace(0.5), 1 / 1.25, Math.pow(1.25, -1.5)),
        arguments(DispersalKernel.uniform(1), Math.sin(1), 2 * 0.4400505857449335),
        arguments(DispersalKernel.cauchy(0.5), Math.exp(-0.5), Math.exp(-0.5)),
        arguments(DispersalKernel.of("5 * exp(-2 * x)"), 1 / 1.25, Math.pow(1.25, -1.5)));
  }

  @ParameterizedTest
  @MethodSource("kernelsAndTheirTransformsAtOne")
  void jumpsDampAWaveByTheKernelsTransform(DispersalKernel kernel, double onLine, double inPlane) {
    Scenario wave =
        dye(Dispersal.jumps(1, kernel), Habitat.line(0, 2 * Math.PI).wrapped())
            .start("u", "1 + cos(x)");
    near(wave.simulate(1).last().value("u", 0) - 1, Math.exp(onLine - 1), 1e-3);
    Habitat torus = Habitat.rectangle(0, 2 * Math.PI, 0, 2 * Math.PI).wrapped().spacing(0.25);
    near(wave.on(torus).simulate(1).last().value("u", 0, 1) - 1, Math.exp(inPlane - 1), 1e-3);
  }

  @Test
  void coefficientsMayChangeInTime() {
    Scenario rod = dye(Dispersal.diffusion("d"), Habitat.line(0, Math.PI)).start("u", "1 + cos(x)");
    near(rod.with("d", "2 * t").simulate(1).last().value("u", 0) - 1, Math.exp(-1), 1e-3);
    near(
        rod.with("d", "if(t > 0.7, 2, 0)").simulate(1).last().value("u", 0) - 1,
        Math.exp(-0.6),
        1e-3);
    Scenario pair = dye(Dispersal.travel("1 + sin(t)"), edges("A B 2")).seed("u", 1, "A");
    near(pair.simulate(1).last().value("u", "A"), Math.exp(-2 * (2 - Math.cos(1))), 1e-5);
    Scenario jumping =
        dye(
                Dispersal.jumps("2 * t", DispersalKernel.gaussian(1)),
                Habitat.line(0, 2 * Math.PI).wrapped())
            .start("u", "1 + cos(x)");
    near(jumping.simulate(1).last().value("u", 0) - 1, Math.exp(Math.exp(-0.5) - 1), 1e-3);
  }

  @Test
  void noPulseIsSteppedOver() {
    Scenario decay =
        Scenario.of(Model.of("u").outflow("u", "k * u"), Habitat.point()).start("u", 1);
    Table steps =
        Table.create(
            DoubleColumn.create("day", 0.0, 500, 500.01), DoubleColumn.create("k", 0.0, 100, 0));
    near(
        decay.with("k", Schedule.steps(steps, "day", "k")).simulate(1000).last().value("u"),
        Math.exp(-1),
        1e-5);
    near(
        decay.with("k", "exp(-(t - 333)^2)").simulate(1000).last().value("u"),
        Math.exp(-Math.sqrt(Math.PI)),
        1e-4);
    near(
        decay.with("k", "if(t - 7 * floor(t / 7) < 0.1, 1, 0)").simulate(70).last().value("u"),
        Math.exp(-1),
        1e-5);
  }

  @Test
  void aRateMayMoveThroughTheHabitat() {
    Scenario swept =
        Scenario.of(Model.of("u").outflow("u", "exp(-(x - t)^2) * u"), Habitat.line(0, 20))
            .start("u", 1);
    near(swept.simulate(20).last().value("u", 10), Math.exp(-Math.sqrt(Math.PI)), 1e-3);
  }

  @Test
  void aBandThatMovesIsNotSteppedOver() {
    Scenario swept =
        Scenario.of(
                Model.of("u").outflow("u", "if(abs(x - t) < 0.5, u, 0)"), Habitat.lattice(50, 52))
            .start("u", 1);
    near(
        swept.simulate(RunOptions.until(100).every(100)).last().value("u", 51), Math.exp(-1), 1e-3);
  }

  @Test
  void vaccinationAtAConstantRateStopsWhenNobodyIsLeft() {
    Run run =
        Scenario.of(Model.of("S", "V").flow("S", "V", 30), Habitat.point())
            .start("S", 100)
            .simulate(10);
    near(run.at(2).value("S"), 40, 1e-6);
    assertThat(run.last().value("S")).isBetween(0.0, 1e-4);
    near(run.last().value("V"), 100, 1e-5);
  }

  @Test
  void vaccinationTakesOnlyTheNewbornOnceNobodyElseIsLeft() {
    Model model = Model.of("S", "V").inflow("S", 1).flow("S", "V", 31);
    Snapshot end = Scenario.of(model, Habitat.point()).start("S", 100).simulate(10).last();
    near(end.value("V"), 110, 1e-3);
    near(end.value("S") + end.value("V"), 110, 1e-5);
  }

  @Test
  void vaccinationEmptiesALinePlaceByPlace() {
    Model model = Model.of("S", "V").flow("S", "V", 1).move("S", Dispersal.diffusion(0.1));
    Run run = Scenario.of(model, Habitat.line(0, 10)).start("S", "1 + x / 5").simulate(5);
    near(run.at(0.9).total("V"), 9, 1e-4);
    near(run.last().total("V"), 20, 1e-3);
  }

  @Test
  void stiffRatesKeepTheSlowOnesRight() {
    Model model =
        Model.of("A", "B")
            .flow("A", "B", "1e6 * A")
            .flow("B", "A", "1e6 * B")
            .outflow("B", "2 * B");
    near(
        Scenario.of(model, Habitat.point()).start("A", 2).simulate(3).last().value("A"),
        Math.exp(-3),
        1e-4);
  }

  @Test
  void aDeepTroughIsLeftOnTime() {
    Scenario suppressed =
        Scenario.of(SIR, Habitat.point())
            .with("beta", "if(t < 100, 0, 2)")
            .with("gamma", 1)
            .start("S", 1)
            .start("I", 1e-9);
    near(suppressed.simulate(200).last().value("I"), 1e-9, 1e-3);
  }

  @Test
  void theWaveOfAblowitzAndZeppetellaKeepsItsShape() {
    Model fisher = Model.of("S", "I").infection("S", "I", "S * I").move("S", UNIT).move("I", UNIT);
    Scenario wave =
        Scenario.of(fisher, Habitat.line(-60, 160))
            .with("w", "(1 + exp(x / sqrt(6)))^-2")
            .start("S", "1 - w")
            .start("I", "w");
    Run run = wave.simulate(30);
    double speed = 5 / Math.sqrt(6);
    // This places the wave fifteen times more closely than the defaults promise.
    Run close = wave.on(wave.habitat().spacing(0.6)).simulate(30);
    near(close.last().value("I", 30 * speed), 0.25, 1e-3);
    Table front = run.front();
    near(
        front.doubleColumn("x").get(front.rowCount() - 1),
        30 * speed + Math.sqrt(6) * Math.log(Math.sqrt(2) - 1),
        1e-3);
    Table arrivals = run.arrivalTimes("I", 0.25);
    int row = arrivals.doubleColumn("x").isGreaterThan(40).get(0);
    near(
        arrivals.doubleColumn("arrival").get(row),
        arrivals.doubleColumn("x").get(row) / speed,
        1e-3);
    near(run.speed().value(), speed, 1e-3);
  }
}
