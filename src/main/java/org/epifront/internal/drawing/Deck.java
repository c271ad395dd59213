package org.epifront.internal.drawing;

import java.util.List;

/** A drawing for each combination of values; the last axis varies fastest. */
public record Deck(List<Deck.Axis> axes, List<Drawing> drawings) {
  /** One slider. */
  public record Axis(String name, double[] values) {}
}
