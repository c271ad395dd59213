package org.epifront.internal.algebra;

import java.util.Arrays;

/** Loops over plain arrays. */
public final class Vectors {
  public static final double EPSILON = Math.ulp(1.0);

  private Vectors() {}

  public static double[] pick(double[] values, int[] indices) {
    double[] picked = new double[indices.length];
    Arrays.setAll(picked, k -> values[indices[k]]);
    return picked;
  }

  /** Puts values at some indices of a longer vector of zeros; the inverse of {@link #pick}. */
  public static double[] spread(double[] values, int[] indices, int size) {
    double[] whole = new double[size];
    for (int k = 0; k < indices.length; k++) {
      whole[indices[k]] = values[k];
    }
    return whole;
  }

  public static double[] ones(int size) {
    double[] ones = new double[size];
    Arrays.fill(ones, 1);
    return ones;
  }

  public static int[] filled(int size, int value) {
    int[] result = new int[size];
    Arrays.fill(result, value);
    return result;
  }

  /** Replaces counts with their running totals. */
  public static void accumulate(int[] counts) {
    for (int i = 1; i < counts.length; i++) {
      counts[i] += counts[i - 1];
    }
  }

  /** Sums in blocks: over a long run of equal terms the rounding would pile up on one side. */
  public static double dot(double[] x, double[] y) {
    double sum = 0;
    for (int from = 0; from < x.length; from += 1024) {
      sum += dot(x, y, from, Math.min(x.length, from + 1024));
    }
    return sum;
  }

  private static double dot(double[] x, double[] y, int from, int to) {
    // The JIT may not reorder a sum, so four separate ones hide the latency of addition.
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int i = from;
    for (; i < to - 3; i += 4) {
      a += x[i] * y[i];
      b += x[i + 1] * y[i + 1];
      c += x[i + 2] * y[i + 2];
      d += x[i + 3] * y[i + 3];
    }
    for (; i < to; i++) {
      a += x[i] * y[i];
    }
    return (a + b) + (c + d);
  }

  public static double norm(double[] x) {
    return Math.sqrt(dot(x, x));
  }

  /** Returns the largest magnitude, or NaN if there is one. */
  public static double largest(double[] x) {
    double largest = 0;
    for (double value : x) {
      if (Math.abs(value) > largest || Double.isNaN(value)) {
        largest = Math.abs(value);
      }
    }
    return largest;
  }

  /** Returns the magnitudes, scaled so that the largest is 1 and raised to the floor. */
  public static double[] positive(double[] x, double floor) {
    double largest = largest(x);
    double[] result = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      double value = Math.abs(x[i]) / largest;
      result[i] = value < floor ? floor : value;
    }
    return result;
  }

  public static void addScaled(double[] target, double weight, double[] x) {
    for (int i = 0; i < target.length; i++) {
      target[i] += weight * x[i];
    }
  }

  /** Returns from + weight * change, and leaves both as they were. */
  public static double[] moved(double[] from, double weight, double[] change) {
    double[] to = from.clone();
    addScaled(to, weight, change);
    return to;
  }

  public static void divide(double[] x, double divisor) {
    for (int i = 0; i < x.length; i++) {
      x[i] /= divisor;
    }
  }

  public static void requireFinite(double[] x, String what) {
    if (!Double.isFinite(largest(x))) {
      throw new ArithmeticException(
          what + " holds a value that is not finite. Look for a rate that divides by zero.");
    }
  }
}
