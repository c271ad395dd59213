package org.epifront.internal.figure.model;

import java.util.List;
import org.epifront.internal.support.Words;

/** A drawing for each combination of values; the last axis varies fastest. */
public record Deck(List<Deck.Axis> axes, List<Drawing> drawings) {
  public static final int MOST_DRAWINGS = 400;

  /** One slider. */
  public record Axis(String name, double[] values) {}

  public Deck {
    int count = count(axes);
    if (drawings.size() != count) {
      throw new IllegalArgumentException(
          "The sliders have "
              + count
              + " positions, but there are "
              + drawings.size()
              + " figures.");
    }
  }

  /** Counts the combinations, and refuses too many; call it before computing the drawings. */
  public static int count(List<Axis> axes) {
    double count = 1;
    for (Axis axis : axes) {
      count *= axis.values().length;
    }
    if (count < 1 || count > MOST_DRAWINGS) {
      throw new IllegalArgumentException(
          "Sliders hold from 1 to "
              + MOST_DRAWINGS
              + " figures, but the values of "
              + Words.list(axes.stream().map(Axis::name).toList())
              + " make "
              + Words.number(count)
              + ". Vary fewer parameters, or give each a few values.");
    }
    return (int) count;
  }
}
