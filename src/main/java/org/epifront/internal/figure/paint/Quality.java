package org.epifront.internal.figure.paint;

/**
 * How finely to paint.
 *
 * @param zoom device pixels per unit of layout
 * @param levels the number of steps in a colour scale; odd, so that 0 has one of its own
 * @param rough whether fields have half the resolution and dots no outline, while text stays sharp
 */
public record Quality(double zoom, int levels, boolean rough) {
  public static final Quality SCREEN = new Quality(1, 65, false);
  static final Quality PRINT = new Quality(2, 193, false);

  /** Fewer steps make fewer edges, and so much smaller frames. */
  public static final Quality COMPACT = new Quality(1, 41, false);

  /** The device pixels that a length in units of layout needs. */
  public int pixels(int length) {
    return (int) Math.ceil(length * zoom);
  }

  /** The next step down in size: first rough, then ever smaller. */
  public Quality coarser() {
    return new Quality(rough ? 0.75 * zoom : zoom, levels, true);
  }
}
