package org.epifront.internal.theory.branch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.util.MathArrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.SystemMatrix;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.algebra.eigen.StrongComponents;
import org.epifront.internal.algebra.solve.LinearSolver;
import org.epifront.internal.space.mesh.Mesh;

/**
 * The sums of unknowns that no flow or movement changes, as orthonormal vectors. They are found
 * from the rates themselves, so births that balance deaths count. A sum of compartments that stay
 * put is kept at each place, and any other over each patch that movement joins.
 */
final class Totals {
  /** A total over more unknowns than this would fill a matrix. */
  private static final int MOST_IN_A_MATRIX = 40;

  private record Total(int[] unknowns, double[] weights) {
    boolean isWide() {
      return unknowns.length > MOST_IN_A_MATRIX;
    }

    double of(double[] vector) {
      double sum = 0;
      for (int k = 0; k < unknowns.length; k++) {
        sum += weights[k] * vector[unknowns[k]];
      }
      return sum;
    }

    void addTo(double[] vector, double amount) {
      for (int k = 0; k < unknowns.length; k++) {
        vector[unknowns[k]] += amount * weights[k];
      }
    }
  }

  private static final double[] POSITIONS = {0.21, 0.5, 0.83};

  private final List<Total> totals = new ArrayList<>();

  /** For each total: itself or, if it is wide, its part at one place. */
  private final List<Total> pins = new ArrayList<>();

  /** Takes the unknowns that a branch has, and their usual sizes; vectors then hold only those. */
  Totals(SteadyEquations equations, BitSet support, double[] scales) {
    int places = equations.places();
    int count = equations.names.size();
    Mesh mesh = equations.mesh();
    SparseMatrix moves = equations.at(0.5).transport().near();
    double[] volumes = equations.at(0.5).system.volumes();
    double[] lost = equations.at(0.5).transport().transposed().times(volumes);
    List<double[]> balances = balances(equations, support, scales);
    List<double[]> moving = new ArrayList<>();
    for (int c = 0; c < count; c++) {
      double[] alone = new double[count];
      alone[c] = 1;
      int[] own = IntStream.range(c * places, (c + 1) * places).filter(support::get).toArray();
      if (own.length == 0
          || Arrays.stream(own)
              .anyMatch(i -> Math.abs(lost[i]) > 1e-9 * Math.abs(moves.get(i, i)) * volumes[i])) {
        balances.add(alone);
      } else if (Arrays.stream(own).anyMatch(i -> moves.get(i, i) != 0)) {
        moving.add(alone);
      }
    }
    List<double[]> local =
        nullSpace(Stream.concat(balances.stream(), moving.stream()).toList(), count);
    List<double[]> shared =
        nullSpace(Stream.concat(balances.stream(), local.stream()).toList(), count);
    int[] present = support.stream().toArray();
    for (double[] weights : local) {
      IntStream.range(0, places).forEach(place -> add(weights, new int[] {place}, mesh, present));
    }
    for (double[] weights : shared) {
      patches(moves, weights, places).forEach(patch -> add(weights, patch, mesh, present));
    }
  }

  /**
   * Lists how the compartments change at random states, at every place; a kept sum must cancel
   * each.
   */
  private static List<double[]> balances(
      SteadyEquations equations, BitSet support, double[] scales) {
    int places = equations.places();
    int count = equations.names.size();
    SplittableRandom random = new SplittableRandom(1);
    List<double[]> rows = new ArrayList<>();

    for (double position : POSITIONS) {
      SteadyEquations.Instance at = equations.at(position);
      for (int k = 0; k < 1 + count / places; k++) {
        double[] u = new double[scales.length];
        support.stream().forEach(i -> u[i] = scales[i] * Math.exp(random.nextDouble(-4, 1)));
        double[] flows =
            at.system.rates(at.transport().combine(0, at.transport(), 0), u, at.start());
        for (int place : IntStream.range(0, places).toArray()) {
          double[] row =
              IntStream.range(0, count).mapToDouble(c -> flows[c * places + place]).toArray();
          // Flows that cancel leave their rounding, which must not pass for a change.
          double size = Math.max(Vectors.largest(row), 1e-3 * equations.pace * Vectors.largest(u));
          Vectors.divide(row, size);
          if (Double.isFinite(Vectors.largest(row))) {
            rows.add(row);
          }
        }
      }
    }
    return rows;
  }

  private static List<double[]> nullSpace(List<double[]> rows, int count) {
    DMatrixRMaj matrix = new DMatrixRMaj(Math.max(rows.size(), count), count);
    IntStream.range(0, rows.size())
        .forEach(k -> System.arraycopy(rows.get(k), 0, matrix.data, k * count, count));
    var decomposition = DecompositionFactory_DDRM.svd(false, true, true);
    if (!decomposition.decompose(matrix)) {
      throw new ArithmeticException(
          "The totals that the flows conserve could not be found. Look for a rate that is not"
              + " finite.");
    }
    double[] values = decomposition.getSingularValues();
    DMatrixRMaj vectors = decomposition.getV(null, true);
    return IntStream.range(0, count)
        .filter(k -> values[k] < 1e-11)
        .mapToObj(
            k ->
                Arrays.stream(vectors.data, k * count, (k + 1) * count)
                    .map(w -> Math.abs(w) < 1e-13 ? 0 : w)
                    .toArray())
        .toList();
  }

