package org.epifront.internal.study.spark;

import static org.epifront.study.Outbreaks.await;

import java.io.File;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.epifront.study.Cluster;

/** Spark's own master and two workers, each a process on 127.0.0.1, as in docs/studies.md. */
final class StandaloneCluster implements AutoCloseable {
  private static final String HOST = "127.0.0.1";
  private static final String QUICK_START = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";

  /** What a Spark distribution lacks, and must therefore be sent. */
  private static final String NOT_IN_SPARK =
      "(?i)(tablesaw|fastutil|icu4j|classgraph|xchart|vectorgraphics|jts|ejml|fastexcel|proj4j"
          + "|commons-rng|sqlite|juniversalchardet|junit|epifront).*";

  private final Path home;
  private final List<Process> processes = new ArrayList<>();

  StandaloneCluster(Path home) {
    this.home = home;
  }

  /** A study on the result starts once both workers have an executor. */
  Cluster start() throws Exception {
    Path jars = Files.createDirectories(home.resolve("jars"));
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      String name = new File(entry).getName();
      if (name.endsWith(".jar") && !name.matches(NOT_IN_SPARK)) {
        Files.copy(Path.of(entry), jars.resolve(name));
      }
    }
    int port = freePort();
    String address = "spark://" + HOST + ":" + port;
    Process master = launch("master.Master", "--port " + port);
    await(() -> !master.isAlive() || listens(port));
    for (String folder : List.of("work1", "work2")) {
      launch("worker.Worker", "--cores 1 --memory 1g --work-dir " + folder + " " + address);
    }
    return Cluster.spark(address)
        .with("spark.executor.extraJavaOptions", QUICK_START)
        .with("spark.cores.max", "2")
        .with("spark.scheduler.minRegisteredResourcesRatio", "1")
        .with("spark.scheduler.maxRegisteredResourcesWaitingTime", "5min");
  }

  /** Kills the second worker as a power cut would, and gives how many executors went with it. */
  int killWorker() {
    return kill(processes.get(2));
  }

  @Override
  public void close() {
    processes.forEach(StandaloneCluster::kill);
  }

  private Process launch(String role, String arguments) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    String line =
        "%s -Dspark.master.rest.enabled=false -Djava.io.tmpdir=. -cp jars/*"
            + " org.apache.spark.deploy.%s --host %s --webui-port 0 %s";
    command.addAll(List.of(line.formatted(QUICK_START, role, HOST, arguments).split(" ")));
    ProcessBuilder builder = new ProcessBuilder(command).directory(home.toFile());
    builder.environment().put("SPARK_HOME", home.toString());
    builder.environment().put("SPARK_SCALA_VERSION", "2.13");
    builder.environment().put("SPARK_LOCAL_IP", HOST);
    File log = home.resolve("log" + processes.size()).toFile();
    Process process = builder.redirectErrorStream(true).redirectOutput(log).start();
    processes.add(process);
    return process;
  }

  private static int kill(Process process) {
    List<ProcessHandle> executors = process.children().toList();
    process.destroyForcibly().onExit().join();
    executors.forEach(ProcessHandle::destroyForcibly);
    return executors.size();
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  private static boolean listens(int port) throws IOException {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      return socket.isConnected();
    } catch (ConnectException notYet) {
      return false;
    }
  }
}
