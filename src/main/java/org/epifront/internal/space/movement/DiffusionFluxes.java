package org.epifront.internal.space.movement;

import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.space.grid.ContinuousGrid;
import org.epifront.internal.space.mesh.Axis;
import org.epifront.internal.support.Progress;
import org.jspecify.annotations.Nullable;

/**
 * The part of ∇·(A∇u) along one direction, as fluxes through faces, so that mass is conserved
 * whatever the order at each face: sixth where the diffusivity is constant, fourth where it is
 * smooth, and second beside a jump or a mask.
 */
final class DiffusionFluxes {
  private static final double[] SIXTH_ORDER = {245 / 180.0, -25 / 180.0, 2 / 180.0};
  private static final double[] STAGGERED = {27 / 24.0, -1 / 24.0};
  private static final double[] FLUX_CORRECTION = {-1 / 24.0, 26 / 24.0, -1 / 24.0};
  private static final double[] TO_FACE = {-1 / 12.0, 7 / 12.0, 7 / 12.0, -1 / 12.0};
  private static final double[] CENTRAL = {1 / 12.0, -8 / 12.0, 0, 8 / 12.0, -1 / 12.0};

  private final Faces faces;
  private final ContinuousGrid grid;
  private final int direction;
  private final Axis along;

  private final FaceDiffusivity normal;
  private final FaceDiffusivity tangential;
  private final double @Nullable [] mixed;
  private final SparseMatrix.Entries entries;
  private final boolean besideDrift;
  private final double[] conductances;
  private int line;
  private int before;
  private int after;

  /** Takes the diagonal of A by direction, and its off-diagonal by place unless that is zero. */
  DiffusionFluxes(
      Faces faces,
      FaceDiffusivity[] diagonal,
      double @Nullable [] mixed,
      boolean besideDrift,
      SparseMatrix.Entries entries) {
    this.faces = faces;
    this.besideDrift = besideDrift;
    grid = faces.grid;
    direction = faces.direction;
    this.mixed = mixed;
    this.entries = entries;
    along = faces.along;
    normal = diagonal[direction];
    tangential = diagonal[diagonal.length - 1 - direction];
    conductances = new double[along.count() + 1];
  }

  void assemble() {
    for (line = 0; line < faces.across.count(); line++) {
      Progress.checkStop();
      for (int face = 0; face <= along.count(); face++) {
        conductances[face] = conductance(face);
      }
      for (int face = along.wrapped() ? 1 : 0; face <= along.count(); face++) {
        before = real(face - 1, 0);
        after = real(face, 0);
        if (faces.isOpen(face, line)) {
          flux(face);
        }
      }
    }
  }

  private double conductance(int face) {
    int first = real(face - 1, 0);
    int second = real(face, 0);
    if (first < 0 && second < 0) {
      return 0;
    }
    return normal.at(face, line, first, second) * faces.area(face, line) / along.step();
  }

  private void flux(int face) {
    double here = conductances[face];
    if (grid.highOrder() && isClear(face) && (!besideDrift || faces.isFarFromEdges(face, line))) {
      boolean constant =
          conductanceAt(face - 1) == here
              && conductanceAt(face + 1) == here
              && conductanceAt(face - 2) == here
              && conductanceAt(face + 2) == here;
      if (constant || normal.isSmooth(face - 3, face + 3, line)) {
        wideFlux(face, constant);
        return;
      }
    }
    if (before < 0 || after < 0) {

      add(Math.max(before, after), (before < 0 ? here : -here) / faces.distanceToEdge(face, line));
      return;
    }
    difference(after, before, here);
    if (mixed != null) {
      mixedAtCorner(face, -1, mixed);
      mixedAtCorner(face, 1, mixed);
    }
  }

  private void wideFlux(int face, boolean constant) {
    if (constant) {
      gradient(face, SIXTH_ORDER, conductances[face]);
    } else {
      for (int k = -1; k <= 1; k++) {
        gradient(face + k, STAGGERED, FLUX_CORRECTION[k + 1] * conductanceAt(face + k));
      }
    }
    for (int i = 0; mixed != null && i < TO_FACE.length; i++) {
      double weight = TO_FACE[i] * mixed[real(face - 2 + i, 0)];
      for (int j = 0; j < CENTRAL.length; j++) {
        add(real(face - 2 + i, j - 2), weight * CENTRAL[j]);
      }
    }
  }

  private void gradient(int face, double[] weights, double factor) {
    for (int k = 0; k < weights.length; k++) {
      add(mirrored(face + k, 0), factor * weights[k] * sign(face + k));
      add(mirrored(face - 1 - k, 0), -factor * weights[k] * sign(face - 1 - k));
    }
  }

  /** Adds the off-diagonal flux through the half of a face that ends at one corner. */
  private void mixedAtCorner(int face, int side, double[] offDiagonal) {
    int besideBefore = real(face - 1, side);
    int besideAfter = real(face, side);
    double open = Math.min(grid.share(before), grid.share(after));
    if (besideBefore < 0
        || besideAfter < 0
        || Math.min(open, Math.min(grid.share(besideBefore), grid.share(besideAfter))) < 1) {
      if (!grid.habitat().isAbsorbing()) {
        // No flux across the wall fixes the derivative towards it.
        double q = offDiagonal[before] * offDiagonal[after];
        double product = normal.atPlace(before) * tangential.atPlace(after);
        difference(after, before, q <= 0 ? 0 : -conductances[face] * Math.min(1, q / product) / 2);
      }
      return;
    }
    double q =
        ((offDiagonal[before] + offDiagonal[besideAfter])
                + (offDiagonal[after] + offDiagonal[besideBefore]))
            / 16;
    // Leaning towards one diagonal makes the stencil monotone, where the tensor allows that.
    double lean = grid.highOrder() ? 0 : Math.abs(q);
    difference(besideAfter, after, side * q + lean);
    difference(besideBefore, before, side * q - lean);
  }

  /** Whether every cell that a wide stencil reads is whole; mirror images need a diagonal A. */
  private boolean isClear(int face) {
    int reach = mixed == null ? 0 : 2;
    for (int cell = face - 3; cell < face + 3; cell++) {
      for (int offset = -reach; offset <= reach; offset++) {
        int place = mixed == null ? mirrored(cell, offset) : real(cell, offset);
        if (place < 0 || grid.share(place) < 1) {
          return false;
        }
      }
    }
    return true;
  }

  private double conductanceAt(int face) {
    int count = along.count();
    return conductances[
        along.wrapped()
            ? Math.floorMod(face, count)
            : face > count ? 2 * count - face : Math.abs(face)];
  }

  private double sign(int cell) {
    return !along.has(cell) && grid.absorbs(direction, cell > 0) ? -1 : 1;
  }

  private int real(int cell, int offset) {
    return faces.real(cell, line + offset);
  }

  private int mirrored(int cell, int offset) {
    return faces.mirrored(cell, line + offset);
  }

  private void difference(int plus, int minus, double weight) {
    add(plus, weight);
    add(minus, -weight);
  }

  /** Adds weight × u[place] to what flows through the present face, from after to before. */
  private void add(int place, double weight) {
    if (before >= 0) {
      entries.add(before, place, weight / grid.volume(before));
    }
    if (after >= 0) {
      entries.add(after, place, -weight / grid.volume(after));
    }
  }
}
