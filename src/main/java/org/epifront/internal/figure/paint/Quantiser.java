package org.epifront.internal.figure.paint;

import java.awt.image.BufferedImage;
import java.awt.image.DataBufferByte;
import java.awt.image.IndexColorModel;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** Reduces an image to at most 256 colours, which makes its PNG several times smaller. */
public final class Quantiser {
  /** Stands for a transparent pixel; no RGB value equals it. */
  public static final int CLEAR = 1 << 24;

  /** A colour whose pixels' squared errors sum to less than this needs no entry of its own. */
  private static final long NEGLIGIBLE = 400;

  private Quantiser() {}

  /** An image's own pixels as RGB: it clears the bits that painting leaves above them. */
  public static int[] rgb(BufferedImage image) {
    int[] pixels = Pen.pixels(image);
    for (int p = 0; p < pixels.length; p++) {
      pixels[p] &= 0xFFFFFF;
    }
    return pixels;
  }

  public static BufferedImage indexed(BufferedImage image) {
    return indexed(rgb(image), image.getWidth());
  }

  /** Takes rows of RGB values or {@link #CLEAR}. */
  public static BufferedImage indexed(int[] pixels, int width) {
    Map<Integer, Integer> idOf = new LinkedHashMap<>();
    int[] ids = new int[pixels.length];
    for (int p = 0; p < pixels.length; p++) {
      // Most pixels repeat a neighbour, which is quicker to ask than the map.
      if (p > 0 && pixels[p] == pixels[p - 1]) {
        ids[p] = ids[p - 1];
      } else if (p >= width && pixels[p] == pixels[p - width]) {
        ids[p] = ids[p - width];
      } else {
        ids[p] = idOf.computeIfAbsent(pixels[p], unused -> idOf.size());
      }
    }
    int[] colours = idOf.keySet().stream().mapToInt(Integer::intValue).toArray();
    int[] counts = new int[colours.length];
    for (int id : ids) {
      counts[id]++;
    }
    byte[] entryOf = new byte[colours.length];
    int[] palette = choose(colours, counts, entryOf);
    int clear =
        IntStream.range(0, palette.length).filter(i -> palette[i] == CLEAR).findFirst().orElse(-1);
    IndexColorModel model =
        new IndexColorModel(8, palette.length, palette, 0, false, clear, DataBufferByte.TYPE_BYTE);
    BufferedImage image =
        new BufferedImage(width, pixels.length / width, BufferedImage.TYPE_BYTE_INDEXED, model);
    byte[] bytes = ((DataBufferByte) image.getRaster().getDataBuffer()).getData();
    for (int p = 0; p < bytes.length; p++) {
      bytes[p] = entryOf[ids[p]];
    }
    return image;
  }

  /** Adds the worst served colour, again and again, so that flat areas keep their exact colour. */
  private static int[] choose(int[] colours, int[] counts, byte[] entryOf) {
    int[] errors = new int[colours.length];
    Arrays.fill(errors, Integer.MAX_VALUE);
    int[] palette = new int[256];
    int entries = 0;
    int next = 0;
    while (entries < palette.length && next >= 0) {
      palette[entries] = colours[next];
      next = serve(palette[entries], (byte) entries, colours, counts, errors, entryOf);
      entries++;
    }
    return Arrays.copyOf(palette, Math.max(2, entries));
  }

  /** Moves colours to a new entry where it is nearer; returns the worst served one, or -1. */
  private static int serve(
      int chosen, byte entry, int[] colours, int[] counts, int[] errors, byte[] entryOf) {
    long worst = NEGLIGIBLE;
    int next = -1;
    for (int id = 0; id < colours.length; id++) {
      int error = distance(colours[id], chosen);
      if (error < errors[id]) {
        errors[id] = error;
        entryOf[id] = entry;
      }
      if ((long) errors[id] * counts[id] > worst) {
        worst = (long) errors[id] * counts[id];
        next = id;
      }
    }
    return next;
  }

  private static int distance(int a, int b) {
    if ((a == CLEAR) != (b == CLEAR)) {
      return Integer.MAX_VALUE;
    }
    int red = ((a >> 16) & 255) - ((b >> 16) & 255);
    int green = ((a >> 8) & 255) - ((b >> 8) & 255);
    int blue = (a & 255) - (b & 255);
    return red * red + green * green + blue * blue;
  }
}
