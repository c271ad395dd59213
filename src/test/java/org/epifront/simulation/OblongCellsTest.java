package org.epifront.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epifront.Fixtures.dye;
import static org.epifront.Fixtures.near;
import static org.epifront.Fixtures.outbreak;
import static org.epifront.Fixtures.refuses;
import static org.epifront.Fixtures.roadSir;

import java.nio.file.Path;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.internal.support.Facades;
import org.epifront.model.Dispersal;
import org.epifront.model.DispersalKernel;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Grids whose spacing differs between the axes. */
@Tag("slow")
class OblongCellsTest {
  private static final Habitat SQUARE = Habitat.rectangle(-12, 12, -12, 12);

  @ParameterizedTest
  @CsvSource({"0.3, 0.1", "0.1, 0.3"})
  void aSeedConvergesToTheHeatKernelOfATensorAtSecondOrder(double hx, double hy) {
    double exact = 3 / (8 * Math.PI * Math.sqrt(1.75)) * Math.exp(-4 / (8 * 1.75));
    double coarse = besideSeed(hx, hy);
    double fine = besideSeed(hx / 2, hy / 2);
    near((coarse - exact) / (fine - exact), 4, 0.1);
    near(fine + (fine - coarse) / 3, exact, 2e-4);
  }

  private static double besideSeed(double hx, double hy) {
    return dye(Dispersal.diffusion(2, 0.5, 1), Habitat.rectangle(-7.2, 9, -6, 6).spacing(hx, hy))
        .seed("u", 3, 0.37, -0.2)
        .simulate(2)
        .last()
        .value("u", 2.37, 0.8);
  }

  @ParameterizedTest
  @CsvSource({"0.3, 0.1", "0.1, 0.3"})
  void jumpsAddTheirVarianceAlongBothAxes(double hx, double hy) {
    Habitat habitat = SQUARE.spacing(hx, hy);
    // A disc of radius 2 has the variance of a unit Gaussian.
    for (var kernel :
        new DispersalKernel[] {DispersalKernel.gaussian(1), DispersalKernel.uniform(2)}) {
      Run run = dye(Dispersal.jumps(1, kernel), habitat).start("u", "exp(-x^2 - y^2)").simulate(1);
      for (String axis : new String[] {"x", "y"}) {
        near(variance(run.last(), axis) - variance(run.at(0), axis), 1, 1e-2);
      }
    }
  }

  private static double variance(Snapshot state, String axis) {
    var table = state.table();
    var u = table.doubleColumn("u");
    return table.doubleColumn(axis).square().multiply(u).sum() / u.sum();
  }

  @ParameterizedTest
  @CsvSource({"0.3, 0.1", "0.1, 0.3"})
  void aLethalDiscDecaysAtItsEigenvalue(double hx, double hy) {
    Habitat disc = Habitat.rectangle(-5, 5, -5, 5).where("x^2 + y^2 < 16").absorbing();
    double eigenvalue = Math.pow(2.404825557695773 / 4, 2);
    Scenario scenario = outbreak(disc.spacing(hx, hy));
    near(scenario.theory().growthRate(), 1 - eigenvalue, 1e-3);
    Run run = scenario.with("beta", 0).with("gamma", 0).start("I", 1).simulate(10);
    near(Math.log(run.at(6).total("I") / run.last().total("I")) / 4, eigenvalue, 3e-3);
  }

  @ParameterizedTest
  @CsvSource({"0.4, 0.15", "0.15, 0.4"})
  void aSlantedRoadActsAsOnSquareCells(double hx, double hy) {
    Habitat crossed = SQUARE.road(-20, -12, 20, 12);
    Snapshot square = roadSir(crossed.spacing(0.2)).simulate(1.5).last();
    Snapshot oblong = roadSir(crossed.spacing(hx, hy)).simulate(1.5).last();
    near(oblong.total("I"), square.total("I"), 3e-3);
    near(oblong.total("T"), square.total("T"), 3e-3);
  }

  @Test
  void cellsLongAlongAFastRoadMatchTheReference() {
    Run run =
        roadSir(Habitat.halfPlane(-400, 400, 20).spacing(1, 0.4)).with("D", 1000).simulate(10);
    near(run.at(0).total("S") - run.last().total("S"), 861.25, 1e-3);
  }

  @Test
  void theFinalSizeFarFromTheSeedIsTheWellMixedOne() {
    Scenario strip = outbreak(Habitat.rectangle(-100, 100, 0, 20).spacing(1, 0.25));
    Snapshot end = strip.seed("I", 0.1, 0, 0).theory().finalState();
    near(end.value("S", 60, 10), 0.20318786997998, 1e-6);
  }

  @Test
  void cellsFarTooLongGetAMonotoneStencil() {
    Run run = outbreak(SQUARE.spacing(4, 0.3)).start("I", "0.1 * exp(-x^2 - y^2)").simulate(3);
    assertThat(run.last().min("I")).isGreaterThan(-1e-9);
    assertThat(Facades.open(run).problem().resolution().highOrder()).isFalse();
  }

  @Test
  void bothSidesAreShownAndSaved(@TempDir Path folder) {
    Scenario scenario = outbreak(SQUARE.spacing(1, 0.5)).seed("I", 1, 0, 0);
    scenario.save(folder.resolve("oblong.json"));
    Scenario loaded = Scenario.load(folder.resolve("oblong.json"));
    assertThat(loaded.habitat().toString()).contains("spacing 1 × 0.5");
    Run run = loaded.simulate(1);
    assertThat(run.toString()).contains("1152 cells of size 1 × 0.5");
    run.save(folder.resolve("oblong.run"));
    assertThat(Run.load(folder.resolve("oblong.run")).last().total("I"))
        .isEqualTo(run.last().total("I"));
  }

  @Test
  void otherHabitatsAndSizesAreRefused() {
    refuses(() -> Habitat.line(0, 1).spacing(0.1, 0.2), "spacing(hx, hy)", "a rectangle");
    refuses(() -> SQUARE.spacing(1, 0), "spacing");
  }
}
