package org.epifront.seams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epifront.Fixtures.near;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.BiConsumer;
import org.epifront.Fixtures;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.formula.Box;
import org.epifront.internal.space.grid.ContinuousGrid;
import org.epifront.internal.space.mesh.HabitatShape;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Medium;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.Resolution;
import org.epifront.internal.support.Facades;
import org.epifront.model.Dispersal;
import org.epifront.simulation.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A habitat that is defined here alone: a ball, in which everything depends on the radius. */
class ToyHabitatTest {
  private record Ball(Box box) implements HabitatShape {
    @Override
    public String name() {
      return "ball";
    }

    @Override
    public void save(BiConsumer<String, Object> member) {
      member.accept("radius", box.x1());
    }

    @Override
    public Mesh mesh(Medium medium, Resolution resolution) {
      return new Shells(medium, new Resolution(resolution.nx(), 1, false));
    }

    @Override
    public boolean isCartesian() {
      return false;
    }

    @Override
    public boolean hasLowEdge(int direction) {
      return false;
    }

    @Override
    public int highestOrder() {
      return 2;
    }
  }

  private static final class Shells extends ContinuousGrid {
    Shells(Medium medium, Resolution resolution) {
      super(medium, resolution);
    }

    @Override
    public double girth(double x) {
      return 4 * Math.PI * x * x;
    }

    @Override
    public double volume(int place) {
      return 4 * Math.PI / 3 * (Math.pow(xs().face(place + 1), 3) - Math.pow(xs().face(place), 3));
    }
  }

  private static Habitat ball(double radius) {
    return Facades.wrap(Habitat.class, HabitatSpec.of(new Ball(new Box(0, radius, 0, 0))));
  }

  @Test
  void aDyeSpreadsAsTheHeatKernelOfSpaceDoes() {
    Run run = Fixtures.dye(Dispersal.diffusion(1), ball(15)).start("u", "exp(-x^2)").simulate(1);
    near(run.last().value("u", 2), Math.exp(-4 / 5.0) / Math.pow(5, 1.5), 2e-3);
    near(run.last().total("u"), Math.pow(Math.PI, 1.5), 1e-3);
  }

  /** The growth rate is r − d π²/R². */
  @Test
  void theoryFindsItsCriticalSize() {
    near(
        Fixtures.outbreak(ball(4).absorbing()).theory().growthRate(),
        1 - Math.PI * Math.PI / 16,
        1e-5);
  }

  @Test
  void itIsDescribedDrawnAndSaved(@TempDir Path folder) throws IOException {
    Scenario scenario = Fixtures.outbreak(ball(4)).start("I", "exp(-x^2)");
    assertThat(scenario.toString()).contains("On a ball, x from 0 to 4.");
    assertThat(Plot.of(Facades.open(scenario.simulate(1).last().plot())).series()).isNotEmpty();
    scenario.save(folder.resolve("ball.json"));
    assertThat(Files.readString(folder.resolve("ball.json"))).contains("\"kind\": \"ball\"");
  }
}
