package org.epifront.internal.figure.model;

import java.util.List;

/** One layer of a map. Layers are painted in order. */
public sealed interface Mark {
  /** A smooth field. */
  record Field(Raster raster) implements Mark {}

  /** Flat tiles around increasing, perhaps uneven, centres: {@code values[j * x.length + i]}. */
  record Tiles(double[] x, double[] y, double[] values) implements Mark {}

  /** Coloured places. The labels may be empty, and are drawn only where there is room. */
  record Dots(double[] x, double[] y, double[] values, List<String> labels) implements Mark {}

  /** Thin grey segments: edges or outlines. */
  record Links(double[] x0, double[] y0, double[] x1, double[] y1) implements Mark {}

  /** Thick segments, with a palette and a colour bar of their own. */
  record Roads(
      double[] x0, double[] y0, double[] x1, double[] y1, double[] values, Colouring colouring)
      implements Mark {}

  /** A choropleth. Each area is a list of rings, x and y interleaved, filled even-odd. */
  record Areas(List<List<double[]>> rings, double[] values) implements Mark {}
}
