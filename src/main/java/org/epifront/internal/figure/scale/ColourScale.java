package org.epifront.internal.figure.scale;

import java.awt.Color;
import org.epifront.internal.figure.model.PlotAxis;

/** Maps values to colours. Values beyond the range take the colour of its end. */
public final class ColourScale {
  private final PlotAxis axis;
  private final boolean diverging;
  private final Scale scale;
  private final int[] colours;

  /** Takes a closed axis, and the palette to use unless it has both signs. */
  public ColourScale(PlotAxis axis, Palette sequential, int levels) {
    this.axis = axis;
    double size = Math.max(-axis.low(), axis.high());
    // Round-off below zero is no second sign.
    diverging = Math.min(-axis.low(), axis.high()) > 1e-9 * size;
    scale = new Scale(diverging ? axis.between(-size, size) : axis, 0, levels - 1);
    colours = new int[levels];
    for (int i = 0; i < levels; i++) {
      colours[i] = (diverging ? Palette.DIVERGING : sequential).at(i / (levels - 1.0));
    }
  }

  public PlotAxis axis() {
    return axis;
  }

  public boolean diverging() {
    return diverging;
  }

  /** The ARGB colour of a value: transparent 0 where it has none. */
  public int argb(double value) {
    if (!axis.shows(value)) {
      return 0;
    }
    double within = value < axis.low() ? axis.low() : value > axis.high() ? axis.high() : value;
    return colours[(int) (scale.at(within) + 0.5)];
  }

  /** The colour of a value: grey where it has none. */
  public Color colour(double value) {
    return new Color(axis.shows(value) ? argb(value) : 0xC8C8C8);
  }
}
