package org.epifront.internal.geo.crs;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;
import org.locationtech.proj4j.Proj4jException;
import org.locationtech.proj4j.ProjCoordinate;
import org.locationtech.proj4j.proj.Projection;

/** A coordinate reference system. Points are interleaved pairs, and are changed in place. */
public final class Crs {
  /** The way to files that any reader here can take. */
  public static final String CONVERT =
      "Convert the file with ogr2ogr -t_srs EPSG:4326, or a grid with gdalwarp -t_srs EPSG:4326"
          + " (and -r sum for counts).";

  /** Cassini's series fails beyond so many metres from its meridian. */
  private static final double CASSINI_REACH = 1e6;

  private final ProjTerms terms;
  private final GeodeticDatum datum;

  /** Null for longitude and latitude. */
  private final @Nullable Projection projection;

  private final String axes;
  private final double metres;
  private final double falseEasting;
  private final double falseNorthing;
  private final double centralMeridian;

  /** The metres of x to a radian of longitude, on a cylinder that is unrolled; otherwise 0. */
  private final double cylinder;

  private Crs(ProjTerms terms) {
    this.terms = terms;
    String name = terms.text("proj");
    datum = new GeodeticDatum(terms);
    projection =
        name.matches("longlat|latlong") ? null : MapProjections.of(terms, datum.ellipsoid());
    axes = terms.has("axis") ? terms.text("axis") : "enu";
    if (!axes.matches("enu|wsu|swu")) {
      throw terms.faulty("axis");
    }
    metres = terms.metres();
    boolean utm = name.equals("utm");
    ProjCoordinate centre = new ProjCoordinate(0, 0);
    if (projection != null && name.equals("omerc") && !terms.has("no_uoff")) {
      projection.project(
          new ProjCoordinate(terms.number("lonc", 0), terms.number("lat_0", 0)), centre);
    }
    falseEasting = utm ? 500_000 : terms.number("x_0", 0) - centre.x;
    falseNorthing = utm ? (terms.has("south") ? 10_000_000 : 0) : terms.number("y_0", 0) - centre.y;
    centralMeridian = Math.toRadians(MapProjections.centralMeridian(terms));
    cylinder =
        projection != null && name.matches("merc|cea|eqc")
            ? projection.projectRadians(
                    new ProjCoordinate(centralMeridian + 1, 0), new ProjCoordinate())
                .x
            : 0;
  }

  /** From PROJ's notation, which {@link #toString} gives back. */
  public static Crs of(String text) {
    try {
      return new Crs(ProjTerms.parse(text));
    } catch (Proj4jException e) {
      throw unsupported("parameters that do not suit its projection");
    }
  }

  /**
   * A saved scenario leaves out a planar system that it does not use, and stays equal to itself.
   */
  public static boolean mayBeSame(@Nullable Crs one, @Nullable Crs other) {
    return one == null || other == null || one.equals(other);
  }

  public static IllegalArgumentException unsupported(String what) {
    return Words.refusal("The coordinate system has %s, which cannot be read. %s", what, CONVERT);
  }

  public boolean isProjected() {
    return projection != null;
  }

  /** Whether its coordinates need no conversion. */
  public boolean isWgs84() {
    return projection == null && datum.isWgs84();
  }

  /** Whether the coordinates (0, 0) lie far from the land that it is meant for. */
  public boolean hasFalseOrigin() {
    return falseEasting != 0;
  }

  /** The length of its unit; of a degree, roughly. */
  public double kilometres() {
    return projection == null ? 111.2 : metres / 1000;
  }

  /** The change in x that goes once round the globe, or 0 if there is none. */
  public double period() {
    return projection == null ? 360 : 2 * Math.PI * cylinder / metres;
  }

  /** The system of coordinates that have been divided by a number. */
  public Crs dividedBy(double divisor) {
    return of(terms + " +to_meter=" + metres * divisor);
  }

  /**
   * Whether two projected systems, however they are spelled, put points within 3 m of each other.
   */
  public boolean agreesWith(Crs other) {
    if (equals(other)) {
      return true;
    }
    double[] points = new double[4];
    ProjCoordinate point = new ProjCoordinate();
    for (int k = 0; k < points.length; k += 2) {
      point.setValue(3e5 - 2e5 * k, -2e5 - 1e5 * k);
      store(point, points, k);
    }
    double[] theirs = other.fromDegrees(toDegrees(points.clone()));
    return IntStream.range(0, points.length)
        .allMatch(k -> Math.abs(theirs[k] - points[k]) * metres < 3);
  }

