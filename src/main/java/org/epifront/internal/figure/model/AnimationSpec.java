package org.epifront.internal.figure.model;

import java.util.function.IntFunction;
import org.epifront.internal.support.Words;

/** A drawing per time, made on demand. Frames should fix their ranges, or the axes will jump. */
public record AnimationSpec(String timeLabel, double[] times, IntFunction<Drawing> frame) {
  public AnimationSpec {
    if (times.length == 0) {
      throw new IllegalArgumentException(
          "An animation needs a frame. Give at least one value of " + Words.quote(timeLabel) + ".");
    }
  }
}
