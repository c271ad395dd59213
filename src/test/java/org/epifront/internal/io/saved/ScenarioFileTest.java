package org.epifront.internal.io.saved;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.epifront.Fixtures;
import org.epifront.Scenario;
import org.epifront.data.Schedule;
import org.epifront.habitat.Habitat;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.support.Facades;
import org.epifront.model.Dispersal;
import org.epifront.model.Event;
import org.epifront.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

class ScenarioFileTest {
  private static final Path SAMPLE = Samples.resource("scenario-1.json");

  @TempDir Path folder;

  @ParameterizedTest(name = "{index}")
  @MethodSource("org.epifront.internal.io.saved.Samples#all")
  void aLoadedScenarioGivesTheSameNumbersToTheBit(Scenario scenario) {
    String path = folder.resolve("a.json").toString();
    scenario.save(path);
    Scenario loaded = Scenario.load(path);
    assertThat(loaded).hasToString(scenario.toString());
    assertThat(Facades.open(loaded.simulate(0.6)).solution().last())
        .isDeepEqualTo(Facades.open(scenario.simulate(0.6)).solution().last());
  }

  @Property(tries = 300, seed = "6")
  void everyNumberComesBack(@ForAll long bits) {
    double drawn = Double.longBitsToDouble(bits);
    double value = Double.isFinite(drawn) && drawn != 0 ? drawn : 1;
    ScenarioSpec problem =
        Facades.open(
            Scenario.of(Model.of("S").inflow("S", value), Habitat.point()).with("a", value));
    ScenarioSpec loaded = ScenarioFile.read(ScenarioFile.bytes(problem));
    assertThat(loaded.model()).isEqualTo(problem.model());
    assertThat(loaded.values()).isEqualTo(problem.values());
  }

  @Test
  void versionOneIsReadHoweverAnEditorSavedIt() throws IOException {
    String text = Files.readString(SAMPLE);
    byte[] expected = ScenarioFile.bytes(Facades.open(Samples.towns()));
    String windows = "\ufeff" + text.replace("\n", "\r\n");
    for (byte[] bytes :
        new byte[][] {text.getBytes(UTF_8), windows.getBytes(UTF_8), text.getBytes(UTF_16)}) {
      assertThat(ScenarioFile.bytes(ScenarioFile.read(bytes))).isEqualTo(expected);
    }
  }

  @Test
  void versionThreeAddsPopulations() throws IOException {
    Path sample = Samples.resource("scenario-3.json");
    assertThat(Scenario.load(sample)).isEqualTo(Samples.populations());
    assertThat(ScenarioFile.tree(ScenarioFile.load(sample)).get("version").asInt()).isEqualTo(3);
    String text = Files.readString(sample);
    Fixtures.refuses(
        () -> ScenarioFile.read(text.replace("q[yes]", "q[maybe]").getBytes(UTF_8)),
        "parameters.q[maybe]",
        "no group");
    Fixtures.refuses(
        () -> ScenarioFile.read(text.replace("[2.0, 4.0]", "[-2.0, 4.0]").getBytes(UTF_8)),
        "model.definitions[2]",
        "negative");
    Fixtures.refuses(
        () -> ScenarioFile.read(text.replace("\"amount\": 15", "\"much\": 15").getBytes(UTF_8)),
        "events[0]",
        "much");
  }

  @Test
  void versionFourAddsDriftAndSeasons() throws IOException {
    Path sample = Samples.resource("scenario-4.json");
    Model model =
        Model.of("S", "I")
            .infection("S", "I", "beta * S * I")
            .outflow("I", "I")
            .road("I", "T", 4, 1, 1)
            .move("I", Dispersal.diffusion(1))
            .move("I", Dispersal.drift(0.5, "0.1 * y"))
            .move("T", Dispersal.drift(2));
    Scenario typed =
        Scenario.of(model, Habitat.halfPlane(-10, 10, 5))
            .with("beta", "2 + cos(2 * pi * t / 5)")
            .start("S", 1)
            .repeating(5);
    assertThat(Scenario.load(sample)).isEqualTo(typed).isNotEqualTo(typed.repeating(10));
    assertThat(ScenarioFile.bytes(Facades.open(typed))).isEqualTo(Files.readAllBytes(sample));
    byte[] edited =
        Files.readString(sample).replace("\"repeating\": 5", "\"repeating\": -5").getBytes(UTF_8);
    Fixtures.refuses(() -> ScenarioFile.read(edited), "repeating", "positive");
  }

  @Test
  void versionFiveAddsTheCalendar() throws IOException {
    Path sample = Samples.resource("scenario-5.json");
    Scenario typed =
        byDate().at(LocalDate.of(2020, 3, 9), Event.set("c", 0.5)).startingOn("2020-02-24");
    assertThat(Scenario.load(sample)).isEqualTo(typed).isNotEqualTo(typed.startingOn("2020-02-25"));
    assertThat(ScenarioFile.bytes(Facades.open(typed))).isEqualTo(Files.readAllBytes(sample));
    byte[] edited = Files.readString(sample).replace("2020-02-24", "24 Feb").getBytes(UTF_8);
    Fixtures.refuses(() -> ScenarioFile.read(edited), "startingOn", "no date");
  }

