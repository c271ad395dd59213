package org.epifront.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.epifront.theory.Cases.DIFFUSING;
import static org.epifront.theory.Cases.SEIR;
import static org.epifront.theory.Cases.SIR;
import static org.epifront.theory.Cases.SURVIVORS;
import static org.epifront.theory.Cases.TRAVELLING;
import static org.epifront.theory.Cases.on;
import static org.epifront.theory.Cases.relative;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.DispersalKernel;
import org.epifront.model.Model;
import org.epifront.simulation.Estimate;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Table;

class SpeedTest {
  private static final Habitat LINE = Habitat.line(-50, 50);
  private static final Habitat PLANE = Habitat.rectangle(-9, 9, -9, 9);

  @Property(tries = 30, seed = "5")
  void isTwiceTheRootOfDTimesRInAnyUnits(
      @ForAll @IntRange(min = -12, max = 12) int d, @ForAll @IntRange(min = -4, max = 6) int r) {
    Scenario scenario =
        on(SIR.move("I", Dispersal.diffusion(Math.pow(10, d))), LINE)
            .with("beta", 1 + Math.pow(10, r));
    assertThat(scenario.theory().speed())
        .isCloseTo(2 * Math.pow(10, (d + r) / 2.0), relative(1e-9));
  }

  @Test
  void isZeroWhenNothingGrowsOrMoves() {
    assertThat(on(DIFFUSING, LINE).with("beta", 0.9).theory().speed()).isZero();
    assertThat(on(SIR, LINE).theory().speed()).isZero();
    assertThat(on(TRAVELLING, Habitat.tree(2, 30)).with("rate", 8).theory().speed()).isZero();
  }

  @Test
  void coversSeveralInfectedCompartmentsLatticesAndTrees() {
    Model latent = SEIR.move("E", Dispersal.diffusion(0.2)).move("I", Dispersal.diffusion(1));
    assertThat(on(latent, LINE).theory().speed()).isCloseTo(0.77875230, relative(1e-7));
    Scenario lattice = on(TRAVELLING, Habitat.lattice(-9, 9)).with("rate", 1).start("S", 0.9);
    assertThat(lattice.theory().speed()).isCloseTo(1.84256429, relative(1e-7));
    assertThat(lattice.on(Habitat.tree(2, 30)).theory().speed())
        .isCloseTo(1.14885806, relative(1e-7));
  }

  @Test
  void aTensorSpreadsAsAnEllipse() {
    Table shape = on(SIR.move("I", Dispersal.diffusion(4, 1, 2)), PLANE).theory().shape(3);
    for (var row : shape) {
      double x = row.getDouble("x");
      double y = row.getDouble("y");
      assertThat((2 * x * x - 2 * x * y + 4 * y * y) / 7).isCloseTo(4 * 9, relative(1e-8));
    }
  }

  private static double jumping(DispersalKernel kernel, Habitat habitat) {
    return on(SIR.move("I", Dispersal.jumps(1, kernel)), habitat).theory().speed();
  }

  @Test
  void kernelsGiveTheSpeedOfTheirMoments() {
    assertThat(jumping(DispersalKernel.gaussian(1), LINE))
        .isCloseTo(Math.sqrt(Math.E), relative(1e-9));
    assertThat(jumping(DispersalKernel.laplace(1), LINE))
        .isCloseTo(1.5 * Math.sqrt(3), relative(1e-9));
    assertThat(jumping(DispersalKernel.uniform(1), LINE)).isCloseTo(0.90526174, relative(1e-7));
    assertThat(jumping(DispersalKernel.of("exp(-x^2 / 2)"), PLANE))
        .isCloseTo(Math.sqrt(Math.E), relative(1e-7));
    assertThat(jumping(DispersalKernel.of("exp(-x)"), PLANE))
        .isCloseTo(16 / Math.sqrt(27), relative(1e-6));
    assertThat(jumping(DispersalKernel.of("exp(-sqrt(x))"), LINE)).isInfinite();
    assertThat(jumping(DispersalKernel.cauchy(1), LINE)).isInfinite();
  }

  @Test
  void periodicMediaFollowFreidlinAndGaertner() {
    Model layered = SIR.move("I", Dispersal.diffusion("if(x - floor(x) < 0.5, 1, 9)"));
    assertThat(on(layered, LINE.period(1)).theory().speed()).isCloseTo(2.69268973, relative(1e-5));
    Theory stripes =
        on(SIR.move("I", Dispersal.diffusion(0.02)), PLANE.period(1, 1))
            .with("beta", "2 + 1.8 * cos(2 * pi * x)")
            .theory();
    assertThat(stripes.speed(45)).isCloseTo(0.33193822, relative(1e-5));
    assertThat(stripes.speed(90)).isCloseTo(0.40113196, relative(1e-5));
  }

