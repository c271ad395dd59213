package org.epifront.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import org.epifront.internal.figure.model.Drawing;
import org.epifront.internal.figure.model.Mark;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.model.PlotAxis;
import org.epifront.internal.figure.scale.Ranges;
import org.epifront.internal.geo.layer.GridPlacement;
import org.epifront.internal.geo.layer.LayerData;
import org.epifront.internal.geo.layer.LayerSource;
import org.epifront.internal.geo.layer.Towns;
import org.epifront.internal.geo.shapes.CellGrid;
import org.epifront.internal.geo.shapes.Geometries;
import org.epifront.internal.geo.shapes.LonLat;
import org.epifront.internal.geo.shapes.Projection;
import org.epifront.internal.geo.shapes.ShapeSet;
import org.epifront.internal.support.Words;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;

/** Draws shapes and layers: in km as a habitat would be, or in degrees if they span continents. */
final class MapDrawings {
  private static final double WIDEST_PROJECTED = 100;
  private static final double KM_PER_DEGREE = 111;

  private static final int TOWN_PIXELS = 500;

  private final Envelope bounds;
  private final boolean inDegrees;
  private final Projection projection;
  private final List<Mark> marks = new ArrayList<>();

  private MapDrawings(Envelope bounds, boolean inDegrees, Projection projection) {
    this.bounds = bounds;
    this.inDegrees = inDegrees;
    this.projection = projection;
  }

  static Drawing outline(ShapeSet shapes) {
    MapDrawings map = around(shapes);
    map.addOutlines(shapes);
    return map.drawing("");
  }

  /** A map with no projection is taken to be in the shapes' own coordinates. */
  static Plot outlined(Plot plot, ShapeSet given) {
    Projection projection = plot.projection();
    ShapeSet shapes =
        projection.isLocated()
            ? given.suiting(projection, "the shapes")
            : given.plane() != null && plot.x().label().equals("longitude")
                ? given.suiting(Projection.centredOn(0, 0), "the shapes")
                : given;
    boolean inDegrees = shapes.isGeographic() && !projection.isGeographic();
    Plot closed = Plot.of(Ranges.fixed(plot));
    Envelope shown =
        new Envelope(closed.x().low(), closed.x().high(), closed.y().low(), closed.y().high());
    MapDrawings map = new MapDrawings(shown, inDegrees, projection);
    Geometry placed = map.placed(shapes);
    if (!placed.getEnvelopeInternal().intersects(shown)) {
      throw new IllegalArgumentException(
          "The shapes lie wholly off the figure. Draw them on a map of the same place, in the same"
              + " coordinates.");
    }
    // Under the places, so that it hides none of them.
    List<Mark> marks = new ArrayList<>(plot.marks());
    int top = (int) marks.stream().takeWhile(mark -> !(mark instanceof Mark.Dots)).count();
    marks.add(top, new Mark.Outline(Mark.Links.along(paths(placed))));
    return plot.withMarks(List.copyOf(marks));
  }

  /** A layer of shapes, or a grid, by itself. */
  static Drawing layer(LayerData layer) {
    if (layer.source() instanceof LayerSource.Shaped shaped) {
      return layerOn(shaped.shapes(), layer);
    }
    LayerSource.Gridded grid = (LayerSource.Gridded) layer.source();
    Projection plane = new Projection(false, 0, 0, grid.isGeographic() ? null : grid.crs());
    MapDrawings map =
        new MapDrawings(
            grid.isGeographic() ? GridPlacement.degrees(grid) : grid.cells().bounds(),
            grid.isGeographic(),
            plane);
    map.addGrid(layer, grid);
    return map.drawing(label(layer));
  }

  static Drawing layerOn(ShapeSet shapes, LayerData layer) {
    MapDrawings map = around(shapes);
    if (layer.source() instanceof LayerSource.Gridded grid) {
      Projection plane = shapes.isGeographic() ? Projection.NONE : shapes.projection();
      map = new MapDrawings(shapes.bounds(), shapes.isGeographic(), plane);
      map.addGrid(layer, grid);
      map.addOutlines(shapes);
      return map.drawing(label(layer));
    }
    LayerSource.Shaped shaped =
        layer.source() instanceof LayerSource.Shaped own
            ? own.suiting(shapes.projection(), "the layer")
            : joined(shapes, layer);
    // A town is smaller than a pixel of a map that spans continents.
    if (layer.isSpread() && !map.inDegrees) {
      map.addTowns(shapes, layer, shaped);
      return map.drawing(label(layer));
    }
    map.addValues(shaped, layer);
    if (shaped.shapes().features().size() != shapes.features().size()
        || !shapes.parts(LineString.class).isEmpty()) {
      map.addOutlines(shapes);
    }
    return map.drawing(shaped.shapes().parts(Polygon.class).isEmpty() ? "value" : label(layer));
  }

  private static MapDrawings around(ShapeSet shapes) {
    Envelope bounds = shapes.bounds();
    boolean inDegrees = shapes.isGeographic() && bounds.maxExtent() > WIDEST_PROJECTED;
    return new MapDrawings(bounds, inDegrees, inDegrees ? Projection.NONE : shapes.projection());
  }

  private static LayerSource.Shaped joined(ShapeSet shapes, LayerData layer) {
    LayerSource.Shaped best = null;
    for (String property : ShapeProperties.names(shapes)) {
      List<String> names = ShapeProperties.texts(shapes, property);
      double[] values = LayerData.of(layer.source()).onPlacesOrNaN(names, "plot");
      LayerSource.Shaped candidate = TableShapes.oneShapeEach(shapes, names, values);
      best = matches(candidate) > (best == null ? 0 : matches(best)) ? candidate : best;
    }
    if (best == null) {
      throw Words.refusal(
          "No property of the shapes holds the layer's places: %s. See what the shapes are called"
              + " with shapes.table().",
          Words.list(layer.source().names()));
    }
    return best;
  }

