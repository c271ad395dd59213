package org.epifront.internal.geo.crs;

import java.util.List;
import java.util.Set;
import org.epifront.internal.support.Words;
import org.locationtech.proj4j.ProjCoordinate;
import org.locationtech.proj4j.Registry;
import org.locationtech.proj4j.datum.Ellipsoid;
import org.locationtech.proj4j.proj.EquidistantAzimuthalProjection;
import org.locationtech.proj4j.proj.Projection;
import org.locationtech.proj4j.util.ProjectionMath;

/**
 * Sets up those of Proj4J's projections that agree with PROJ, in metres from their true origin.
 * Where Proj4J ignores a parameter or the ellipsoid, that is made up for here.
 */
final class MapProjections {
  private static final Registry REGISTRY = new Registry();
  private static final Set<String> CHECKED =
      Set.of(
          "tmerc", "etmerc", "utm", "lcc", "aea", "laea", "stere", "sterea", "merc", "omerc",
          "somerc", "cass", "poly", "krovak", "cea", "eqc", "moll", "sinu", "robin", "aeqd",
          "eck4");

  private MapProjections() {}

  static Projection of(ProjTerms terms, Ellipsoid given) {
    String name = terms.text("proj");
    // Proj4J's forms of these for a sphere are wrong, and so slight a flattening moves nothing 1
    // mm.
    Ellipsoid ellipsoid =
        given.eccentricity2 == 0 && name.matches("e?tmerc|utm|aea")
            ? new Ellipsoid("", given.getA(), 1e-10, "")
            : given;
    if (!CHECKED.contains(name)) {
      throw Crs.unsupported("the projection " + Words.quote(name));
    }
    Projection projection =
        switch (name) {
          case "tmerc", "utm", "etmerc" -> REGISTRY.getProjection("etmerc");
          case "sinu" -> new Sinusoidal(ellipsoid.eccentricity2);
          case "moll" -> new Mollweide();
          case "aeqd" -> new Equidistant();
          case "eqc" -> new Equirectangular();
          case "poly" -> new Inverted(new Polyconic(ellipsoid.eccentricity2));
          case "krovak", "cass" -> new Inverted(REGISTRY.getProjection(name));
          default -> REGISTRY.getProjection(name);
        };
    configure(
        projection instanceof Inverted inverted ? inverted.forward : projection, terms, ellipsoid);
    return configure(projection, terms, ellipsoid);
  }

  static double centralMeridian(ProjTerms terms) {
    if (!terms.text("proj").equals("utm")) {
      return terms.number("lon_0", 0);
    }
    double zone = terms.number("zone", 0);
    if (zone < 1 || zone > 60) {
      throw terms.faulty("zone");
    }
    return 6 * zone - 183;
  }

  private static Projection configure(Projection projection, ProjTerms terms, Ellipsoid ellipsoid) {
    String name = terms.text("proj");
    for (String latitude : List.of("lat_0", "lat_1", "lat_2", "lat_ts")) {
      if (Math.abs(terms.number(latitude, 0)) > 90 + 1e-9) {
        throw terms.faulty(latitude);
      }
    }
    double origin = terms.number("lat_0", 0);
    double first = terms.number("lat_1", 0);
    double trueScale = terms.number("lat_ts", name.equals("stere") ? origin : 0);
    double scale = name.equals("utm") ? 0.9996 : terms.number("k_0", terms.number("k", 1));
    if (name.equals("stere") && origin == 0) {
      throw Crs.unsupported("an equatorial stereographic projection");
    }
    if (name.equals("merc") && trueScale != 0) {
      double phi = Math.toRadians(trueScale);
      scale = ProjectionMath.msfn(Math.sin(phi), Math.cos(phi), ellipsoid.eccentricity2);
    }
    if (!(scale > 0.01 && scale < 100)) {
      throw Crs.unsupported("a scale factor of " + Words.number(scale));
    }
    projection.setEllipsoid(ellipsoid);
    projection.setProjectionLatitudeDegrees(origin);
    projection.setProjectionLongitudeDegrees(Math.IEEEremainder(centralMeridian(terms), 360));
    projection.setProjectionLatitude1Degrees(first);
    projection.setProjectionLatitude2Degrees(terms.number("lat_2", name.equals("lcc") ? first : 0));
    projection.setTrueScaleLatitudeDegrees(trueScale);
    projection.setScaleFactor(scale);
    if (name.equals("omerc")) {
      projection.setLonCDegrees(terms.number("lonc", 0));
      projection.setAlphaDegrees(terms.number("alpha", 0));
      projection.setGammaDegrees(terms.number("gamma", terms.number("alpha", 0)));
      // Proj4J's offset of the centre is wrong if the two angles differ, so Crs makes that offset.
      projection.setNoUoff(true);
    }
    projection.initialize();
    return projection;
  }

  /** Snyder 1987, chapter 30. Proj4J has only the sphere's form, which is up to 21 km off. */
  private static final class Sinusoidal extends Projection {
    private static final long serialVersionUID = 1;
    private final double[] series;

    Sinusoidal(double eccentricitySquared) {
      series = ProjectionMath.enfn(eccentricitySquared);
    }

    @Override
    protected ProjCoordinate project(double lambda, double phi, ProjCoordinate out) {
      out.x = lambda * ProjectionMath.msfn(Math.sin(phi), Math.cos(phi), es);
      out.y = ProjectionMath.mlfn(phi, Math.sin(phi), Math.cos(phi), series);
      return out;
    }

