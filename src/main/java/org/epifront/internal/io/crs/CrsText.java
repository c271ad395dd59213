package org.epifront.internal.io.crs;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epifront.internal.geo.crs.Crs;

/** Reads a coordinate system from a code, PROJ's notation, or well-known text of any dialect. */
public final class CrsText {
  private static final int LONGEST = 100_000;
  private static final Pattern CODE =
      Pattern.compile("(?i)[^\\[]*?(?:EPSG|ESRI)[:/](?:[\\d.]*[:/])?(\\d{4,6})");
  private static final String PROJECTED = "PROJCS|PROJCRS|PROJECTEDCRS";
  private static final String GEOGRAPHIC = "GEOGCS|(BASE)?GEO[GD]CRS|GEO(GRAPHIC|DETIC)CRS";
  private static final String UNIT = "(LENGTH|ANGLE|SCALE)?UNIT";
  private static final double DEGREE = Math.PI / 180;

  private CrsText() {}

  public static Crs read(String written) {
    if (written.length() > LONGEST) {
      throw Wkt.faulty("is longer than the limit of 100,000 characters");
    }
    String text = written.replace("\ufeff", "").strip();
    Matcher code = CODE.matcher(text);
    if (code.matches()) {
      return Crs.of(Epsg.system(Integer.parseInt(code.group(1))));
    }
    if (text.endsWith("CRS84")) {
      return Crs.of("+proj=longlat");
    }
    return Crs.of(text.startsWith("+") ? text : terms(Wkt.parse(text)));
  }

  private static String terms(Wkt root) {
    if (root.find("DERIVINGCONVERSION|LOCAL_CS|ENGCRS|GEOCCS").isPresent()) {
      throw Crs.unsupported("local, rotated or geocentric axes");
    }
    Wkt system = root.required(PROJECTED + "|" + GEOGRAPHIC);
    Wkt base = system.required(GEOGRAPHIC);
    double angle = unit(base).orElse(DEGREE);
    if (!system.keyword().matches(PROJECTED)) {
      if (Math.abs(angle / DEGREE - 1) > 1e-6) {
        throw Crs.unsupported("angles that are not in degrees");
      }
      return "+proj=longlat " + datum(base);
    }
    double length = unit(system).orElse(1.0);
    String projection = conversion(system, angle, length) + " +to_meter=" + length;
    // GDAL writes Web Mercator as the ellipsoid's Mercator, and tells them apart only by name.
    if (projection.startsWith("+proj=webmerc")
        || (projection.startsWith("+proj=merc")
            && (Wkt.key(system.value(0))
                    .matches(".*(pseudo|web|google(maps)?(global)?|visualisationcrs)mercator.*")
                || system.all("EXTENSION").anyMatch(more -> more.value(1).contains("@null"))))) {
      return projection.replace("webmerc", "merc") + " +R=6378137";
    }
    return projection + " " + datum(base);
  }

  private static String conversion(Wkt system, double angle, double length) {
    Wkt owner = system.child("CONVERSION").orElse(system);
    Conversion conversion = new Conversion(owner.required("PROJECTION|METHOD").value(0));
    boolean eastNorth = false;
    for (Wkt given : owner.all("PARAMETER").toList()) {
      String name = Conversion.parameter(given.value(0));
      double unit =
          unit(given).orElse(name.matches("[xy]_0") ? length : name.equals("k_0") ? 1 : angle);
      if (!name.isEmpty()) {
        conversion.set(name, given.number(1) * unit / (name.matches("[xyk]_0") ? 1 : DEGREE));
      }
      eastNorth |= Wkt.key(given.value(0)).equals("xscale") && given.number(1) < 0;
    }
    String terms = conversion.terms();
    String axes =
        system.all("AXIS").map(axis -> Wkt.key(axis.value(1))).collect(Collectors.joining(" "));
    if (terms.startsWith("+proj=krovak") && !eastNorth && !axes.contains("east")) {
      return terms + " +axis=swu";
    }
    // The axes of polar maps are said to point south or north, along some meridian.
    if (axes.contains("west") && !terms.contains("+axis")) {
      throw Crs.unsupported("an axis that points west");
    }
    return terms;
  }

  /** WKT 2 may give the unit with each axis. */
  private static Optional<Double> unit(Wkt owner) {
    return owner
        .child(UNIT)
        .or(() -> owner.child("AXIS").flatMap(axis -> axis.child(UNIT)))
        .map(unit -> unit.number(1));
  }

  private static String datum(Wkt base) {
    Wkt datum = base.required("DATUM|GEODETICDATUM|ENSEMBLE");
    Wkt ellipsoid = datum.required("SPHEROID|ELLIPSOID");
    // WKT 1 gives the prime meridian in degrees, whatever the unit of the rest.
    double meridian =
        base.child("PRIMEM").map(pm -> pm.number(1) * unit(pm).orElse(DEGREE) / DEGREE).orElse(0.0);
    return "+a="
        + ellipsoid.number(1) * unit(ellipsoid).orElse(1.0)
        + " +rf="
        + ellipsoid.number(2)
        + " +pm="
        + meridian
        + " "
        + shift(base, datum);
  }

  /** The datum's shift to WGS 84: as the text gives it, or else by its code or its name. */
  private static String shift(Wkt base, Wkt datum) {
    Optional<Wkt> given = datum.child("TOWGS84");
    if (given.isPresent()) {
      return "+towgs84="
          + IntStream.range(0, given.get().values().size())
              .mapToObj(k -> "" + given.get().number(k))
              .collect(Collectors.joining(","));
    }
    if (Wkt.key(datum.value(0)).matches("d?(wgs(19)?84|worldgeodeticsystem1984.*)")) {
      return "";
    }
    return base.child("AUTHORITY|ID")
        .filter(id -> id.value(0).equalsIgnoreCase("EPSG"))
        .flatMap(id -> Epsg.datumOf((int) id.number(1)))
        .or(() -> Epsg.datum(datum.value(0)))
        .map(Epsg::shiftOf)
        .orElse("");
  }
}
