package org.epifront.internal.study.job;

import java.io.Serializable;
import java.util.List;
import org.epifront.internal.spec.ScenarioSpec;

/** Numbered pieces of work on some scenarios, which can be done here or on a cluster. */
public interface Points {
  /** All of it but the scenarios, which travel in their saved form. */
  interface Remainder extends Serializable {
    Points with(List<ScenarioSpec> scenarios);
  }

  List<ScenarioSpec> scenarios();

  Remainder remainder();

  PointResult evaluate(int point);
}
