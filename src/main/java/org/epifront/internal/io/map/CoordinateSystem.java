package org.epifront.internal.io.map;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Scanner;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.epifront.internal.geo.layer.LayerSource;
import org.epifront.internal.geo.shapes.CellGrid;
import org.epifront.internal.geo.shapes.CoordinateUnit;
import org.epifront.internal.geo.shapes.Feature;
import org.epifront.internal.geo.shapes.ShapeSet;
import org.epifront.internal.io.text.ReadHints;
import org.epifront.internal.support.Words;
import org.locationtech.jts.geom.Envelope;

/**
 * Takes what any format holds to degrees or km. A system is a name such as EPSG:32632, well-known
 * text, or empty if the file names none.
 */
final class CoordinateSystem {
  /** No map in km has a coordinate beyond half the equator. */
  private static final double MOST_KILOMETRES = 20_040;

  private static final Pattern CODE = Pattern.compile("(?i)(?:EPSG|ESRI)\\D.*?(\\d{4,6})\\D*$");
  private static final Pattern LINEAR_UNIT = Pattern.compile("(?is).*UNIT\\[\"([^\"]*)\"");

  private CoordinateSystem() {}

  /** The system in the .prj file beside another. */
  static String beside(Path path) throws IOException {
    String name = String.valueOf(path.getFileName()).replaceFirst("(?i)\\.[^.]*(\\.gz)?$", "");
    for (String ending : List.of(".prj", ".PRJ")) {
      Path beside = path.resolveSibling(name + ending);
      if (Files.isRegularFile(beside) && Files.size(beside) < 20_000) {
        return Files.readString(beside, StandardCharsets.ISO_8859_1);
      }
    }
    return "";
  }

  static ShapeSet shapes(List<Feature> features, String system, ReadHints hints) {
    Envelope box = new Envelope();
    features.forEach(feature -> box.expandToInclude(feature.geometry().getEnvelopeInternal()));
    if (box.isNull()) {
      throw new IllegalArgumentException("It has no shapes. Export it again, with its geometry.");
    }
    return unit(system, box, hints).shapes(features);
  }

  /** The values, from south to north and with NaN for a gap, are read only if the cells will do. */
  static LayerSource.Gridded grid(
      CellGrid cells, Supplier<double[]> values, String system, ReadHints hints) {
    CoordinateUnit unit = unit(system, cells.bounds(), hints);
    if (unit == CoordinateUnit.WEB_MERCATOR) {
      throw new IllegalArgumentException(
          "It is in Web Mercator, whose metres are not those on the ground. Convert it with"
              + " gdalwarp -t_srs EPSG:4326.");
    }
    return new LayerSource.Gridded(unit.cells(cells), unit == CoordinateUnit.DEGREES, values.get());
  }

  /** The unit that the user gave, that the system names, or that the size of the box makes sure. */
  private static CoordinateUnit unit(String system, Envelope box, ReadHints hints) {
    CoordinateUnit unit = hints.unit != null ? hints.unit : inferred(system, box);
    if (unit == CoordinateUnit.DEGREES && !fitsGlobe(box)) {
      throw Words.refusal(
          "Its coordinates should be degrees, but %s. The longitude must come first; for projected"
              + " data, use ReadOptions.defaults().unit(\"m\").",
          extent(box));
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
      return CoordinateUnit.WEB_MERCATOR;
    }
    // No projected map lies within 180 m of its origin, so the numbers outrank the name.
    if (fitsGlobe(box) || upper.startsWith("GEOG") || upper.endsWith("CRS84") || code == 4326) {
      return CoordinateUnit.DEGREES;
    }
    if (isInFeet(code)) {
      return CoordinateUnit.FEET;
    }
    double largest =
        Math.max(Math.max(-box.getMinX(), box.getMaxX()), Math.max(-box.getMinY(), box.getMaxY()));
    if (largest > MOST_KILOMETRES || (code != 0 && largest > 360)) {
      return CoordinateUnit.METRES;
    }
    throw Words.refusal(
        "Its coordinates are no longitudes and latitudes, in that order: %s. If they are planar,"
            + " give their unit with ReadOptions.defaults().unit(\"km\") or unit(\"m\").",
        extent(box));
  }

  private static boolean isInFeet(int code) {
    var feet = Objects.requireNonNull(CoordinateSystem.class.getResourceAsStream("feet.txt"));
    try (Scanner runs = new Scanner(feet, StandardCharsets.UTF_8)) {
      return runs.skip("(#.*\\R)+")
          .tokens()
          .map(run -> Stream.of(run.split("-")).mapToInt(Integer::parseInt).summaryStatistics())
          .anyMatch(run -> run.getMin() <= code && code <= run.getMax());
    }
  }

  private static CoordinateUnit fromWellKnownText(String text) {
    if (text.contains("PSEUDO-MERCATOR")
        || text.contains("PSEUDO_MERCATOR")
        || text.contains("WEB_MERCATOR")) {
      return CoordinateUnit.WEB_MERCATOR;
    }
    Matcher last = LINEAR_UNIT.matcher(text);
    String unit = last.lookingAt() ? last.group(1) : "";
    return unit.contains("FOOT")
        ? CoordinateUnit.FEET
        : unit.startsWith("KILOM") ? CoordinateUnit.KILOMETRES : CoordinateUnit.METRES;
  }

  /** With a degree to spare: the cells of a global grid may be centred on the poles. */
  private static boolean fitsGlobe(Envelope box) {
    return new Envelope(-360, 362, -91.5, 91.5).contains(box) && box.getWidth() <= 363;
  }

  private static String extent(Envelope box) {
    return "x runs from %s to %s and y from %s to %s"
        .formatted(
            Words.number(box.getMinX()),
            Words.number(box.getMaxX()),
            Words.number(box.getMinY()),
            Words.number(box.getMaxY()));
  }
}
