package org.epifront.internal.io.saved;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.epifront.internal.geo.crs.Crs;
import org.epifront.internal.geo.layer.LayerData;
import org.epifront.internal.geo.layer.LayerSource;
import org.epifront.internal.geo.layer.StepFunction;
import org.epifront.internal.geo.shapes.Feature;
import org.epifront.internal.geo.shapes.ShapeSet;
import org.epifront.internal.io.map.GeometryJson;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Value;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.support.TimeOrigin;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/** Layers, shapes and schedules as parts of a saved scenario. Numbers come back to the bit. */
final class LayerJson {
  private static final ObjectMapper MAPPER = new ObjectMapper();

  private LayerJson() {}

  static JsonNode write(LayerData layer, HabitatSpec habitat) {
    ObjectNode node = Json.NODES.objectNode().put("perArea", layer.perArea());
    layer.fallback().ifPresent(value -> node.put("orElse", value));
    if (layer.source() instanceof LayerSource.Gridded grid) {
      GridJson.write(grid, habitat, node);
      addCrs(node.get("grid"), crsNeeded(layer, habitat));
      return node;
    }
    layer.source().names().forEach(node.putArray("places")::add);
    if (layer.source() instanceof LayerSource.Shaped shaped) {
      node.set("shapes", write(shaped.shapes()));
      addCrs(node.get("shapes"), crsNeeded(layer, habitat));
      if (layer.isSpread()) {
        node.set("spread", Json.numbers(shaped.spreads()));
      }
    }
    return node.set("values", Json.numbers(layer.source().values()));
  }

  /**
   * Gives a planar habitat its system, if a layer is in another. Systems that nothing needs are
   * left out, so that such scenarios keep their saved form and their checkpoints.
   */
  static void addPlane(ScenarioSpec problem, JsonNode habitat) {
    if (layers(problem).anyMatch(layer -> converts(layer, problem.habitat()))) {
      addCrs(habitat.path("shapes"), problem.habitat().projection().plane());
    }
  }

  /** Whether a system or a window is saved. */
  static boolean hasGisData(ScenarioSpec problem) {
    HabitatSpec habitat = problem.habitat();
    return layers(problem)
        .anyMatch(
            layer ->
                crsNeeded(layer, habitat) != null
                    || (habitat.projection().plane() != null && converts(layer, habitat))
                    || (layer.source() instanceof LayerSource.Gridded grid
                        && !grid.raster().isInMemory()));
  }

  private static Stream<LayerData> layers(ScenarioSpec problem) {
    return Stream.concat(problem.values().values().stream(), problem.starts().values().stream())
        .flatMap(
            value ->
                value instanceof Value.ByPlace field ? Stream.of(field.layer()) : Stream.empty());
  }

  private static boolean converts(LayerData layer, HabitatSpec habitat) {
    LayerSource source = layer.source();
    return habitat.isPlane()
        && habitat.projection().isLocated()
        && (source.isGeographic() || source.crs() != null)
        && habitat.projection().mustConvert(source.isGeographic(), source.crs(), "a layer");
  }

  private static @Nullable Crs crsNeeded(LayerData layer, HabitatSpec habitat) {
    return layer.source().isGeographic() || converts(layer, habitat) ? layer.source().crs() : null;
  }

  private static void addCrs(JsonNode owner, @Nullable Crs crs) {
    if (crs != null && owner instanceof ObjectNode object) {
      object.put("crs", crs.toString());
    }
  }

  static @Nullable Crs crs(JsonPart owner) {
    return owner.has("crs") ? owner.get("crs").read(part -> Crs.of(part.text())) : null;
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
    layer.only("perArea", "orElse", "grid", "places", "shapes", "spread", "values", "windows");
    if (layer.has("spread")) {
      layer
          .get("shapes")
          .require(layer.has("shapes") && !layer.has("grid"), "the points to spread");
      layer.get("perArea").require(layer.get("perArea").flag(), "true beside a spread");
    }
    JsonPart fallback = layer.get("orElse");
    return new LayerData(
        layer.has("grid") ? GridJson.read(layer) : places(layer),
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
    return new ShapeSet(
        features, degrees, degrees || !shapes.get("crs").node().isTextual() ? null : crs(shapes));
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

  /** It has no default, since degrees taken for kilometres would pass unseen. */
  static boolean inDegrees(JsonPart owner) {
    JsonPart degrees = owner.get("degrees");
    degrees.require(degrees.isGiven(), "true or false");
    return degrees.flag();
  }

  /** A grid may have millions, so only a faulty one is made a part. */
  static double[] values(JsonPart list, long count) {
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
