package org.epifront.internal.algebra.eigen;

import org.ejml.data.DMatrixRMaj;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.SystemMatrix;
import org.epifront.internal.algebra.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Principal eigenvalues, to about 1e-10 of their size or to the rounding of the matrix's entries,
 * whichever is more. A guess at the vector saves time. One that lacks the best hot spot can cost
 * accuracy only if another ties with it: to 1e-9 in a symmetric problem, to about 1e-7 otherwise.
 * An iteration that does not converge throws an {@link ArithmeticException}. Threads may call at
 * once.
 */
public final class Perron {
  /**
   * An eigenvalue of F x = λ V x, where V may be the identity.
   *
   * @param vector its largest entry is 1; none is negative unless the matrices break the sign rules
   *     or are given as maps, and then only slightly
   * @param residual max |F x − λ V x| / max |V x|
   */
  public record Eigenpair(double value, double[] vector, double residual) {}

  /**
   * An eigenvalue that is known only to within an error, and its vector, whose largest entry is 1.
   */
  public record Estimate(double value, double error, double[] vector) {}

  /**
   * The error that a caller can bear: a share of the eigenvalue's size, or of a floor if that is
   * more.
   */
  public record Tolerance(double share, double floor) {
    public static final Tolerance NONE = new Tolerance(0, 0);
  }

  /** V is not a nonsingular M-matrix: e^(−Vt) does not decay, so V⁻¹F has no meaning. */
  public static final class SingularException extends ArithmeticException {
    private static final long serialVersionUID = 1;

    SingularException() {
      super(
          "The next-generation matrix does not exist, because the matrix of transitions is singular"
              + " or unstable: something that enters is never removed. Add a rate of removal.");
    }
  }

  private Perron() {}

  /** Returns the rightmost eigenvalue of a matrix with few or no negatives off the diagonal. */
  public static Eigenpair rightmost(SystemMatrix a, double @Nullable [] guess) {
    return solve(Pencil.standard(checked(a)), guess);
  }

  /** The same, which from a close guess stops as soon as it is within a tolerance. */
  public static Estimate rightmost(SystemMatrix a, double @Nullable [] guess, Tolerance tolerance) {
    return estimate(Pencil.standard(checked(a)), guess, tolerance);
  }

  /** Returns the largest real part among the eigenvalues of a small matrix of any signs. */
  public static double rightmost(double[][] a) {

    for (double[] row : a) {

      Vectors.requireFinite(row, "The matrix of an eigenvalue problem");
    }
    if (a.length == 1 || a.length == 2) {
      return a.length == 1 ? a[0][0] : rightmostOfTwo(a[0][0], a[0][1], a[1][0], a[1][1]);
    }
    SparseMatrix sparse = checked(SparseMatrix.of(a));
    StrongComponents components = new StrongComponents(sparse);
    double value = Double.NEGATIVE_INFINITY;
    for (int c = 0; c < components.count(); c++) {
      value = Math.max(value, rightmostOfBlock(components.block(sparse, c)));
    }
    return value;
  }

  /**
   * Returns the spectral radius of V⁻¹F and its vector, for F ≥ 0 and an M-matrix V.
   *
   * @throws SingularException if V is singular or unstable
   */
  public static Eigenpair nextGeneration(
      SystemMatrix f, SystemMatrix v, double @Nullable [] guess) {
    return solve(generations(f, v), guess);
  }

  /** The same, which from a close guess stops as soon as it is within a tolerance. */
  public static Estimate nextGeneration(
      SystemMatrix f, SystemMatrix v, double @Nullable [] guess, Tolerance tolerance) {
    return estimate(generations(f, v), guess, tolerance);
  }

  private static Pencil generations(SystemMatrix f, SystemMatrix v) {
    Pencil pencil = new Pencil(checked(f), checked(v), false);
    if (v instanceof SparseMatrix sparse) {
      double[] ones = Vectors.ones(v.size());
      // Where every row leaks, so does every component.
      if (sparse.hasOffDiagonalSign(-1) && leaks(v.times(ones), sparse.magnitudes(ones), false)) {
        return pencil;
      }
      StrongComponents components = new StrongComponents(sparse);
      for (int c = 0; c < components.count(); c++) {
        requireDecay(components.block(sparse, c));
      }
    } else {
      requireDecay(v);
    }
    return pencil;
  }

