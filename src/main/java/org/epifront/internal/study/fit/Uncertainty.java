package org.epifront.internal.study.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.apache.commons.math3.stat.StatUtils;
import org.epifront.internal.support.Words;

/**
 * Standard errors from the information matrix JᵀJ, for observations of unit variance. They are
 * infinite for parameters that the data leave open.
 */
record Uncertainty(double[] errors, List<String> warnings) {
  /** Below this, a singular value of J with unit columns is the noise of the differences. */
  private static final double FLAT = 1e-4;

  /** Predictions that change by less than this share, when a parameter doubles, ignore it. */
  private static final double INERT = 1e-7;

  /** How much wider the others may make an error before the parameter counts as entangled. */
  private static final double ENTANGLED = 10;

  /**
   * Takes J by parameter.
   *
   * @param scales a large change of each parameter
   * @param size the length of the vector of predictions
   */
  static Uncertainty of(List<String> names, double[][] slopes, double[] scales, double size) {
    double[] norms =
        Arrays.stream(slopes).mapToDouble(s -> Math.sqrt(StatUtils.sumSq(s))).toArray();
    double[] errors = new double[names.size()];
    Arrays.fill(errors, Double.POSITIVE_INFINITY);
    int[] felt =
        IntStream.range(0, errors.length)
            .filter(k -> norms[k] * scales[k] > INERT * size)
            .toArray();
    List<String> inert = new ArrayList<>(names);
    List<String> open = new ArrayList<>();
    List<String> entangled = new ArrayList<>();
    if (felt.length > 0) {
      // Rows of zeros make room for a singular value per parameter, however few the observations.
      RealMatrix unit =
          new Array2DRowRealMatrix(Math.max(slopes[0].length, felt.length), felt.length);
      for (int m = 0; m < felt.length; m++) {
        for (int i = 0; i < slopes[0].length; i++) {
          unit.setEntry(i, m, slopes[felt[m]][i] / norms[felt[m]]);
        }
      }
      SingularValueDecomposition svd = new SingularValueDecomposition(unit);
      for (int m = 0; m < felt.length; m++) {
        double inflation = inflation(svd, m);
        errors[felt[m]] = inflation / norms[felt[m]];
        inert.remove(names.get(felt[m]));
        if (inflation > ENTANGLED) {
          (Double.isInfinite(inflation) ? open : entangled).add(names.get(felt[m]));
        }
      }
    }
    List<String> warnings = new ArrayList<>();
    warn(
        warnings,
        inert,
        "The predictions do not depend on %s here, so the data say nothing of it.");
    warn(
        warnings,
        open,
        "%s cannot be told apart: other combinations fit just as well. Fix one, or add other"
            + " data.");
    warn(
        warnings,
        entangled,
        entangled.size() == 1
            ? "%s can hardly be told apart from the other parameters: a change in them nearly"
                + " undoes a change in it."
            : "%s can hardly be told apart: a change in one nearly undoes a change in another.");
    return new Uncertainty(errors, warnings);
  }

  /** Gives a parameter's error as a multiple of what it would be if the others were known. */
  private static double inflation(SingularValueDecomposition svd, int parameter) {
    double[] singular = svd.getSingularValues();
    double variance = 0;
    for (int j = 0; j < singular.length; j++) {
      double share = svd.getV().getEntry(parameter, j);
      if (singular[j] > FLAT) {
        variance += Math.pow(share / singular[j], 2);
      } else if (Math.abs(share) > Math.sqrt(FLAT)) {
        return Double.POSITIVE_INFINITY;
      }
    }
    return Math.sqrt(variance);
  }

  private static void warn(List<String> warnings, List<String> names, String pattern) {
    if (!names.isEmpty()) {
      warnings.add(pattern.replace("%s", Words.list(names)));
    }
  }
}
