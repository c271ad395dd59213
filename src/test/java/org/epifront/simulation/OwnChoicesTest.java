package org.epifront.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epifront.Fixtures.SIR;
import static org.epifront.Fixtures.near;
import static org.epifront.Fixtures.outbreak;
import static org.junit.jupiter.api.Named.named;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.epifront.Scenario;
import org.epifront.data.Data;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.DispersalKernel;
import org.epifront.model.Model;
import org.epifront.study.Fit;
import org.epifront.study.Measure;
import org.epifront.study.Sensitivity;
import org.epifront.study.Sweep;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** A spacing or a tolerance of the user's own is obeyed, and is good to 1% or warned of. */
@Tag("slow")
class OwnChoicesTest {
  private static final String BUMP = "0.1 * exp(-x^2)";
  private static final Habitat LINE = Habitat.line(-130, 130);
  private static final String COARSE = "too coarse";

  /** The recovered of the README's epidemic at t = 40, on ever finer grids. */
  private static final double RECOVERED = 110.64;

  private static Scenario spaced(double spacing) {
    return outbreak(LINE.spacing(spacing)).start("I", BUMP);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1.6, 2, 3, 4, 8, 30})
  void aCoarseGridNamesASpacingThatDoes(double spacing) {
    String warnings = String.join(" ", spaced(spacing).simulate(40).warnings());
    Matcher remedy = Pattern.compile("Use spacing\\(([0-9.]+)\\)").matcher(warnings);
    assertThat(remedy.find()).as(warnings).isTrue();

    Run better = spaced(Double.parseDouble(remedy.group(1))).simulate(40);
    assertThat(better.warnings()).isEmpty();
    near(better.last().total("R"), RECOVERED, 1e-3);
  }

  @Test
  void theErrorGrowsWithTheSpacingWithoutACliff() {
    double before = 1e-3;
    for (double spacing = 1.2; spacing < 6; spacing *= 1.08) {
      double error = Math.abs(spaced(spacing).simulate(40).last().total("R") / RECOVERED - 1);
      assertThat(error).as("at %s", spacing).isLessThan(2.2 * before);
      // Below a thousandth the error changes sign, and ratios say nothing.
      before = Math.max(error, 1e-3);
    }
  }

  static Stream<Arguments> scenarios() {
    Scenario bump = outbreak(LINE).start("I", BUMP);
    Model born = SIR.inflow("S", "0.5 * (5 - S)").move("I", Dispersal.diffusion("d"));
    Model pushed =
        Model.of("S", "I", "R")
            .infection("S", "I", "S * I * (beta + 10 * I)")
            .flow("I", "R", "gamma * I")
            .move("I", Dispersal.diffusion("d"));
    Model jumping = SIR.move("I", Dispersal.jumps("d", DispersalKernel.laplace(1)));
    return Stream.of(
        arguments(named("a seed", outbreak(LINE).seed("I", 0.01, 0.3)), 5),
        arguments(named("births steepen the front", bump.using(born).start("S", 0.55)), 18),
        arguments(named("a short burst", bump.with("beta", "if(t > 1 && t < 4, 8, 1.1)")), 40),
        arguments(named("a pushed front", bump.using(pushed)), 20),
        arguments(named("a barrier", bump.with("beta", "if(x > 5 && x < 9.3, 0, 2)")), 18),
        arguments(named("a village", bump.start("S", "0.6 + 20 * exp(-25 * (x - 3)^2)")), 10),
        arguments(named("jumps", bump.using(jumping)), 25));
  }

  @ParameterizedTest
  @MethodSource("scenarios")
  void everyGridIsRightOrWarned(Scenario scenario, double until) {
    Run fine = scenario.on(LINE.spacing(0.08)).simulate(until);
    assertThat(fine.warnings()).isEmpty();
    for (double spacing = 0.3; spacing < 6; spacing *= 1.3) {
      Run run = scenario.on(LINE.spacing(spacing)).simulate(until);
      if (run.warnings().stream().noneMatch(warning -> warning.contains(COARSE))) {
        near(run.last().total("R"), fine.last().total("R"), 1e-2);
      }
    }
  }

  @Test
  void theStepsOfACoastDoNotCondemnAFineGrid(@TempDir Path folder) throws IOException {
    String island =
        "{\"type\":\"Polygon\",\"coordinates\":[[[9,45],[9.1,45],[9.07,45.06],[9,45.04],[9,45]]]}";
    Habitat land =
        Habitat.region(Data.shapes(Files.writeString(folder.resolve("land.json"), island)));
    Scenario outbreak = outbreak(land).with("d", 0.093).seed("I", 0.037, 9.04, 45.025);
    assertThat(outbreak.on(land.spacing(0.087)).simulate(14).warnings()).isEmpty();
    assertThat(outbreak.on(land.spacing(0.4)).simulate(14).warnings().toString()).contains(COARSE);
  }

  @Test
  void aCoarseGridIsGoodForWhatIsEven() {
    assertThat(spaced(10).start("I", 0.01).simulate(10).warnings()).isEmpty();
  }

  @Test
  void anExtensionThatOutgrowsItsGridWarns() {
    Run first = outbreak(LINE).with("beta", "if(t < 10, 1.1, 20)").start("I", BUMP).simulate(9);
    assertThat(first.warnings()).isEmpty();
    assertThat(first.extend(20).warnings()).anyMatch(warning -> warning.contains("in one go"));
  }

  @Test
  void aLooseToleranceWarns() {
    Scenario mixed = Scenario.of(SIR, Habitat.point()).with("beta", 2).with("gamma", 1);
    Scenario faint = mixed.start("S", 1).start("I", 1e-30);
    RunOptions sparse = RunOptions.until(72).every(72);
    assertThat(faint.simulate(sparse.tolerance(0.1)).warnings().toString()).contains("too loose");
    assertThat(faint.simulate(sparse.tolerance(1e-6)).warnings()).isEmpty();
  }

  @Test
  void studiesPassTheWarningOn() {
    Scenario coarse = spaced(4);
    Measure own = Measure.of("own", scenario -> scenario.simulate(20).last().total("R"));
    for (Measure measure : new Measure[] {Measure.total("R", 20), own}) {
      assertThat(
              Sweep.over(coarse)
                  .vary("beta", 2, 3)
                  .measure(measure)
                  .run()
                  .stringColumn("warning")
                  .asList())
          .allMatch(warning -> warning.contains(COARSE));
      assertThat(Fit.of(coarse).free("beta", 1.5, 3).to(measure, 50).run().warnings().toString())
          .contains(COARSE);
      assertThat(
              Sensitivity.of(coarse)
                  .range("beta", 2, 3)
                  .sobol(measure, 16)
                  .stringColumn("warning")
                  .get(0))
          .contains("48 of 48 points", COARSE);
    }
    Table seen =
        Table.create(DoubleColumn.create("t", 10.0, 20), DoubleColumn.create("R", 20.0, 50));
    assertThat(
            Fit.of(coarse)
                .free("beta", 1.5, 3)
                .toTotals(seen, "t", "R", "R")
                .run()
                .warnings()
                .toString())
        .contains(COARSE);
  }
}
