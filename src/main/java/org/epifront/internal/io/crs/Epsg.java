package org.epifront.internal.io.crs;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epifront.internal.geo.crs.Crs;
import org.epifront.internal.support.Words;

/** Looks things up in the tables of the EPSG dataset that come with Proj4J. */
public final class Epsg {
  private static final Map<String, List<String>> TABLES = new ConcurrentHashMap<>();
  private static final Map<String, List<List<String>>> ROWS = new ConcurrentHashMap<>();
  private static final Pattern CELL = Pattern.compile("\\G((?:\"[^\"]*+\")++|[^,]*+),");
  private static final Pattern OF_DATUM = Pattern.compile("\\+(datum|ellps|a|b|towgs84|pm)=.*");
  private static final Set<Integer> WEB_MERCATOR = Set.of(3785, 900913, 102100, 102113);

  /** The tables' entries for these put points away from where PROJ 9.1 does. */
  private static final Set<Integer> FAULTY =
      Set.of(
          2062, 3167, 6996, 6997, 8044, 8045, 26591, 26592, 54028, 65061, 65161, 102011, 102065,
          102066, 102120, 102121, 102122, 102123, 102631, 102766, 103300);

  private Epsg() {}

  /** The terms of a system, in PROJ's notation. ESRI's codes begin where EPSG's end. */
  public static String system(int code) {
    return find(code)
        .orElseThrow(
            () ->
                Words.refusal(
                    "The coordinate system has the code %s, which is not known here. Give its"
                        + " well-known text to ReadOptions.defaults().crs(text). %s",
                    code, Crs.CONVERT));
  }

  /** Those terms of a system that describe its datum. */
  public static Optional<String> datumOf(int code) {
    return find(code).map(terms -> only(terms, OF_DATUM.asMatchPredicate()));
  }

  /** The terms of a datum, by its own code. */
  public static Optional<String> datum(int code) {
    return first("gcs.csv", 2, "" + code).flatMap(row -> datumOf(Integer.parseInt(row.get(0))));
  }

  /** The terms of a datum, by EPSG's name for it or by ESRI's. */
  public static Optional<String> datum(String name) {
    String key = Wkt.key(name);
    return rows("gdal_datum.csv")
        .filter(row -> !key.isEmpty() && row.size() > 1)
        .filter(
            row -> Wkt.key(row.get(1)).equals(key) || Wkt.key(row.get(row.size() - 1)).equals(key))
        .flatMap(row -> datum(Integer.parseInt(row.get(0))).stream())
        .findFirst();
  }

  /** The terms of a projection with its parameters, such as 16032 for UTM zone 32N. */
  public static Optional<String> conversion(int code) {
    return first("pcs.csv", 4, "" + code)
        .flatMap(row -> find(Integer.parseInt(row.get(0))))
        .map(terms -> only(terms, OF_DATUM.asMatchPredicate().negate()));
  }

  /** The terms of an ellipsoid. */
  public static Optional<String> ellipsoid(int code) {
    return first("gcs.csv", 6, "" + code)
        .flatMap(row -> find(Integer.parseInt(row.get(0))))
        .map(terms -> only(terms, term -> term.matches("\\+(ellps|a|b)=.*")))
        .filter(terms -> !terms.isEmpty());
  }

  /** The metres in a unit of length, or the radians in one of angle. */
  public static double unit(int code) {
    return first("unit_of_measure.csv", 0, "" + code)
        .filter(row -> !row.get(4).isEmpty())
        .map(row -> Double.parseDouble(row.get(4)) / Double.parseDouble(row.get(5)))
        .orElseThrow(() -> Crs.unsupported("the unit " + code));
  }

  /** Those terms of a datum that say how it lies to WGS 84. */
  public static String shiftOf(String datum) {
    return only(datum, term -> term.matches("\\+(datum|towgs84)=.*"));
  }

  private static String only(String terms, Predicate<String> kept) {
    return Stream.of(terms.split(" ", -1)).filter(kept).collect(Collectors.joining(" "));
  }

  public static Optional<String> find(int code) {
    String start = "<" + (WEB_MERCATOR.contains(code) ? 3857 : code) + ">";
    // The tables leave out that the axes of these two point south and west.
    String axes = code == 2065 || code == 5513 ? " +axis=swu" : "";
    return lines(code < 32768 || WEB_MERCATOR.contains(code) ? "nad/epsg" : "nad/esri").stream()
        .filter(line -> line.startsWith(start) && !FAULTY.contains(code))
        .map(line -> only(line, term -> term.startsWith("+")) + axes)
        .findFirst();
  }

  private static Optional<List<String>> first(String table, int column, String value) {
    return rows(table)
        .filter(row -> row.size() > column && row.get(column).equals(value))
        .findFirst();
  }

  /** Remarks may run over several lines, of which only the first begins with a code. */
  private static Stream<List<String>> rows(String table) {
    return ROWS
        .computeIfAbsent(
            table,
            name ->
                lines(name).stream()
                    .map(
                        line ->
                            CELL.matcher(line + ",")
                                .results()
                                .map(cell -> cell.group(1).replace("\"", ""))
                                .toList())
                    .filter(row -> !row.isEmpty() && row.get(0).matches("\\d{4,8}"))
                    .toList())
        .stream();
  }

  private static List<String> lines(String table) {
    return TABLES.computeIfAbsent(
        table,
        name -> {
          var in = Objects.requireNonNull(Epsg.class.getResourceAsStream("/proj4/" + name), name);
          try (var text = new BufferedReader(new InputStreamReader(in, StandardCharsets.UTF_8))) {
            return text.lines().filter(line -> !line.startsWith("#")).toList();
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }
}
