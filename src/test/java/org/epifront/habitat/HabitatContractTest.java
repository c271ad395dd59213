package org.epifront.habitat;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epifront.Fixtures.SIR;
import static org.epifront.Fixtures.dye;
import static org.epifront.Fixtures.edges;
import static org.epifront.Fixtures.near;
import static org.epifront.Fixtures.outbreak;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.epifront.Scenario;
import org.epifront.data.Data;
import org.epifront.model.Dispersal;
import org.epifront.model.DispersalKernel;
import org.epifront.simulation.Run;
import org.epifront.simulation.RunOptions;
import org.epifront.simulation.Snapshot;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** What every habitat with a closed edge promises, whatever moves on it. */
@Tag("slow")
class HabitatContractTest {
  private static final String UNEVEN = "if(x < 1.3, 2, 0)";
  private static final Dispersal VARYING = Dispersal.diffusion("1 + 0.5 * sin(x)");
  private static final Dispersal TENSOR = Dispersal.diffusion(1, 0.6, "0.5 + x / 9");
  private static final Habitat SQUARE = Habitat.rectangle(0, 4, 0, 3);
  private static final Habitat PLANE = SQUARE.spacing(0.2);
  private static final Habitat HOLED = PLANE.where("(x - 2)^2 + (y - 1.4)^2 > 0.5");
  private static final Habitat LINE = Habitat.line(0, 4);

  private static Habitat triangle() {
    Table places =
        Table.create(
            StringColumn.create("place", "A", "B", "C"),
            DoubleColumn.create("x", 0.0, 2, 3),
            DoubleColumn.create("y", 0.0, 1, 0));
    return edges("A B 2", "B C 0.1", "C A 30", "A A 5")
        .undirected()
        .located(places, "place", "x", "y");
  }

  private static Habitat island() throws IOException {
    Path file = Files.createTempFile("island", ".geojson");
    try {
      Files.writeString(
          file,
          "{\"type\":\"Polygon\",\"coordinates\":[[[9,45],[9.1,45],[9.07,45.06],[9,45.04],[9,45]]]}");
      return Habitat.region(Data.shapes(file)).spacing(0.4);
    } finally {
      Files.delete(file);
    }
  }

  private static Arguments on(Habitat habitat, Dispersal dispersal) {
    return arguments(habitat, dispersal);
  }

  private static Dispersal jumps(DispersalKernel kernel) {
    return Dispersal.jumps(2, kernel);
  }

  static Stream<Arguments> habitats() throws IOException {
    return Stream.of(
        on(LINE, VARYING),
        on(LINE, Dispersal.diffusion("if(x < 2, 0.01, 5)")),
        on(LINE.wrapped(), VARYING),
        on(LINE.where("abs(x - 3) > 0.21"), VARYING),
        on(LINE, jumps(DispersalKernel.cauchy(0.3))),
        on(LINE.wrapped(), jumps(DispersalKernel.laplace(3))),
        on(LINE.where("abs(x - 3) > 0.21"), jumps(DispersalKernel.uniform(0.7))),
        on(Habitat.radial(4), VARYING),
        on(Habitat.radial(4).where("x > 0.5"), VARYING),
        on(PLANE, Dispersal.diffusion(1)),
        on(PLANE, TENSOR),
        on(PLANE.wrapped(), TENSOR),
        on(PLANE, jumps(DispersalKernel.gaussian(0.5))),
        on(PLANE.wrapped(), jumps(DispersalKernel.uniform(0.5))),
        on(HOLED, VARYING),
        on(HOLED, TENSOR),
        on(HOLED, jumps(DispersalKernel.laplace(0.5))),
        on(Habitat.halfPlane(0, 4, 2).spacing(0.2), VARYING),
        on(island(), VARYING),
        on(island(), jumps(DispersalKernel.gaussian(1))),
        on(Habitat.lattice(0, 9), Dispersal.travel(2)),
        on(Habitat.lattice(0, 1).wrapped(), Dispersal.travel(2)),
        on(Habitat.lattice(0, 9), jumps(DispersalKernel.laplace(2))),
        on(triangle(), Dispersal.travel(1)));
  }

  private static Scenario epidemic(Habitat habitat, Dispersal dispersal) {
    return Scenario.of(SIR.move("S", dispersal).move("I", dispersal), habitat)
        .with("beta", 3)
        .with("gamma", 1);
  }

  @ParameterizedTest
  @MethodSource("habitats")
  void massIsKeptAndNothingIsNegative(Habitat habitat, Dispersal dispersal) {
    Run run =
        epidemic(habitat, dispersal)
            .start("S", "1 + cos(x)")
            .start("I", UNEVEN)
            .simulate(RunOptions.until(0.5).every(0.1));
    double mass = run.at(0).total("S") + run.at(0).total("I");
    for (double time : run.times()) {
      Snapshot state = run.at(time);
      near(state.total("S") + state.total("I") + state.total("R"), mass, 1e-11);
      assertThat(Stream.of("S", "I", "R").map(state::min)).allMatch(least -> least >= 0);
    }
    assertThat(run.last().total("R")).isGreaterThan(0.01 * mass);
  }

  @ParameterizedTest
  @MethodSource("habitats")
  void anEvenStartBehavesAsOnAPoint(Habitat habitat, Dispersal dispersal) {
    Scenario even = epidemic(habitat, dispersal).start("S", 0.9).start("I", 0.1);
    Snapshot end = even.simulate(0.5).last();
    near(end.min("I"), end.max("I"), 1e-8);
    near(end.mean("I"), even.averaged().simulate(0.5).last().value("I"), 1e-3);
  }

  @ParameterizedTest
  @MethodSource("habitats")
  void anEmptyHabitatStaysEmpty(Habitat habitat, Dispersal dispersal) {
    Run run = epidemic(habitat, dispersal).start("S", 1).simulate(0.5);
    assertThat(run.last().max("I")).isZero();
    assertThat(run.warnings()).isEmpty();
    assertThat(run.accuracy().doubleColumn("error").countMissing()).isZero();
  }

  @Test
  void aTreeKeepsItsMassUntilItsLastShell() {
    Snapshot end = dye(Dispersal.travel(1), Habitat.tree(3, 60)).seed("u", 5, 0).simulate(3).last();
    near(end.total("u"), 5, 1e-11);
    assertThat(end.min("u")).isNotNegative();
  }

  @Test
  void theThreadsDoNotChangeTheResult() {
    Scenario large = outbreak(Habitat.rectangle(-30, 30, -30, 30).spacing(0.4)).seed("I", 1, 3, 4);
    assertThat(
            large
                .simulate(RunOptions.until(2).threads(3))
                .last()
                .table()
                .doubleColumn("I")
                .asDoubleArray())
        .isEqualTo(
            large
                .simulate(RunOptions.until(2).threads(1))
                .last()
                .table()
                .doubleColumn("I")
                .asDoubleArray());
  }
}
