package org.epifront.internal.drawing;

import org.jspecify.annotations.Nullable;

/**
 * One curve. A point that is not finite leaves a gap. Series of one name share a colour, and one
 * with an empty name stays out of the legend.
 *
 * @param error the half-height of each point's error bar
 */
public record Series(String name, double[] x, double[] y, Style style, double @Nullable [] error) {
  /** How the points are shown. */
  public enum Style {
    LINE,
    DASHED,
    POINTS
  }
}
