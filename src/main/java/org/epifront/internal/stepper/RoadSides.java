package org.epifront.internal.stepper;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.epifront.internal.mesh.Footprint;
import org.epifront.internal.mesh.Mesh;
import org.epifront.internal.operator.RoadExchange;

/** The exchange between the roads and the field, with every node's footprint in flat arrays. */
final class RoadSides {
  /** A node level with a cell's centre has weights of this size on the cells beside it. */
  private static final double ROUND_OFF = 1e-11;

  private final double[] boarding;
  private final double[] leaving;
  private final int[] starts;
  private final int[] positions;
  private final double[] weights;

  /** The weights again, as what a unit of flux adds to each cell's density. */
  private final double[] shares;

  RoadSides(RoadExchange exchange, Layout field, Mesh roads) {
    boarding = exchange.boarding();
    leaving = exchange.leaving();
    starts = new int[roads.size() + 1];
    positions =
        new int[Arrays.stream(exchange.footprints()).mapToInt(f -> f.places().length).sum()];
    weights = new double[positions.length];
    shares = new double[positions.length];
    for (int node = 0; node < roads.size(); node++) {
      int k = starts[node];
      for (Map.Entry<Integer, Double> cell : merged(exchange.footprints()[node]).entrySet()) {
        positions[k] = field.position(cell.getKey());
        weights[k] = cell.getValue();
        shares[k++] = cell.getValue() * roads.volume(node) / field.mesh.volume(cell.getKey());
      }
      starts[node + 1] = k;
    }
  }

  /** Sums the weights by place; the heaviest takes the negligible ones, so that no mass is lost. */
  private static Map<Integer, Double> merged(Footprint footprint) {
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
    return merged;
  }

  /** Writes the field's gain beside the roads, and takes it from the roads' change. */
  void exchange(double[] inField, double[] travellers, double[] fieldGain, double[] roadChange) {
    for (int k = 0; k < starts[travellers.length]; k++) {
      fieldGain[positions[k]] = 0;
    }
    for (int node = 0; node < travellers.length; node++) {
      int end = starts[node + 1];
      double beside = 0;
      for (int k = starts[node]; k != end; k++) {
        beside += weights[k] * inField[positions[k]];
      }
      double flux = leaving[node] * travellers[node] - boarding[node] * beside;
      roadChange[node] -= flux;
      for (int k = starts[node]; k != end; k++) {
        fieldGain[positions[k]] += shares[k] * flux;
      }
    }
  }

  /** Gives the greatest rate at which boarding empties a cell. */
  double fastestDrain() {
    Map<Integer, Double> drains = new TreeMap<>();
    for (int node = 0; node < boarding.length; node++) {
      for (int k = starts[node]; k < starts[node + 1]; k++) {
        drains.merge(positions[k], Math.abs(shares[k]) * boarding[node], Double::sum);
      }
    }
    return drains.values().stream().max(Double::compare).orElse(0.0);
  }
}
