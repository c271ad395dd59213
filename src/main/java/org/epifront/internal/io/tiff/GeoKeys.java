package org.epifront.internal.io.tiff;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.epifront.internal.geo.crs.Crs;
import org.epifront.internal.io.crs.Conversion;
import org.epifront.internal.io.crs.Epsg;
import org.epifront.internal.io.tiff.TiffDirectory.Tag;

/** The keys that give a GeoTIFF's coordinate system, by OGC's GeoTIFF standard 1.1. */
final class GeoKeys {
  private static final int MODEL_TYPE = 1024;
  private static final int RASTER_TYPE = 1025;
  private static final int GEOGRAPHIC_CRS = 2048;
  private static final int DATUM = 2050;
  private static final int ANGULAR_UNIT = 2054;
  private static final int ELLIPSOID = 2056;
  private static final int SEMI_MAJOR_AXIS = 2057;
  private static final int SEMI_MINOR_AXIS = 2058;
  private static final int INVERSE_FLATTENING = 2059;
  private static final int PRIME_MERIDIAN = 2061;
  private static final int TO_WGS84 = 2062;
  private static final int PROJECTED_CRS = 3072;
  private static final int PROJECTION = 3074;
  private static final int METHOD = 3075;
  private static final int LINEAR_UNIT = 3076;
  private static final int LINEAR_UNIT_SIZE = 3077;
  private static final int USER_DEFINED = 32767;

  private static final Map<Integer, String> METHODS =
      Map.ofEntries(
          Map.entry(1, "Transverse Mercator"),
          Map.entry(3, "Hotine Oblique Mercator"),
          Map.entry(7, "Mercator"),
          Map.entry(8, "Lambert Conformal Conic"),
          Map.entry(9, "Lambert Conformal Conic"),
          Map.entry(10, "Lambert Azimuthal Equal Area"),
          Map.entry(11, "Albers"),
          Map.entry(12, "Azimuthal Equidistant"),
          Map.entry(14, "Stereographic"),
          Map.entry(15, "Polar Stereographic"),
          Map.entry(16, "Oblique Stereographic"),
          Map.entry(17, "Equirectangular"),
          Map.entry(18, "Cassini"),
          Map.entry(22, "Polyconic"),
          Map.entry(23, "Robinson"),
          Map.entry(24, "Sinusoidal"),
          Map.entry(27, "Transverse Mercator South Orientated"),
          Map.entry(28, "Cylindrical Equal Area"),
          Map.entry(9815, "Oblique Mercator"));

  /** Each parameter has a key for the natural origin, the false origin and the centre. */
  private static final Map<String, List<Integer>> PARAMETERS =
      Map.of(
          "lat_1", List.of(3078),
          "lat_2", List.of(3079),
          "lon_0", List.of(3095, 3080, 3084, 3088),
          "lat_0", List.of(3081, 3085, 3089),
          "x_0", List.of(3082, 3086, 3090),
          "y_0", List.of(3083, 3087, 3091),
          "k_0", List.of(3092, 3093),
          "alpha", List.of(3094),
          "gamma", List.of(3096));

  private final Map<Integer, double[]> keys = new HashMap<>();
  private final String citations;

  GeoKeys(TiffDirectory image) throws IOException {
    double[] list = image.numbers(Tag.GEO_KEYS);
    double[] doubles = image.numbers(Tag.GEO_DOUBLES);
    for (int k = 4; k + 3 < list.length; k += 4) {
      if (list[k + 1] == 0) {
        keys.put((int) list[k], new double[] {list[k + 3]});
      } else if (list[k + 1] == 34736) {
        if (!(list[k + 2] >= 1
            && list[k + 2] <= 7
            && list[k + 3] >= 0
            && list[k + 3] + list[k + 2] <= doubles.length)) {
          throw new IOException("a key of its coordinate system has no value");
        }
        keys.put(
            (int) list[k],
            Arrays.copyOfRange(doubles, (int) list[k + 3], (int) list[k + 3] + (int) list[k + 2]));
      }
    }
    citations = image.text(Tag.GEO_TEXT);
  }

  /** Whether coordinates are those of the cells' centres, and not of their corners. */
  boolean isPixelPoint() {
    return number(RASTER_TYPE, 1) == 2;
  }

