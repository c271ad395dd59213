package org.epifront.internal.geo.shapes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.epifront.internal.geo.crs.Crs;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.GeometryFixer;

/** Features in degrees of longitude and latitude, or else in km. */
public final class ShapeSet {
  /** 90° of arc from the centre of the projection, where shapes are stretched by 2 to 1. */
  private static final double HEMISPHERE = Math.sqrt(2) * Ellipsoid.AUTHALIC_RADIUS;

  private final List<Feature> features;
  private final boolean isGeographic;

  /** The system, in km, of planar shapes whose file named one. */
  private final @Nullable Crs plane;

  /** A sweep asks for the same union at every run, and it takes far longer than all else here. */
  private volatile Map.@Nullable Entry<Projection, Geometry> lastArea;

  public ShapeSet(List<Feature> features, boolean isGeographic) {
    this(features, isGeographic, null);
  }

  public ShapeSet(List<Feature> features, boolean isGeographic, @Nullable Crs plane) {
    this.plane = plane;
    this.features = List.copyOf(features);
    this.isGeographic = isGeographic;
  }

  public List<Feature> features() {
    return features;
  }

  public boolean isGeographic() {
    return isGeographic;
  }

  public @Nullable Crs plane() {
    return plane;
  }

  /** Other features in the same coordinates. */
  public ShapeSet with(List<Feature> others) {
    return new ShapeSet(others, isGeographic, plane);
  }

  /** The same shapes in what a projection takes: degrees, or the km of its plane. */
  public ShapeSet suiting(Projection projection, String what) {
    if (!projection.mustConvert(isGeographic, plane, what)) {
      return this;
    }
    ShapeSet degrees = plane == null ? this : Reprojection.toDegrees(features, plane);
    Crs target = projection.plane();
    return target == null
        ? degrees
        : new ShapeSet(Reprojection.toPlane(degrees.features, target), false, target);
  }

  /** The projection centred on these shapes. */
  public Projection projection() {
    if (!isGeographic) {
      return new Projection(false, 0, 0, plane);
    }
    Coordinate centre = bounds().centre();
    return centre == null ? Projection.centredOn(0, 0) : Projection.centredOn(centre.x, centre.y);
  }

  /** The box around the shapes, in their own coordinates. */
  public Envelope bounds() {
    List<Envelope> boxes =
        parts(Geometry.class).stream().map(Geometry::getEnvelopeInternal).toList();
    Envelope all = new Envelope();
    boxes.forEach(all::expandToInclude);
    return isGeographic && all.getWidth() > 180 ? LonLat.narrowest(boxes, all) : all;
  }

  /** The valid union of the polygons, in km, without cracks between neighbours; may be empty. */
  public Geometry area(Projection projection) {
    Map.Entry<Projection, Geometry> known = lastArea;
    if (known == null || !known.getKey().equals(projection)) {
      known = Map.entry(projection, suiting(projection, "the shapes").joined(projection));
      lastArea = known;
    }
    return known.getValue().copy();
  }

  private Geometry joined(Projection projection) {
    Geometry union = LonLat.project(union(), projection);
    if (isGeographic
        && Arrays.stream(union.getCoordinates()).anyMatch(p -> Math.hypot(p.x, p.y) > HEMISPHERE)) {
      throw new IllegalArgumentException(
          "The shapes reach more than 10,000 km from the centre of the map, too far for a flat"
              + " habitat. Keep a part of them with shapes.where(property, values) or"
              + " shapes.within(west, south, east, north).");
    }
    Geometry valid = union.isValid() ? union : GeometryFixer.fix(union);
    if (features.size() == 1 || valid.isEmpty()) {
      return valid;
    }
    List<Polygon> holes =
        parts(Polygon.class).stream()
            .flatMap(polygon -> Geometries.holes(polygon).stream())
            .map(
                hole ->
                    (Polygon) LonLat.project(Geometries.FACTORY.createPolygon(hole), projection))
            .toList();
    // Closing comes first: a gap between shapes that touch only at corners is no hole until then.
    return PolygonUnion.withoutSlivers(PolygonUnion.closed(valid), holes);
  }

  /** The polylines, in km, with x and y interleaved. */
  public List<double[]> lines(Projection projection) {
    return suiting(projection, "the lines").parts(LineString.class).stream()
        .map(line -> Geometries.path((LineString) LonLat.project(line, projection)))
        .toList();
  }

  /** The closed rings of every polygon, holes too, in km, with x and y interleaved. */
  public List<double[]> outlines(Projection projection) {
    return suiting(projection, "the shapes").parts(Polygon.class).stream()
        .flatMap(each -> Geometries.rings(LonLat.project(each, projection)).stream())
        .toList();
  }

  /** The area covered, in km²; an overlap counts once. */
  public double squareKilometres() {
    Geometry union = union();
    // Shapes that span more than a turn may overlap a turn apart.
    boolean laps = isGeographic && union.getEnvelopeInternal().getWidth() > 360;
    return areaOf(laps ? Antimeridian.folded(union) : union);
  }

  /** The area of one of these shapes, in km². */
  public double areaOf(Geometry geometry) {
    return isGeographic ? LonLat.area(geometry) : geometry.getArea();
  }

  /** The length of the lines, in km. */
  public double kilometres() {
    return parts(LineString.class).stream()
        .mapToDouble(line -> isGeographic ? LonLat.length(line) : line.getLength())
        .sum();
  }

  /** What lies in a box, without the features that have nothing there. */
  public ShapeSet clipped(Envelope box) {
    List<Feature> kept = new ArrayList<>();
    for (Feature feature : features) {
      List<Geometry> pieces = Geometries.clipped(feature.geometry(), box, isGeographic);
      if (!pieces.isEmpty()) {
        kept.add(new Feature(Geometries.FACTORY.buildGeometry(pieces), feature.properties()));
      }
    }
    return with(kept);
  }

  public <T extends Geometry> List<T> parts(Class<T> type) {
    List<T> parts = new ArrayList<>();
    features.forEach(feature -> parts.addAll(Geometries.parts(feature.geometry(), type)));
    return parts;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ShapeSet that
        && isGeographic == that.isGeographic
        && Crs.mayBeSame(plane, that.plane)
        && features.equals(that.features);
  }

  @Override
  public int hashCode() {
    return features.hashCode();
  }

  /** Joins before projecting: a corner on a neighbour's straight edge is only on it here. */
  private Geometry union() {
    double middle = projection().longitude();
    return PolygonUnion.union(
        parts(Polygon.class).stream()
            .map(each -> isGeographic ? (Polygon) LonLat.shiftedTowards(each, middle) : each)
            .toList());
  }
}
