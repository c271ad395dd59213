package org.epifront.internal.space.mesh;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Named places and directed, weighted edges; coordinates are only for drawing.
 *
 * @param staying the diagonal of a matrix, which only commuting reads; empty if there was none
 */
public record Network(
    List<String> places,
    int[] from,
    int[] to,
    double[] weights,
    double @Nullable [] x,
    double @Nullable [] y,
    double[] staying) {
  public Network(List<String> places, int[] from, int[] to, double[] weights) {
    this(places, from, to, weights, null, null, new double[0]);
  }

  public Network at(double @Nullable [] across, double @Nullable [] up) {
    return new Network(places, from, to, weights, across, up, staying);
  }

  public Network withStaying(double[] diagonal) {
    return new Network(places, from, to, weights, x, y, diagonal);
  }
}