  private static long matches(LayerSource.Shaped shaped) {
    return Arrays.stream(shaped.values()).filter(value -> !Double.isNaN(value)).count();
  }

  private static String label(LayerData layer) {
    return layer.perArea() ? "per km²" : "value";
  }

  private Drawing drawing(String colour) {
    return Plot.ofMarks(
            PlotAxis.of(inDegrees ? "longitude" : "x (km)"),
            PlotAxis.of(inDegrees ? "latitude" : "y (km)"),
            PlotAxis.of(colour),
            List.copyOf(marks))
        .withEqualScales()
        .projectedBy(projection);
  }

  /** Where a geometry is drawn; in degrees, each part is on the turn of the globe that is shown. */
  private Geometry placed(Geometry geometry) {
    List<Geometry> parts = new ArrayList<>();
    for (Geometry part : Geometries.parts(geometry, Geometry.class)) {
      parts.add(
          inDegrees
              ? LonLat.shiftedTowards(part, bounds.centre().x)
              : LonLat.project(part, projection));
    }
    return Geometries.FACTORY.buildGeometry(parts);
  }

  private Geometry placed(ShapeSet shapes) {
    return placed(Geometries.FACTORY.buildGeometry(shapes.parts(Geometry.class)));
  }

  private void addValues(LayerSource.Shaped shaped, LayerData layer) {
    LayerData shown = new LayerData(shaped, layer.fallback(), layer.perArea());
    List<List<double[]>> areas = new ArrayList<>();
    DoubleStream.Builder areaValues = DoubleStream.builder();
    List<String> areaNames = new ArrayList<>();
    List<String> pointNames = new ArrayList<>();
    List<Point> points = new ArrayList<>();
    DoubleStream.Builder pointValues = DoubleStream.builder();
    for (int k = 0; k < shaped.values().length; k++) {
      Geometry geometry = placed(shaped.geometry(k));
      double value = shown.onFeature(k);
      String name = shaped.names().isEmpty() ? "" : shaped.names().get(k);
      List<double[]> rings = Geometries.rings(geometry);
      if (!rings.isEmpty()) {
        areas.add(rings);
        areaValues.add(value);
        areaNames.add(name);
      }
      for (Point point : Geometries.points(geometry)) {
        points.add(point);
        pointValues.add(value);
        pointNames.add(name);
      }
    }
    if (!areas.isEmpty()) {
      marks.add(new Mark.Areas(areas, areaValues.build().toArray(), areaNames));
    }
    if (!points.isEmpty()) {
      double[] x = points.stream().mapToDouble(Point::getX).toArray();
      double[] y = points.stream().mapToDouble(Point::getY).toArray();
      marks.add(new Mark.Dots(x, y, pointValues.build().toArray(), pointNames));
    }
  }

  /** The density on the shapes' land, as a habitat would hold it, or else all round the towns. */
  private void addTowns(ShapeSet shapes, LayerData layer, LayerSource.Shaped towns) {
    Geometry land = shapes.area(projection);
    if (land.isEmpty()) {
      Envelope box = placed(towns.shapes()).getEnvelopeInternal();
      double widest = Arrays.stream(towns.spreads()).max().orElse(0);
      box.expandBy(widest > 0 ? 4 * widest : 1);
      land = Geometries.FACTORY.toGeometry(box);
    }
    Envelope box = land.getEnvelopeInternal();
    int nx = (int) Math.ceil(TOWN_PIXELS * box.getWidth() / box.maxExtent());
    int ny = (int) Math.ceil(TOWN_PIXELS * box.getHeight() / box.maxExtent());
    CellGrid cells =
        new CellGrid(
            box.getMinX(), box.getMinY(), box.getWidth() / nx, box.getHeight() / ny, nx, ny);
    Towns.Ground ground = Towns.Ground.of(land, cells);
    // A gap stops a simulation, but not a drawing.
    LayerData given = new LayerData(towns, OptionalDouble.of(layer.fallback().orElse(0)), true);
    double[] density = Towns.density(given, ground, projection, "the layer");
    Arrays.setAll(density, cell -> ground.shares()[cell] > 0 ? density[cell] : Double.NaN);
    marks.add(
        new Mark.Field(
            box.getMinX(), box.getMaxX(), box.getMinY(), box.getMaxY(), nx, ny, density));
    if (!shapes.equals(towns.shapes())) {
      addOutlines(shapes);
    }
  }

  private void addGrid(LayerData layer, LayerSource.Gridded grid) {
    marks.add(GridTiles.of(layer, grid, bounds, inDegrees ? null : projection));
  }

  private void addOutlines(ShapeSet shapes) {
    Geometry placed = placed(shapes);
    List<double[]> paths = paths(placed);
    Geometries.points(placed).forEach(point -> paths.add(diamond(point)));
    if (!paths.isEmpty()) {
      marks.add(Mark.Links.along(paths));
    }
  }

  private static List<double[]> paths(Geometry placed) {
    List<double[]> paths = new ArrayList<>(Geometries.rings(placed));
    Geometries.lines(placed).forEach(line -> paths.add(Geometries.path(line)));
    return paths;
  }

  private double[] diamond(Point point) {
    double size = bounds.maxExtent() * (projection.isGeographic() ? KM_PER_DEGREE : 1);
    double r = size == 0 ? 1 : size / 200;
    double x = point.getX();
    double y = point.getY();
    return new double[] {x - r, y, x, y - r, x + r, y, x, y + r, x - r, y};
  }
}
