package org.epifront.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.epifront.study.Outbreaks.LINE;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.epifront.Scenario;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.Table;

class CheckpointTest {
  private static final int POINTS = 200;

  @TempDir Path folder;
  private final List<Double> computed = new CopyOnWriteArrayList<>();

  private static Sweep reciprocals(Scenario scenario, int points, DoubleConsumer onCall) {
    return Sweep.over(scenario)
        .varyLinear("d", 0, points - 1, points)
        .measure(
            Measure.of(
                "reciprocal",
                point -> {
                  double d = point.parameter("d");
                  onCall.accept(d);
                  if (d == 1) {
                    throw new IllegalStateException("Not at\n\"one\", β.");
                  }
                  return 1 / d;
                }));
  }

  /** The process that is killed. It never finishes its last point. */
  static final class Victim {
    private Victim() {}

    public static void main(String[] arguments) {
      DoubleConsumer dawdle =
          d -> LockSupport.parkNanos(d == POINTS - 1 ? 600_000_000_000L : 5_000_000);
      reciprocals(LINE, POINTS, dawdle).checkpoint(arguments[0]).run();
    }
  }

  private static long wholeRows(Path path) throws IOException {
    byte[] bytes = Files.exists(path) ? Files.readAllBytes(path) : new byte[0];
    return Math.max(0, IntStream.range(0, bytes.length).filter(k -> bytes[k] == '\n').count() - 1);
  }

  private static void assertSame(Table actual, Table expected) {
    assertThat(actual.doubleColumn("reciprocal").asDoubleArray())
        .isEqualTo(expected.doubleColumn("reciprocal").asDoubleArray());
    assertThat(actual.stringColumn("error").asList())
        .isEqualTo(expected.stringColumn("error").asList());
  }

  @Test
  void aKilledProcessLosesAndRepeatsNothing() throws Exception {
    Path path = folder.resolve("new/sweep.log");
    Sweep sweep = reciprocals(LINE, POINTS, computed::add).checkpoint(path);
    Process victim =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                Victim.class.getName(),
                path.toString())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("victim.txt").toFile())
            .start();
    try {
      Outbreaks.await(() -> !victim.isAlive() || wholeRows(path) >= 20);
      assertThatThrownBy(sweep::run).hasMessageContaining("in use");
    } finally {
      victim.destroyForcibly().waitFor();
    }
    long kept = wholeRows(path);
    assertSame(sweep.run(), reciprocals(LINE, POINTS, d -> {}).run());
    assertThat(kept).isBetween(20L, POINTS - 1L);
    assertThat(computed).doesNotHaveDuplicates().hasSize(POINTS - (int) kept);
    assertThat(Files.readAllLines(path)).doesNotHaveDuplicates().hasSize(POINTS + 1);
  }

  @Test
  void aLogTornAtAnyByteResumes() throws IOException {
    Path path = folder.resolve("sweep");
    Sweep sweep = reciprocals(LINE, 4, computed::add).checkpoint(path);
    Table expected = sweep.run();
    byte[] whole = Files.readAllBytes(path);
    for (int length = 0; length <= whole.length; length++) {
      Files.write(path, Arrays.copyOf(whole, length));
      long kept = wholeRows(path);
      computed.clear();
      assertSame(sweep.run(), expected);
      assertThat(computed).hasSize(4 - (int) kept);
      assertThat(wholeRows(path)).isEqualTo(4);
    }
  }

  @Test
  void versionOneStillResumes() throws IOException {
    Path path = folder.resolve("sweep");
    try (InputStream sample = getClass().getResourceAsStream("checkpoint-1.jsonl")) {
      Files.copy(sample, path);
    }
    Table table = reciprocals(LINE, 5, computed::add).checkpoint(path).run();
    assertThat(computed).containsExactly(4.0);
    assertSame(table, reciprocals(LINE, 5, d -> {}).run());
  }

  @Test
  void anotherStudysFileIsRefusedAndLeftAlone() throws IOException {
    Path path = folder.resolve("sweep");
    Sweep own = reciprocals(LINE, 3, d -> {}).checkpoint(path);
    own.run();
    String text = Files.readString(path);
    for (Sweep other :
        List.of(
            reciprocals(LINE, 4, d -> {}),
            reciprocals(LINE.with("gamma", Math.nextUp(1.0)), 3, d -> {}),
            own.measure(Measure.r0()))) {
      assertThatThrownBy(other.checkpoint(path)::run)
          .hasMessageContainingAll("checkpoint", "another study");
    }
    assertThat(path).hasContent(text);
    for (String foreign :
        List.of("my notes", "a,b\n1,2\n", text.replace("\"version\":1", "\"version\":2"))) {
      Files.writeString(path, foreign);
      assertThatThrownBy(own::run).hasMessageContainingAll("Cannot use", "sweep");
      assertThat(path).hasContent(foreign);
    }
    assertThatThrownBy(own.checkpoint(folder)::run).hasMessageContaining("Cannot write");
  }
}