  private static Collection<int[]> patches(SparseMatrix moves, double[] weights, int places) {
    SparseMatrix.Builder links = new SparseMatrix.Builder(places);
    moves.forEach(
        (row, column, value) -> {
          links.add(row % places, column % places, Math.abs(value * weights[row / places]));
          links.add(column % places, row % places, Math.abs(value * weights[row / places]));
        });
    StrongComponents patches = new StrongComponents(links.build());
    return IntStream.range(0, patches.count()).mapToObj(patches::members).toList();
  }

  private void add(double[] weights, int[] patch, Mesh mesh, int[] present) {
    Total total = over(weights, patch, mesh, present);
    totals.add(total);
    pins.add(
        total.isWide() ? over(weights, new int[] {patch[patch.length / 2]}, mesh, present) : total);
  }

  private static Total over(double[] weights, int[] patch, Mesh mesh, int[] present) {
    IntStream.Builder unknowns = IntStream.builder();
    DoubleStream.Builder values = DoubleStream.builder();
    for (int c = 0; c < weights.length; c++) {
      for (int place : patch) {
        int index = Arrays.binarySearch(present, c * mesh.size() + place);
        if (index >= 0 && weights[c] != 0) {
          unknowns.add(index);
          values.add(weights[c] * mesh.volume(place));
        }
      }
    }
    double[] unit = values.build().toArray();
    Vectors.divide(unit, Vectors.norm(unit));
    return new Total(unknowns.build().toArray(), unit);
  }

  /**
   * Prepares to solve (weight × along − J) x = b for a Jacobian J, which the totals make singular.
   * A wide total is pinned at one place instead, which leaves a solution that is right but for a
   * null vector.
   */
  UnaryOperator<double[]> solver(
      SystemMatrix jacobian, double weight, Function<SystemMatrix, LinearSolver> solvers) {
    int size = jacobian.size();
    SparseMatrix.Builder entries = new SparseMatrix.Builder(size);
    for (Total pin : pins) {
      for (int i = 0; i < pin.unknowns().length; i++) {
        for (int j = 0; j < pin.unknowns().length; j++) {
          entries.add(
              pin.unknowns()[i], pin.unknowns()[j], weight * pin.weights()[i] * pin.weights()[j]);
        }
      }
    }
    // The shift keeps any total that was not found, as among the dead ends of a network.
    SparseMatrix pinning = entries.build().shifted(1e-9 * weight, 1);
    SparseMatrix near = pinning.combine(1, jacobian.approximation(), -1);
    LinearSolver solver =
        solvers.apply(
            jacobian instanceof SparseMatrix
                ? near
                : SystemMatrix.of(
                    near,
                    (vector, result) -> {
                      pinning.apply(vector, result);
                      Vectors.addScaled(result, -1, jacobian.times(vector));
                    }));
    int[] wide = IntStream.range(0, totals.size()).filter(k -> totals.get(k).isWide()).toArray();
    if (wide.length == 0) {
      return solver::solve;
    }
    double[][] free = new double[wide.length][size];
    RealMatrix sums = MatrixUtils.createRealMatrix(wide.length, wide.length);
    for (int j = 0; j < wide.length; j++) {
      pins.get(wide[j]).addTo(free[j], 1);
      free[j] = solver.solve(free[j]);
      for (int i = 0; i < wide.length; i++) {
        sums.setEntry(i, j, totals.get(wide[i]).of(free[j]));
      }
    }
    return rightSide -> {
      double[] wanted = Arrays.stream(wide).mapToDouble(k -> totals.get(k).of(rightSide)).toArray();
      double[] rest = rightSide.clone();
      IntStream.range(0, wide.length).forEach(j -> totals.get(wide[j]).addTo(rest, -wanted[j]));
      double[] solution = solver.solve(rest);
      Arrays.setAll(wanted, j -> wanted[j] / weight - totals.get(wide[j]).of(solution));
      double[] amounts =
          new LUDecomposition(sums, 0)
              .getSolver()
              .solve(MatrixUtils.createRealVector(wanted))
              .toArray();
      IntStream.range(0, wide.length)
          .forEach(j -> Vectors.addScaled(solution, amounts[j], free[j]));
      return solution;
    };
  }

  /** Gives the part of a vector that lies along the totals. */
  double[] along(double[] vector) {
    double[] part = new double[vector.length];
    totals.forEach(total -> total.addTo(part, total.of(vector)));
    return part;
  }

  /** Gives the rest of it, which changes no total. */
  double[] across(double[] vector) {
    return MathArrays.ebeSubtract(vector, along(vector));
  }
}
