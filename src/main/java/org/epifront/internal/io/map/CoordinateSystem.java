package org.epifront.internal.io.map;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Scanner;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.epifront.internal.geo.crs.Crs;
import org.epifront.internal.geo.layer.GridPlacement;
import org.epifront.internal.geo.layer.LayerSource;
import org.epifront.internal.geo.raster.Raster;
import org.epifront.internal.geo.shapes.CellGrid;
import org.epifront.internal.geo.shapes.CoordinateUnit;
import org.epifront.internal.geo.shapes.Feature;
import org.epifront.internal.geo.shapes.Reprojection;
import org.epifront.internal.geo.shapes.ShapeSet;
import org.epifront.internal.io.crs.CrsText;
import org.epifront.internal.io.text.InputFile;
import org.epifront.internal.io.text.ReadHints;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/**
 * Takes what any format holds to degrees or km. A system is a name such as EPSG:32632, well-known
 * text, or empty if the file names none.
 */
public final class CoordinateSystem {
  /** No map in km has a coordinate beyond half the equator. */
  private static final double MOST_KILOMETRES = 20_040;

  private static final Pattern CODE = Pattern.compile("(?i)(?:EPSG|ESRI)\\D.*?(\\d{4,6})\\D*$");
  private static final Pattern LINEAR_UNIT = Pattern.compile("(?is).*UNIT\\[\"([^\"]*)\"");

  private CoordinateSystem() {}

  /** The system in the .prj file beside another. */
  public static String beside(InputFile file) throws IOException {
    byte[] text = file.beside(".prj").orElse(new byte[0]);
    return new String(text, StandardCharsets.UTF_8).replace("\ufeff", "").strip();
  }

  /**
   * The system that puts a GIS file on the globe; null if the user gave a unit instead.
   *
   * @param lacking says that the file names none
   */
  public static @Nullable Crs located(Supplier<String> system, String lacking, ReadHints hints) {
    if (hints.crs != null || hints.unit != null) {
      return hints.crs;
    }
    String text = system.get();
    if (text.isBlank()) {
      throw Words.refusal(
          "%s Name its coordinate system, as in ReadOptions.defaults().crs(\"EPSG:4326\") for"
              + " longitude and latitude, or keep it in a plane with unit(\"m\").",
          lacking);
    }
    return CrsText.read(text);
  }

  /** For GeoJSON, whose projected shapes stay in their plane unless the user names a system. */
  static ShapeSet shapes(List<Feature> features, String system, ReadHints hints) {
    if (hints.crs != null) {
      return shapes(features, hints.crs, hints);
    }
    CoordinateUnit unit = unit(system, bounds(features), hints);
    ShapeSet shapes = unit.shapes(features);
    return shapes.isGeographic()
        ? shapes
        : new ShapeSet(shapes.features(), false, plane(system, unit, hints));
  }

  /** For a system from {@link #located}. */
  static ShapeSet shapes(List<Feature> features, @Nullable Crs crs, ReadHints hints) {
    if (crs == null) {
      return shapes(features, "", hints);
    }
    Envelope box = bounds(features);
    requireOnGlobe(box, crs);
    if (hints.crs == null && crs.hasFalseOrigin() && fitsGlobe(box)) {
      throw Words.refusal(
          "Its system is projected, but its coordinates look like degrees: %s. Name the right"
              + " system, as in ReadOptions.defaults().crs(\"EPSG:4326\").",
          extent(box));
    }
    return Reprojection.toDegrees(features, crs);
  }

  /**
   * For an ASCII grid, which does as GeoJSON does. The values are read only if the cells will do.
   */
  static LayerSource.Gridded grid(
      CellGrid cells, Supplier<Raster> values, String system, ReadHints hints) {
    if (hints.crs != null) {
      return grid(cells, values, hints.crs, hints);
    }
    CoordinateUnit unit = unit(system, cells.bounds(), hints);
    if (unit == CoordinateUnit.WEB_MERCATOR) {
      return grid(cells, values, CrsText.read("EPSG:3857"), hints);
    }
    boolean degrees = unit == CoordinateUnit.DEGREES;
    return new LayerSource.Gridded(
        unit.cells(cells), degrees, degrees ? null : plane(system, unit, hints), values.get());
  }

  /** For a system from {@link #located}. */
  public static LayerSource.Gridded grid(
      CellGrid cells, Supplier<Raster> values, @Nullable Crs crs, ReadHints hints) {
    if (crs == null) {
      return grid(cells, values, "", hints);
    }
    requireOnGlobe(cells.bounds(), crs);
    return new LayerSource.Gridded(cells, true, crs.isWgs84() ? null : crs, values.get());
  }

  /** A plane whose system cannot be read still serves by itself. */
  private static @Nullable Crs plane(String system, CoordinateUnit unit, ReadHints hints) {
    try {
      Crs crs = hints.unit != null || system.isBlank() ? null : CrsText.read(system);
      return crs != null && crs.isProjected() ? unit.inKilometres(crs) : null;
    } catch (IllegalArgumentException unknown) {
      return null;
    }
  }

  private static void requireOnGlobe(Envelope box, Crs crs) {
    boolean fits =
        crs.isProjected()
            ? Math.max(box.maxExtent(), box.distance(new Envelope(0, 0, 0, 0))) * crs.kilometres()
                    < 100_000
                && DoubleStream.of(crs.toDegrees(GridPlacement.lattice(box)))
                    .anyMatch(Double::isFinite)
            : fitsGlobe(box);
    if (!fits) {
      throw Words.refusal(
          "Its coordinates do not fit its coordinate system%s: %s. Name the right one with"
              + " ReadOptions.defaults().crs(\"EPSG:...\").",
          crs.isProjected() ? "" : ", which is in degrees", extent(box));
    }
  }

  private static Envelope bounds(List<Feature> features) {
    Envelope box = new Envelope();
    features.forEach(feature -> box.expandToInclude(feature.geometry().getEnvelopeInternal()));
    if (box.isNull()) {
      throw new IllegalArgumentException("It has no shapes. Export it again, with its geometry.");
    }
    return box;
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
