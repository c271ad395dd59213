package org.epifront.internal.io.saved;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.epifront.Fixtures;
import org.epifront.Scenario;
import org.epifront.internal.simulate.run.Solution;
import org.epifront.internal.simulate.run.Trajectory;
import org.epifront.internal.support.Facades;
import org.epifront.simulation.Run;
import org.epifront.simulation.RunOptions;
import org.epifront.simulation.Snapshot;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class RunFileTest {
  private static final Path SAMPLE = Samples.resource("run-1.npz");

  @TempDir Path folder;

  private static Solution frames(Run run) {
    return Facades.open(run).solution();
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("org.epifront.internal.io.saved.Samples#all")
  void aLoadedRunIsTheSameAndGoesOnTheSame(Scenario scenario) {
    Run run = scenario.simulate(RunOptions.until(0.6).every(0.2));
    String path = folder.resolve("a.run").toString();
    run.save(path);
    Run loaded = Run.load(path);
    assertThat(loaded.warnings()).isEqualTo(run.warnings());
    assertThat(frames(loaded).totals()).isDeepEqualTo(frames(run).totals());
    assertThat(Arrays.deepEquals(frames(loaded.extend(1)).states(), frames(run.extend(1)).states()))
        .isTrue();
  }

  @Test
  void versionTwoOpensWithItsGroupsAndEvents() {
    Run loaded = Run.load(Samples.resource("run-2.npz"));
    Run fresh = Samples.populations().simulate(3);
    assertThat(loaded.events().stringColumn("event").asList())
        .containsExactlyElementsOf(fresh.events().stringColumn("event").asList())
        .hasSize(2);
    assertThat(loaded.warnings()).anyMatch(warning -> warning.contains("jabs"));
    Fixtures.near(
        loaded.extend(3).last().total("cases[65+, yes]"),
        fresh.last().total("cases[65+, yes]"),
        1e-5);
  }

  @Test
  void versionThreeOpensAsAReplicate() {
    Run loaded = Run.load(Samples.resource("run-3.npz"));
    assertThat(loaded.toString()).startsWith("Replicate 2 of seed 5");
    Snapshot last = loaded.last();
    assertThat(last.total("S") + last.total("I") + last.total("R")).isEqualTo(1505);
    assertThat(last.total("R")).isEqualTo(477);
  }

  @Test
  void warningsAboutTheGridAreKept() {
    Trajectory run = Facades.open(Samples.towns().simulate(1));
    Path path = folder.resolve("a.run");
    RunFile.save(new Trajectory(run.solution(), run.settings(), List.of("Coarse."), null), path);
    assertThat(Run.load(path).warnings()).containsExactly("Coarse.");
  }

  /** If this fails after a change to meshes, users' saved runs no longer load either. */
  @Test
  void versionOneStillLoadsAndExtends() {
    Run run = Run.load(SAMPLE);
    assertThat(run.times()).containsExactly(0, 0.1, 0.2);
    assertThat(run.at(0).total("I")).isCloseTo(10, withinPercentage(1e-9));
    assertThat(run.extend(0.4).last().total("R"))
        .isCloseTo(Samples.map().simulate(0.4).last().total("R"), withinPercentage(1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          run.json      | "version": 1 | "version": 7           | newer
          run.json      | epifront-run | other                  | not an epifront run
          run.json      | "frames": 3  | "frames": 2000000000   | length of t
          run.json      | "nx":        | "nx": 2000000000, "a": | 268 million
          run.json      | "nx":        | "nx": 9, "a":          | does not match
          scenario.json | 11.0         | 11.01                  | does not match
          """)
  void anEditedArchiveIsRefusedByName(String entry, String from, String to, String message)
      throws IOException {
    Path path = Files.copy(SAMPLE, folder.resolve("edited.run"));
    try (FileSystem zip = FileSystems.newFileSystem(path)) {
      Path file = zip.getPath(entry);
      Files.writeString(file, Files.readString(file, UTF_8).replace(from, to));
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Run.load(path))
        .withMessageContainingAll("edited.run", message);
  }

  @Test
  void damageIsRefusedOrHarmlessAndNeverMisread() throws IOException {
    Path path = folder.resolve("damaged.run");
    Run run = Samples.towns().simulate(RunOptions.until(1).every(0.5));
    run.save(path);
    byte[] whole = Files.readAllBytes(path);
    for (int at = 0; at < whole.length; at += 11) {
      Files.write(path, Arrays.copyOf(whole, at));
      assertThatIllegalArgumentException()
          .isThrownBy(() -> Run.load(path))
          .withMessageContaining("damaged.run");
      byte[] flipped = whole.clone();
      flipped[at] ^= 4;
      Path other = Files.write(folder.resolve(at + "-damaged.run"), flipped);
      try {
        assertThat(Arrays.deepEquals(frames(Run.load(other)).states(), frames(run).states()))
            .isTrue();
      } catch (IllegalArgumentException refusal) {
        assertThat(refusal).hasMessageContaining("damaged.run");
      }
    }
  }

  @Test
  void theWrongKindOfFileIsSentToTheRightReader() {
    assertThatThrownBy(() -> Scenario.load(SAMPLE)).hasMessageContaining("Run.load");
    assertThatThrownBy(() -> Run.load(Samples.resource("scenario-1.json")))
        .hasMessageContaining("Scenario.load");
    assertThatThrownBy(() -> Run.load(folder.resolve("none.run")))
        .hasMessageContainingAll("none.run", "no such file");
    assertThatThrownBy(() -> Run.load(folder)).hasMessageContaining("folder");
  }
}
