package org.epifront.internal.figure.player;

import java.util.function.IntFunction;
import org.epifront.internal.figure.model.Drawing;
import org.epifront.internal.figure.paint.Quality;
import org.epifront.internal.figure.paint.Quantiser;

/** Frames of any kind, each as the pixels in which it differs from the backdrop. */
final class PixelFrames extends PlayerFrames {
  private final int[] backdrop;
  private final String encodedBackdrop;

  PixelFrames(IntFunction<Drawing> drawings, int count, Drawing middle, Quality quality) {
    super(drawings, middle, quality);
    int[] first = pixels(drawings.apply(0));
    int[] last = pixels(drawings.apply(count - 1));
    int[] centre = pixels(middle);
    // A vote among three frames keeps the axes and drops what moves.
    backdrop = new int[centre.length];
    for (int p = 0; p < backdrop.length; p++) {
      backdrop[p] =
          centre[p] == last[p]
              ? last[p]
              : first[p] == centre[p] || first[p] == last[p] ? first[p] : 0xFFFFFF;
    }
    encodedBackdrop = png(backdrop);
    encoded.put(0, difference(first));
    encoded.put(count / 2, difference(centre));
    encoded.put(count - 1, difference(last));
  }

  @Override
  String backdrop() {
    return encodedBackdrop;
  }

  @Override
  String encode(Drawing drawing) {
    return difference(pixels(drawing));
  }

  private String difference(int[] pixels) {
    for (int p = 0; p < pixels.length; p++) {
      pixels[p] = pixels[p] == backdrop[p] ? Quantiser.CLEAR : pixels[p];
    }
    return png(pixels);
  }
}
