package org.epifront.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epifront.Fixtures.SIR;
import static org.epifront.Fixtures.near;
import static org.epifront.Fixtures.outbreak;
import static org.epifront.Fixtures.roadSir;

import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.DispersalKernel;
import org.epifront.model.Model;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Values that other solvers gave for the papers' models. Symmetry halves some habitats. */
@Tag("slow")
@Tag("slow")
class ReferenceValuesTest {
  private static final String BUMP = "0.1 * exp(-x^2)";

  private static Scenario graphSir(Habitat habitat, double lambda) {
    return Scenario.of(SIR.move("I", Dispersal.travel(lambda)), habitat)
        .with("beta", 2)
        .with("gamma", 1)
        .start("S", 0.9)
        .seed("I", 0.1, 0);
  }

  private static Scenario nonlocalSir(DispersalKernel kernel) {
    Model model =
        Model.of("S", "I", "R")
            .inflow("S", 0.2)
            .outflow("S", "0.2 * S")
            .infection("S", "I", "2 * S * I / (1 + 0.5 * I)")
            .outflow("I", "0.2 * I")
            .flow("I", "R", "0.8 * I")
            .outflow("R", "0.2 * R");
    for (String compartment : model.compartments()) {
      model = model.move(compartment, Dispersal.jumps(1, kernel));
    }
    return Scenario.of(model, Habitat.line(-400, 400)).start("S", 1).start("I", BUMP);
  }

  private static Scenario contact(Habitat habitat, double beta, double sigma) {
    Model model =
        Model.of("S", "I")
            .nearby("J", "I", DispersalKernel.gaussian(sigma))
            .infection("S", "I", "beta * S * J")
            .outflow("I", "I");
    return Scenario.of(model, habitat).with("beta", beta).start("S", 1);
  }

  private static void hasSpeed(Estimate speed, double truth, double relative) {
    near(speed.value(), truth, relative);
    assertThat(speed.error()).isBetween(Math.abs(speed.value() - truth), 10 * relative * truth);
  }

  @Test
  void line() {
    Snapshot end = outbreak(Habitat.line(-130, 130)).start("I", BUMP).simulate(40).last();
    near(260 - end.total("S"), 113.57609, 1e-3);
    near(end.value("S", 70), 0.454985, 1e-2);
    assertThat(end.value("I", 128)).isBetween(0.0, 1e-20);
    hasSpeed(outbreak(Habitat.line(-260, 260)).start("I", BUMP).simulate(100).speed(), 2, 2e-3);
  }

  @Test
  void planeAndDisc() {
    Snapshot quarter =
        outbreak(Habitat.rectangle(0, 100, 0, 100))
            .start("I", "0.1 * exp(-x^2 - y^2)")
            .simulate(40)
            .last();
    near(4 * (10_000 - quarter.total("S")), 11965.14, 1e-3);
    near(quarter.value("S", 66 / Math.sqrt(2), 66 / Math.sqrt(2)), 0.356437, 1e-2);
    Snapshot disc = outbreak(Habitat.radial(130)).start("I", BUMP).simulate(40).last();
    near(Math.PI * 130 * 130 - disc.total("S"), 11965.14, 1e-3);
    near(disc.value("S", 66), 0.356437, 1e-2);
  }

  @Test
  void wellMixed() {
    Scenario mixed = Scenario.of(SIR, Habitat.point()).start("S", 0.999).start("I", 0.001);
    Run fierce = mixed.with("beta", 10).with("gamma", 1).simulate(RunOptions.until(30).every(0.5));
    near(fierce.peak("I"), 0.669842, 1e-5);
    near(fierce.last().value("S"), 4.53751e-5, 1e-4);
    Scenario lockdown = mixed.with("beta", "if(t >= 20 && t < 20.5, 0, 0.3)").with("gamma", 0.1);
    near(lockdown.simulate(40).last().value("S"), 0.309789, 1e-5);
  }

  @Test
  void heterogeneousHabitat() {
    Model model = SIR.move("S", Dispersal.diffusion(0.1)).move("I", Dispersal.diffusion(0.01));
    Scenario patchy =
        Scenario.of(model, Habitat.line(0, 1))
            .with("beta", "1 + 0.8 * cos(pi * x)")
            .with("gamma", 1.2)
            .start("S", 1)
            .start("I", 0.01);
    near(patchy.simulate(200).last().mean("S"), 0.6052385, 2e-4);
    near(patchy.averaged().parameter("beta / gamma"), 1 / 1.2, 1e-9);
  }