  /** Gives NaN for what is no place. A point beyond the rim of a world map moves to that rim. */
  public double[] toDegrees(double[] points) {
    Projection own = copy();
    ProjCoordinate point = new ProjCoordinate();
    for (int k = 0; k < points.length; k += 2) {
      boolean found =
          own == null ? inRadians(points, k, point) : unprojected(own, points, k, point);
      if (found) {
        point.y = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, point.y));
        datum.toWgs84(point);
      }
      points[k] = found ? Math.toDegrees(point.x) : Double.NaN;
      points[k + 1] = found ? Math.toDegrees(point.y) : Double.NaN;
    }
    return points;
  }

  /** Gives NaN for what the projection cannot show. */
  public double[] fromDegrees(double[] points) {
    Projection own = copy();
    ProjCoordinate point = new ProjCoordinate();
    for (int k = 0; k < points.length; k += 2) {
      boolean found = inRadians(points, k, point);
      if (found) {
        datum.fromWgs84(point);
      }
      if (found && own == null) {
        points[k] = Math.toDegrees(point.x);
        points[k + 1] = Math.toDegrees(point.y);
      } else if (found && own != null && projected(own, point)) {
        store(point, points, k);
      } else {
        Arrays.fill(points, k, k + 2, Double.NaN);
      }
    }
    return points;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Crs that && terms.equals(that.terms);
  }

  @Override
  public int hashCode() {
    return terms.hashCode();
  }

  @Override
  public String toString() {
    return terms.toString();
  }

  /** Some of Proj4J's projections keep intermediate results in fields. */
  private @Nullable Projection copy() {
    return projection == null ? null : (Projection) projection.clone();
  }

  /** The cells of a global grid may be centred on the poles, and so reach beyond them. */
  private static boolean inRadians(double[] points, int k, ProjCoordinate point) {
    point.setValue(
        Math.toRadians(points[k]), Math.toRadians(Math.max(-90, Math.min(90, points[k + 1]))));
    return Math.abs(points[k]) <= 1080 && Math.abs(points[k + 1]) <= 92;
  }

  private boolean unprojected(Projection own, double[] points, int k, ProjCoordinate point) {
    double unit = axes.equals("enu") ? metres : -metres;
    int east = axes.equals("swu") ? 1 : 0;
    double x = points[k + east] * unit - falseEasting;
    double y = points[k + 1 - east] * unit - falseNorthing;
    if (!(Math.abs(x) + Math.abs(y) < 1e9)
        || (Math.abs(x) > CASSINI_REACH && terms.text("proj").equals("cass"))) {
      return false;
    }
    // Far from its meridian, Proj4J's transverse Mercator returns without an answer.
    point.setValue(Double.NaN, Double.NaN);
    try {
      own.inverseProjectRadians(new ProjCoordinate(x, y), point);
    } catch (Proj4jException e) {
      return false;
    }
    point.x = cylinder > 0 ? centralMeridian + x / cylinder : point.x;
    return Math.abs(point.x) < 4 * Math.PI && Math.abs(point.y) < Math.PI / 2 + 1e-6;
  }

  private boolean projected(Projection own, ProjCoordinate point) {
    ProjCoordinate given = new ProjCoordinate(Math.IEEEremainder(point.x, 2 * Math.PI), point.y);
    point.setValue(Double.NaN, Double.NaN);
    try {
      own.projectRadians(given, point);
    } catch (Proj4jException e) {
      return false;
    }
    return Math.abs(point.x) + Math.abs(point.y) < 1e9;
  }

  /** Puts metres from the true origin into the system's own terms. */
  private void store(ProjCoordinate point, double[] points, int k) {
    double unit = axes.equals("enu") ? metres : -metres;
    int east = axes.equals("swu") ? 1 : 0;
    points[k + east] = (point.x + falseEasting) / unit;
    points[k + 1 - east] = (point.y + falseNorthing) / unit;
  }
}
