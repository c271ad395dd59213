package org.epifront.internal.geo.crs;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.epifront.internal.support.Words;
import org.locationtech.proj4j.units.Units;

/** A system in PROJ's notation, as in {@code +proj=utm +zone=32 +datum=WGS84}. */
record ProjTerms(Map<String, String> terms) {
  /** Grids of shifts are not among them, so that no text can name a file. */
  private static final Set<String> KNOWN =
      Set.of(
          ("proj lat_0 lon_0 lat_1 lat_2 lat_ts lonc alpha gamma no_uoff k k_0 x_0 y_0 zone south"
                  + " a b rf R ellps datum towgs84 pm units to_meter axis")
              .split(" ", -1));

  private static final Pattern IDLE =
      Pattern.compile("no_defs|wktext|type=crs|nadgrids=@null|vunits=.*|geoidgrids=.*|");

  /** Of a term that comes twice, the later counts. */
  static ProjTerms parse(String text) {
    Map<String, String> terms = new LinkedHashMap<>();
    for (String word : text.strip().split("\\s+", -1)) {
      String term = word.replaceFirst("^\\+", "");
      String[] sides = term.split("=", 2);
      if (KNOWN.contains(sides[0])) {
        terms.put(sides[0], sides.length > 1 ? sides[1] : "");
      } else if (!IDLE.matcher(term).matches()) {
        throw Crs.unsupported("the term " + Words.quote(word));
      }
    }
    return new ProjTerms(terms);
  }

  boolean has(String key) {
    return terms.containsKey(key);
  }

  String text(String key) {
    return terms.getOrDefault(key, "");
  }

  double number(String key, double otherwise) {
    return has(key) ? number(key, text(key)) : otherwise;
  }

  double number(String key, String written) {
    double value = written.matches("[-+.\\deE]{1,40}") ? parsed(written) : Double.NaN;
    if (!(Math.abs(value) < 1e9)) {
      throw faulty(key);
    }
    return value;
  }

  IllegalArgumentException faulty(String key) {
    return Crs.unsupported("the term " + Words.quote("+" + key + "=" + text(key)));
  }

  /** The length of the coordinates' unit, in metres. */
  double metres() {
    var unit = Units.findUnits(has("units") ? text("units") : "m");
    // Proj4J takes any unit that it does not know for the metre.
    double named = text("units").equals("link") ? 0.201168 : unit.value;
    if (named == 1 && has("units") && !text("units").equals("m")) {
      throw faulty("units");
    }
    double metres = number("to_meter", named);
    if (metres < 1e-6) {
      throw faulty("to_meter");
    }
    return metres;
  }

  @Override
  public String toString() {
    return terms.entrySet().stream()
        .map(term -> "+" + term.getKey() + (term.getValue().isEmpty() ? "" : "=" + term.getValue()))
        .collect(Collectors.joining(" "));
  }

  private static double parsed(String written) {
    try {
      return Double.parseDouble(written);
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }
}
