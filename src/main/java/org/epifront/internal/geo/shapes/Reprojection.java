package org.epifront.internal.geo.shapes;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import org.epifront.internal.geo.crs.Crs;
import org.epifront.internal.support.Progress;

/** Takes features from a coordinate system to degrees, or from degrees to a plane. */
public final class Reprojection {
  /**
   * An edge is halved until it strays from its true course by less than this many degrees: 0.1 m.
   */
  private static final double TOLERANCE = 1e-6;

  /** An edge longer than this may wind to both sides, and be right at its middle by chance. */
  private static final double LONGEST_DEGREES = 0.5;

  private static final int MOST_HALVINGS = 12;

  private final Crs crs;

  private Reprojection(Crs crs) {
    this.crs = crs;
  }

  /** Edges that are straight in the system keep their course. */
  public static ShapeSet toDegrees(List<Feature> features, Crs crs) {
    Reprojection change = new Reprojection(crs);
    return CoordinateUnit.DEGREES.shapes(crs.isWgs84() ? features : edited(features, change::path));
  }

  static List<Feature> toPlane(List<Feature> inDegrees, Crs crs) {
    return edited(inDegrees, path -> finite(crs.fromDegrees(LonLat.subdivided(path)))).stream()
        .map(feature -> new Feature(Geometries.mended(feature.geometry()), feature.properties()))
        .toList();
  }

  private static List<Feature> edited(List<Feature> features, UnaryOperator<double[]> change) {
    return features.stream()
        .map(each -> new Feature(Geometries.edit(each.geometry(), change), each.properties()))
        .toList();
  }

  private double[] path(double[] path) {
    double[] degrees = finite(crs.toDegrees(path.clone()));
    DoubleStream.Builder fine = DoubleStream.builder().add(degrees[0]).add(degrees[1]);
    for (int k = 2; k < path.length; k += 2) {
      Progress.checkStop();
      double[] from = {path[k - 2], path[k - 1], degrees[k - 2], degrees[k - 1]};
      double[] to = {path[k], path[k + 1], degrees[k], degrees[k + 1]};
      addBetween(from, to, MOST_HALVINGS, fine);
      fine.add(to[2]).add(to[3]);
    }
    return fine.build().toArray();
  }

  /**
   * Each end is x, y, longitude and latitude. Neighbours, which run along their border in opposite
   * directions, get the same points.
   */
  private void addBetween(double[] from, double[] to, int halvings, DoubleStream.Builder fine) {
    if (halvings == 0 || Math.hypot(to[0] - from[0], to[1] - from[1]) * crs.kilometres() < 0.1) {
      return;
    }
    double x = (from[0] + to[0]) / 2;
    double y = (from[1] + to[1]) / 2;
    double[] middle = finite(crs.toDegrees(new double[] {x, y}));
    double back = Math.IEEEremainder(from[2] - middle[0], 360);
    double on = Math.IEEEremainder(to[2] - middle[0], 360);
    double stray =
        Math.hypot(
            (back + on) / 2 * Math.cos(Math.toRadians(middle[1])),
            (from[3] + to[3]) / 2 - middle[1]);
    double span = Math.max(Math.abs(back) + Math.abs(on), Math.abs(to[3] - from[3]));
    if (stray > TOLERANCE || span > LONGEST_DEGREES) {
      double[] half = {x, y, middle[0], middle[1]};
      addBetween(from, half, halvings - 1, fine);
      fine.add(middle[0]).add(middle[1]);
      addBetween(half, to, halvings - 1, fine);
    }
  }

  private static double[] finite(double[] points) {
    if (!Arrays.stream(points).allMatch(Double::isFinite)) {
      throw new IllegalArgumentException(
          "Some of the shapes lie where the coordinate system has no place on Earth. If the system"
              + " is wrong, name the right one with ReadOptions.defaults().crs(\"EPSG:...\").");
    }
    return points;
  }
}
