package org.epifront.internal.figure.scale;

import java.util.Arrays;

/**
 * The cells that one pixel draws on, along one axis.
 *
 * @param nearest the cell under the pixel's centre, or -1 beyond the data
 * @param weights those of the cells from {@code first} on
 */
public record PixelWeights(int nearest, int first, double[] weights) {
  private static final PixelWeights OUTSIDE = new PixelWeights(-1, 0, new double[0]);

  /** Interpolates between equal cells, or averages them where a pixel spans several. */
  public static PixelWeights[] smooth(Scale scale, int pixels, double from, double to, int cells) {
    PixelWeights[] samples = new PixelWeights[pixels];
    for (int p = 0; p < pixels; p++) {
      double a = (scale.valueAt(p / (double) pixels) - from) / (to - from) * cells;
      double b = (scale.valueAt((p + 1.0) / pixels) - from) / (to - from) * cells;
      double centre = (a + b) / 2;
      if (!(centre >= 0 && centre < cells)) {
        samples[p] = OUTSIDE;
        continue;
      }
      // A window one cell wide gives linear interpolation; a wider one, the mean.
      double half = Math.max(0.5, Math.abs(b - a) / 2);
      int first = (int) Math.max(0, centre - half);
      double[] weights = new double[(int) Math.min(cells, Math.ceil(centre + half)) - first];
      for (int k = 0; k < weights.length; k++) {
        weights[k] = Math.min(first + k + 1, centre + half) - Math.max(first + k, centre - half);
      }
      samples[p] = new PixelWeights((int) centre, first, weights);
    }
    return samples;
  }

  /** Takes the tile under each pixel. */
  public static PixelWeights[] flat(Scale scale, int pixels, double[] centres) {
    double[] edges = edges(centres, scale.axis().log());
    double[] whole = {1};
    PixelWeights[] samples = new PixelWeights[pixels];
    int tile = 0;
    for (int p = 0; p < pixels; p++) {
      double value = scale.valueAt((p + 0.5) / pixels);
      while (tile < centres.length && !(value < edges[tile + 1])) {
        tile++;
      }
      samples[p] =
          tile < centres.length && value >= edges[tile]
              ? new PixelWeights(tile, tile, whole)
              : OUTSIDE;
    }
    return samples;
  }

  /** Edges halfway between centres as the axis shows them; NaN before tiles that it cannot show. */
  static double[] edges(double[] centres, boolean log) {
    double[] shown =
        Arrays.stream(centres).filter(c -> !log || c > 0).map(c -> Scale.warp(c, log)).toArray();
    double[] edges = new double[centres.length + 1];
    Arrays.fill(edges, Double.NaN);
    int n = shown.length;
    for (int i = 0; n > 0 && i <= n; i++) {
      double edge;
      if (n == 1) {
        edge = shown[0] + i - 0.5;
      } else if (i == 0) {
        edge = 1.5 * shown[0] - 0.5 * shown[1];
      } else if (i == n) {
        edge = 1.5 * shown[n - 1] - 0.5 * shown[n - 2];
      } else {
        edge = (shown[i - 1] + shown[i]) / 2;
      }
      edges[centres.length - n + i] = Scale.unwarp(edge, log);
    }
    return edges;
  }
}
