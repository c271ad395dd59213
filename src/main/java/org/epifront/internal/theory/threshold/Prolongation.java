package org.epifront.internal.theory.threshold;

import java.util.Arrays;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.space.mesh.Axis;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.Resolution;

/**
 * Carries fields that are not negative to another grid of the same habitat, one axis at a time. It
 * is of sixth order where they are smooth, and linear beside a mask or a steep fall.
 */
final class Prolongation {
  private static final int NODES = 6;

  /** A value further than this factor from its coarse cell's is the polynomial's own swing. */
  private static final double STEEPEST = 4;

  private final Mesh coarse;
  private final Mesh fine;
  private final Stencil[] alongX;
  private final Stencil[] alongY;

  private record Stencil(int[] cells, double[] weights, int nearest) {}

  Prolongation(Mesh coarse, Mesh fine) {
    this.coarse = coarse;
    this.fine = fine;
    alongX = stencils(axis(coarse, 0), axis(fine, 0));
    alongY = stencils(axis(coarse, 1), axis(fine, 1));
  }

  private static Axis axis(Mesh mesh, int direction) {
    return new Resolution(mesh.columns(), mesh.rows(), false).axis(mesh.habitat(), direction);
  }

  private static Stencil[] stencils(Axis from, Axis to) {
    int nodes = Math.min(NODES, from.count());
    Stencil[] stencils = new Stencil[to.count()];
    for (int cell = 0; cell < stencils.length; cell++) {
      double position = from.position(to.centre(cell));
      int centred = (int) Math.floor(position) - (nodes - 1) / 2;
      int first = from.wrapped() ? centred : Math.max(0, Math.min(from.count() - nodes, centred));
      int[] cells = new int[nodes];
      Arrays.setAll(cells, k -> from.fold(first + k));
      stencils[cell] =
          new Stencil(cells, Axis.lagrange(position - first, nodes), from.nearest(to.centre(cell)));
    }
    return stencils;
  }

  /** Takes and gives one field after another. */
  double[] of(double[] fields) {
    int count = fields.length / coarse.size();
    double[] result = new double[count * fine.size()];
    for (int c = 0; c < count; c++) {
      double[] field = Arrays.copyOfRange(fields, c * coarse.size(), (c + 1) * coarse.size());
      carry(field, result, c * fine.size());
    }
    return result;
  }

  private void carry(double[] field, double[] result, int offset) {
    double[][] known = new double[coarse.rows()][coarse.columns()];
    Arrays.stream(known).forEach(row -> Arrays.fill(row, Double.NaN));
    for (int place = 0; place < field.length; place++) {
      int cell = coarse.cell(place);
      known[cell / coarse.columns()][cell % coarse.columns()] = field[place];
    }
    double[][] rows = Arrays.stream(known).map(this::widened).toArray(double[][]::new);
    double[] line = new double[fine.columns()];
    for (int row = 0, place = 0; row < fine.rows(); row++) {
      Stencil stencil = alongY[row];
      Arrays.fill(line, 0);
      for (int k = 0; k < stencil.cells.length; k++) {
        Vectors.addScaled(line, stencil.weights[k], rows[stencil.cells[k]]);
      }
      double[] nearest = rows[stencil.nearest];
      for (; place < fine.size() && fine.cell(place) < (row + 1) * line.length; place++) {
        int column = fine.cell(place) - row * line.length;
        result[offset + place] =
            isNear(line[column], nearest[column])
                ? line[column]
                : coarse.around(fine.x(place), fine.y(place)).read(field);
      }
    }
  }

  /** Interpolates along one row, and leaves NaN where that cannot be trusted. */
  private double[] widened(double[] known) {
    double[] line = new double[fine.columns()];
    for (int column = 0; column < line.length; column++) {
      Stencil stencil = alongX[column];
      double sum = 0;
      for (int k = 0; k < stencil.cells.length; k++) {
        sum += stencil.weights[k] * known[stencil.cells[k]];
      }
      line[column] = isNear(sum, known[stencil.nearest]) ? sum : Double.NaN;
    }
    return line;
  }

  private static boolean isNear(double value, double coarseValue) {
    return value <= STEEPEST * coarseValue && coarseValue <= STEEPEST * value;
  }
}
