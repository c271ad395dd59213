package org.epifront.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.epifront.internal.geo.layer.LayerData;
import org.epifront.internal.geo.layer.LayerSource;
import org.epifront.internal.geo.layer.ZonalStatistics;
import org.epifront.internal.geo.shapes.Feature;
import org.epifront.internal.geo.shapes.ShapeSet;
import org.epifront.internal.support.Facade;
import org.epifront.internal.support.Facades;
import org.epifront.internal.support.Page;
import org.epifront.internal.support.Words;
import org.epifront.internal.support.table.NameIndex;
import org.epifront.internal.support.table.TableColumns;
import org.epifront.plot.Figure;
import org.locationtech.jts.geom.Envelope;
import tech.tablesaw.api.Table;

/**
 * Polygons, lines and points, each with its properties. Areas and lengths of shapes in degrees are
 * those on the WGS 84 ellipsoid. A feature's {@code id} counts as a property.
 */
public final class Shapes extends Facade<ShapeSet> {
  static {
    Facades.register(Shapes.class, Shapes::new);
  }

  Shapes(ShapeSet shapes) {
    super(shapes);
  }

  /** A line for each name, through the points of its rows in order, given in degrees. */
  public static Shapes lines(
      Table table, String nameColumn, String longitudeColumn, String latitudeColumn) {
    return new Shapes(TableShapes.lines(table, nameColumn, longitudeColumn, latitudeColumn));
  }

  /** The number of features. */
  public int size() {
    return content.features().size();
  }

  /** The area that the polygons cover, in km², without their holes. An overlap counts once. */
  public double area() {
    return content.squareKilometres();
  }

  /** The length of the lines, in km. The outlines of polygons do not count. */
  public double length() {
    return content.kilometres();
  }

  /** The properties: a row for each feature, in order. */
  public Table table() {
    return ShapeProperties.table(content);
  }

  /** The features whose property has one of some values. A value that none has is an error. */
  public Shapes where(String property, Object... values) {
    if (values == null || values.length == 0) {
      throw new IllegalArgumentException("where needs at least one value to look for.");
    }
    List<String> texts = ShapeProperties.texts(content, property);
    NameIndex known =
        NameIndex.of(texts.stream().filter(text -> !text.isEmpty()).distinct().toList());
    Set<String> wanted = new HashSet<>();
    for (Object value : values) {
      for (Object each :
          value instanceof Iterable<?> several ? several : Collections.singleton(value)) {
        wanted.add(known.spelling(each == null ? "null" : TableColumns.name(each), property));
      }
    }
    List<Feature> kept =
        IntStream.range(0, texts.size())
            .filter(k -> wanted.contains(texts.get(k)))
            .mapToObj(content.features()::get)
            .toList();
    return new Shapes(content.with(kept));
  }

  /**
   * What lies in a box, given in degrees, or in km for planar shapes. Shapes are cut at its edges,
   * so take a layer of counts from the whole ones.
   */
  public Shapes within(double west, double south, double east, double north) {
    double right = content.isGeographic() && east < west ? east + 360 : east;
    if (!(west < right && south < north && Double.isFinite(right - west + north - south))) {
      throw new IllegalArgumentException(
          "within needs the west, south, east and north of a box, in that order.");
    }
    ShapeSet clipped = content.clipped(new Envelope(west, right, south, north));
    if (clipped.features().isEmpty()) {
      Envelope all = content.bounds();
      throw Words.refusal(
          "No shape lies in that box. They span west %s, south %s, east %s, north %s.",
          all.getMinX(), all.getMinY(), all.getMaxX(), all.getMaxY());
    }
    return new Shapes(clipped);
  }

  /** A value for each feature, from its properties. It serves on a map and on a network. */
  public Layer layer(String placeProperty, String valueProperty) {
    double[] values = ShapeProperties.numbers(content, valueProperty);
    return new Layer(
        LayerData.of(new LayerSource.Shaped(content, names(placeProperty), values)),
        property -> ShapeProperties.numbers(content, property));
  }

  /**
   * Gives shapes to values that go by name, such as those of a spreadsheet. Features of one name
   * become one place.
   *
   * <pre>{@code provinces.layer("code", Layer.of(table, "province", "people")).perArea()}</pre>
   *
   * <p>From a grid, each place takes the mean over its area; or, if the grid is {@code perArea()},
   * the count that lies in it. So a grid serves on a network.
   */
  public Layer layer(String placeProperty, Layer byName) {
    LayerData given = Facades.open(byName);
    List<String> names = names(placeProperty);
    if (given.source() instanceof LayerSource.Gridded grid) {
      LayerSource.Shaped places = TableShapes.oneShapeEach(content, names, new double[size()]);
      double[] gathered = ZonalStatistics.of(given, grid, places.shapes());
      return new Layer(
          new LayerData(
              new LayerSource.Shaped(places.shapes(), places.names(), gathered),
              given.fallback(),
              false));
    }
    double[] values = LayerData.of(given.source()).onPlacesOrNaN(names, placeProperty);
    if (Arrays.stream(values).allMatch(Double::isNaN)) {
      throw Words.refusal(
          "No place of the layer is among the shapes. The layer has %s; the property %s has %s.",
          Words.list(given.source().names()), Words.quote(placeProperty), Words.list(names));
    }
    return new Layer(
        new LayerData(
            TableShapes.oneShapeEach(content, names, values), given.fallback(), given.perArea()),
        property ->
            TableShapes.oneShapeEach(content, names, ShapeProperties.numbers(content, property))
                .values());
  }

  /** Draws the outlines, lines and points. */
  public Figure plot() {
    return Facades.wrap(Figure.class, MapDrawings.outline(content));
  }

  /**
   * Draws a layer on these shapes. Values that go by name colour the shapes, through the property
   * that matches most of the names; places without a value stay grey.
   */
  public Figure plot(Layer layer) {
    return Facades.wrap(Figure.class, MapDrawings.layerOn(content, Facades.open(layer)));
  }

  /**
   * Draws these shapes' outlines and lines over a map, such as a coast over a network. They are
   * projected as the map is, and leave its extent as it was.
   */
  public Figure outlineOn(Figure map) {
    return Facades.wrap(
        Figure.class, Facades.open(map).map(plot -> MapDrawings.outlined(plot, content)));
  }

  @Override
  protected Page page() {
    return Page.of(new Page.Text(toString()), new Page.Nested(plot()));
  }

  @Override
  public String toString() {
    var properties = ShapeProperties.names(content);
    return size()
        + (size() == 1 ? " shape" : " shapes")
        + (content.isGeographic() ? " in degrees" : " in a plane, in km")
        + (properties.isEmpty() ? "" : ", with the properties " + Words.list(properties));
  }

  /** A feature that lacks the property is known by its number. */
  private List<String> names(String property) {
    List<String> names = new ArrayList<>(ShapeProperties.texts(content, property));
    for (int k = 0; k < names.size(); k++) {
      names.set(k, names.get(k).isEmpty() ? "feature " + (k + 1) : names.get(k));
    }
    return List.copyOf(names);
  }
}
