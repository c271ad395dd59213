package org.epifront.internal.io.saved;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.epifront.data.Shapes;
import org.epifront.habitat.Habitat;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.geo.shapes.ShapeSet;
import org.epifront.internal.space.habitat.PlaceNetwork;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Network;
import org.epifront.internal.support.Facades;
import org.epifront.internal.support.Words;

/** A habitat as JSON. It is read back through the public calls, so that their checks apply. */
final class HabitatJson {
  private static final Map<String, Function<JsonPart, Habitat>> READERS = readers();

  private HabitatJson() {}

  static JsonNode write(HabitatSpec habitat) {
    ObjectNode node = Json.NODES.objectNode().put("kind", habitat.shape().name());
    habitat.shape().save(new SavedForm(node));
    if (!habitat.spacing().isSquare()) {
      node.set("spacing", Json.numbers(habitat.spacing().x(), habitat.spacing().y()));
    } else if (habitat.spacing().isFixed()) {
      node.put("spacing", habitat.spacing().x());
    }
    if (!habitat.masks().isEmpty()) {
      node.set("where", Json.texts(habitat.masks().stream().map(Formula::text).toList()));
    }
    if (habitat.edge() != HabitatSpec.Edge.REFLECTING) {
      node.put("edge", habitat.edge().name().toLowerCase(Locale.ROOT));
    }
    if (habitat.periodY() > 0) {
      node.set("period", Json.numbers(habitat.periodX(), habitat.periodY()));
    } else if (habitat.periodX() > 0) {
      node.put("period", habitat.periodX());
    }
    habitat.addedRoads().forEach(road -> node.withArrayProperty("roads").add(Json.numbers(road)));
    if (node.has("shapes")) {
      // They are long, and would hide what a user may want to edit.
      node.set("shapes", node.remove("shapes"));
    }
    return node;
  }

  static HabitatSpec read(JsonPart part) {
    String name = part.get("kind").oneOf(List.copyOf(READERS.keySet()));
    Habitat habitat = Objects.requireNonNull(READERS.get(name)).apply(part);
    JsonPart spacing = part.get("spacing");
    if (spacing.node().isArray()) {
      double[] sides = spacing.numbers(2);
      habitat = habitat.spacing(sides[0], sides[1]);
    } else if (spacing.isGiven()) {
      habitat = habitat.spacing(spacing.number());
    }
    for (JsonPart mask : part.get("where").items()) {
      habitat = habitat.where(mask.formula().text());
    }
    if (part.has("edge")) {
      habitat =
          part.get("edge").oneOf(List.of("absorbing", "wrapped")).equals("wrapped")
              ? habitat.wrapped()
              : habitat.absorbing();
    }
    JsonPart period = part.get("period");
    if (period.node().isArray()) {
      double[] lengths = period.numbers(2);
      habitat = habitat.period(lengths[0], lengths[1]);
    } else if (period.isGiven()) {
      habitat = habitat.period(period.number());
    }
    return withRoads(Facades.open(habitat), part.get("roads"));
  }

  /** Saved roads are already projected, which {@link Habitat#road} would do a second time. */
  private static HabitatSpec withRoads(HabitatSpec habitat, JsonPart saved) {
    List<double[]> roads = new ArrayList<>();
    for (JsonPart road : saved.items()) {
      double[] points = road.numbers();
      road.require(habitat.isPlane(), "on a rectangle, a half-plane or a region");
      road.require(points.length >= 4 && points.length % 2 == 0, "x and y of two or more points");
      roads.add(points);
    }
    return habitat.withAddedRoads(List.copyOf(roads));
  }

