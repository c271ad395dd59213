package org.epifront.internal.space.mesh;

import java.util.Arrays;
import org.epifront.internal.space.grid.Grid;
import org.epifront.internal.space.grid.RoadMesh;
import org.epifront.internal.support.Words;

/** The places around a point, with weights that sum to 1: to read a value there or to add one. */
public record Footprint(int[] places, double[] weights) {
  /** Uses 2 or 4 nodes per axis, and fewer beside a mask; it is empty outside the habitat. */
  public static Footprint around(Grid grid, double x, double y, int nodes) {
    int rows = grid.dimension() == 2 ? nodes : 1;
    double px = grid.xs().position(x);
    double py = grid.ys().position(y);
    int left = (int) Math.floor(px) - (nodes - 1) / 2;
    int bottom = (int) Math.floor(py) - (rows - 1) / 2;
    double[] across = Axis.lagrange(px - left, nodes);
    double[] up = Axis.lagrange(py - bottom, rows);
    int[] places = new int[nodes * rows];
    double[] weights = new double[places.length];
    int count = 0;
    double sum = 0;
    for (int k = 0; k < places.length; k++) {
      int place = grid.place(left + k % nodes, bottom + k / nodes);
      if (nodes > 2 && (place < 0 || grid.share(place) < 1)) {
        return around(grid, x, y, 2);
      }
      double weight = place < 0 ? 0 : across[k % nodes] * up[k / nodes] * grid.share(place);
      if (weight != 0) {
        places[count] = place;
        weights[count++] = weight;
        sum += weight;
      }
    }
    for (int k = 0; k < count; k++) {
      weights[k] /= sum;
    }
    return new Footprint(Arrays.copyOf(places, count), Arrays.copyOf(weights, count));
  }

  /** Finds a user's point on any mesh, or says why it is not there. */
  public static Footprint at(Mesh mesh, double[] point) {
    if (mesh instanceof RoadMesh roads) {
      requireCoordinates(point, 2, "A place on a road is given by x and y");
      return roads.footprint(point[0], point[1]);
    }
    if (mesh instanceof Graph graph) {
      if (graph.size() == 1 && point.length == 0) {
        return of(0);
      }
      if (graph.network().from().length == 0 && graph.size() == 1) {
        throw new IllegalArgumentException(
            "A point has no coordinates: use start(c, amount) and value(c).");
      }
      requireCoordinates(point, 1, "A place here is given by its name, or by its depth on a tree");
      return of(graph.indexOf(Words.number(point[0], 15)));
    }
    Grid grid = (Grid) mesh;
    requireCoordinates(
        point,
        grid.dimension(),
        "A place here is given by " + (grid.dimension() == 2 ? "x and y" : "x"));
    double x = point[0];
    double y = point.length == 2 ? point[1] : 0;
    boolean onSite = grid.habitat().isContinuous() || x == Math.rint(x);
    Footprint found =
        onSite && grid.xs().holds(x) && grid.ys().holds(y) ? around(grid, x, y, 2) : of();
    if (found.isEmpty()) {
      throw new IllegalArgumentException(
          "The point %s is outside the habitat, whose x runs from %s to %s%s. Choose a %s inside."
              .formatted(
                  Arrays.toString(point),
                  Words.number(grid.habitat().box().x0()),
                  Words.number(grid.habitat().box().x1()),
                  grid.habitat().projection().isGeographic()
                      ? " km (points are given as longitude, latitude)"
                      : "",
                  onSite ? "point" : "whole number"));
    }
    return found;
  }

  /**
   * Spreads a seed by a quadratic B-spline. Unlike linear weights it has the same variance wherever
   * the seed falls in its cell, so that the error falls steadily with the spacing and can be
   * estimated.
   */
  public static Footprint ofSeed(Mesh mesh, double[] point) {
    Footprint linear = at(mesh, point);
    if (!(mesh instanceof Grid grid) || !grid.habitat().isContinuous()) {
      return linear;
    }
    double px = grid.xs().position(point[0]);
    double py = grid.ys().position(point[point.length - 1]);
    int[] places = new int[grid.dimension() == 2 ? 9 : 3];
    double[] weights = new double[places.length];
    for (int k = 0; k < places.length; k++) {
      int column = (int) Math.round(px) + k % 3 - 1;
      int row = grid.dimension() == 2 ? (int) Math.round(py) + k / 3 - 1 : 0;
      places[k] = grid.place(column, row);
      if (places[k] < 0 || grid.share(places[k]) < 1) {
        return linear;
      }
      weights[k] = spline(column - px) * (grid.dimension() == 2 ? spline(row - py) : 1);
    }
    return new Footprint(places, weights);
  }

  private static double spline(double offset) {
    double distance = Math.abs(offset);
    return distance < 0.5 ? 0.75 - distance * distance : (1.5 - distance) * (1.5 - distance) / 2;
  }

  /** Finds a named place. */
  public static Footprint at(Mesh mesh, String place) {
    if (mesh instanceof Graph graph) {
      return of(graph.indexOf(place));
    }
    if (place != null
        && place.matches("-?\\d{1,9}")
        && mesh instanceof Grid grid
        && !grid.habitat().isContinuous()) {
      return at(mesh, new double[] {Integer.parseInt(place)});
    }
    throw new IllegalArgumentException(
        "Only a network has named places such as "
            + Words.quote(String.valueOf(place))
            + ": give coordinates.");
  }

  private static Footprint of(int... places) {
    double[] weights = new double[places.length];
    Arrays.fill(weights, 1);
    return new Footprint(places, weights);
  }

  private static void requireCoordinates(double[] point, int count, String rule) {
    if (point.length != count) {
      throw new IllegalArgumentException(rule + ", not by " + point.length + " coordinate(s).");
    }
  }

  public boolean isEmpty() {
    return places.length == 0;
  }

  public double read(double[] values) {
    double sum = 0;
    for (int k = 0; k < places.length; k++) {
      sum += weights[k] == 0 ? 0 : weights[k] * values[places[k]];
    }
    return sum;
  }

  /** Adds an amount to the total of a density. */
  public void add(Mesh mesh, double[] density, double amount) {
    for (int k = 0; k < places.length; k++) {
      density[places[k]] += amount * weights[k] / mesh.volume(places[k]);
    }
  }
}
