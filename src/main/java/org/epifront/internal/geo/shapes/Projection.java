package org.epifront.internal.geo.shapes;

import org.epifront.internal.geo.crs.Crs;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;

/**
 * Takes longitude and latitude to km east and north of a centre, by Lambert's azimuthal equal-area
 * projection of the ellipsoid (Snyder 1987, chapter 24). Areas are exact. Lengths at r km from the
 * centre are off by at most (r / 18,000)²: 0.3% at 1,000 km.
 *
 * @param plane the system, in km, of data that is planar already, if that is known
 */
public record Projection(
    boolean isGeographic, double longitude, double latitude, @Nullable Crs plane) {
  /** For data that is planar, and in km, already. */
  public static final Projection NONE = new Projection(false, 0, 0, null);

  /** The oblique formulas are singular at the poles themselves. */
  private static final double FARTHEST_CENTRE = 89;

  public static Projection centredOn(double longitude, double latitude) {
    return new Projection(
        true,
        Math.IEEEremainder(longitude, 360),
        Math.max(-FARTHEST_CENTRE, Math.min(FARTHEST_CENTRE, latitude)),
        null);
  }

  public double[] project(double lon, double lat) {
    if (isGeographic && !(Math.abs(lat) <= 90 && Math.abs(lon) <= 720)) {
      throw Words.refusal(
          "(%s, %s) is no place on Earth. Give the longitude, then the latitude, in degrees.",
          lon, lat);
    }
    return projectAll(new double[] {lon, lat});
  }

  /** Projects interleaved pairs in place, and returns them. */
  public double[] projectAll(double[] points) {
    if (!isGeographic) {
      return points;
    }
    double sin0 = Ellipsoid.authalicSine(latitude);
    double cos0 = Math.sqrt(1 - sin0 * sin0);
    double stretch = stretch(cos0);
    for (int k = 0; k < points.length; k += 2) {
      double east = Math.toRadians(points[k] - longitude);
      double sin = Ellipsoid.authalicSine(points[k + 1]);
      double cos = Math.sqrt(1 - sin * sin);
      double along = cos * Math.cos(east);
      double scale =
          Ellipsoid.AUTHALIC_RADIUS * Math.sqrt(2 / Math.max(1e-15, 1 + sin0 * sin + cos0 * along));
      points[k] = scale * stretch * cos * Math.sin(east);
      points[k + 1] = scale / stretch * (cos0 * sin - sin0 * along);
    }
    return points;
  }

  /** The longitude, between -180 and 180, and the latitude of a projected point. */
  public double[] unproject(double x, double y) {
    if (!isGeographic) {
      return new double[] {x, y};
    }
    double sin0 = Ellipsoid.authalicSine(latitude);
    double cos0 = Math.sqrt(1 - sin0 * sin0);
    double u = x / stretch(cos0);
    double v = y * stretch(cos0);
    double radius = Math.hypot(u, v);
    if (radius == 0) {
      return new double[] {longitude, latitude};
    }
    double angle = 2 * Math.asin(Math.min(1, radius / (2 * Ellipsoid.AUTHALIC_RADIUS)));
    double sin = Math.sin(angle);
    double cos = Math.cos(angle);
    double east = Math.atan2(u * sin, radius * cos0 * cos - v * sin0 * sin);
    return new double[] {
      Math.IEEEremainder(longitude + Math.toDegrees(east), 360),
      Ellipsoid.latitudeOf(cos * sin0 + v * sin * cos0 / radius)
    };
  }

  /** Whether its km have a known place on the globe. */
  public boolean isLocated() {
    return isGeographic || plane != null;
  }

  /** As {@link #projectAll}, but onto a located plane too. */
  public double[] fromDegrees(double[] points) {
    return plane == null ? projectAll(points) : plane.fromDegrees(points);
  }

  /** The reverse of {@link #fromDegrees}. */
  public double[] toDegrees(double[] points) {
    for (int k = 0; isGeographic && k < points.length; k += 2) {
      System.arraycopy(unproject(points[k], points[k + 1]), 0, points, k, 2);
    }
    return plane == null ? points : plane.toDegrees(points);
  }

  /**
   * Whether data must pass through degrees to come here; refuses it if that cannot be done.
   *
   * @param crs the system of planar data, if that is known
   */
  public boolean mustConvert(boolean geographicData, @Nullable Crs crs, String what) {
    if (!isGeographic && !geographicData) {
      return plane != null && crs != null && !plane.agreesWith(crs);
    }
    if (!isLocated() || !(geographicData || crs != null)) {
      requireSuits(geographicData, what);
    }
    return true;
  }

  /** Says where a projected point is, in the coordinates that the user gives. */
  public String describe(double x, double y) {
    double[] at = unproject(x, y);
    return (isGeographic ? "longitude %s, latitude %s" : "x = %s, y = %s")
        .formatted(Words.number(at[0], 5), Words.number(at[1], 5));
  }

  /** Refuses data in degrees on a planar habitat, and the reverse. */
  private void requireSuits(boolean geographicData, String what) {
    if (geographicData && !isGeographic) {
      throw Words.refusal(
          "The coordinates of %s are longitude and latitude, or were taken to those, but the"
              + " habitat is planar. Make the habitat with Habitat.region from shapes in degrees or"
              + " in a system named by ReadOptions.defaults().crs(name). Or, if these coordinates"
              + " lie in the habitat's own plane, read them, or make Layer.points, with"
              + " ReadOptions.defaults().unit(\"km\") or unit(\"m\").",
          what);
    }
    if (!geographicData && isGeographic) {
      throw Words.refusal(
          "The coordinates of %s are planar, but the habitat is in longitude and latitude. Name"
              + " their system with ReadOptions.defaults().crs(\"EPSG:...\"), or export both files"
              + " in the same coordinate system, such as EPSG:4326.",
          what);
    }
  }

  /** Makes the scale at the centre true in every direction. */
  private double stretch(double cos0) {
    return Ellipsoid.parallelRadius(latitude) / (Ellipsoid.AUTHALIC_RADIUS * cos0);
  }
}
