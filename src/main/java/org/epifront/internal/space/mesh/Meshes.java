package org.epifront.internal.space.mesh;

import org.epifront.internal.formula.Box;
import org.epifront.internal.space.grid.Grid;
import org.epifront.internal.space.grid.Masks;
import org.epifront.internal.space.mesh.HabitatSpec.Kind;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.support.Words;

/** Makes the mesh of a habitat. */
public final class Meshes {
  private static final double MOST_CELLS = 1e9;
  private static final int FEWEST_CELLS = 4;

  private Meshes() {}

  /** The number of cells along each axis, and the kind of stencil; a graph ignores them. */
  public record Resolution(int nx, int ny, boolean highOrder) {
    /** Chooses cells no larger than the spacings, and a whole number of them per period. */
    public static Resolution of(HabitatSpec habitat, double hx, double hy, boolean highOrder) {
      if (!habitat.isContinuous()) {
        return new Resolution(1, 1, false);
      }
      double nx = count(habitat.box().width(), hx, habitat.periodX());
      double ny = habitat.isPlane() ? count(habitat.box().height(), hy, habitat.periodY()) : 1;
      if (nx * ny > MOST_CELLS) {
        throw new IllegalArgumentException(
            "A spacing of %s needs %s cells, and the most is %s. Use a larger spacing or a smaller habitat."
                .formatted(
                    Words.sides(hx, hy, 6), Words.number(nx * ny, 2), Words.number(MOST_CELLS)));
      }
      return new Resolution((int) nx, (int) ny, highOrder);
    }

    /** Gives the cells of the spacing that the user fixed. */
    public static Resolution fixed(HabitatSpec habitat) {
      return of(habitat, habitat.spacing().x(), habitat.spacing().y(), false);
    }

    public double cells() {
      return (double) nx * ny;
    }

    private static double count(double length, double spacing, double period) {
      double periods = period > 0 ? length / period : 0;
      boolean whole =
          periods >= 1 && Math.abs(periods - Math.rint(periods)) < 1e-9 && spacing < period / 3;
      double unit = whole ? Math.rint(periods) : 1;
      return Math.max(FEWEST_CELLS, unit * Math.ceil(length / spacing / unit - 1e-9));
    }
  }

  public static Mesh of(Bindings bindings, Resolution resolution) {
    HabitatSpec habitat = bindings.habitat();
    Box box = habitat.box();
    boolean wrapped = habitat.edge() == HabitatSpec.Edge.WRAPPED;
    Axis ys = new Axis(box.y0(), box.height() / resolution.ny(), resolution.ny(), wrapped);
    if (habitat.kind() == Kind.LATTICE) {
      requireMemory(box.width(), 100, "Use a shorter lattice.");
      Axis sites = new Axis(box.x0() - 0.5, 1, (int) box.width() + 1, wrapped);
      return new Grid(habitat, sites, ys, false, null);
    }
    if (!habitat.isContinuous()) {
      return Graph.of(habitat);
    }
    Axis xs = new Axis(box.x0(), box.width() / resolution.nx(), resolution.nx(), wrapped);
    Grid whole = new Grid(habitat, xs, ys, resolution.highOrder(), null);
    return habitat.masks().isEmpty() && habitat.region() == null
        ? whole
        : new Grid(habitat, xs, ys, resolution.highOrder(), Masks.of(bindings, whole));
  }

  /** Refuses, before anything is allocated, work that the JVM's heap cannot hold. */
  public static void requireMemory(double places, double bytesPerPlace, String remedy) {
    double needed = places * bytesPerPlace;
    double heap = (double) Runtime.getRuntime().maxMemory();
    if (needed > 0.9 * heap) {
      throw new IllegalArgumentException(
          "%s places need about %s GB, and this JVM may use %s GB. %s Or give Java more memory with -Xmx."
              .formatted(
                  Words.number(places, 3),
                  Words.number(needed / 1e9, 3),
                  Words.number(heap / 1e9, 3),
                  remedy));
    }
  }
}