  /** The system as {@link CrsText} reads it, or empty if there is none. */
  String system() {
    boolean geographic = number(MODEL_TYPE, keys.containsKey(PROJECTED_CRS) ? 1 : 2) == 2;
    int esri = citations.indexOf("ESRI PE String = ");
    if (!geographic
        && isCode(PROJECTED_CRS)
        && (esri < 0 || Epsg.find(code(PROJECTED_CRS)).isPresent())) {
      String terms = Epsg.system(code(PROJECTED_CRS));
      // A unit beside the code overrules the code's own.
      boolean same =
          !keys.containsKey(LINEAR_UNIT)
              || Math.abs(metres() / 1000 / Crs.of(terms).kilometres() - 1) < 1e-9;
      return same ? terms : terms + " +to_meter=" + metres();
    }
    if (esri >= 0) {
      return citations.substring(citations.indexOf('=', esri) + 1);
    }
    if (geographic) {
      if (Math.abs(degrees() - 1) > 1e-6) {
        throw Crs.unsupported("angles that are not in degrees");
      }
      return datum().map(datum -> "+proj=longlat " + datum).orElse("");
    }
    return projection()
        .flatMap(
            projection -> datum().map(datum -> projection + " " + datum + " +to_meter=" + metres()))
        .orElse("");
  }

  private Optional<String> projection() {
    if (!keys.containsKey(METHOD)) {
      return isCode(PROJECTION) ? Epsg.conversion(code(PROJECTION)) : Optional.empty();
    }
    Conversion conversion =
        new Conversion(METHODS.getOrDefault(code(METHOD), "number " + code(METHOD)));
    // GDAL writes angles in degrees, whatever the unit of the geographic system.
    PARAMETERS.forEach(
        (name, choices) ->
            choices.stream()
                .filter(keys::containsKey)
                .findFirst()
                .ifPresent(
                    key ->
                        conversion.set(
                            name, number(key, 0) * (name.matches("[xy]_0") ? metres() : 1))));
    return Optional.of(conversion.terms());
  }

  private Optional<String> datum() {
    Optional<String> named =
        (isCode(GEOGRAPHIC_CRS) ? Epsg.datumOf(code(GEOGRAPHIC_CRS)) : Optional.<String>empty())
            .or(() -> isCode(DATUM) ? Epsg.datum(code(DATUM)) : Optional.empty())
            .or(this::ellipsoid);
    double[] shift = keys.get(TO_WGS84);
    return shift == null
        ? named
        : named.map(
            terms ->
                terms
                    + " +towgs84="
                    + Arrays.stream(shift)
                        .mapToObj(String::valueOf)
                        .collect(Collectors.joining(",")));
  }

  private Optional<String> ellipsoid() {
    if (!keys.containsKey(SEMI_MAJOR_AXIS)) {
      return isCode(ELLIPSOID) ? Epsg.ellipsoid(code(ELLIPSOID)) : Optional.empty();
    }
    Matcher name = Pattern.compile("Datum = ([^|]*)").matcher(citations);
    return Optional.of(
        "+a="
            + number(SEMI_MAJOR_AXIS, 0)
            + (keys.containsKey(SEMI_MINOR_AXIS)
                ? " +b=" + number(SEMI_MINOR_AXIS, 0)
                : " +rf=" + number(INVERSE_FLATTENING, 0))
            + " +pm="
            + number(PRIME_MERIDIAN, 0) * degrees()
            + " "
            + (name.find() ? Epsg.datum(name.group(1)).map(Epsg::shiftOf).orElse("") : ""));
  }

  private double metres() {
    return isCode(LINEAR_UNIT) ? Epsg.unit(code(LINEAR_UNIT)) : number(LINEAR_UNIT_SIZE, 1);
  }

  private double degrees() {
    return isCode(ANGULAR_UNIT) && code(ANGULAR_UNIT) != 9102
        ? Math.toDegrees(Epsg.unit(code(ANGULAR_UNIT)))
        : 1;
  }

  private boolean isCode(int key) {
    return code(key) > 0 && code(key) != USER_DEFINED;
  }

  private int code(int key) {
    return (int) number(key, 0);
  }

  private double number(int key, double otherwise) {
    double[] value = keys.get(key);
    return value == null ? otherwise : value[0];
  }
}
