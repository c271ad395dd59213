package org.epifront.internal.figure.player;

import java.awt.Dimension;
import java.awt.image.BufferedImage;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import org.epifront.internal.figure.model.Drawing;
import org.epifront.internal.figure.paint.Pictures;
import org.epifront.internal.figure.paint.Quality;
import org.epifront.internal.figure.paint.Quantiser;
import org.epifront.internal.figure.paint.Sheet;

/** Frames of any kind, each as the pixels in which it differs from the backdrop. */
final class PixelFrames implements PlayerFrames {
  private final IntFunction<Drawing> drawings;
  private final Quality quality;
  private final Dimension size;
  private final int width;
  private final int[] backdrop;
  private final String encodedBackdrop;
  private final Map<Integer, String> encoded = new HashMap<>();

  PixelFrames(IntFunction<Drawing> drawings, int count, Quality quality) {
    this.drawings = drawings;
    this.quality = quality;
    Sheet middle = new Sheet(drawings.apply(count / 2), quality);
    size = middle.size();
    BufferedImage image = middle.image(size);
    width = image.getWidth();
    int[] first = pixels(0);
    int[] last = pixels(count - 1);
    int[] centre = Quantiser.rgb(image);
    // A vote among three frames keeps the axes and drops what moves.
    backdrop = new int[centre.length];
    for (int p = 0; p < backdrop.length; p++) {
      backdrop[p] =
          centre[p] == last[p]
              ? last[p]
              : first[p] == centre[p] || first[p] == last[p] ? first[p] : 0xFFFFFF;
    }
    encodedBackdrop = base64(backdrop);
    encoded.put(0, difference(first));
    encoded.put(count / 2, difference(centre));
    encoded.put(count - 1, difference(last));
  }

  @Override
  public int pageWidth() {
    return size.width;
  }

  @Override
  public String backdrop() {
    return encodedBackdrop;
  }

  @Override
  public String frame(int index) {
    return encoded.computeIfAbsent(index, unused -> difference(pixels(index)));
  }

  private int[] pixels(int index) {
    return Quantiser.rgb(new Sheet(drawings.apply(index), quality).image(size));
  }

  private String difference(int[] pixels) {
    int[] changed = new int[pixels.length];
    for (int p = 0; p < pixels.length; p++) {
      changed[p] = pixels[p] == backdrop[p] ? Quantiser.CLEAR : pixels[p];
    }
    return base64(changed);
  }

  private String base64(int[] pixels) {
    return Base64.getEncoder().encodeToString(Pictures.png(Quantiser.indexed(pixels, width)));
  }
}
