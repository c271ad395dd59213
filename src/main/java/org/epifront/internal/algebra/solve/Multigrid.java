package org.epifront.internal.algebra.solve;

import java.util.Arrays;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.support.Progress;
import org.jspecify.annotations.Nullable;

/**
 * Aggregation multigrid with Notay's K-cycle. Plain sums keep every level an M-matrix and add no
 * entries, which smoothed aggregation would not on a directed network. The matrix must store its
 * whole diagonal.
 */
public final class Multigrid {
  private final SparseMatrix matrix;
  private final IncompleteLu smoother;
  private final @Nullable SparseLu exact;
  private final int[] group;
  private final @Nullable Multigrid coarser;

  public Multigrid(SparseMatrix matrix) {
    this(matrix, Math.max(40, Math.min(matrix.size() / 128, 2500)));
  }

  private Multigrid(SparseMatrix matrix, int coarsestSize) {
    Progress.checkStop();
    this.matrix = matrix;
    smoother = new IncompleteLu(matrix);
    exact = matrix.size() <= coarsestSize ? SparseLu.of(matrix, 4000.0 * coarsestSize) : null;
    Aggregation groups = exact == null ? Aggregation.of(matrix) : null;
    group = groups == null ? new int[0] : groups.group();
    coarser =
        groups != null && groups.coarse().size() < 0.9 * matrix.size()
            ? new Multigrid(groups.coarse(), coarsestSize)
            : null;
  }

  /** Returns false if some level shows that the matrix is not a nonsingular M-matrix. */
  public boolean hasPositivePivots() {
    return exact != null
        ? exact.hasPositivePivots()
        : smoother.hasPositivePivots() && (coarser == null || coarser.hasPositivePivots());
  }

  /** Returns one cycle, with scratch space for one thread. */
  public Preconditioner cycle() {
    if (exact != null) {
      return exact;
    }
    if (coarser == null) {
      return smoother;
    }
    boolean affordsTwo =
        coarser.exact == null && coarser.matrix.entryCount() < 0.42 * matrix.entryCount();
    Preconditioner inner = affordsTwo ? coarser.twoCycles() : coarser.cycle();
    double[] residual = new double[matrix.size()];
    double[] coarseResidual = new double[coarser.matrix.size()];
    double[] correction = new double[coarseResidual.length];
    return (b, x) -> {
      smoother.solve(b, x, residual);
      Arrays.fill(coarseResidual, 0);
      for (int i = 0; i < group.length; i++) {
        if (group[i] >= 0) {
          coarseResidual[group[i]] += residual[i];
        }
      }
      inner.solve(coarseResidual, correction);
      for (int i = 0; i < group.length; i++) {
        if (group[i] >= 0) {
          x[i] += correction[group[i]];
        }
      }
      smoother.improve(b, x, residual);
    };
  }

  /** Two cycles, combined so that the residual is orthogonal to both. */
  private Preconditioner twoCycles() {
    Preconditioner cycle = cycle();
    double[] image = new double[matrix.size()];
    double[] residual = new double[image.length];
    double[] second = new double[image.length];
    double[] secondImage = new double[image.length];
    return (b, x) -> {
      cycle.solve(b, x);
      matrix.apply(x, image);
      double energy = Vectors.dot(x, image);
      double step = Vectors.dot(x, b) / energy;
      // Far from symmetry the energy can vanish, and the plain step is the safer one.
      boolean sound = step > 0.2 && step < 20;
      double taken = sound ? step : 1;
      for (int i = 0; i < residual.length; i++) {
        residual[i] = b[i] - taken * image[i];
      }
      cycle.solve(residual, second);
      double secondStep = 1;
      if (sound) {
        matrix.apply(second, secondImage);
        double overlap = Vectors.dot(x, secondImage) / energy;
        double ideal =
            Vectors.dot(second, residual)
                / (Vectors.dot(second, secondImage) - overlap * Vectors.dot(second, image));
        if (ideal > 0.2 && ideal < 20) {
          secondStep = ideal;
          taken -= ideal * overlap;
        }
      }
      for (int i = 0; i < x.length; i++) {
        x[i] = taken * x[i] + secondStep * second[i];
      }
    };
  }
}