    @Override
    protected ProjCoordinate projectInverse(double x, double y, ProjCoordinate out) {
      out.y = ProjectionMath.inv_mlfn(y, es, series);
      out.x = x / ProjectionMath.msfn(Math.sin(out.y), Math.abs(Math.cos(out.y)), es);
      return out;
    }
  }

  /** Snyder 1987, chapter 31, on a sphere as in PROJ. Proj4J's iteration fails near the poles. */
  private static final class Mollweide extends Projection {
    private static final long serialVersionUID = 1;
    private static final double HEIGHT = Math.sqrt(2);

    @Override
    protected ProjCoordinate project(double lambda, double phi, ProjCoordinate out) {
      // Solves u - sin u = gap for u = π - 2|θ|, starting from the series at the pole.
      double gap = Math.PI * (1 - Math.sin(Math.abs(phi)));
      double u = Math.cbrt(6 * gap);
      for (int step = 0; step < 5 && u > 1e-3; step++) {
        u -= (u - Math.sin(u) - gap) / (1 - Math.cos(u));
      }
      out.x = 2 * HEIGHT / Math.PI * lambda * Math.sin(u / 2);
      out.y = Math.copySign(HEIGHT * Math.cos(u / 2), phi);
      return out;
    }

    @Override
    protected ProjCoordinate projectInverse(double x, double y, ProjCoordinate out) {
      // A pole's y may be rounded up.
      double theta = Math.asin(Math.abs(Math.abs(y) - HEIGHT) < 1e-9 ? Math.signum(y) : y / HEIGHT);
      out.x = x * Math.PI / (2 * HEIGHT * Math.cos(theta));
      out.y = Math.asin((2 * theta + Math.sin(2 * theta)) / Math.PI);
      return out;
    }
  }

  /** Proj4J's own would put all that lies across the antimeridian on one meridian. */
  private static final class Equidistant extends EquidistantAzimuthalProjection {
    private static final long serialVersionUID = 1;

    @Override
    public ProjCoordinate projectInverse(double x, double y, ProjCoordinate out) {
      super.projectInverse(x, y, out);
      out.x = Math.IEEEremainder(out.x, 2 * Math.PI);
      return out;
    }
  }

  /** Snyder 1987, chapter 18. Proj4J's is kilometres off. */
  private static final class Polyconic extends Projection {
    private static final long serialVersionUID = 1;
    private final double[] series;

    Polyconic(double eccentricitySquared) {
      series = ProjectionMath.enfn(eccentricitySquared);
    }

    @Override
    protected ProjCoordinate project(double lambda, double phi, ProjCoordinate out) {
      double sin = phi == 0 ? 1e-30 : Math.sin(phi);
      double radius = ProjectionMath.msfn(sin, Math.cos(phi), es) / sin;
      out.x = radius * Math.sin(lambda * sin);
      out.y =
          arc(phi) - arc(projectionLatitude) + 2 * radius * Math.pow(Math.sin(lambda * sin / 2), 2);
      return out;
    }

    private double arc(double phi) {
      return ProjectionMath.mlfn(phi, Math.sin(phi), Math.cos(phi), series);
    }
  }

  /** Snyder 1987, chapter 12. Proj4J has no standard parallel. */
  private static final class Equirectangular extends Projection {
    private static final long serialVersionUID = 1;

    @Override
    protected ProjCoordinate project(double lambda, double phi, ProjCoordinate out) {
      out.x = lambda * Math.cos(trueScaleLatitude);
      out.y = phi - projectionLatitude;
      return out;
    }

    @Override
    protected ProjCoordinate projectInverse(double x, double y, ProjCoordinate out) {
      out.x = x / Math.cos(trueScaleLatitude);
      out.y = y + projectionLatitude;
      return out;
    }
  }

  /** Inverts by Newton's method, where Proj4J's own inverse is faulty or may never end. */
  private static final class Inverted extends Projection {
    private static final long serialVersionUID = 1;
    private static final double NUDGE = 1e-7;
    private final Projection forward;

    Inverted(Projection forward) {
      this.forward = forward;
    }

    @Override
    protected ProjCoordinate project(double lambda, double phi, ProjCoordinate out) {
      forward.projectRadians(new ProjCoordinate(lambda + projectionLongitude, phi), out);
      out.x /= a;
      out.y /= a;
      return out;
    }

    @Override
    protected ProjCoordinate projectInverse(double x, double y, ProjCoordinate out) {
      out.x = 0;
      out.y = projectionLatitude;
      for (int step = 0; step < 20 && Math.abs(out.x) + Math.abs(out.y) < 5; step++) {
        ProjCoordinate at = project(out.x, out.y, new ProjCoordinate());
        if (Math.hypot(x - at.x, y - at.y) < 1e-12) {
          return out;
        }
        ProjCoordinate east = project(out.x + NUDGE, out.y, new ProjCoordinate());
        ProjCoordinate north = project(out.x, out.y + NUDGE, new ProjCoordinate());
        double jacobian = (east.x - at.x) * (north.y - at.y) - (east.y - at.y) * (north.x - at.x);
        out.x += NUDGE * ((x - at.x) * (north.y - at.y) - (y - at.y) * (north.x - at.x)) / jacobian;
        out.y += NUDGE * ((y - at.y) * (east.x - at.x) - (x - at.x) * (east.y - at.y)) / jacobian;
      }
      out.y = Double.NaN;
      return out;
    }
  }
}
