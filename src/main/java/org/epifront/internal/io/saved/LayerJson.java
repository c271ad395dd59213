package org.epifront.internal.io.saved;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.epifront.internal.geo.layer.LayerData;
import org.epifront.internal.geo.layer.LayerSource;
import org.epifront.internal.geo.layer.StepFunction;
import org.epifront.internal.geo.shapes.CellGrid;
import org.epifront.internal.geo.shapes.Feature;
import org.epifront.internal.geo.shapes.ShapeSet;
import org.epifront.internal.io.map.GeometryJson;
import org.epifront.internal.support.TimeOrigin;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/** Layers, shapes and schedules as parts of a saved scenario. Numbers come back to the bit. */
final class LayerJson {
  private static final ObjectMapper MAPPER = new ObjectMapper();

  private LayerJson() {}

  static JsonNode write(LayerData layer) {
    ObjectNode node = Json.NODES.objectNode().put("perArea", layer.perArea());
    layer.fallback().ifPresent(value -> node.put("orElse", value));
    if (layer.source() instanceof LayerSource.Gridded grid) {
      CellGrid cells = grid.cells();
      node.putObject("grid")
          .put("degrees", grid.isGeographic())
          .put("x0", cells.x0())
          .put("y0", cells.y0())
          .put("hx", cells.hx())
          .put("hy", cells.hy())
          .put("nx", cells.nx())
          .put("ny", cells.ny());
    } else {
      layer.source().names().forEach(node.putArray("places")::add);
    }
    if (layer.source() instanceof LayerSource.Shaped shaped) {
      node.set("shapes", write(shaped.shapes()));
      if (layer.isSpread()) {
        node.set("spread", Json.numbers(shaped.spreads()));
      }
    }
    return node.set("values", Json.numbers(layer.source().values()));
  }

  static JsonNode write(ShapeSet shapes) {
    ObjectNode node = Json.NODES.objectNode().put("type", "FeatureCollection");
    ArrayNode features = node.put("degrees", shapes.isGeographic()).putArray("features");
    for (Feature feature : shapes.features()) {
      ObjectNode member = features.addObject().put("type", "Feature");
      member.set("properties", MAPPER.valueToTree(feature.properties()));
      member.set("geometry", GeometryJson.write(feature.geometry()));
    }
    return node;
  }

  static JsonNode write(StepFunction steps) {
    ObjectNode node = Json.NODES.objectNode();
    if (steps.origin().isDated()) {
      node.put("from", steps.origin().toString());
    }
    node.set("times", Json.numbers(steps.times()));
    return node.set("values", Json.numbers(steps.values()));
  }

  static LayerData readLayer(JsonPart layer) {
    layer.only("perArea", "orElse", "grid", "places", "shapes", "spread", "values");
    if (layer.has("spread")) {
      layer
          .get("shapes")
          .require(layer.has("shapes") && !layer.has("grid"), "the points to spread");
      layer.get("perArea").require(layer.get("perArea").flag(), "true beside a spread");
    }
    JsonPart fallback = layer.get("orElse");
    return new LayerData(
        layer.has("grid") ? grid(layer.get("grid"), layer.get("values")) : places(layer),
        fallback.isGiven() ? OptionalDouble.of(fallback.number()) : OptionalDouble.empty(),
        layer.get("perArea").flag());
  }

  static ShapeSet readShapes(JsonPart shapes) {
    boolean degrees = inDegrees(shapes);
    List<Feature> features = new ArrayList<>();
    for (JsonPart feature : shapes.get("features").items()) {
      JsonPart saved = feature.get("geometry");
      saved.require(saved.node().isObject(), "an object in { }");
      Geometry geometry = saved.read(part -> GeometryJson.GEOJSON.read(part.node()));
      saved.require(
          !degrees
              || geometry.isEmpty()
              || new Envelope(-720, 720, -90, 90).contains(geometry.getEnvelopeInternal()),
          "in degrees");
      features.add(
          new Feature(geometry, GeometryJson.properties(feature.get("properties").node())));
    }
    return new ShapeSet(features, degrees);
  }

  static StepFunction readSteps(JsonPart steps) {
    steps.only("from", "times", "values");
    return new StepFunction(
        steps.get("times").numbers(),
        steps.get("values").numbers(),
        0,
        steps.has("from")
            ? steps.get("from").read(from -> TimeOrigin.parse(from.text()))
            : TimeOrigin.NONE);
  }

  private static LayerSource places(JsonPart layer) {
    List<String> names = layer.get("places").texts();
    if (!layer.has("shapes")) {
      layer.get("places").require(!names.isEmpty(), "a list of names");
      return new LayerSource.Named(names, values(layer.get("values"), names.size()));
    }
    ShapeSet shapes = readShapes(layer.get("shapes"));
    int count = shapes.features().size();
    layer.get("places").require(names.isEmpty() || names.size() == count, "a name for each shape");
    var shaped = new LayerSource.Shaped(shapes, names, values(layer.get("values"), count));
    return layer.has("spread")
        ? layer.get("spread").read(spread -> shaped.spread(values(spread, count)))
        : shaped;
  }

  private static LayerSource grid(JsonPart grid, JsonPart values) {
    grid.only("degrees", "x0", "y0", "hx", "hy", "nx", "ny");
    CellGrid cells =
        new CellGrid(
            grid.get("x0").number(),
            grid.get("y0").number(),
            grid.get("hx").number(),
            grid.get("hy").number(),
            grid.get("nx").whole(),
            grid.get("ny").whole());
    boolean degrees = inDegrees(grid);
    grid.get("hx").require(cells.hx() > 0 && (!degrees || cells.hx() <= 360), "a cell's width");
    grid.get("hy").require(cells.hy() > 0 && (!degrees || cells.hy() <= 180), "a cell's height");
    grid.get("nx").require(cells.nx() > 0, "1 or more");
    grid.get("ny").require(cells.ny() > 0, "1 or more");
    return new LayerSource.Gridded(cells, degrees, values(values, (long) cells.nx() * cells.ny()));
  }

  /** It has no default, since degrees taken for kilometres would pass unseen. */
  private static boolean inDegrees(JsonPart owner) {
    JsonPart degrees = owner.get("degrees");
    degrees.require(degrees.isGiven(), "true or false");
    return degrees.flag();
  }

  /** A grid may have millions, so only a faulty one is made a part. */
  private static double[] values(JsonPart list, long count) {
    list.require(
        list.node().isArray() && list.node().size() == count, "a list of " + count + " items");
    double[] values = new double[(int) count];
    for (int k = 0; k < values.length; k++) {
      JsonNode value = list.node().get(k);
      boolean plain = value.isNumber() && Double.isFinite(value.doubleValue());
      values[k] =
          plain ? value.doubleValue() : value.isNull() ? Double.NaN : list.items().get(k).number();
    }
    return values;
  }
}
