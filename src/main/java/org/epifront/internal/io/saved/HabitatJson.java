package org.epifront.internal.io.saved;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.epifront.data.Shapes;
import org.epifront.habitat.Habitat;
import org.epifront.internal.formula.Box;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.geo.shapes.ShapeSet;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.HabitatSpec.Kind;
import org.epifront.internal.space.mesh.Network;
import org.epifront.internal.support.Facades;
import org.epifront.internal.support.Words;

/** A habitat as JSON. It is read back through the public calls, so that their checks apply. */
final class HabitatJson {
  private static final List<String> KINDS =
      Stream.of(Kind.values()).map(HabitatJson::nameOf).toList();

  private HabitatJson() {}

  static JsonNode write(HabitatSpec habitat) {
    ObjectNode node = Json.NODES.objectNode().put("kind", nameOf(habitat.kind()));
    Box box = habitat.box();
    switch (habitat.kind()) {
      case LINE, LATTICE -> node.set("x", Json.numbers(box.x0(), box.x1()));
      case RADIAL -> node.put("radius", box.x1());
      case RECTANGLE -> {
        node.set("x", Json.numbers(box.x0(), box.x1()));
        node.set("y", Json.numbers(box.y0(), box.y1()));
      }
      case HALF_PLANE -> node.put("depth", box.y1()).set("x", Json.numbers(box.x0(), box.x1()));
      case TREE -> node.put("k", habitat.branching()).put("depth", (int) box.x1());
      case POINT, REGION, NETWORK -> {}
    }
    if (!habitat.spacing().isSquare()) {
      node.set("spacing", Json.numbers(habitat.spacing().x(), habitat.spacing().y()));
    } else if (habitat.spacing().isFixed()) {
      node.put("spacing", habitat.spacing().x());
    }
    if (!habitat.masks().isEmpty()) {
      node.set("where", Json.texts(habitat.masks().stream().map(Formula::text).toList()));
    }
    if (habitat.edge() != HabitatSpec.Edge.REFLECTING) {
      node.put("edge", nameOf(habitat.edge()));
    }
    if (habitat.periodY() > 0) {
      node.set("period", Json.numbers(habitat.periodX(), habitat.periodY()));
    } else if (habitat.periodX() > 0) {
      node.put("period", habitat.periodX());
    }
    // A half-plane brings its first road with it.
    habitat.roads().stream()
        .skip(habitat.kind() == Kind.HALF_PLANE ? 1 : 0)
        .forEach(road -> node.withArrayProperty("roads").add(Json.numbers(road)));
    if (habitat.region() != null) {
      node.set("shapes", LayerJson.write(habitat.region()));
    }
    if (habitat.network() != null) {
      write(habitat.network(), node);
    }
    return node;
  }

  private static void write(Network network, ObjectNode node) {
    List<String> places = network.places();
    node.set("places", Json.texts(places));
    if (network.x() != null && network.y() != null) {
      node.set("x", Json.numbers(network.x()));
      node.set("y", Json.numbers(network.y()));
    }
    ArrayNode edges = node.putArray("edges");
    for (int k = 0; k < network.from().length; k++) {
      edges.add(
          Json.NODES
              .arrayNode(3)
              .add(places.get(network.from()[k]))
              .add(places.get(network.to()[k]))
              .add(network.weights()[k]));
    }
  }

  static HabitatSpec read(JsonPart part) {
    String name = part.get("kind").oneOf(KINDS);
    Habitat habitat =
        bare(
            part,
            Stream.of(Kind.values())
                .filter(kind -> nameOf(kind).equals(name))
                .findFirst()
                .orElseThrow());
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
    List<double[]> roads = new ArrayList<>(habitat.roads());
    for (JsonPart road : saved.items()) {
      double[] points = road.numbers();
      road.require(habitat.isPlane(), "on a rectangle, a half-plane or a region");
      road.require(points.length >= 4 && points.length % 2 == 0, "x and y of two or more points");
      roads.add(points);
    }
    return habitat.withRoads(List.copyOf(roads));
  }

  private static Habitat bare(JsonPart part, Kind kind) {
    return switch (kind) {
      case POINT -> {
        allow(part);
        yield Habitat.point();
      }
      case LINE -> {
        double[] x = allow(part, "x").get("x").numbers(2);
        yield Habitat.line(x[0], x[1]);
      }
      case RADIAL -> Habitat.radial(allow(part, "radius").get("radius").number());
      case RECTANGLE -> {
        double[] x = allow(part, "x", "y").get("x").numbers(2);
        double[] y = part.get("y").numbers(2);
        yield Habitat.rectangle(x[0], x[1], y[0], y[1]);
      }
      case HALF_PLANE -> {
        double[] x = allow(part, "x", "depth").get("x").numbers(2);
        yield Habitat.halfPlane(x[0], x[1], part.get("depth").number());
      }
      case REGION ->
          Habitat.region(
              Facades.wrap(
                  Shapes.class, LayerJson.readShapes(allow(part, "shapes").get("shapes"))));
      case LATTICE -> {
        List<JsonPart> ends = allow(part, "x").get("x").items(2);
        yield Habitat.lattice(ends.get(0).whole(), ends.get(1).whole());
      }
      case TREE ->
          Habitat.tree(allow(part, "k", "depth").get("k").whole(), part.get("depth").whole());
      case NETWORK -> {
        Network network = network(allow(part, "places", "edges", "x", "y", "shapes"));
        ShapeSet shapes = part.has("shapes") ? shapesOf(network, part) : null;
        yield Facades.wrap(
            Habitat.class, HabitatSpec.of(kind, new Box(0, 0, 0, 0), 0, network, shapes));
      }
    };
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
    boolean located = part.has("x") || part.has("y");
    return new Network(
        places,
        ends[0],
        ends[1],
        weights,
        located ? part.get("x").numbers(places.size()) : null,
        located ? part.get("y").numbers(places.size()) : null);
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

  private static String nameOf(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
