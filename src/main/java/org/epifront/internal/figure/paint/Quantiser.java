package org.epifront.internal.figure.paint;

import java.awt.image.BufferedImage;
import java.awt.image.DataBufferByte;
import java.awt.image.IndexColorModel;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Reduces an image to at most 256 colours, which makes its PNG several times smaller. */
public final class Quantiser {
  /** Stands for a transparent pixel; no RGB value equals it. */
  public static final int CLEAR = 1 << 24;

  /** A colour whose pixels' squared errors sum to less than this needs no entry of its own. */
  private static final long NEGLIGIBLE = 400;

  private int[] slots = new int[1 << 12];
  private int[] colours = new int[1 << 10];
  private int[] counts = new int[1 << 10];
  private int size;

  private Quantiser() {}

  /** The RGB pixels of an image, without the bits that painting leaves above them. */
  public static int[] rgb(BufferedImage image) {
    int[] pixels = Pen.pixels(image).clone();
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
    Quantiser histogram = new Quantiser();
    int[] ids = new int[pixels.length];
    for (int start = 0; start < pixels.length; start += width) {
      histogram.count(pixels, ids, start, start + width);
    }
    byte[] entryOf = new byte[histogram.size];
    int[] palette = histogram.choose(entryOf);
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

  private void count(int[] pixels, int[] ids, int from, int to) {
    int id = 0;
    for (int p = from; p < to; p++) {
      if (p == from || pixels[p] != pixels[p - 1]) {
        id = idOf(pixels[p]);
      }
      ids[p] = id;
      counts[id]++;
    }
  }

  private int idOf(int colour) {
    int slot = slotOf(colour);
    if (slots[slot] == 0) {
      if (size == colours.length) {
        grow();
        slot = slotOf(colour);
      }
      colours[size++] = colour;
      slots[slot] = size;
    }
    return slots[slot] - 1;
  }

  private int slotOf(int colour) {
    int slot = ((colour * 0x9E3779B9) >>> 6) & (slots.length - 1);
    while (slots[slot] != 0 && colours[slots[slot] - 1] != colour) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }

  private void grow() {
    colours = Arrays.copyOf(colours, 2 * size);
    counts = Arrays.copyOf(counts, 2 * size);
    slots = new int[8 * size];
    for (int id = 0; id < size; id++) {
      slots[slotOf(colours[id])] = id + 1;
    }
  }

  /** Adds the worst served colour, again and again, so that flat areas keep their exact colour. */
  private int[] choose(byte[] entryOf) {
    int[] errors = new int[size];
    Arrays.fill(errors, Integer.MAX_VALUE);
    int[] palette = new int[256];
    int entries = 0;
    int next = 0;
    while (entries < palette.length && next >= 0) {
      palette[entries] = colours[next];
      next = serve(palette[entries], (byte) entries, errors, entryOf);
      entries++;
    }
    return Arrays.copyOf(palette, Math.max(2, entries));
  }

  /** Moves colours to a new entry where it is nearer; returns the worst served one, or -1. */
  private int serve(int chosen, byte entry, int[] errors, byte[] entryOf) {
    long worst = NEGLIGIBLE;
    int next = -1;
    for (int id = 0; id < size; id++) {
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
