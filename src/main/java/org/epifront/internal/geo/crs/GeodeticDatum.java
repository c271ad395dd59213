package org.epifront.internal.geo.crs;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.proj4j.ProjCoordinate;
import org.locationtech.proj4j.Registry;
import org.locationtech.proj4j.datum.Datum;
import org.locationtech.proj4j.datum.Ellipsoid;
import org.locationtech.proj4j.datum.GeocentricConverter;
import org.locationtech.proj4j.datum.PrimeMeridian;

/**
 * An ellipsoid, its prime meridian, and Helmert's transformation from it to WGS 84. Without the
 * last, latitudes are taken as they are, as PROJ takes them.
 */
final class GeodeticDatum {
  private static final Registry REGISTRY = new Registry();
  private static final GeocentricConverter WGS84 = new GeocentricConverter(Ellipsoid.WGS84);

  /** EPSG's transformation 1173, for the contiguous states. Proj4J has only grids for NAD27. */
  private static final double[] NAD27 = {-8, 160, 176};

  private final Ellipsoid ellipsoid;
  private final GeocentricConverter own;
  private final @Nullable Datum helmert;

  /** In radians east of Greenwich. */
  private final double meridian;

  GeodeticDatum(ProjTerms terms) {
    Datum named = REGISTRY.getDatum(terms.has("datum") ? terms.text("datum") : "WGS84");
    if (named == null) {
      throw terms.faulty("datum");
    }
    ellipsoid = ellipsoid(terms, named.getEllipsoid());
    own = new GeocentricConverter(ellipsoid);
    Datum shift =
        terms.has("towgs84")
            ? helmert(shifts(terms))
            : terms.text("datum").equals("NAD27") ? helmert(NAD27) : named;
    double[] by = shift.getTransformToWGS84();
    // The seventh is a factor.
    helmert = Arrays.stream(by).limit(6).allMatch(value -> value == 0) ? null : shift;
    meridian = meridian(terms);
  }

  Ellipsoid ellipsoid() {
    return ellipsoid;
  }

  boolean isWgs84() {
    return helmert == null && meridian == 0;
  }

  /** Moves a point in radians, and keeps it on its turn of the globe. */
  void toWgs84(ProjCoordinate point) {
    point.x += meridian;
    if (helmert != null) {
      shift(point, own, helmert::transformFromGeocentricToWgs84, WGS84);
    }
  }

  void fromWgs84(ProjCoordinate point) {
    if (helmert != null) {
      shift(point, WGS84, helmert::transformToGeocentricFromWgs84, own);
    }
    point.x -= meridian;
  }

  private static void shift(
      ProjCoordinate point,
      GeocentricConverter from,
      Consumer<ProjCoordinate> move,
      GeocentricConverter to) {
    double longitude = point.x;
    point.z = 0;
    from.convertGeodeticToGeocentric(point);
    move.accept(point);
    to.convertGeocentricToGeodetic(point);
    point.x = longitude + Math.IEEEremainder(point.x - longitude, 2 * Math.PI);
  }

  private Datum helmert(double[] shifts) {
    return new Datum("", shifts.clone(), null, ellipsoid, "");
  }

  private static double[] shifts(ProjTerms terms) {
    double[] shifts =
        Stream.of(terms.text("towgs84").split(",", -1))
            .mapToDouble(each -> terms.number("towgs84", each))
            .toArray();
    if ((shifts.length != 3 && shifts.length != 7)
        || Arrays.stream(shifts).anyMatch(each -> Math.abs(each) > 1e5)) {
      throw terms.faulty("towgs84");
    }
    return shifts;
  }

  private static Ellipsoid ellipsoid(ProjTerms terms, Ellipsoid otherwise) {
    Ellipsoid named = terms.has("ellps") ? REGISTRY.getEllipsoid(terms.text("ellps")) : otherwise;
    if (named == null) {
      throw terms.faulty("ellps");
    }
    double a = terms.number("R", terms.number("a", named.getA()));
    double inverse = terms.number("rf", 0);
    boolean explicit = terms.has("a") || terms.has("R");
    double b = terms.number("b", inverse > 0 ? a - a / inverse : explicit ? a : named.getB());
    if (!(a > 6.3e6 && a < 6.5e6 && b <= a && b > 0.99 * a)) {
      throw Crs.unsupported("an ellipsoid that is not the Earth's");
    }
    return new Ellipsoid("", a, 1 - (b / a) * (b / a), "");
  }

  private static double meridian(ProjTerms terms) {
    PrimeMeridian named = PrimeMeridian.forName(terms.text("pm"));
    if (!named.getName().equals(terms.text("pm"))) {
      return Math.toRadians(terms.number("pm", 0));
    }
    ProjCoordinate origin = new ProjCoordinate(0, 0);
    named.toGreenwich(origin);
    return origin.x;
  }
}
