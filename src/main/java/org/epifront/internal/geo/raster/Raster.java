package org.epifront.internal.geo.raster;

import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The values of a grid, with NaN for a gap. They may be far too many to hold at once. */
public abstract class Raster {
  /** A patch holds at most 32 MB, and its rows are those of the usual tiles of a file. */
  public static final int PATCH_WIDTH = 16_384;

  private static final int PATCH_HEIGHT = 256;
  private static final int MOST_REMEMBERED = 8;

  private final Window all;
  private final Map<Object, SoftReference<Object>> results = new LinkedHashMap<>();

  protected Raster(int width, int height) {
    all = new Window(0, 0, width, height);
  }

  /** A grid in memory, from south to north. */
  public static Raster of(int width, int height, double[] values) {
    return new InMemory(width, height, values);
  }

  /** The values in a window, from south to north. The caller must not change them. */
  public abstract double[] read(Window window);

  public Window all() {
    return all;
  }

  /** The parts that can be read. */
  public List<Window> held() {
    return List.of(all);
  }

  public boolean isInMemory() {
    return false;
  }

  /** What settles the values: rasters of equal origin need not be read to be compared. */
  protected Object origin() {
    return this;
  }

  /** Cuts a window into pieces that fit in memory, in the same way whatever holds the values. */
  public final List<Window> patches(Window window) {
    List<Window> patches = new ArrayList<>();
    int north = window.row() + window.height();
    for (int top = north + (all.height() - north) % PATCH_HEIGHT;
        top > window.row();
        top -= PATCH_HEIGHT) {
      for (int west = 0; west < window.width(); west += PATCH_WIDTH) {
        patches.add(
            window.intersection(
                new Window(window.column() + west, top - PATCH_HEIGHT, PATCH_WIDTH, PATCH_HEIGHT)));
      }
    }
    return patches;
  }

  /** The sum of the values that are given. */
  public double sum() {
    return remembered(
        "sum", Double.class, () -> heldPatches().mapToDouble(patch -> sumOf(read(patch))).sum());
  }

  /** The values at pairs of a column and a row; NaN at those off the grid. */
  public double[] sample(int[] cells) {
    double[] values = new double[cells.length / 2];
    Arrays.fill(values, Double.NaN);
    Map<Long, List<Integer>> byPatch = new TreeMap<>();
    for (int k = 0; k < cells.length; k += 2) {
      if (all.intersection(new Window(cells[k], cells[k + 1], 1, 1)).size() > 0) {
        long band = (all.height() - 1L - cells[k + 1]) / PATCH_HEIGHT;
        byPatch
            .computeIfAbsent((band << 32) + cells[k] / PATCH_WIDTH, key -> new ArrayList<>())
            .add(k);
      }
    }
    for (List<Integer> points : byPatch.values()) {
      var columns = points.stream().mapToInt(k -> cells[k]).summaryStatistics();
      var rows = points.stream().mapToInt(k -> cells[k + 1]).summaryStatistics();
      Window window =
          new Window(
              columns.getMin(),
              rows.getMin(),
              columns.getMax() - columns.getMin() + 1,
              rows.getMax() - rows.getMin() + 1);
      double[] read = read(window);
      points.forEach(k -> values[k / 2] = read[window.index(cells[k], cells[k + 1])]);
    }
    return values;
  }

  /**
   * Keeps the last few results of long passes over the values, which every run of a study needs.
   */
  public final synchronized <T> T remembered(Object key, Class<T> type, Supplier<T> pass) {
    SoftReference<Object> known = results.remove(key);
    Object kept = known == null ? null : known.get();
    T result = kept == null ? pass.get() : type.cast(kept);
    results.put(key, new SoftReference<>(result));
    if (results.size() > MOST_REMEMBERED) {
      results.remove(results.keySet().iterator().next());
    }
    return result;
  }

  /** A grid and the part of it that was saved count as the same. */
  public final boolean agreesWith(Raster other) {
    if (other.heldCells() < heldCells()) {
      return other.agreesWith(this);
    }
    return origin().equals(other.origin())
        || (all.equals(other.all)
            && heldPatches()
                .allMatch(
                    patch -> other.holds(patch) && Arrays.equals(read(patch), other.read(patch))));
  }

  public final boolean holds(Window window) {
    return held().stream().mapToLong(part -> part.intersection(window).size()).sum()
        == window.size();
  }

  private long heldCells() {
    return held().stream().mapToLong(Window::size).sum();
  }

  private Stream<Window> heldPatches() {
    return held().stream().flatMap(part -> patches(part).stream());
  }

  /** The sum of the values that are not NaN. */
  public static double sumOf(double[] values) {
    return Arrays.stream(values).filter(value -> !Double.isNaN(value)).sum();
  }

  private static final class InMemory extends Raster {
    private final double[] values;

    InMemory(int width, int height, double[] values) {
      super(width, height);
      this.values = values;
    }

    @Override
    public double[] read(Window window) {
      if (window.equals(all())) {
        return values;
      }
      double[] part = new double[(int) window.size()];
      for (int j = 0; j < window.height(); j++) {
        int from = all().index(window.column(), window.row() + j);
        System.arraycopy(values, from, part, j * window.width(), window.width());
      }
      return part;
    }

    @Override
    public boolean isInMemory() {
      return true;
    }

    @Override
    public double sum() {
      return sumOf(values);
    }
  }
}
