package org.epifront.internal.io.crs;

import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.epifront.internal.geo.crs.Crs;
import org.epifront.internal.support.Words;

/** A projection and its parameters, by any of the names that OGC, EPSG and ESRI give them. */
public final class Conversion {
  /** PROJ's terms for each method. Patterns match names without capitals, spaces or marks. */
  private static final Map<String, String> METHODS =
      Map.ofEntries(
          Map.entry("transversemercator(complex)?|gausskruger", "tmerc"),
          Map.entry("transversemercatorsouthorient(at)?ed", "tmerc +axis=wsu"),
          Map.entry("lambert(conformalconic|conicconformal)([12]sp)?", "lcc"),
          Map.entry("albers((conic)?equalarea)?", "aea"),
          Map.entry("lambertazimuthalequalarea", "laea"),
          Map.entry("polarstereographic(variant[ab])?|stereographic(north|south)pole", "polar"),
          Map.entry("stereographic", "stere"),
          Map.entry("(oblique|double)stereographic", "sterea"),
          Map.entry("mercator([12]sp|variant[ab])?", "merc"),
          Map.entry("popularvisualisationpseudomercator|mercatorauxiliarysphere", "webmerc"),
          Map.entry(
              "hotineobliquemercator(varianta|azimuthnaturalorigin)?|rectifiedskeworthomorphicnaturalorigin",
              "omerc +no_uoff"),
          Map.entry(
              "hotineobliquemercator(variantb|azimuthcenter)|rectifiedskeworthomorphiccenter|obliquemercator",
              "omerc"),
          Map.entry("swissobliquecylindrical", "somerc"),
          Map.entry("cassini(soldner)?", "cass"),
          Map.entry("(american)?polyconic", "poly"),
          Map.entry("krovak(northorientated)?", "krovak"),
          Map.entry("(lambert)?cylindricalequalarea|behrmann", "cea"),
          Map.entry("equirectangular|equidistantcylindrical(spherical)?|platecarree", "eqc"),
          Map.entry("(modified)?azimuthalequidistant", "aeqd"),
          Map.entry("mollweide", "moll"),
          Map.entry("sinusoidal", "sinu"),
          Map.entry("eckertiv", "eck4"),
          Map.entry("robinson", "robin"));

  private static final String CENTRE = "((natural|false)?origin|(projection)?cent(er|re))";
  private static final Map<String, String> PARAMETERS =
      Map.ofEntries(
          Map.entry("latitudeof" + CENTRE + "|centralparallel", "lat_0"),
          Map.entry("longitudeof" + CENTRE + "|centralmeridian", "lon_0"),
          Map.entry("standardparallel1|latitudeof(1st)?standardparallel", "lat_1"),
          Map.entry("standardparallel2|latitudeof2ndstandardparallel", "lat_2"),
          Map.entry("falseeasting|eastingat" + CENTRE, "x_0"),
          Map.entry("falsenorthing|northingat" + CENTRE, "y_0"),
          Map.entry("scalefactor.*", "k_0"),
          Map.entry("azimuth.*|colatitudeofconeaxis", "alpha"),
          Map.entry("rectifiedgridangle|anglefromrectifiedtoskewgrid|xyplanerotation", "gamma"),
          Map.entry(
              "(latitudeof)?pseudostandardparallel1?|[xy]scale|auxiliaryspheretype|semim(aj|in)or",
              ""));

  private final String method;
  private final Map<String, Double> values = new TreeMap<>();

  public Conversion(String method) {
    this.method = method;
  }

  /** PROJ's name for a parameter; empty for one that the method implies. */
  static String parameter(String name) {
    return lookUp(PARAMETERS, name, "parameter");
  }

  /** Takes degrees, metres or a factor, by PROJ's name. */
  public void set(String parameter, double value) {
    // Units are written with few digits, which must not take a pole for a place beside it.
    double whole = Math.rint(value);
    values.put(parameter, Math.abs(value - whole) < 1e-11 ? whole : value);
  }

  /** In PROJ's notation. */
  public String terms() {
    String name = lookUp(METHODS, method, "projection");
    Map<String, Double> terms = new TreeMap<>(values);
    double origin = terms.getOrDefault("lat_0", 0.0);
    double parallel = terms.getOrDefault("lat_1", origin);
    switch (name) {
      case "polar" -> {
        name = "stere";
        terms.put("lat_0", Math.copySign(90, parallel));
        terms.put("lat_ts", parallel);
      }
      case "lcc" -> {
        terms.put("lat_1", parallel);
        terms.putIfAbsent("lat_0", terms.containsKey("lat_2") ? 0 : parallel);
      }
      case "merc" -> terms.put("lat_ts", parallel);
      case "cea", "eqc" ->
          terms.put(
              "lat_ts", terms.getOrDefault("lat_1", Wkt.key(method).equals("behrmann") ? 30.0 : 0));
      case "omerc", "omerc +no_uoff" -> {
        // Switzerland's and Hungary's grids are written so, but are Rosenmund's projection.
        if (name.equals("omerc")
            && terms.getOrDefault("alpha", 0.0) == 90
            && terms.getOrDefault("gamma", 90.0) == 90) {
          name = "somerc";
        } else {
          terms.put("lonc", Objects.requireNonNullElse(terms.remove("lon_0"), 0.0));
        }
      }
      default -> {}
    }
    StringBuilder text = new StringBuilder("+proj=" + name);
    terms.forEach((key, value) -> text.append(" +" + key + "=" + value));
    return text.toString();
  }

  private static String lookUp(Map<String, String> table, String name, String kind) {
    String key = Wkt.key(name);
    return table.entrySet().stream()
        .filter(entry -> key.matches(entry.getKey()))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElseThrow(() -> Crs.unsupported("the " + kind + " " + Words.quote(name)));
  }
}
