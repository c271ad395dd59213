package org.epifront.internal.figure.model;

import java.util.List;

/** One layer of a map. Layers are painted in order. */
public sealed interface Mark {
  /** What the layer shows on the plot's colour bar. */
  default double[] values() {
    return new double[0];
  }

  /**
   * A smooth field, of equal cells between the given outer edges: {@code values[j * nx + i]}, with
   * j upward. NaN is left blank.
   */
  record Field(double x0, double x1, double y0, double y1, int nx, int ny, double[] values)
      implements Mark {}

  /** Flat tiles around increasing, perhaps uneven, centres: {@code values[j * x.length + i]}. */
  record Tiles(double[] x, double[] y, double[] values) implements Mark {}

  /** Coloured places. The labels may be empty; the first matter most, and are drawn if they fit. */
  record Dots(double[] x, double[] y, double[] values, List<String> labels) implements Mark {}

  /** Thin grey segments: edges or outlines. */
  record Links(double[] x0, double[] y0, double[] x1, double[] y1) implements Mark {
    /** The segments of paths, each with x and y interleaved. */
    public static Links along(List<double[]> paths) {
      double[][] ends =
          new double[4][paths.stream().mapToInt(path -> Math.max(0, path.length / 2 - 1)).sum()];
      int segment = 0;
      for (double[] path : paths) {
        for (int k = 0; k + 3 < path.length; k += 2, segment++) {
          for (int part = 0; part < 4; part++) {
            ends[part][segment] = path[k + part];
          }
        }
      }
      return new Links(ends[0], ends[1], ends[2], ends[3]);
    }
  }

  /** Dark segments, such as a coast, that lie over a map and leave its extent as it is. */
  record Outline(Links segments) implements Mark {}

  /** Thick segments, each coloured by its amount, with a palette and a colour bar of their own. */
  record Roads(Links segments, double[] amounts, PlotAxis colour) implements Mark {}

  /**
   * A choropleth. Each area is a list of rings, x and y interleaved, filled even-odd. The labels
   * may be empty, and show under the pointer.
   */
  record Areas(List<List<double[]>> rings, double[] values, List<String> labels) implements Mark {}
}
