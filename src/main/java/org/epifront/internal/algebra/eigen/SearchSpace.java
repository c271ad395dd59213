package org.epifront.internal.algebra.eigen;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.epifront.internal.algebra.Vectors;
import org.jspecify.annotations.Nullable;

/** An orthonormal basis Q, with FQ, VQ and the small pencil (QᵀWFQ, QᵀWVQ) for test weights W. */
final class SearchSpace {
  static final int CAPACITY = 24;

  private final Pencil pencil;
  private final double[][] basis = new double[CAPACITY][];
  private final double[][] gains = new double[CAPACITY][];
  private final double[][] losses;
  private final DMatrixRMaj smallF = new DMatrixRMaj(CAPACITY, CAPACITY);
  private final DMatrixRMaj smallV = new DMatrixRMaj(CAPACITY, CAPACITY);
  private final double @Nullable [] testWeights;
  private final double[] weighted;
  private final double[] gainTotals = new double[CAPACITY];
  private final double[] lossTotals = new double[CAPACITY];
  private int count;
  private int totalled;

  SearchSpace(Pencil pencil, double @Nullable [] testWeights) {
    this.pencil = pencil;
    losses = pencil.standard() ? basis : new double[CAPACITY][];
    this.testWeights = testWeights;
    weighted = new double[testWeights == null ? 0 : pencil.size()];
  }

  int count() {
    return count;
  }

  /** Returns false, and adds nothing, if the direction is in the space or is not finite. */
  boolean add(double[] direction) {
    if (basis[count] == null) {
      basis[count] = new double[direction.length];
      gains[count] = new double[direction.length];
      if (!pencil.standard()) {
        losses[count] = new double[direction.length];
      }
    }
    System.arraycopy(direction, 0, basis[count], 0, direction.length);
    if (!orthonormalise(basis[count], Arrays.asList(basis).subList(0, count))) {
      return false;
    }
    pencil.f().apply(basis[count], gains[count]);
    border(smallF, gains);
    if (pencil.standard()) {
      smallV.set(count, count, 1);
    } else {
      pencil.v().apply(basis[count], losses[count]);
      border(smallV, losses);
    }
    count++;
    return true;
  }

  private void border(DMatrixRMaj small, double[][] images) {
    double[] image = weigh(images[count]);
    for (int i = 0; i <= count; i++) {
      small.set(i, count, Vectors.dot(basis[i], image));
    }
    double[] test = weigh(basis[count]);
    for (int i = 0; i < count; i++) {
      small.set(count, i, Vectors.dot(test, images[i]));
    }
  }

  private double[] weigh(double[] x) {
    if (testWeights == null) {
      return x;
    }
    for (int i = 0; i < x.length; i++) {
      weighted[i] = testWeights[i] * x[i];
    }
    return weighted;
  }

  /** Returns the Rayleigh quotient of the first vector. */
  double firstQuotient() {
    return smallF.get(0, 0) / smallV.get(0, 0);
  }

  private static boolean orthonormalise(double[] x, List<double[]> others) {
    double original = Vectors.norm(x);
    double norm = original;
    for (int pass = 0; pass < 3; pass++) {
      double before = norm;
      for (double[] other : others) {
        Vectors.addScaled(x, -Vectors.dot(x, other), other);
      }
      norm = Vectors.norm(x);
      if (norm > 0.01 * before) {
        break;
      }
    }
    MathArrays.scaleInPlace(1 / norm, x);
    return norm > 1e-14 * original;
  }

  /** Returns the small pencil's eigenvalues from right to left, or none if they cannot be had. */
  List<Complex_F64> ritzValues() {
    DMatrixRMaj quotient = small(1, 0);
    if (!pencil.standard() && !CommonOps_DDRM.solve(small(0, 1), small(1, 0), quotient)) {
      return List.of();
    }
    return eigenvalues(quotient);
  }

  static List<Complex_F64> eigenvalues(DMatrixRMaj a) {
    var decomposition = DecompositionFactory_DDRM.eig(a.numRows, false, false);
    if (!Double.isFinite(Vectors.largest(a.data)) || !decomposition.decompose(a)) {
      return List.of();
    }
    return IntStream.range(0, a.numRows)
        .mapToObj(decomposition::getEigenvalue)
        .sorted(Comparator.comparingDouble(value -> -value.real))
        .toList();
  }