  private static Map<String, Function<JsonPart, Habitat>> readers() {
    Map<String, Function<JsonPart, Habitat>> readers = new LinkedHashMap<>();
    readers.put("point", part -> allow(part).read(empty -> Habitat.point()));
    readers.put("line", part -> Habitat.line(end(allow(part, "x"), "x", 0), end(part, "x", 1)));
    readers.put("radial", part -> Habitat.radial(allow(part, "radius").get("radius").number()));
    readers.put(
        "rectangle",
        part ->
            Habitat.rectangle(
                end(allow(part, "x", "y"), "x", 0),
                end(part, "x", 1),
                end(part, "y", 0),
                end(part, "y", 1)));
    readers.put(
        "half-plane",
        part ->
            Habitat.halfPlane(
                end(allow(part, "x", "depth"), "x", 0),
                end(part, "x", 1),
                part.get("depth").number()));
    readers.put(
        "region",
        part ->
            Habitat.region(
                Facades.wrap(
                    Shapes.class, LayerJson.readShapes(allow(part, "shapes").get("shapes")))));
    readers.put(
        "lattice",
        part ->
            Habitat.lattice(
                allow(part, "x").get("x").items(2).get(0).whole(),
                part.get("x").items(2).get(1).whole()));
    readers.put(
        "tree",
        part ->
            Habitat.tree(allow(part, "k", "depth").get("k").whole(), part.get("depth").whole()));
    readers.put("network", HabitatJson::placeNetwork);
    return readers;
  }

  private static double end(JsonPart part, String axis, int which) {
    return part.get(axis).numbers(2)[which];
  }

  private static Habitat placeNetwork(JsonPart part) {
    Network network = network(allow(part, "places", "edges", "staying", "x", "y", "shapes"));
    ShapeSet shapes = part.has("shapes") ? shapesOf(network, part) : null;
    return Facades.wrap(Habitat.class, HabitatSpec.of(new PlaceNetwork(network, shapes)));
  }

  private static JsonPart allow(JsonPart part, String... own) {
    Stream<String> shared = Stream.of("kind", "spacing", "where", "edge", "period", "roads");
    return part.only(Stream.concat(Stream.of(own), shared).toArray(String[]::new));
  }

  private static Network network(JsonPart part) {
    List<String> places = part.get("places").texts();
    part.get("places").require(!places.isEmpty(), "a list of names");
    Map<String, Integer> indices = new HashMap<>();
    for (JsonPart place : part.get("places").items()) {
      place.require(
          !place.text().isBlank() && indices.putIfAbsent(place.text(), indices.size()) == null,
          "a name that no other place has");
    }
    List<JsonPart> edges = part.get("edges").items();
    int[][] ends = new int[2][edges.size()];
    double[] weights = new double[edges.size()];
    for (int k = 0; k < weights.length; k++) {
      List<JsonPart> edge = edges.get(k).items(3);
      for (int end = 0; end < 2; end++) {
        ends[end][k] = edge.get(end).read(name -> indexOf(name.text(), indices, places));
      }
      weights[k] = edge.get(2).number();
      edge.get(2).require(weights[k] >= 0, "a weight that is not negative");
    }
    double[] staying =
        part.has("staying") ? part.get("staying").numbers(places.size()) : new double[0];
    part.get("staying")
        .require(
            Arrays.stream(staying).allMatch(weight -> weight >= 0),
            "weights that are not negative");
    boolean located = part.has("x") || part.has("y");
    return new Network(
        places,
        ends[0],
        ends[1],
        weights,
        located ? part.get("x").numbers(places.size()) : null,
        located ? part.get("y").numbers(places.size()) : null,
        staying);
  }

  private static ShapeSet shapesOf(Network network, JsonPart part) {
    ShapeSet shapes = LayerJson.readShapes(part.get("shapes"));
    part.get("shapes")
        .require(shapes.features().size() == network.places().size(), "a shape for each place");
    part.get("x").require(part.has("x"), "given along with the shapes");
    return shapes;
  }

  private static int indexOf(String place, Map<String, Integer> indices, List<String> places) {
    Integer index = indices.get(place);
    if (index == null) {
      throw Words.unknown("place", place, places);
    }
    return index;
  }
}
