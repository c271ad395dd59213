package org.epifront.internal.space.operator;

import org.epifront.internal.algebra.LinearMap;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.SparseMatrix.Entries;
import org.epifront.internal.space.mesh.Mesh;
import org.jspecify.annotations.Nullable;

/**
 * A linear map between the places of a mesh, which is applied whole since its matrix may be too
 * large to keep. It may hold work space, so it serves one thread.
 */
public interface Coupling extends LinearMap {
  /** Whether {@link #addEntries} gives the map itself, as it must under a tilt. */
  default boolean isSparse(Tilt tilt) {
    return true;
  }

  /** Lists its entries under a tilt or, if they are too many, those of a local likeness. */
  void addEntries(Tilt tilt, Entries entries);

  default void setTime(double time) {}

  /** Gives the map by its columns, so that a change at one place can be followed. */
  default Columns columns() {
    return Columns.of(size(), entries -> addEntries(Tilt.NONE, entries));
  }

  /** Gives it as the hops of single people, if it moves them. */
  default Hops hops(Mesh mesh) {
    return Hops.of(matrix(), mesh);
  }

  /**
   * Gives its transpose. One that is not sparse must override this, and the two above if it is
   * asked for them.
   */
  default LinearMap transposed() {
    return matrix().transpose();
  }

  private SparseMatrix matrix() {
    SparseMatrix.Builder builder = new SparseMatrix.Builder(size());
    addEntries(Tilt.NONE, builder);
    return builder.build();
  }

  /** Bounds the size of its eigenvalues, if it moves people. */
  default double stiffness() {
    return 0;
  }

  /** Takes a matrix on a mesh that has no directions to tilt in. */
  static Coupling of(SparseMatrix matrix) {
    return of(matrix, null);
  }

  /** Takes a matrix whose entries join near neighbours, wherever the mesh can be tilted. */
  static Coupling of(SparseMatrix matrix, @Nullable Mesh mesh) {
    return new Coupling() {
      @Override
      public int size() {
        return matrix.size();
      }

      @Override
      public void apply(double[] vector, double[] result) {
        matrix.apply(vector, result);
      }

      @Override
      public void addEntries(Tilt tilt, Entries entries) {
        (mesh == null ? matrix : tilt.applyTo(matrix, mesh)).forEach(entries);
      }
    };
  }
}
