package org.epifront.internal.layer;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import org.epifront.internal.geo.Cells;
import org.epifront.internal.geo.Feature;
import org.epifront.internal.geo.GeometryJson;
import org.epifront.internal.geo.ShapeSet;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/** Layers, shapes and schedules as parts of a saved scenario. Numbers come back to the bit. */
public final class LayerJson {
  private static final ObjectMapper JSON = new ObjectMapper();

  private LayerJson() {}

  public static JsonNode write(LayerData layer) {
    ObjectNode node = JSON.createObjectNode().put("perArea", layer.perArea());
    layer.fallback().ifPresent(value -> node.put("orElse", value));
    if (layer.source() instanceof Source.Gridded grid) {
      Cells cells = grid.cells();
      node.putObject("grid")
          .put("degrees", grid.isGeographic())
          .put("x0", cells.x0())
          .put("y0", cells.y0())
          .put("hx", cells.hx())
          .put("hy", cells.hy())
          .put("nx", cells.nx())
          .put("ny", cells.ny());
    } else {
      layer.names().forEach(node.putArray("places")::add);
    }
    if (layer.source() instanceof Source.Shaped shaped) {
      node.set("shapes", write(shaped.shapes()));
    }
    return node.set("values", array(layer.source().values()));
  }

  public static JsonNode write(ShapeSet shapes) {
    ObjectNode node =
        JSON.createObjectNode()
            .put("type", "FeatureCollection")
            .put("degrees", shapes.isGeographic());
    ArrayNode features = node.putArray("features");
    for (Feature feature : shapes.features()) {
      ObjectNode member = features.addObject().put("type", "Feature");
      member.set("properties", JSON.valueToTree(feature.properties()));
      member.set("geometry", GeometryJson.write(feature.geometry()));
    }
    return node;
  }

  public static JsonNode write(Steps steps) {
    ObjectNode node = JSON.createObjectNode();
    node.set("times", array(steps.times()));
    return node.set("values", array(steps.values()));
  }

  public static LayerData readLayer(JsonNode node) {
    boolean perArea = member(node, "perArea", JsonNode::isBoolean, "true or false").asBoolean();
    return new LayerData(
        source(node, numbers(node, "values")),
        node.has("orElse") ? OptionalDouble.of(number(node, "orElse")) : OptionalDouble.empty(),
        perArea);
  }

  public static ShapeSet readShapes(JsonNode node) {
    boolean degrees = member(node, "degrees", JsonNode::isBoolean, "true or false").asBoolean();
    List<Feature> features = new ArrayList<>();
    for (JsonNode feature : member(node, "features", JsonNode::isArray, "a list")) {
      Geometry geometry =
          GeometryJson.GEOJSON.read(member(feature, "geometry", JsonNode::isObject, "an object"));
      require(
          !degrees
              || geometry.isEmpty()
              || new Envelope(-720, 720, -90, 90).contains(geometry.getEnvelopeInternal()),
          "geometry",
          "in degrees");
      features.add(new Feature(geometry, GeometryJson.properties(feature.path("properties"))));
    }
    return new ShapeSet(features, degrees);
  }

  public static Steps readSteps(JsonNode node) {
    return new Steps(numbers(node, "times"), numbers(node, "values"));
  }

  private static Source source(JsonNode node, double[] values) {
    if (node.has("grid")) {
      return grid(node.path("grid"), values);
    }
    List<String> names = new ArrayList<>();
    for (JsonNode name : member(node, "places", JsonNode::isArray, "a list")) {
      require(name.isTextual(), "places", "a list of names");
      names.add(name.asText());
    }
    boolean bare = names.isEmpty() && node.has("shapes");
    require(bare || names.size() == values.length, "values", "as many as the places");
    if (!node.has("shapes")) {
      return new Source.Named(List.copyOf(names), values);
    }
    ShapeSet shapes = readShapes(node.path("shapes"));
    require(shapes.features().size() == values.length, "values", "as many as the shapes");
    return new Source.Shaped(shapes, List.copyOf(names), values);
  }

  private static Source grid(JsonNode grid, double[] values) {
    Predicate<JsonNode> count = n -> n.isIntegralNumber() && n.canConvertToInt() && n.asInt() > 0;
    Cells cells =
        new Cells(
            number(grid, "x0"),
            number(grid, "y0"),
            number(grid, "hx"),
            number(grid, "hy"),
            member(grid, "nx", count, "a count").asInt(),
            member(grid, "ny", count, "a count").asInt());
    boolean degrees = member(grid, "degrees", JsonNode::isBoolean, "true or false").asBoolean();
    require(cells.hx() > 0 && (!degrees || cells.hx() <= 360), "hx", "a cell's width");
    require(cells.hy() > 0 && (!degrees || cells.hy() <= 180), "hy", "a cell's height");
    require((long) cells.nx() * cells.ny() == values.length, "values", "as many as the cells");
    return new Source.Gridded(cells, degrees, values);
  }

  private static ArrayNode array(double[] values) {
    ArrayNode node = JSON.createArrayNode();
    for (double value : values) {
      if (Double.isNaN(value)) {
        node.addNull();
      } else {
        node.add(value);
      }
    }
    return node;
  }

  private static double[] numbers(JsonNode node, String name) {
    JsonNode list = member(node, name, JsonNode::isArray, "a list");
    double[] values = new double[list.size()];
    for (int k = 0; k < values.length; k++) {
      JsonNode value = list.get(k);
      require(value.isNull() || isFinite(value), name, "a list of numbers");
      values[k] = value.isNull() ? Double.NaN : value.doubleValue();
    }
    return values;
  }

  private static double number(JsonNode node, String name) {
    return member(node, name, LayerJson::isFinite, "a number").doubleValue();
  }

  private static boolean isFinite(JsonNode node) {
    return node.isNumber() && Double.isFinite(node.doubleValue());
  }

  private static JsonNode member(
      JsonNode node, String name, Predicate<JsonNode> test, String kind) {
    require(node != null && test.test(node.path(name)), name, kind);
    return node.path(name);
  }

  private static void require(boolean holds, String name, String kind) {
    if (!holds) {
      throw new IllegalArgumentException(
          "In a saved layer, map or schedule, \"" + name + "\" must be " + kind + ".");
    }
  }
}
