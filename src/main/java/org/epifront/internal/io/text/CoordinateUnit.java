package org.epifront.internal.io.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.epifront.internal.support.Words;
import org.locationtech.jts.geom.Envelope;

/** What the coordinates of a map or a grid measure. */
public enum CoordinateUnit {
  DEGREES("degrees", 1),
  KILOMETRES("km", 1),
  METRES("m", 1000),
  FEET("ft", 1000 / 0.3048),
  WEB_MERCATOR("EPSG:3857", 1000);

  /** No map in km has a coordinate beyond half the equator. */
  private static final double MOST_KILOMETRES = 20_040;

  private static final Pattern CODE = Pattern.compile("(?i)(?:EPSG|ESRI)\\D.*?(\\d{4,6})\\D*$");
  private static final Pattern LINEAR_UNIT = Pattern.compile("(?is).*UNIT\\[\"([^\"]*)\"");

  private final String symbol;
  private final double perKilometre;

  CoordinateUnit(String symbol, double perKilometre) {
    this.symbol = symbol;
    this.perKilometre = perKilometre;
  }

  public static CoordinateUnit named(String name) {
    return Arrays.stream(values())
        .filter(unit -> unit.symbol.equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () -> Words.unknown("unit", name, Arrays.stream(values()).map(u -> u.symbol).toList()));
  }

  /** A length in km; degrees stay as they are. */
  public double scaled(double length) {
    return length / perKilometre;
  }

  /**
   * The unit that the user gave, or that a coordinate system names, or that the size of the
   * coordinates leaves no doubt of.
   *
   * @param system a name such as EPSG:32632, well-known text, or empty
   */
  public static CoordinateUnit of(ReadHints hints, String system, Envelope box) {
    CoordinateUnit unit = hints.unit() != null ? hints.unit() : inferred(system, box);
    if (unit == DEGREES && !fitsGlobe(box)) {
      throw new IllegalArgumentException(
          "Its coordinates should be degrees, but "
              + extent(box)
              + ". The longitude must come"
              + " first; for projected data, use "
              + ReadHints.option("unit(\"m\")")
              + ".");
    }
    return unit;
  }

  private static CoordinateUnit inferred(String system, Envelope box) {
    String upper = system.strip().toUpperCase(Locale.ROOT);
    if (upper.startsWith("PROJ")) {
      return fromWellKnownText(upper);
    }
    Matcher found = CODE.matcher(upper);
    int code = found.find() ? Integer.parseInt(found.group(1)) : 0;
    if (code == 3857 || code == 3785 || code == 900913 || code == 102100) {
      return WEB_MERCATOR;
    }
    // No projected map lies within 180 m of its origin, so the numbers outrank the name.
    if (fitsGlobe(box) || upper.startsWith("GEOG") || upper.endsWith("CRS84") || code == 4326) {
      return DEGREES;
    }
    if (isInFeet(code)) {
      return FEET;
    }
    double largest =
        Math.max(Math.max(-box.getMinX(), box.getMaxX()), Math.max(-box.getMinY(), box.getMaxY()));
    if (largest > MOST_KILOMETRES || (code != 0 && largest > 360)) {
      return METRES;
    }
    throw new IllegalArgumentException(
        "Its coordinates are no longitudes and latitudes, in that order: "
            + extent(box)
            + ". If they are planar, give their unit with "
            + ReadHints.option("unit(\"km\")")
            + " or unit(\"m\").");
  }

  private static boolean isInFeet(int code) {
    try (InputStream in =
        Objects.requireNonNull(CoordinateUnit.class.getResourceAsStream("feet.txt"))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .filter(line -> !line.startsWith("#"))
          .flatMap(Pattern.compile(" ")::splitAsStream)
          .map(run -> run.split("-", 2))
          .anyMatch(
              ends ->
                  Integer.parseInt(ends[0]) <= code
                      && code <= Integer.parseInt(ends[ends.length - 1]));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static CoordinateUnit fromWellKnownText(String text) {
    if (text.contains("PSEUDO-MERCATOR")
        || text.contains("PSEUDO_MERCATOR")
        || text.contains("WEB_MERCATOR")) {
      return WEB_MERCATOR;
    }
    Matcher last = LINEAR_UNIT.matcher(text);
    String unit = last.lookingAt() ? last.group(1) : "";
    return unit.contains("FOOT") ? FEET : unit.startsWith("KILOM") ? KILOMETRES : METRES;
  }

  /** With a degree to spare: the cells of a global grid may be centred on the poles. */
  private static boolean fitsGlobe(Envelope box) {
    return box.isNull()
        || (new Envelope(-360, 362, -91.5, 91.5).contains(box) && box.getWidth() <= 363);
  }

  private static String extent(Envelope box) {
    return "x runs from "
        + Words.number(box.getMinX())
        + " to "
        + Words.number(box.getMaxX())
        + " and y from "
        + Words.number(box.getMinY())
        + " to "
        + Words.number(box.getMaxY());
  }
}
