package org.epifront.internal.figure.player;

import java.awt.Dimension;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import org.epifront.internal.figure.model.Drawing;
import org.epifront.internal.figure.paint.FigurePainter;
import org.epifront.internal.figure.paint.Pictures;
import org.epifront.internal.figure.paint.Quality;
import org.epifront.internal.figure.paint.Quantiser;
import org.epifront.internal.figure.scale.Ranges;
import org.epifront.internal.support.Progress;

/** Like drawings as the player takes them: one backdrop, and for each frame what lies over it. */
abstract class PlayerFrames {
  private final IntFunction<Drawing> drawings;
  final Quality quality;

  /** The size on the page, which a coarse image is stretched to. */
  final Dimension size;

  final Map<Integer, String> encoded = new HashMap<>();

  PlayerFrames(IntFunction<Drawing> drawings, Drawing middle, Quality quality) {
    this.drawings = drawings;
    this.quality = quality;
    size = new FigurePainter(middle, quality).size();
  }

  static PlayerFrames of(IntFunction<Drawing> drawings, int count, Quality quality) {
    Drawing middle = Ranges.fixed(drawings.apply(count / 2));
    return CurveFrames.suit(middle, drawings, count)
        ? new CurveFrames(drawings, middle, quality)
        : new PixelFrames(drawings, count, middle, quality);
  }

  /** A PNG in Base64. */
  abstract String backdrop();

  /** A PNG or an SVG in Base64, transparent where the backdrop is right. */
  final String frame(int index) {
    Progress.checkStop();
    return encoded.computeIfAbsent(index, unused -> encode(drawings.apply(index)));
  }

  abstract String encode(Drawing drawing);

  final int[] pixels(Drawing drawing) {
    return Quantiser.rgb(new FigurePainter(drawing, quality).image(size));
  }

  final String png(int[] pixels) {
    int width = quality.pixels(size.width);
    return Base64.getEncoder().encodeToString(Pictures.png(Quantiser.indexed(pixels, width)));
  }
}
