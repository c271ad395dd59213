package org.epifront.internal.study.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.study.Outbreaks.LINE;
import static org.epifront.study.Outbreaks.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.FutureTask;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Contacts;
import org.epifront.model.Dispersal;
import org.epifront.model.Event;
import org.epifront.model.Model;
import org.epifront.simulation.RunOptions;
import org.epifront.study.Cluster;
import org.epifront.study.Measure;
import org.epifront.study.Sweep;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.Table;

@Tag("slow")
class SparkBackendTest {
  private static final Scenario BIRTHS =
      Scenario.of(
              Model.of("u").inflow("u", "k * u").move("u", Dispersal.diffusion(1)),
              Habitat.line(0, 9).spacing(1))
          .with("k", 2)
          .seed("u", 5, 1);
  private static final RunOptions SEEDED = RunOptions.until(4).every(2).randomSeed(3);

  @TempDir Path folder;

  private static int rows(Path checkpoint) throws IOException {
    return Files.exists(checkpoint) ? Files.readAllLines(checkpoint).size() - 1 : 0;
  }

  @Test
  void measuresDrawTheSameReplicates() {
    Sweep sweep = Sweep.over(BIRTHS).vary("k", 1, 2).measure(Measure.mean("u", 5, SEEDED));
    assertThat(sweep.on(Cluster.spark("local[2]")).run().doubleColumn("meanu").asList())
        .isEqualTo(sweep.run().doubleColumn("meanu").asList());
  }

  @Test
  void groupsAndEventsTravel() {
    Model model =
        Model.of("u")
            .by("g", "a", "b")
            .mixing("met", "u", Contacts.of("g", new double[][] {{0, 1}, {0, 0}}))
            .inflow("u", "k * met")
            .named("born");
    Scenario scenario =
        Scenario.of(model, Habitat.point()).with("k", 1).start("u", 1).at("day", Event.set("k", 0));
    Table table =
        Sweep.over(scenario)
            .vary("k[a]", 2)
            .vary("day", 1, 3)
            .measure(Measure.total("born[a]", 5))
            .on(Cluster.spark("local[2]"))
            .run();
    assertThat(table.doubleColumn("born[a]").asDoubleArray())
        .containsExactly(new double[] {2, 6}, within(1e-9));
  }

  @Test
  void aStandaloneClusterGivesWhatThreadsDoThoughAWorkerIsKilled() throws Exception {
    try (StandaloneCluster standalone = new StandaloneCluster(folder)) {
      Cluster cluster = standalone.start();
      sweepWhileAWorkerIsKilled(standalone, cluster);
      assertThat(
              cluster
                  .with("spark.cores.max", "1")
                  .ensemble(BIRTHS, 12, SEEDED)
                  .table()
                  .doubleColumn("u")
                  .asList())
          .isEqualTo(BIRTHS.ensemble(12, SEEDED).table().doubleColumn("u").asList());
    }
  }

  private void sweepWhileAWorkerIsKilled(StandaloneCluster standalone, Cluster cluster)
      throws Exception {
    Sweep sweep =
        Sweep.over(LINE)
            .varyLinear("beta", 0.5, 3, 20)
            .vary("d", 0.5, -1, 1)
            .measure(
                Measure.speed(),
                Measure.finalTotal("S"),
                Measure.total("R", 2),
                Measure.peak("I", 2));
    Path checkpoint = folder.resolve("sweep");
    FutureTask<Table> remote = new FutureTask<>(sweep.checkpoint(checkpoint).on(cluster)::run);
    Thread driver = new Thread(remote);
    driver.start();
    try {
      await(() -> remote.isDone() || rows(checkpoint) >= 6);
      int executorsKilled = standalone.killWorker();
      int atTheKill = rows(checkpoint);
      await(remote::isDone);
      Table table = remote.get();
      Table local = sweep.run();
      assertThat(executorsKilled).isOne();
      assertThat(atTheKill).isLessThan(60);
      assertThat(rows(checkpoint)).isEqualTo(60);
      assertThat(table.columnNames()).isEqualTo(local.columnNames());
      for (String column : local.columnNames()) {
        assertThat(table.column(column).asList())
            .as(column)
            .isEqualTo(local.column(column).asList());
      }
    } finally {
      driver.interrupt();
      driver.join();
    }
  }

  @Test
  void stopCancelsTheJobAndKeepsWhatIsDone() throws Exception {
    Path checkpoint = folder.resolve("sweep");
    Sweep endless =
        Sweep.over(LINE.with("beta", "2 + sin(w * t)"))
            .vary("w", 0, 1e9)
            .measure(Measure.total("R", 5))
            .checkpoint(checkpoint)
            .on(Cluster.spark("local[1]"));
    FutureTask<Table> task = new FutureTask<>(endless::run);
    Thread driver = new Thread(task);
    driver.start();
    await(() -> task.isDone() || rows(checkpoint) == 1);
    driver.interrupt();
    assertThatThrownBy(task::get).hasCauseInstanceOf(CancellationException.class);
    assertThat(Sweep.stopped().doubleColumn("w").asDoubleArray()).containsExactly(0);
  }

  @Test
  void aLambdaIsRefusedBeforeSparkStartsAndABadMasterIsNamed() {
    Sweep sweep = Sweep.over(LINE).vary("d", 1).on(Cluster.spark("local[none]"));
    assertThatThrownBy(sweep.measure(Measure.of("mine", scenario -> 1))::run)
        .hasMessageContainingAll("'mine'", "lambda");
    assertThatThrownBy(sweep.measure(Measure.r0())::run)
        .hasMessageContaining("Cannot start Spark at local[none]");
  }

  @Test
  void aMasterThatIsNotThereIsNamed() throws IOException {
    Sweep sweep = Sweep.over(LINE).vary("d", 1).measure(Measure.r0());
    // Bound, so that nothing else can listen there.
    try (Socket deaf = new Socket()) {
      deaf.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
      String master = "spark://127.0.0.1:" + deaf.getLocalPort();
      assertThatThrownBy(sweep.on(Cluster.spark(master))::run)
          .hasMessageContaining("No Spark master answers at " + master);
    }
    assertThatThrownBy(sweep.on(Cluster.spark("spark://127.0.0.1"))::run)
        .hasMessageContaining("needs a host and a port");
  }

  @Test
  void severalScenariosTravel() {
    Sweep sweep =
        Sweep.over(Map.of("slow", LINE, "fast", LINE.with("d", 9)))
            .vary("beta", 2, 5)
            .measure(Measure.speed());
    assertThat(sweep.on(Cluster.spark("local[1]")).run().printAll())
        .isEqualTo(sweep.run().printAll());
  }
}
