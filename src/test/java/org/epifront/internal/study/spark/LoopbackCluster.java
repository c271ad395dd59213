package org.epifront.internal.study.spark;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.SparkContext;
import org.apache.spark.launcher.JavaModuleOptions;
import org.apache.spark.scheduler.ExternalClusterManager;
import org.apache.spark.scheduler.SchedulerBackend;
import org.apache.spark.scheduler.TaskScheduler;
import org.apache.spark.scheduler.TaskSchedulerImpl;
import org.apache.spark.scheduler.cluster.CoarseGrainedSchedulerBackend;

/**
 * Starts two executor processes on 127.0.0.1, as a standalone worker would. Spark's own master and
 * worker are not used because their web pages cannot be turned off.
 */
public final class LoopbackCluster implements ExternalClusterManager {
  static final String MASTER = "loopback://127.0.0.1";
  static final String FOLDER = "spark.loopback.folder";
  static final List<Process> EXECUTORS = new CopyOnWriteArrayList<>();

  /** What a Spark distribution lacks, and must therefore be sent. */
  private static final String NOT_IN_SPARK =
      "(?i)(tablesaw|fastutil|icu4j|classgraph|xchart|vectorgraphics|jts|ejml|fastexcel|junit|epifront).*";

  @Override
  public boolean canCreate(String master) {
    return master.equals(MASTER);
  }

  @Override
  public TaskScheduler createTaskScheduler(SparkContext context, String master) {
    return new TaskSchedulerImpl(context);
  }

  @Override
  public SchedulerBackend createSchedulerBackend(
      SparkContext context, String master, TaskScheduler scheduler) {
    return new CoarseGrainedSchedulerBackend(
        (TaskSchedulerImpl) scheduler, context.env().rpcEnv()) {
      @Override
      public void start() {
        super.start();
        for (String id : List.of("1", "2")) {
          Path folder = Path.of(context.getConf().get(FOLDER), "executor-" + id);
          EXECUTORS.add(launch(id, driverEndpoint().address().port(), folder));
        }
      }

      @Override
      public boolean isReady() {
        return totalRegisteredExecutors().get() == 2
            || !EXECUTORS.stream().allMatch(Process::isAlive);
      }
    };
  }

  @Override
  public void initialize(TaskScheduler scheduler, SchedulerBackend backend) {
    ((TaskSchedulerImpl) scheduler).initialize(backend);
  }

  private static Process launch(String id, int driverPort, Path folder) {
    String jars =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(entry -> entry.endsWith(".jar"))
            .filter(jar -> !Path.of(jar).getFileName().toString().matches(NOT_IN_SPARK))
            .collect(Collectors.joining(File.pathSeparator));
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of(JavaModuleOptions.defaultModuleOptionArray()));
    command.addAll(
        List.of("-Xmx1g", "-XX:+UseSerialGC", "-Djava.io.tmpdir=" + folder, "-cp", jars));
    command.add("org.apache.spark.executor.CoarseGrainedExecutorBackend");
    command.addAll(
        List.of("--driver-url", "spark://CoarseGrainedScheduler@127.0.0.1:" + driverPort));
    command.addAll(List.of("--hostname", "127.0.0.1", "--bind-address", "127.0.0.1"));
    command.addAll(List.of("--executor-id", id, "--cores", "1", "--app-id", "test"));
    try {
      Files.createDirectories(folder);
      ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
      builder.environment().put("SPARK_LOCAL_IP", "127.0.0.1");
      return builder
          .redirectErrorStream(true)
          .redirectOutput(folder.resolve("log").toFile())
          .start();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
