package org.epifront.internal.study.spark;

import java.io.Serializable;
import java.util.List;
import org.epifront.internal.io.saved.ScenarioFile;
import org.epifront.internal.study.job.Points;
import org.jspecify.annotations.Nullable;

/** A job as data: a scenario travels as its saved JSON, and each executor reads it once. */
final class SerializedJob implements Serializable {
  private static final long serialVersionUID = 1;

  private final List<byte[]> scenarios;
  private final Points.Remainder remainder;
  private transient @Nullable Points unpacked;

  SerializedJob(Points job) {
    scenarios = job.scenarios().stream().map(ScenarioFile::bytes).toList();
    remainder = job.remainder();
  }

  synchronized Points job() {
    if (unpacked == null) {
      unpacked = remainder.with(scenarios.stream().map(ScenarioFile::read).toList());
    }
    return unpacked;
  }
}