  private static Estimate estimate(Pencil pencil, double @Nullable [] guess, Tolerance tolerance) {
    Estimate quick =
        guess != null && tolerance.share() > 0 && pencil.isMonotone()
            ? InverseIteration.refine(pencil, guess, tolerance)
            : null;
    if (quick != null) {
      return quick;
    }
    Eigenpair pair = solve(pencil, guess);
    return new Estimate(pair.value(), 0, pair.vector());
  }

  private static Eigenpair solve(Pencil pencil, double @Nullable [] guess) {
    double[] start = guess == null ? Vectors.ones(pencil.size()) : guess;

    Vectors.requireFinite(start, "The guess at the eigenvector");
    return pencil.isSparse()
        ? ReduciblePerron.solve(pencil, start)
        : IrreduciblePerron.solve(pencil, start);
  }

  private static <M extends SystemMatrix> M checked(M a) {
    if (a.size() == 0) {
      throw new IllegalArgumentException("A matrix without rows has no eigenvalue.");
    }
    Vectors.requireFinite(a.approximation().values(), "The matrix of an eigenvalue problem");
    return a;
  }

  /** A sparse V must be irreducible. Sums settle the usual cases without an eigenvalue. */
  private static void requireDecay(SystemMatrix v) {
    SparseMatrix near = v.approximation();
    double[] ones = Vectors.ones(v.size());
    boolean sparse = v instanceof SparseMatrix;
    boolean spreads = sparse && near.hasOffDiagonalSign(-1);
    double[] sizes = near.magnitudes(ones);
    if (leaks(v.times(ones), sizes, spreads)
        || (sparse && leaks(near.columnSums(), sizes, spreads))) {
      return;
    }
    Pencil decay = Pencil.standard(v.shifted(0, -1));
    Eigenpair slowest = IrreduciblePerron.solve(decay, ones);
    if (slowest.value() >= -64 * decay.rounding(0, Vectors.positive(slowest.vector(), 0))) {
      throw new SingularException();
    }
  }

  /** Where loss spreads through the whole matrix, one positive sum is enough (Taussky). */
  private static boolean leaks(double[] sums, double[] sizes, boolean spreads) {
    int positive = 0;
    for (int i = 0; i < sums.length; i++) {
      if (sums[i] < -4 * Vectors.EPSILON * sizes[i]) {
        return false;
      }
      positive += sums[i] > 1024 * Vectors.EPSILON * sizes[i] ? 1 : 0;
    }
    return positive >= (spreads ? 1 : sums.length);
  }

  private static double rightmostOfBlock(SparseMatrix a) {
    if (a.size() <= 2) {
      return a.size() == 1
          ? a.get(0, 0)
          : rightmostOfTwo(a.get(0, 0), a.get(0, 1), a.get(1, 0), a.get(1, 1));
    }
    if (a.hasOffDiagonalSign(1)) {
      // Unlike QR without balancing, this is indifferent to the scales of the entries.
      return IrreduciblePerron.solve(Pencil.standard(a), Vectors.ones(a.size())).value();
    }
    DMatrixRMaj dense = new DMatrixRMaj(a.size(), a.size());
    a.forEach(dense::set);
    return Arnoldi.eigenvalues(dense).get(0).real;
  }

  private static double rightmostOfTwo(double a, double b, double c, double d) {
    double half = Math.abs(a - d) / 2;
    double coupling = Math.sqrt(Math.abs(b)) * Math.sqrt(Math.abs(c));
    if (coupling == 0) {
      return Math.max(a, d);
    }
    // Written as a correction to the larger diagonal entry, so that a stiff one cancels nothing.
    if ((b > 0) == (c > 0)) {
      return Math.max(a, d) + coupling * (coupling / (half + Math.hypot(half, coupling)));
    }
    if (coupling >= half) {
      return (a + d) / 2;
    }
    double root = Math.sqrt(half - coupling) * Math.sqrt(half + coupling);
    return Math.max(a, d) - coupling * (coupling / (half + root));
  }
}