  @Test
  void lattice() {
    Scenario lattice = graphSir(Habitat.lattice(-400, 400), 1);
    hasSpeed(lattice.simulate(150).speed(), 1.84256429, 2e-3);
    near(lattice.simulate(15).last().value("I", 20), 0.09941110, 1e-4);
  }

  @Test
  void tree() {
    Run run = graphSir(Habitat.tree(2, 300), 1).simulate(150);
    near(run.at(15).value("I", 10), 0.04531770, 1e-4);
    near(run.last().value("S", 0), 0.22208900, 1e-4);
    hasSpeed(run.speed(), 1.14885806, 2e-3);
    Snapshot diluted = graphSir(Habitat.tree(2, 300), 8).simulate(120).last();
    assertThat(diluted.value("S", 30)).isGreaterThan(0.8999);
    near(diluted.value("S", 0), 0.88158819, 1e-4);
  }

  @Test
  void latentPeriod() {
    Model seir =
        Model.of("S", "E", "I", "R")
            .infection("S", "E", "2 * S * I")
            .flow("E", "I", "0.5 * E")
            .flow("I", "R", "I")
            .move("E", Dispersal.diffusion(0.2))
            .move("I", Dispersal.diffusion(1));
    hasSpeed(
        Scenario.of(seir, Habitat.line(-300, 300))
            .start("S", 1)
            .start("I", BUMP)
            .simulate(300)
            .speed(),
        0.77875230,
        2e-3);
  }

  @Test
  void periodicMedium() {
    Model sirs = SIR.flow("R", "S", "6 * R");
    for (String compartment : sirs.compartments()) {
      sirs = sirs.move(compartment, Dispersal.diffusion(0.05));
    }
    Run run =
        Scenario.of(sirs, Habitat.line(-80, 80).period(1))
            .with("beta", "3 + cos(2 * pi * x)")
            .with("gamma", 1)
            .start("S", 1)
            .start("I", BUMP)
            .simulate(100);
    hasSpeed(run.speed(), 0.64009775, 3e-3);
    near(run.last().value("I", 20), 0.61382823, 1e-3);
  }

  @Test
  void gaussianJumps() {
    Run run = nonlocalSir(DispersalKernel.gaussian(1)).simulate(150);
    near(run.at(10).value("I", 10), 0.15931650, 1e-3);
    hasSpeed(run.speed(), 1.64872127, 2e-3);
    assertThat(run.last().value("I", 390)).isLessThan(1e-30);
  }

  @Test
  void laplaceJumps() {
    hasSpeed(nonlocalSir(DispersalKernel.laplace(1)).simulate(120).speed(), 2.59807621, 3e-3);
  }

  @Test
  void uniformJumps() {
    hasSpeed(nonlocalSir(DispersalKernel.uniform(1)).simulate(150).speed(), 0.90526174, 3e-3);
  }

  @Test
  void infectionAtADistance() {
    Scenario narrow = contact(Habitat.line(0, 50).wrapped().spacing(1), 0.8, 0.25).start("I", 1e-9);
    near(narrow.simulate(10).last().mean("I"), 1e-9 * Math.exp(-2), 1e-3);
    Run run = contact(Habitat.line(0, 400), 2, 1).seed("I", 0.01, 1).simulate(50);
    assertThat(run.last().value("S", 399)).isGreaterThan(1 - 1e-12);
    hasSpeed(run.speed(), 2.19280384, 3e-3);
  }

  @Test
  void halfPlane() {
    Snapshot early = roadSir(Habitat.halfPlane(0, 30, 12)).simulate(4).last();
    near(early.value("T", 8, 0), 0.0246256, 3e-3);
    near(early.value("I", 8, 2), 0.0247988, 3e-3);
  }

  @Test
  void roadInside() {
    Snapshot early =
        roadSir(Habitat.rectangle(0, 30, -12, 12).spacing(0.25).road(0, 0, 30, 0))
            .simulate(4)
            .last();
    near(early.value("I", 8, -2), 0.0247988, 3e-3);
    near(early.value("T", 8, 0), 2 * 0.0246256, 3e-3);
  }

  @Test
  void speedAlongARoad() {
    hasSpeed(
        roadSir(Habitat.halfPlane(0, 150, 10).spacing(0.6)).simulate(40).speed(), 3.20635668, 5e-3);
  }
}
