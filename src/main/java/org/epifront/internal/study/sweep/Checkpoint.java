package org.epifront.internal.study.sweep;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.epifront.internal.io.saved.Json;
import org.epifront.internal.study.job.Job;
import org.epifront.internal.study.job.MeasureSpec;
import org.epifront.internal.study.job.PointResult;

/**
 * A log with a line per finished point; docs/formats.md describes it. It is written through a
 * RandomAccessFile, because an interrupt would close a channel in the middle of a line.
 */
final class Checkpoint implements AutoCloseable {
  private static final String KIND = "checkpoint";
  private static final int VERSION = 1;
  private static final int LONGEST_LINE = 10_000_000;
  private static final long NANOSECONDS_BETWEEN_SYNCS = 2_000_000_000L;

  /** Closing a second handle to a file would drop this process's lock on it. */
  private static final Set<Path> OPEN = ConcurrentHashMap.newKeySet();

  private final Path path;
  private final Job job;
  private final RandomAccessFile file;
  private long lastSync = System.nanoTime();

  private Checkpoint(Path path, Job job) throws IOException {
    this.path = path;
    this.job = job;
    if (!OPEN.add(path)) {
      throw inUse();
    }
    try {
      file = new RandomAccessFile(path.toFile(), "rw");
    } catch (IOException refused) {
      OPEN.remove(path);
      throw refused;
    }
  }

  /** Opens or starts a log, and hands over the results that it already holds. */
  static Checkpoint open(Path path, Job job, Consumer<PointResult> known) {
    try {
      Path folder = Objects.requireNonNullElse(path.toAbsolutePath().getParent(), path);
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      Path real =
          Files.exists(path) ? path.toRealPath() : folder.toRealPath().resolve(path.getFileName());
      Checkpoint log = new Checkpoint(real, job);
      try {
        log.resume(known);
        return log;
      } catch (IOException | RuntimeException failure) {
        log.close();
        throw failure;
      }
    } catch (IOException failure) {
      throw unusable(path, failure);
    }
  }

  private void resume(Consumer<PointResult> known) throws IOException {
    if (file.getChannel().tryLock() == null) {
      throw inUse();
    }
    ObjectNode header =
        Json.document(KIND, VERSION)
            .put("study", Fingerprint.of(job))
            .put("points", job.design().size());
    job.measures().stream().map(MeasureSpec::name).forEach(header.putArray("measures")::add);
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    byte[] block = new byte[1 << 16];
    long whole = 0;
    long position = 0;
    for (int count = file.read(block); count > 0; count = file.read(block)) {
      for (int k = 0; k < count; k++) {
        position++;
        if (block[k] == '\n') {
          if (whole == 0) {
            requireSameStudy(line.toByteArray(), header);
          } else {
            result(line.toByteArray()).ifPresent(known);
          }
          whole = position;
          line.reset();
        } else if (line.size() < LONGEST_LINE) {
          line.write(block[k]);
        } else if (whole == 0) {
          throw foreign("Its first line is no header.");
        }
      }
    }
    if (whole == 0
        && !Arrays.equals(line.toByteArray(), Arrays.copyOf(bytes(header), line.size()))) {
      requireSameStudy(line.toByteArray(), header);
    }
    // What follows the last line end was torn by a kill.
    file.setLength(whole);
    file.seek(whole);
    if (whole == 0) {
      file.write(bytes(header));
    }
  }

  private void requireSameStudy(byte[] line, JsonNode expected) {
    JsonNode header;
    try {
      header = Json.parse(line);
    } catch (IllegalArgumentException notJson) {
      throw foreign("It holds something else.");
    }
    try {
      Json.requireFormat(header, KIND, VERSION);
    } catch (IllegalArgumentException other) {
      throw foreign(Job.reason(other));
    }
    if (!header.path("study").equals(expected.path("study"))) {
      throw foreign(
          "It belongs to another study: the scenario, the values or the measures differ.");
    }
  }

  private Optional<PointResult> result(byte[] line) {
    try {
      JsonNode row = Json.parse(line);
      int point = row.path("point").asInt(-1);
      JsonNode list = row.path("values");
      if (point < 0 || point >= job.design().size() || list.size() != job.measures().size()) {
        return Optional.empty();
      }
      double[] values = new double[list.size()];
      Arrays.setAll(values, k -> Double.parseDouble(list.path(k).asText()));
      return Optional.of(
          new PointResult(point, values, row.path("error").asText(), row.path("warning").asText()));
    } catch (IllegalArgumentException damaged) {
      return Optional.empty();
    }
  }

  void add(PointResult result) {
    ObjectNode row = JsonNodeFactory.instance.objectNode().put("point", result.point());
    ArrayNode values = row.putArray("values");
    Arrays.stream(result.values()).forEach(values::add);
    if (!result.error().isEmpty()) {
      row.put("error", result.error());
    }
    if (!result.warning().isEmpty()) {
      row.put("warning", result.warning());
    }
    try {
      file.write(bytes(row));
      // A killed process loses nothing that was written; syncing is against a power cut.
      if (System.nanoTime() - lastSync > NANOSECONDS_BETWEEN_SYNCS) {
        file.getFD().sync();
        lastSync = System.nanoTime();
      }
    } catch (IOException failure) {
      throw unusable(path, failure);
    }
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException failure) {
      throw unusable(path, failure);
    } finally {
      OPEN.remove(path);
    }
  }

  private static byte[] bytes(JsonNode line) {
    return (line + "\n").getBytes(StandardCharsets.UTF_8);
  }

  private IllegalArgumentException foreign(String why) {
    return new IllegalArgumentException(
        "Cannot use %s as this study's checkpoint. %s Choose another path, or delete the file to start afresh."
            .formatted(path, why));
  }

  private IllegalStateException inUse() {
    return new IllegalStateException(
        "The checkpoint " + path + " is in use by a running study. Wait for it, or stop it.");
  }

  private static UncheckedIOException unusable(Path path, IOException failure) {
    return new UncheckedIOException(
        "Cannot write the checkpoint %s (%s). Name a file that can be written."
            .formatted(path, Job.reason(failure)),
        failure);
  }
}
