package org.epifront.internal.figure.scale;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import org.epifront.internal.support.Words;

/** Writes numbers that stand side by side. */
public final class Labels {
  private Labels() {}

  /** Four digits each, or as many more as it takes to tell the values apart. */
  public static List<String> of(double[] values) {
    long distinct = Arrays.stream(values).map(value -> value + 0.0).distinct().count();
    for (int digits = 4; ; digits++) {
      List<String> labels = new ArrayList<>();
      for (double value : values) {
        int whole = Math.abs(value) < 1e9 ? Long.toString((long) Math.abs(value)).length() : 0;
        labels.add(Words.number(value, Math.max(digits, whole)));
      }
      if (new HashSet<>(labels).size() >= distinct) {
        return labels;
      }
    }
  }
}