  private static Scenario byDate() {
    Table steps =
        Table.create(
            DateColumn.create("day", LocalDate.of(2020, 3, 1), LocalDate.of(2020, 3, 4)),
            DoubleColumn.create("b", 1, 3));
    return Scenario.of(Model.of("X").inflow("X", "b * c"), Habitat.point())
        .with("b", Schedule.steps(steps, "day", "b"))
        .with("c", 1);
  }

  /** Checkpoints with a schedule by date were made before its dates were kept. */
  @Test
  void datesThatNoCalendarReadsAreSavedButAreNoPartOfADigest() {
    Table days = Table.create(DoubleColumn.create("day", 0, 3), DoubleColumn.create("b", 1, 3));
    assertThat(ScenarioFile.essentials(Facades.open(byDate())))
        .isEqualTo(
            ScenarioFile.tree(Facades.open(byDate().with("b", Schedule.steps(days, "day", "b")))));
    assertThat(ScenarioFile.essentials(Facades.open(byDate().startingOn("2020-03-02"))).toString())
        .contains("2020-03-01");
    Scenario loaded =
        Facades.wrap(Scenario.class, ScenarioFile.read(ScenarioFile.bytes(Facades.open(byDate()))));
    Fixtures.near(loaded.startingOn("2020-03-03").simulate(2).last().total("X"), 4, 1e-9);
  }

  /** Checkpoints of a network from a matrix were made before its diagonal was kept. */
  @Test
  void aDiagonalThatNothingReadsIsNoPartOfADigest() {
    Scenario matrix = Samples.sir(Samples.SIR, Samples.populations().habitat());
    assertThat(ScenarioFile.essentials(Facades.open(matrix)))
        .isEqualTo(ScenarioFile.tree(Facades.open(matrix.on(Fixtures.edges("A B 1", "B A 2")))));
    assertThat(ScenarioFile.essentials(Facades.open(Samples.populations())).toString())
        .contains("staying");
  }

  @Test
  void versionTwoAddsSpreadAndIsWrittenOnlyForIt() throws IOException {
    Path sample = Samples.resource("scenario-2.json");
    Fixtures.near(Scenario.load(sample).simulate(1).last().value("S", 1, 2), 12.5 / Math.PI, 1e-4);
    assertThat(ScenarioFile.tree(ScenarioFile.load(sample)).get("version").asInt()).isEqualTo(2);
    assertThat(ScenarioFile.tree(Facades.open(Samples.map())).get("version").asInt()).isEqualTo(1);
    byte[] edited = Files.readString(sample).replace("[2.0]", "[-2.0]").getBytes(UTF_8);
    Fixtures.refuses(() -> ScenarioFile.read(edited), "start.S.layer.spread", "above 0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "version": 1      | "version": 6                     | newer
          epifront-scenario | other                            | not an epifront scenario
          "seeds"           | "seed"                           | nearest is 'seeds'
          "to": "R"         | "to": "Q"                        | model.flows[1]: There is no compartment 'Q'
          β * S * I         | β * * I                          | model.flows[0].rate
          "β":              | "S":                             | S is a compartment
          "β":              | "open":                          | Duplicate
          "network"         | "network", "spacing": 1          | spacing applies to
          "network"         | "network", "roads": [[0,0,1,1]]  | habitat.roads[0]
          "network"         | "moon"                           | one of point, line
          2.0E-7]           | -2]                              | must be
          ["=1+1", "Forlì"  | ["=1+1", "Forli"                 | nearest is 'Forlì'
          "orElse"          | "orelse"                         | nearest is 'orElse'
          "at": "Forlì"     | "at": [1, 2, 3]                  | seeds[0].at
          "amount": 0.01    | "amount": 1e999                  | finite
          "amount": 0.01    | "amount": 0,01                   | at line
          """)
  void aWrongEditIsRefusedByNameAndPlace(String from, String to, String message)
      throws IOException {
    Path path =
        Files.writeString(
            folder.resolve("edited.json"), Files.readString(SAMPLE).replace(from, to));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Scenario.load(path))
        .withMessageContainingAll("edited.json", message);
  }

  @Test
  void aFileCutAnywhereOrNestedWithoutEndIsRefused() throws IOException {
    byte[] whole = Files.readString(SAMPLE).strip().getBytes(UTF_8);
    for (int length = 1; length < whole.length; length++) {
      byte[] cut = Arrays.copyOf(whole, length);
      assertThatIllegalArgumentException()
          .isThrownBy(() -> ScenarioFile.read(cut))
          .withMessageContaining("cut short");
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ScenarioFile.read("[".repeat(100_000).getBytes(UTF_8)))
        .withMessageContaining("deeper");
  }
}
