package org.epifront.internal.study.spark;

import java.util.concurrent.Semaphore;
import java.util.regex.Pattern;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.epifront.internal.study.job.ClusterSpec;
import org.epifront.internal.support.Progress;

/** A Spark context for the length of one study. A JVM can hold only one, so studies take turns. */
record Connection(JavaSparkContext context) implements AutoCloseable {
  private static final Semaphore TURN = new Semaphore(1);
  private static final String LOOPBACK = "127.0.0.1";
  private static final Pattern ON_THIS_MACHINE =
      Pattern.compile("local.*|\\w+://(127\\.0\\.0\\.1|localhost)(:\\d+)?");

  static Connection to(ClusterSpec cluster) {
    Masters.requireListening(cluster.master());
    try {
      TURN.acquire();
    } catch (InterruptedException stop) {
      throw Progress.stopped();
    }
    try {
      JavaSparkContext context = new JavaSparkContext(settings(cluster));
      context.setInterruptOnCancel(true);
      return new Connection(context);
    } catch (Exception | LinkageError failure) {
      TURN.release();
      // Scala throws checked exceptions that it does not declare.
      if (failure instanceof InterruptedException) {
        throw Progress.stopped();
      }
      throw failure(
          "Cannot start Spark at " + cluster.master(),
          failure,
          "Check the master's address, and that no other SparkContext runs in this JVM.");
    }
  }

  private static SparkConf settings(ClusterSpec cluster) {
    SparkConf settings =
        new SparkConf()
            .setMaster(cluster.master())
            .setIfMissing("spark.app.name", "epifront")
            .setIfMissing("spark.ui.enabled", "false");
    if (ON_THIS_MACHINE.matcher(cluster.master()).matches()) {
      // Spark's ports take code from whoever reaches them, so they stay off the network if they
      // can.
      settings.setIfMissing("spark.driver.host", LOOPBACK);
      settings.setIfMissing("spark.driver.bindAddress", LOOPBACK);
    }
    cluster.settings().forEach(settings::set);
    if (!cluster.master().matches("local(\\[.*)?")) {
      String own = settings.get("spark.jars", "");
      settings.set(
          "spark.jars", String.join(",", Jars.needed()) + (own.isEmpty() ? "" : "," + own));
    }
    return settings;
  }

  /** Keeps the first line of Spark's message, since a kernel shows no cause. */
  static IllegalStateException failure(String what, Throwable cause, String remedy) {
    String reason = cause.toString().lines().findFirst().orElse("");
    return new IllegalStateException(what + ": " + reason + ". " + remedy, cause);
  }

  @Override
  public void close() {
    try {
      context.close();
    } finally {
      TURN.release();
    }
  }
}