  /** Returns the unit coordinates of a Ritz vector, by inverse iteration from {@code near}. */
  double[] coordinates(double value, double[] near) {
    DMatrixRMaj shifted = small(1, -value);
    double nudge = Vectors.EPSILON * Vectors.largest(shifted.data) + 1e-100;
    var solver = LinearSolverFactory_DDRM.lu(count);
    for (int tries = 0; tries < 8; tries++, nudge *= 4) {
      DMatrixRMaj y = new DMatrixRMaj(count, 1);
      Arrays.setAll(y.data, i -> (i < near.length ? near[i] : 0) + 1e-3 / (i + 1));
      solver.setA(shifted);
      for (int pass = 0; pass < 2; pass++) {
        solver.solve(CommonOps_DDRM.mult(small(0, 1), y, null), y);
        Vectors.divide(y.data, Vectors.norm(y.data));
      }
      if (Vectors.norm(y.data) > 0.5) {
        return y.data;
      }
      shifted = small(1, -value - nudge - Math.ulp(value));
    }
    return Arrays.copyOf(near, count);
  }

  private DMatrixRMaj small(double weightOfF, double weightOfV) {
    return CommonOps_DDRM.add(weightOfF, inUse(smallF), weightOfV, inUse(smallV), null);
  }

  private DMatrixRMaj inUse(DMatrixRMaj small) {
    return CommonOps_DDRM.extract(small, 0, count, 0, count);
  }

  boolean isSymmetric() {
    return MatrixFeatures_DDRM.isSymmetric(small(1, 0), 1e-11)
        && MatrixFeatures_DDRM.isSymmetric(small(0, 1), 1e-11);
  }

  /** Returns ΣFx / ΣVx: near the Ritz value for a true Perron vector, even a noisy one. */
  double quotientOfTotals(double[] coordinates) {
    for (; totalled < count; totalled++) {
      gainTotals[totalled] = StatUtils.sum(gains[totalled]);
      lossTotals[totalled] = StatUtils.sum(losses[totalled]);
    }
    return Vectors.dot(coordinates, gainTotals) / Vectors.dot(coordinates, lossTotals);
  }

  double[] vector(double[] coordinates) {
    return combination(basis, coordinates);
  }

  private double[] combination(double[][] vectors, double[] coordinates) {
    double[] x = new double[pencil.size()];
    for (int j = 0; j < coordinates.length; j++) {
      Vectors.addScaled(x, coordinates[j], vectors[j]);
    }
    return x;
  }

  /** Writes F x − value·V x, for the x with these coordinates. */
  void residual(double value, double[] coordinates, double[] result) {
    Arrays.fill(result, 0);
    for (int j = 0; j < coordinates.length; j++) {
      double[] gain = gains[j];
      double[] loss = losses[j];
      double weight = coordinates[j];
      for (int i = 0; i < result.length; i++) {
        result[i] += weight * (gain[i] - value * loss[i]);
      }
    }
  }

  /** Shrinks the space to the span of these coordinates; the first becomes the first of Q. */
  void keep(List<double[]> wanted) {
    List<double[]> kept = new ArrayList<>();
    for (double[] coordinates : wanted) {
      double[] y = Arrays.copyOf(coordinates, count);
      if (orthonormalise(y, kept)) {
        kept.add(y);
      }
    }
    rotate(basis, kept);
    rotate(gains, kept);
    project(smallF, kept);
    if (!pencil.standard()) {
      rotate(losses, kept);
      project(smallV, kept);
    }
    count = kept.size();
    totalled = 0;
  }

  private void rotate(double[][] vectors, List<double[]> kept) {
    double[][] rotated = kept.stream().map(y -> combination(vectors, y)).toArray(double[][]::new);
    System.arraycopy(rotated, 0, vectors, 0, rotated.length);
  }

  private void project(DMatrixRMaj small, List<double[]> kept) {
    DMatrixRMaj rows = new DMatrixRMaj(kept.toArray(double[][]::new));
    DMatrixRMaj images = CommonOps_DDRM.multTransB(inUse(small), rows, null);
    CommonOps_DDRM.insert(CommonOps_DDRM.mult(rows, images, null), small, 0, 0);
  }
}