  @Test
  void aCellThatHardlyVariesGivesTheUniformSpeed() {
    String flat = "2 + 1e-9 * cos(pi * x)";
    Model jumps = SIR.move("I", Dispersal.jumps(1, DispersalKernel.laplace(1)));
    assertThat(on(jumps, LINE.period(2)).with("beta", flat).theory().speed())
        .isCloseTo(1.5 * Math.sqrt(3), relative(1e-5));
    Scenario lattice =
        on(TRAVELLING, Habitat.lattice(-9, 9).period(2)).with("rate", 1).start("S", 0.9);
    assertThat(lattice.with("beta", flat).theory().speed()).isCloseTo(1.84256429, relative(1e-7));
    Model skewed = SIR.move("I", Dispersal.diffusion(4, 1, 2));
    assertThat(on(skewed, PLANE.period(2, 2)).with("beta", flat).theory().speed())
        .isCloseTo(2 * Math.sqrt(3.5), relative(1e-5));
  }

  @Test
  void refusesAMediumThatVariesWithoutRepeating() {
    Scenario sloped = on(DIFFUSING, LINE).with("beta", "3 + x / 100");
    assertThatThrownBy(() -> sloped.theory().speed()).hasMessageContaining("period(...)");
    assertThatThrownBy(() -> sloped.on(LINE.period(1)).theory().speed())
        .hasMessageContaining("does not repeat");
    assertThatThrownBy(() -> sloped.on(LINE.period(1)).simulate(1))
        .hasMessageContaining("does not repeat");
  }

  @Test
  void aRoadSetsTheSpeedAroundItsOwnDirection() {
    Model model = DIFFUSING.road("I", "T", 10, 1, 1);
    Theory oblique = on(model, PLANE.road(-8, -8, 8, 8)).theory();
    assertThat(oblique.speed(45)).isCloseTo(3.20635668, relative(1e-7));
    assertThat(oblique.speed(15)).isCloseTo(2.27359807, relative(1e-6));
    assertThat(oblique.speed(135)).isCloseTo(2, relative(1e-7));
    Habitat crossing = PLANE.road(-8, 0, 8, 0).road(0, -8, 0, 8);
    assertThatThrownBy(() -> on(model, crossing).theory().speed())
        .hasMessageContaining("network of roads");
  }

  @Test
  void twoCompartmentsOnARoadTravelAsSimulated() {
    Model model =
        SEIR.move("E", Dispersal.diffusion(0.5))
            .move("I", Dispersal.diffusion(1))
            .road("I", "T", 10, 1, 1)
            .road("E", "U", 20, 1, 1);
    Scenario scenario =
        on(model, Habitat.halfPlane(0, 260, 14).spacing(1))
            .start("I", "0.1 * exp(-(x^2 + y^2) / 4)");
    Estimate simulated = scenario.simulate(100).speed();
    assertThat(simulated.value()).isCloseTo(scenario.theory().speed(), relative(1e-2));
  }

  @Test
  void aLogisticWaveIsThatOfAblowitzAndZeppetella() {
    Model logistic =
        Model.of("S", "I")
            .infection("S", "I", "beta * S * I")
            .flow("I", "S", "I")
            .move("S", Dispersal.diffusion(1))
            .move("I", Dispersal.diffusion(1));
    Table wave = on(logistic, LINE).theory().wave(5 / Math.sqrt(6));
    for (var row : wave) {
      double exact =
          0.5 * Math.pow(1 + (Math.sqrt(2) - 1) * Math.exp(row.getDouble("z") / Math.sqrt(6)), -2);
      assertThat(Math.abs(row.getDouble("I") - exact)).isLessThan(1e-4);
    }
  }

  @Test
  void everyWaveLeavesTheSameSurvivors() {
    Theory line = on(DIFFUSING, LINE).theory();
    assertThat(line.wave().doubleColumn("S").min()).isCloseTo(SURVIVORS, relative(1e-5));
    Theory lattice = on(TRAVELLING, Habitat.lattice(-9, 9)).with("rate", 1).theory();
    assertThat(lattice.wave(4).doubleColumn("S").min()).isCloseTo(SURVIVORS, relative(1e-5));
    assertThatThrownBy(() -> line.wave(1.9)).hasMessageContaining("least speed is 2");
  }
}
