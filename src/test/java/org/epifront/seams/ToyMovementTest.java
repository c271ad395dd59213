package org.epifront.seams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epifront.Fixtures.near;
import static org.epifront.Fixtures.refuses;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.epifront.Fixtures;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.Notation;
import org.epifront.internal.space.grid.Grid;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Medium;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.space.operator.Movement;
import org.epifront.internal.space.operator.Symbol;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.support.Facades;
import org.epifront.internal.support.Require;
import org.epifront.model.Dispersal;
import org.epifront.model.Model;
import org.epifront.simulation.Run;
import org.epifront.theory.Theory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A movement that is defined here alone, and that the whole engine must serve. */
class ToyMovementTest {
  /** −∂(v c)/∂x, by centred differences. */
  private record Wind(Formula rate) implements Movement {
    @Override
    public Movement with(UnaryOperator<Formula> rewrite) {
      return new Wind(rewrite.apply(rate));
    }

    @Override
    public void check(HabitatSpec habitat, String compartment) {
      Require.that(habitat.isContinuous(), compartment + " needs a continuum to be blown along.");
    }

    @Override
    public void addEntries(
        Sampler sampler, Function<Formula, Expr> meaning, SparseMatrix.Entries entries) {
      Grid grid = (Grid) sampler.mesh();
      double[] v = sampler.sample(meaning.apply(rate));
      for (int place = 0; place < grid.size(); place++) {
        for (int side : new int[] {-1, 1}) {
          int column = grid.column(place) + side;
          if (grid.xs().has(column)) {
            Movement.carry(
                grid,
                place,
                grid.place(column, grid.row(place)),
                side * v[place] / (2 * grid.xs().step()),
                entries);
          }
        }
      }
    }

    @Override
    public Symbol symbol(Medium medium) {
      double v = medium.constant(rate, "the wind");
      return Symbol.local(
          tilt -> v * tilt.x(),
          false,
          (step, decay) -> new double[] {v / (2 * step), 0, -v / (2 * step)});
    }

    @Override
    public String latex(String compartment) {
      return "-\\partial_x(" + Notation.latexTimes(rate.expr(), compartment) + ")";
    }

    @Override
    public void save(BiConsumer<String, Object> member) {
      member.accept("wind", rate);
    }

    @Override
    public String toString() {
      return "wind(" + rate + ")";
    }
  }

  private static Scenario blown(Scenario scenario, String compartment, String velocity) {
    var move = new ModelSpec.Move(compartment, new Wind(Formula.parse(velocity)));
    return scenario.using(Facades.wrap(Model.class, Facades.open(scenario.model()).with(move)));
  }

  private static Scenario outbreak(Habitat habitat) {
    return blown(Fixtures.outbreak(habitat), "I", "v").with("v", 0.5);
  }

  /** The centre goes to ∫v dt = 3, and the variance grows from 1/2 by 2 d t. */
  @Test
  void itCarriesADyeAsTheExactSolutionSays() {
    Scenario dye = Fixtures.dye(Dispersal.diffusion(0.5), Habitat.line(-7, 13).spacing(0.02));
    Run run = blown(dye, "u", "1.5 * t").start("u", "exp(-x^2)").simulate(2);
    near(run.last().value("u", 4), Math.exp(-1 / 5.0) / Math.sqrt(5), 2e-4);
    near(run.last().total("u"), Math.sqrt(Math.PI), 1e-9);
  }

  @Test
  void itAddsToAFrontsSpeedInTheoryAndInSimulation() {
    Scenario scenario =
        outbreak(Habitat.line(-150, 200).spacing(0.1)).start("I", "0.1 * exp(-x^2)");
    near(scenario.theory().speed(0), 2.5, 1e-8);
    near(scenario.theory().speed(180), 1.5, 1e-8);
    Run run = scenario.simulate(60);
    near(run.speed(0).value(), 2.5, 1e-2);
    near(run.speed(180).value(), 1.5, 1e-2);
  }

  /** A front that travels across the wind is pushed sideways, so the least speed lies askew. */
  @Test
  void itShiftsTheCircleOfAnOutbreakInAPlane() {
    Theory theory = outbreak(Habitat.rectangle(-9, 9, -9, 9)).theory();
    near(theory.speed(90), Math.sqrt(4 - 0.25), 1e-7);
  }

  @Test
  void itComposesWithAPeriodicMedium() {
    Scenario scenario =
        outbreak(Habitat.line(-50, 50).period(1)).with("beta", "2 + 1e-6 * cos(2 * pi * x)");
    near(scenario.theory().speed(0), 2.5, 1e-5);
    near(scenario.theory().speed(180), 1.5, 1e-5);
  }

  /** The growth rate is r − d π²/L² − v²/4d. */
  @Test
  void itWashesAnInfectionOutOfAReach() {
    near(
        outbreak(Habitat.line(0, 5).absorbing()).theory().growthRate(),
        1 - Math.PI * Math.PI / 25 - 0.0625,
        1e-4);
  }

  @Test
  void itGivesItsOwnEquationSavedFormAndRefusal(@TempDir Path folder) throws IOException {
    Scenario scenario = outbreak(Habitat.line(0, 1));
    assertThat(scenario.model().toString()).contains("dI/dt = diffusion(d) + wind(v) + ");
    assertThat(Facades.pageOf(scenario.model()).toString()).contains("- \\partial_x(v");
    scenario.save(folder.resolve("wind.json"));
    assertThat(Files.readString(folder.resolve("wind.json"))).contains("\"wind\": \"v\"");
    Scenario still = Scenario.of(Model.of("u"), Habitat.lattice(0, 5));
    refuses(() -> blown(still, "u", "1").simulate(1), "u needs a continuum");
  }
}
