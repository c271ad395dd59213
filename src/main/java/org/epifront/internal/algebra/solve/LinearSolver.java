package org.epifront.internal.algebra.solve;

import java.util.List;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.epifront.internal.algebra.LinearMap;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.SystemMatrix;
import org.epifront.internal.algebra.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Solves A x = b for a sparse, nonsymmetric A, to a residual of 1e-12·|b| or to rounding. A narrow
 * band is eliminated with pivoting, and anything else goes to GMRES with multigrid. Should that
 * stall, a full factorisation takes over where it fits. Threads may share one.
 */
public final class LinearSolver {
  private static final long LAST_RESORT_BAND = 20_000_000;

  private final LinearMap map;
  private final SparseMatrix matrix;
  private final int[] position;
  private final int width;
  private final boolean banded;
  private final Supplier<Preconditioner> preconditioner;

  /** Made when the iteration first stalls, and used from then on. */
  private volatile @Nullable Preconditioner factored;

  public LinearSolver(SystemMatrix a) {
    this(a, matrix -> multigrid(matrix)::cycle);
  }

  /**
   * Prepares for several unknowns at each of not too many places, coupled with any signs, on which
   * multigrid stalls. The incomplete factors are complete within each place.
   *
   * @param placeOf gives an unknown's place
   */
  public static LinearSolver coupled(SystemMatrix a, IntUnaryOperator placeOf) {
    return new LinearSolver(
        a,
        matrix -> {
          SparseMatrix.Builder within = new SparseMatrix.Builder(matrix.size());
          for (List<Integer> place :
              IntStream.range(0, matrix.size())
                  .boxed()
                  .collect(Collectors.groupingBy(placeOf::applyAsInt))
                  .values()) {
            place.forEach(row -> place.forEach(column -> within.add(row, column, 1)));
          }
          Preconditioner factors = new IncompleteLu(matrix.combine(1, within.build(), 0));
          return () -> factors;
        });
  }

  private LinearSolver(SystemMatrix a, Function<SparseMatrix, Supplier<Preconditioner>> iterating) {
    map = a;
    matrix = a.approximation().shifted(0, 1);
    Vectors.requireFinite(matrix.values(), "The matrix of a linear system");
    Adjacency graph = Adjacency.of(matrix);
    position = graph.bandPositions();
    width = graph.bandwidth(position);
    double size = matrix.size();
    // Elimination pays on a narrow band, or on one that the entries nearly fill, as a kernel's do.
    banded =
        (width <= 32
                || size * width <= 2.0 * matrix.entryCount()
                || (size * width <= 7.0 * matrix.entryCount() && size * width * width <= 1e9))
            && BandedLu.storage(matrix.size(), width) < Integer.MAX_VALUE / 2;
    if (banded) {
      BandedLu factors = new BandedLu(matrix, position, width);
      preconditioner = () -> factors;
    } else {
      Preconditioner factors =
          matrix.entryCount() < 4.2 * size ? SparseLu.of(matrix, 200 * size) : null;
      preconditioner = factors != null ? () -> factors : iterating.apply(matrix);
    }
  }

  private static Multigrid multigrid(SparseMatrix a) {
    Multigrid plain = new Multigrid(a);
    return plain.hasPositivePivots() ? plain : new Multigrid(withoutLobes(a));
  }

  /**
   * Moves a wide stencil's entries of the wrong sign, which come in pairs, to the diagonal. On
   * oblong cells they make the smoother unstable.
   */
  private static SparseMatrix withoutLobes(SparseMatrix a) {
    SparseMatrix.Builder entries = new SparseMatrix.Builder(a.size());
    a.forEach(
        (row, column, value) -> {
          boolean lobe =
              value * a.get(row, row) > 0 && a.get(column, row) * a.get(column, column) > 0;
          entries.add(row, lobe ? row : column, value);
        });
    return entries.build().shifted(0, 1);
  }

  /**
   * Returns the solution in a new array.
   *
   * @throws ArithmeticException if the system is singular or the iteration does not converge
   */
  public double[] solve(double[] b) {

    Vectors.requireFinite(b, "The right side of a linear system");
    double scale = Vectors.largest(b);
    if (scale == 0) {
      return new double[b.length];
    }
    double[] unit = b.clone();
    Vectors.divide(unit, scale);
    double[] x;
    Preconditioner known = factored;
    try {
      x =
          known != null
              ? Gmres.solve(map, matrix, known, unit, 0.95)
              : Gmres.solve(map, matrix, preconditioner.get(), unit, banded ? 0.9 : 0.1);
    } catch (ArithmeticException stalled) {
      if (banded || known != null) {
        throw stalled;
      }
      Preconditioner factors = lastResort();
      factored = factors;
      x = Gmres.solve(map, matrix, factors, unit, 0.95);
    }
    MathArrays.scaleInPlace(scale, x);
    return x;
  }

  private Preconditioner lastResort() {
    if (BandedLu.storage(matrix.size(), width) <= LAST_RESORT_BAND) {
      return new BandedLu(matrix, position, width);
    }
    Preconditioner factors = SparseLu.of(matrix, SparseLu.LAST_RESORT_WORK);
    return factors != null ? factors : new IncompleteLu(matrix);
  }
}
