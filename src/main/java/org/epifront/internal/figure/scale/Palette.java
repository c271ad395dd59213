package org.epifront.internal.figure.scale;

import java.awt.Color;

/** Colours that colour-blind readers can tell apart, at equal steps from low to high. */
public record Palette(int[] stops) {
  /** Viridis, by Stéfan van der Walt and Nathaniel Smith. */
  public static final Palette SEQUENTIAL =
      of(
          0x440154, 0x482878, 0x3E4989, 0x31688E, 0x26828E, 0x1F9E89, 0x35B779, 0x6ECE58, 0xB5DE2B,
          0xFDE725);

  /** Blue to red, after Cynthia Brewer's ColorBrewer. */
  static final Palette DIVERGING =
      of(0x2166AC, 0x4393C3, 0x92C5DE, 0xD1E5F0, 0xF7F7F7, 0xFDDBC7, 0xF4A582, 0xD6604D, 0xB2182B);

  /** White to red: for roads, as viridis lacks both, and under the edges of a tree. */
  public static final Palette PALE = of(0xFFF5F0, 0xFCBBA1, 0xFB6A4A, 0xCB181D);

  /** By Masataka Okabe and Kei Ito, without their yellow, which is faint on white. */
  public static final Palette SERIES =
      of(0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x222222);

  /** For curves in a dark casing over a coloured map. */
  public static final Palette OVERLAY = of(0xFFFFFF, 0xE69F00, 0xCC79A7, 0x56B4E9, 0xD55E00);

  private static Palette of(int... stops) {
    return new Palette(stops);
  }

  /** The opaque ARGB colour at a fraction from 0 to 1. */
  public int at(double fraction) {
    double position = fraction * (stops.length - 1);
    int below = Math.min(stops.length - 2, (int) position);
    int argb = 0xFF000000;
    for (int shift = 0; shift < 24; shift += 8) {
      int from = (stops[below] >> shift) & 255;
      int to = (stops[below + 1] >> shift) & 255;
      argb |= (int) Math.round(from + (position - below) * (to - from)) << shift;
    }
    return argb;
  }

  /** One of {@code count} distinct colours; too many for the stops run in order through viridis. */
  public Color distinct(int index, int count) {
    return new Color(
        count <= stops.length ? stops[index] : SEQUENTIAL.at(0.92 * index / (count - 1)));
  }
}
