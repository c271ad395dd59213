package org.epifront.internal.study.spark;

import java.io.Serializable;
import java.util.List;
import org.epifront.internal.io.saved.ScenarioFile;
import org.epifront.internal.study.job.Design;
import org.epifront.internal.study.job.Job;
import org.epifront.internal.study.job.MeasureSpec;
import org.jspecify.annotations.Nullable;

/** A job as data: a scenario travels as its saved JSON, and each executor reads it once. */
final class SerializedJob implements Serializable {
  private static final long serialVersionUID = 1;

  private final List<byte[]> scenarios;
  private final Design design;
  private final List<MeasureSpec> measures;
  private transient @Nullable Job unpacked;

  SerializedJob(Job job) {
    scenarios = job.scenarios().stream().map(ScenarioFile::bytes).toList();
    design = job.design();
    measures = job.measures();
  }

  synchronized Job job() {
    if (unpacked == null) {
      unpacked = new Job(scenarios.stream().map(ScenarioFile::read).toList(), design, measures);
    }
    return unpacked;
  }
}
