package org.epifront.internal.spec.discrete;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.formula.Box;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.space.grid.Grid;
import org.epifront.internal.space.grid.RoadMesh;
import org.epifront.internal.space.mesh.Axis;
import org.epifront.internal.space.mesh.Footprint;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.space.operator.Hops;
import org.epifront.internal.space.operator.Movement;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.support.Words;
import org.locationtech.jts.geom.LineSegment;

/**
 * What passes from each node of a road to the field, per length: leaving × T − boarding × u, where
 * u is read, and the flux is spread, through the node's footprint.
 *
 * <p>The true field has a kink on the road, which the grid rounds off. The difference acts as a
 * resistance in series, as in Peaceman's model of a well, and both rates allow for it. Without it
 * the error would be of first order and would depend on how the road lies on the grid.
 */
public record RoadExchange(Footprint[] footprints, double[] boarding, double[] leaving) {
  private static final int QUADRATURE_POINTS = 200;

  public static RoadExchange of(
      Bindings bindings, RoadMesh roads, Sampler sampler, ModelSpec.Road road, double time) {
    Grid grid = roads.grid();
    double[] boarding = rate(sampler, road.boarding(), time, "The rate of boarding ");
    double[] leaving = rate(sampler, road.leaving(), time, "The rate of leaving ");
    double[][] tensor = new double[3][roads.size()];
    for (Movement movement : bindings.model().movementsOf(road.compartment())) {
      for (int k = 0; k < movement.diffusivity().size(); k++) {
        double[] values = sampler.sample(bindings.at(movement.diffusivity().get(k), time));
        for (int node = 0; node < values.length; node++) {
          tensor[k][node] += values[node];
        }
      }
    }
    Footprint[] footprints = new Footprint[roads.size()];
    Map<List<Long>, Double> known = new HashMap<>();
    for (int node = 0; node < footprints.length; node++) {
      footprints[node] = grid.around(roads.x(node), roads.y(node), nodes(grid));
      LineSegment heading = roads.heading(node);
      double nx = -Math.sin(heading.angle());
      double ny = Math.cos(heading.angle());
      double d =
          tensor[0][node] * nx * nx + 2 * tensor[1][node] * nx * ny + tensor[2][node] * ny * ny;
      double kink = kink(grid, heading, known);
      double damping = boarding[node] == 0 ? 1 : d / (d + 2 * boarding[node] * kink);
      damping = Double.isNaN(damping) ? 0 : damping;
      boarding[node] *= damping * (onEdge(grid, heading) ? 1 : 2);
      leaving[node] *= damping;
    }
    return new RoadExchange(footprints, boarding, leaving);
  }

  private static double[] rate(Sampler sampler, Formula formula, double time, String what) {
    return sampler.nonNegative(
        sampler.medium().at(formula, time), what + Words.quote(formula.text()));
  }

  private static int nodes(Grid grid) {
    return grid.highOrder() ? 4 : 2;
  }

  private static boolean onEdge(Grid grid, LineSegment chord) {
    Box box = grid.habitat().box();
    return !grid.xs().wrapped()
        && ((chord.isHorizontal() && (chord.p0.y == box.y0() || chord.p0.y == box.y1()))
            || (chord.isVertical() && (chord.p0.x == box.x0() || chord.p0.x == box.x1())));
  }

  /** Gives the true response to a unit line source less the grid's, for unit diffusivity. */
  private static double kink(Grid grid, LineSegment heading, Map<List<Long>, Double> known) {
    double sx = Math.abs(Math.sin(heading.angle())) * grid.xs().step();
    double sy = Math.abs(Math.cos(heading.angle())) * grid.ys().step();
    if (Math.min(sx, sy) < 1e-9 * Math.max(sx, sy)) {
      Axis axis = sx > sy ? grid.xs() : grid.ys();
      double position = axis.position(sx > sy ? heading.p0.x : heading.p0.y);
      double offset = position - Math.floor(position);
      return known.computeIfAbsent(
          List.of(sx > sy ? 0L : 1L, Math.round(offset * 1e9)),
          key -> axis.step() * alignedKink(grid, offset));
    }
    long bucket = Math.round(Math.atan2(sx, sy) * 200);
    return known.computeIfAbsent(List.of(2L, bucket), key -> obliqueKink(grid, sx, sy));
  }

  private static double alignedKink(Grid grid, double offset) {
    double[] weights = Axis.lagrange(offset + nodes(grid) / 2.0 - 1, nodes(grid));
    double sum = 0;
    for (int i = 0; i < QUADRATURE_POINTS; i++) {
      double k = Math.PI * (i + 0.5) / QUADRATURE_POINTS;
      double power = 0;
      for (int a = 0; a < weights.length; a++) {
        for (int b = 0; b < weights.length; b++) {
          power += weights[a] * weights[b] * Math.cos(k * (a - b));
        }
      }
      sum += 1 / (k * k) - power / symbol(grid, k);
    }
    return Math.max(0, sum / QUADRATURE_POINTS + 1 / (Math.PI * Math.PI));
  }

  /** An oblique road meets the cells at every offset, so the footprint's transform averages it. */
  private static double obliqueKink(Grid grid, double sx, double sy) {
    double top = 6 * Math.PI / Math.max(sx, sy);
    double hx = grid.xs().step();
    double hy = grid.ys().step();
    double sum = 0;
    for (int i = 0; i < QUADRATURE_POINTS; i++) {
      double k = top * (i + 0.5) / QUADRATURE_POINTS;
      double shape = transform(grid, k * sx) * transform(grid, k * sy);
      sum +=
          1 / (k * k)
              - shape
                  * shape
                  / (symbol(grid, k * sx) / (hx * hx) + symbol(grid, k * sy) / (hy * hy));
    }
    return (sum * top / QUADRATURE_POINTS + 1 / top) / Math.PI;
  }

  private static double transform(Grid grid, double k) {
    double hat = Math.pow(Math.sin(k / 2) / (k / 2), 2);
    return grid.highOrder() ? hat * hat * (1 + k * k / 6) : hat;
  }

  private static double symbol(Grid grid, double k) {
    double second = Math.pow(2 * Math.sin(k / 2), 2);
    return grid.highOrder() ? second * (1 + second / 12 + second * second / 90) : second;
  }

  /**
   * Gives boarding as hops from the cells to the nodes. Each cell of a footprint gives of its own
   * people, so that none can go negative.
   */
  public Hops boardingHops(Mesh field, Mesh roads) {
    return Hops.of(
        field.size(),
        hops ->
            forEachCell(
                (node, cell, weight) ->
                    hops.add(
                        node,
                        cell,
                        boarding[node] * weight * roads.volume(node) / field.volume(cell))));
  }

  public Hops leavingHops() {
    return Hops.of(
        footprints.length,
        hops -> forEachCell((node, cell, weight) -> hops.add(cell, node, leaving[node] * weight)));
  }

  private void forEachCell(SparseMatrix.Entries cells) {
    for (int node = 0; node < footprints.length; node++) {
      for (int k = 0; k < footprints[node].places().length; k++) {
        cells.add(node, footprints[node].places()[k], footprints[node].weights()[k]);
      }
    }
  }
}
