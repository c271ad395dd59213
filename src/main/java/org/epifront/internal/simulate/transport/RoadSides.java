package org.epifront.internal.simulate.transport;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.epifront.internal.algebra.SparseMatrix.Entries;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.simulate.loop.Layout;
import org.epifront.internal.space.mesh.Footprint;
import org.epifront.internal.spec.discrete.RoadExchange;

/** The exchange between the roads and the field. Its vectors are laid out by position. */
final class RoadSides {
  /** A node level with a cell's centre has weights of this size on the cells beside it. */
  private static final double ROUND_OFF = 1e-11;

  private final Layout field;
  private final Layout line;
  private final Footprint[] footprints;
  private final double[] boarding;
  private final double[] leaving;
  private final ScatteredRows beside;
  private final ScatteredRows gains;

  RoadSides(RoadExchange exchange, Layout field, Layout line) {
    this.field = field;
    this.line = line;
    boarding = line.spread(exchange.boarding());
    leaving = line.spread(exchange.leaving());
    footprints =
        Arrays.stream(exchange.footprints()).map(RoadSides::merged).toArray(Footprint[]::new);
    beside =
        ScatteredRows.of(
            line,
            entries ->
                forEach(
                    (node, place, weight) ->
                        entries.add(line.position(node), field.position(place), weight)));
    gains = ScatteredRows.of(field, this::listShares);
  }

  /** Sums the weights by place; the heaviest takes the negligible ones, so that no mass is lost. */
  private static Footprint merged(Footprint footprint) {
    double[] weights = footprint.weights();
    int heaviest = 0;
    for (int k = 1; k < weights.length; k++) {
      heaviest = weights[k] > weights[heaviest] ? k : heaviest;
    }
    Map<Integer, Double> merged = new TreeMap<>();
    for (int k = 0; k < weights.length; k++) {
      int place = footprint.places()[Math.abs(weights[k]) < ROUND_OFF ? heaviest : k];
      merged.merge(place, weights[k], Double::sum);
    }
    return new Footprint(
        merged.keySet().stream().mapToInt(Integer::intValue).toArray(),
        merged.values().stream().mapToDouble(Double::doubleValue).toArray());
  }

  private void forEach(Entries nodePlaceAndWeight) {
    for (int node = 0; node < footprints.length; node++) {
      Footprint footprint = footprints[node];
      for (int k = 0; k < footprint.places().length; k++) {
        nodePlaceAndWeight.add(node, footprint.places()[k], footprint.weights()[k]);
      }
    }
  }

  /** Lists what a unit of a node's flux adds to each cell's density. */
  private void listShares(Entries cellNodeAndShare) {
    forEach(
        (node, place, weight) ->
            cellNodeAndShare.add(
                field.position(place),
                line.position(node),
                weight * line.mesh.volume(node) / field.mesh.volume(place)));
  }

  /** Writes each node's net flux into the field; {@code work} must start as zeros. */
  void fluxes(double[] inField, double[] travellers, double[] work, double[] fluxes) {
    for (int run = 0; run < line.runCount(); run++) {
      beside.apply(run, inField, work);
    }
    for (int at = 0; at < fluxes.length; at++) {
      fluxes[at] = leaving[at] * travellers[at] - boarding[at] * work[at];
    }
  }

  /** Writes the gain of those cells in a run of the field that lie beside a road. */
  void gain(int run, double[] fluxes, double[] fieldGain) {
    gains.apply(run, fluxes, fieldGain);
  }

  /** Gives the greatest rate at which boarding empties a cell. */
  double fastestDrain() {
    double[] drains = new double[field.length];
    listShares((cell, node, share) -> drains[cell] += Math.abs(share) * boarding[node]);
    return Vectors.largest(drains);
  }
}
