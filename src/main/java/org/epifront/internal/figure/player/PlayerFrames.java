package org.epifront.internal.figure.player;

import java.util.function.IntFunction;
import org.epifront.internal.figure.model.Drawing;
import org.epifront.internal.figure.paint.Quality;

/** Like drawings as the player takes them: one backdrop, and for each frame what lies over it. */
interface PlayerFrames {
  static PlayerFrames of(IntFunction<Drawing> drawings, int count, Quality quality) {
    return CurveFrames.suit(drawings, count)
        ? new CurveFrames(drawings, count, quality)
        : new PixelFrames(drawings, count, quality);
  }

  /** The width on the page, which a coarse image is stretched to. */
  int pageWidth();

  /** A PNG in Base64. */
  String backdrop();

  /** A PNG or an SVG in Base64, transparent where the backdrop is right. */
  String frame(int index);
}
