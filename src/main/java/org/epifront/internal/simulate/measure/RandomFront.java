package org.epifront.internal.simulate.measure;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.simulate.events.StateReader;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.Ray;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.support.ValueWithError;
import org.epifront.internal.support.Words;

/**
 * Follows a front of whole people along a ray: the furthest probe that has held an infected person.
 * Its speed is the slope of that over the later two thirds of the time before it nears the edge.
 * Many threads may use one.
 */
public final class RandomFront {
  private static final int LOOKS = 300;
  private static final int FEWEST_LOOKS = 12;
  private static final double NEAR_EDGE = 0.97;

  private final Mesh mesh;
  private final int[] tracked;
  private final Ray ray;
  private final double degrees;
  private final double[] times;

  /** Takes a direction, or NaN for that along x in which there is more room. */
  public RandomFront(Discretisation problem, double direction, double until) {
    List<String> names = problem.bindings().infected().tracked();
    Fronts.requireThinTails(problem.bindings(), names);
    mesh = problem.mesh();
    tracked = names.stream().mapToInt(problem.model()::indexOf).toArray();
    double[][] start = problem.start();
    double[] origin =
        mesh.origin(place -> Arrays.stream(tracked).mapToDouble(c -> start[c][place]).sum());
    degrees = Fronts.direction(mesh, origin, direction);
    ray = mesh.ray(origin, degrees);
    times =
        IntStream.rangeClosed(1, LOOKS)
            .mapToDouble(k -> k == LOOKS ? until : until * k / LOOKS)
            .toArray();
  }

  public double degrees() {
    return degrees;
  }

  /**
   * Gives the speed, and how far its first half's is from its second's; NaN if the infected die
   * out.
   */
  public ValueWithError follow(BiConsumer<double[], ObjIntConsumer<StateReader>> run) {
    Track track = new Track();
    run.accept(times, track);
    if (track.over) {
      return new ValueWithError(Double.NaN, Double.NaN);
    }
    int looks = track.looks;
    if (looks < FEWEST_LOOKS) {
      throw new IllegalStateException(
          "The front nears the edge by t = %s, too soon to give a speed. Use a larger habitat or a shorter run."
              .formatted(Words.number(times[looks], 3)));
    }
    return new ValueWithError(
        track.slope(looks / 3, looks),
        Math.abs(track.slope(looks / 3, 2 * looks / 3) - track.slope(2 * looks / 3, looks)));
  }

  private final class Track implements ObjIntConsumer<StateReader> {
    final double[] distances = new double[LOOKS];
    int furthest;
    int looks;
    boolean over;

    @Override
    public void accept(StateReader state, int look) {
      if (look > looks) {
        return;
      }
      double[] infected = new double[mesh.size()];
      Arrays.stream(tracked).forEach(c -> Vectors.addScaled(infected, 1, state.compartment(c)));
      over = Vectors.largest(infected) == 0;
      Arrays.setAll(infected, place -> infected[place] * mesh.volume(place));
      int probe = ray.size() - 1;
      // A probe may lie halfway between two cells.
      while (probe > furthest && ray.probes().get(probe).read(infected) < 0.49) {
        probe--;
      }
      furthest = probe;
      if (furthest < NEAR_EDGE * ray.size() - 1) {
        distances[looks++] = ray.distance(furthest);
      }
    }

    double slope(int from, int to) {
      SimpleRegression line = new SimpleRegression();
      IntStream.range(from, to).forEach(look -> line.addData(times[look], distances[look]));
      return line.getSlope();
    }
  }
}
