package org.epifront.papers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.DispersalKernel;
import org.epifront.simulation.Run;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Table;

class NonlocalSirTest {
  private final Scenario example = NonlocalSir.example();

  private double speedWith(DispersalKernel kernel) {
    return example.using(NonlocalSir.model(kernel)).theory().speed();
  }

  @Test
  void speedsMatchReferenceValues() {
    assertThat(example.theory().speed()).isCloseTo(Math.sqrt(Math.E), within(1e-7));
    assertThat(speedWith(DispersalKernel.laplace(1))).isCloseTo(1.5 * Math.sqrt(3), within(1e-7));
    // The formula extends to this kernel, though its jumps put it outside the paper's (J1).
    assertThat(speedWith(DispersalKernel.uniform(1))).isCloseTo(0.90526174, within(1e-7));
    assertThat(speedWith(DispersalKernel.of("7 * exp(-abs(x))")))
        .isCloseTo(1.5 * Math.sqrt(3), within(2e-5));
    assertThat(speedWith(DispersalKernel.cauchy(1))).isInfinite();
  }

  @Test
  void onlyTheKernelOfTheInfectiousSetsTheSpeed() {
    Scenario mixed =
        example
            .using(
                NonlocalSir.model(
                    DispersalKernel.laplace(3),
                    DispersalKernel.gaussian(1),
                    DispersalKernel.gaussian(3)))
            .with("d1", 4)
            .with("d3", 9)
            .with("alpha", 5);
    assertThat(mixed.theory().speed()).isCloseTo(Math.sqrt(Math.E), within(1e-7));
    // Susceptibles that jump this far are depleted well ahead of the front, so it settles late.
    assertThat(mixed.on(Habitat.line(0, 510)).simulate(280).speed().value())
        .isCloseTo(Math.sqrt(Math.E), within(5e-3));
  }

  @Test
  void narrowKernelsApproachTheLocalVariant() {
    double local = example.using(NonlocalSir.localModel()).with("d2", 0.5).theory().speed();
    double narrow =
        example
            .using(NonlocalSir.model(DispersalKernel.gaussian(0.1)))
            .with("d2", 100)
            .theory()
            .speed();
    assertThat(local).isCloseTo(Math.sqrt(2), within(1e-7));
    assertThat(narrow / local - 1).isCloseTo(0.1 * 0.1 / 4, within(2e-5));
  }

  @Test
  void simulationMatchesReferenceValuesAndLeavesTheFarFieldAlone() {
    Run run = example.simulate(70);
    assertThat(run.at(10).value("I", 10)).isCloseTo(0.15931650, within(1.5e-4));
    assertThat(run.speed().value()).isCloseTo(Math.sqrt(Math.E), within(3e-3));
    assertThat(run.last().value("I", 390)).isLessThan(1e-30);
  }

  @Test
  void closedFormsMatchTheirValuesByHand() {
    assertThat(NonlocalSir.endemicInfectious(example)).isCloseTo(2.0 / 21, within(1e-12));
    assertThat(NonlocalSir.infectiousBound(example)).isCloseTo(2, within(1e-12));
    assertThat(NonlocalSir.infectiousBound(example.with("alpha", 0))).isInfinite();
    assertThat(NonlocalSir.infectiousBound(example.with("beta", 0.5))).isZero();
    assertThat(NonlocalSir.endemicInfectious(example.with("beta", 0.5))).isZero();
  }

  @Property(tries = 8, seed = "5")
  void solutionsKeepTheirBoundsAndEndWhereTheFormulaSays(
      @ForAll @DoubleRange(min = 2, max = 6) double beta,
      @ForAll @DoubleRange(min = 0.1, max = 20) double alpha) {
    Scenario scenario =
        example
            .on(Habitat.line(0, 30).spacing(0.5))
            .with("beta", beta)
            .with("alpha", alpha)
            .with("sigma", 1.1)
            .start("I", "0.001 * exp(-x^2)");
    Table frames =
        scenario.simulate(30).table().where(rows -> rows.numberColumn("t").isGreaterThan(0));
    // Frames are never negative by construction. This floor follows from the bound on I.
    assertThat(frames.doubleColumn("S").min())
        .isGreaterThan(scenario.parameter("mu / (mu + (beta - mu - sigma) / alpha)"));
    assertThat(frames.doubleColumn("S").max()).isLessThan(1 + 1e-12);
    assertThat(frames.doubleColumn("I").max())
        .isStrictlyBetween(
            0.9 * NonlocalSir.endemicInfectious(scenario), NonlocalSir.infectiousBound(scenario));
    assertThat(scenario.theory().finalState().value("I", 0))
        .isCloseTo(NonlocalSir.endemicInfectious(scenario), within(1e-7));
  }
}
