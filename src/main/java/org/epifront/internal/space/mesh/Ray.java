package org.epifront.internal.space.mesh;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.epifront.internal.space.grid.Grid;

/**
 * Evenly spaced probes from the outbreak's origin to the edge, in one direction.
 *
 * @param first the distance from the origin to the first probe
 * @param period how many probes make one period of the medium; 1 if it has none along the ray
 */
public record Ray(List<Footprint> probes, double first, double step, int period) {
  public static Ray of(Mesh mesh, double[] origin, double degrees) {
    double cos = Math.cos(Math.toRadians(degrees));
    double sin = Math.sin(Math.toRadians(degrees));
    boolean alongX = Math.abs(sin) < 1e-9;
    if (!(mesh instanceof Grid grid && grid.dimension() == 2) && !alongX) {
      throw new IllegalArgumentException(
          "On a line the direction is 0 or 180 degrees, not " + degrees + ".");
    }
    List<Footprint> probes = new ArrayList<>();
    if (mesh instanceof Graph tree) {
      for (int depth = (int) origin[0];
          depth >= 0 && depth < tree.size();
          depth += cos > 0 ? 1 : -1) {
        probes.add(new Footprint(new int[] {depth}, new double[] {1}));
      }
      return new Ray(probes, 0, 1, 1);
    }
    Grid grid = (Grid) mesh;
    boolean mostlyX = Math.abs(cos) >= Math.abs(sin);
    Axis axis = mostlyX ? grid.xs() : grid.ys();
    double along = mostlyX ? cos : sin;
    double start = origin[mostlyX ? 0 : 1];
    double step = axis.step() / Math.abs(along);
    // The probes lie on columns or rows of centres, so that only one direction is interpolated.
    double first = (axis.centre(axis.nearest(start)) - start) / along;
    for (int k = 0; k < (axis.wrapped() ? axis.count() / 2 : axis.count()); k++) {
      double x = origin[0] + (first + k * step) * cos;
      double y = alongX ? origin[1] : origin[1] + (first + k * step) * sin;
      boolean inside =
          axis.wrapped()
              ? Math.abs(y - origin[1]) <= (grid.ys().end() - grid.ys().start()) / 2
                  && Math.abs(x - origin[0]) <= (grid.xs().end() - grid.xs().start()) / 2
              : k == 0 || (grid.xs().holds(x) && grid.ys().holds(y));
      if (!inside || grid.place(grid.xs().nearest(x), grid.ys().nearest(y)) < 0) {
        break;
      }
      probes.add(Footprint.around(grid, x, y, 2));
    }
    double period = mostlyX ? grid.habitat().periodX() : grid.habitat().periodY();
    return new Ray(probes, first, step, (int) Math.max(1, Math.round(period / axis.step())));
  }

  public int size() {
    return probes.size();
  }

  public double distance(double probe) {
    return first + probe * step;
  }

  /** Interpolates the logarithm, which is nearly linear ahead of a front. */
  public double read(int probe, IntToDoubleFunction field) {
    Footprint footprint = probes.get(probe);
    double log = 0;
    for (int k = 0; k < footprint.places().length; k++) {
      log +=
          footprint.weights()[k]
              * Math.log(Math.max(field.applyAsDouble(footprint.places()[k]), 1e-300));
    }
    return Math.exp(log);
  }
}
