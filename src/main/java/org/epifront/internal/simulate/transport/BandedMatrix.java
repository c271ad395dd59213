package org.epifront.internal.simulate.transport;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.epifront.internal.algebra.SparseMatrix.Entries;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.simulate.loop.Layout;
import org.jspecify.annotations.Nullable;

/**
 * A matrix laid out for the loop. Entries near the diagonal of a grid become bands, which act on
 * differences from the cell itself; the others are the rest.
 *
 * @param offsets of the bands, ascending
 * @param rowSums what that leaves to the cell itself: the sum of its row, less the rest
 * @param swept the rest again, if it is quicker so
 * @param stiffness a bound on the size of its eigenvalues
 */
record BandedMatrix(
    int[] offsets,
    double[][] bands,
    double[] rowSums,
    ScatteredRows rest,
    @Nullable SweptRows swept,
    double stiffness) {
  /** Takes a source of entries by place, which it asks several times. */
  static BandedMatrix of(Layout layout, Consumer<Entries> matrix) {
    return of(layout, matrix, offsetsOf(layout, matrix));
  }

  private static int[] offsetsOf(Layout layout, Consumer<Entries> matrix) {
    if (layout.mesh.habitat().dimension() == 0) {
      return new int[0];
    }
    int reach = Layout.MARGIN;
    int middle = (layout.rows > 1 ? reach * layout.stride : 0) + reach;
    boolean[] used = new boolean[2 * middle + 1];
    matrix.accept(
        (row, column, value) -> {
          int offset = layout.position(column) - layout.position(row);
          if (Math.abs(offset) <= middle
              && Math.floorMod(offset + reach, layout.stride) <= 2 * reach) {
            used[middle + offset] = offset != 0;
          }
        });
    return IntStream.rangeClosed(-middle, middle).filter(k -> used[middle + k]).toArray();
  }

  static BandedMatrix of(Layout layout, Consumer<Entries> matrix, int[] offsets) {
    double[][] bands = new double[offsets.length][layout.length];
    double[] rowSums = new double[layout.length];
    // What leaves a place bounds a graph's eigenvalues; what enters a hub would overstate them.
    boolean graph = !layout.mesh.habitat().isContinuous();
    double[] sizes = new double[layout.length];
    int[] lengths = new int[layout.length];
    matrix.accept(
        (row, column, value) -> {
          int here = layout.position(row);
          int band = Arrays.binarySearch(offsets, layout.position(column) - here);
          if (row == column || band >= 0) {
            rowSums[here] += value;
          } else if (value != 0) {
            lengths[here]++;
          }
          if (band >= 0) {
            bands[band][here] += value;
          }
          if (row == column || !graph) {
            sizes[here] += graph ? -2 * value : Math.abs(value);
          }
        });
    Arrays.setAll(rowSums, k -> Math.abs(rowSums[k]) < 1e-14 * sizes[k] ? 0 : rowSums[k]);
    Consumer<Entries> rest =
        entries ->
            matrix.accept(
                (row, column, value) -> {
                  int here = layout.position(row);
                  int there = layout.position(column);
                  if (here != there
                      && value != 0
                      && Arrays.binarySearch(offsets, there - here) < 0) {
                    entries.add(here, there, value);
                  }
                });
    return new BandedMatrix(
        offsets,
        bands,
        rowSums,
        ScatteredRows.of(layout, lengths, rest),
        null,
        Vectors.largest(sizes));
  }

  /** Spends the time of some dozen products to make them quicker, if it can. */
  BandedMatrix forManyProducts() {
    return new BandedMatrix(
        offsets, bands, rowSums, rest, SweptRows.ifFarFlung(rest, rowSums.length), stiffness);
  }
}
