package org.epifront.internal.figure.model;

import java.util.List;
import org.epifront.internal.support.Words;

/** A drawing for each combination of values; the last axis varies fastest. */
public record SlidersSpec(List<SlidersSpec.Axis> axes, List<Drawing> drawings) {
  public static final int MOST_DRAWINGS = 400;

  /** One slider, and what it reads at each position. */
  public record Axis(String name, List<String> values) {
    public static Axis of(String name, double[] values) {
      return new Axis(name, Words.distinctNumbers(values));
    }
  }

  public SlidersSpec {
    int count = count(axes);
    if (drawings.size() != count) {
      throw Words.refusal(
          "The sliders have %s positions, but there are %s figures.", count, drawings.size());
    }
  }

  /** Counts the combinations, and refuses too many; call it before computing the drawings. */
  public static int count(List<Axis> axes) {
    double count = 1;
    for (Axis axis : axes) {
      count *= axis.values().size();
    }
    if (count < 1 || count > MOST_DRAWINGS) {
      throw Words.refusal(
          "Sliders hold from 1 to %s figures, but the values of %s make %s. Vary fewer parameters,"
              + " or give each a few values.",
          MOST_DRAWINGS, Words.list(axes.stream().map(Axis::name).toList()), count);
    }
    return (int) count;
  }
}
