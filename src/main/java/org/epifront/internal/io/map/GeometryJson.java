package org.epifront.internal.io.map;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.epifront.internal.geo.shapes.Geometries;
import org.epifront.internal.support.Words;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;

/** Geometries and properties as GeoJSON spells them. TopoJSON differs only in its paths. */
public record GeometryJson(
    String pathsMember, Function<JsonNode, double[]> pathOf, Function<JsonNode, double[]> pointOf) {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
  private static final List<String> TYPES =
      List.of(
          "Point",
          "MultiPoint",
          "LineString",
          "MultiLineString",
          "Polygon",
          "MultiPolygon",
          "GeometryCollection");

  public static final GeometryJson GEOJSON =
      new GeometryJson("coordinates", GeometryJson::positions, GeometryJson::position);

  /** Reads a geometry; a null one is empty, and a ring that is left open is closed. */
  public Geometry read(JsonNode node) {
    if (node.isNull() || node.isMissingNode() || node.path("type").isNull()) {
      return Geometries.FACTORY.createGeometryCollection();
    }
    String type = node.path("type").asText();
    JsonNode paths = node.path(pathsMember);
    return switch (type) {
      case "Point" -> point(node.path("coordinates"));
      case "MultiPoint" -> many(node.path("coordinates"), this::point);
      case "LineString" -> line(paths);
      case "MultiLineString" -> many(paths, this::line);
      case "Polygon" -> polygon(paths);
      case "MultiPolygon" -> many(paths, this::polygon);
      case "GeometryCollection" -> many(node.path("geometries"), this::read);
      default -> throw Words.unknown("geometry type", type, TYPES);
    };
  }

  public static JsonNode write(Geometry geometry) {
    ObjectNode node = NODES.objectNode().put("type", geometry.getGeometryType());
    if (geometry.getGeometryType().equals(Geometry.TYPENAME_GEOMETRYCOLLECTION)) {
      ArrayNode members = node.putArray("geometries");
      for (int k = 0; k < geometry.getNumGeometries(); k++) {
        members.add(write(geometry.getGeometryN(k)));
      }
      return node;
    }
    return node.set("coordinates", coordinates(geometry));
  }

  /** Leaves out null properties, and keeps nested ones as their JSON text. */
  public static Map<String, Object> properties(JsonNode object) {
    Map<String, Object> properties = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> member : object.properties()) {
      JsonNode value = member.getValue();
      if (value.isIntegralNumber() && value.canConvertToLong()) {
        properties.put(member.getKey(), value.longValue());
      } else if (value.isNumber()) {
        if (Double.isFinite(value.doubleValue())) {
          properties.put(member.getKey(), value.doubleValue());
        }
      } else if (value.isBoolean()) {
        properties.put(member.getKey(), value.booleanValue());
      } else if (!value.isNull()) {
        properties.put(member.getKey(), value.isTextual() ? value.asText() : value.toString());
      }
    }
    return properties;
  }

  static JsonNode list(JsonNode node) {
    if (!node.isArray()) {
      throw new IllegalArgumentException(
          "A list in [ ] is expected, but there is "
              + (node.isMissingNode() ? "none" : Words.quote(node.toString()))
              + ".");
    }
    return node;
  }

  static double[] position(JsonNode node) {
    double[] point = {coordinate(node.path(0)), coordinate(node.path(1))};
    if (!Double.isFinite(point[0] + point[1])) {
      throw new IllegalArgumentException(
          "A position must be two numbers, [x, y], but one is "
              + Words.quote(node.toString())
              + ".");
    }
    return point;
  }

  static double[] positions(JsonNode node) {
    double[] path = new double[2 * list(node).size()];
    for (int k = 0; k < node.size(); k++) {
      System.arraycopy(position(node.get(k)), 0, path, 2 * k, 2);
    }
    return path;
  }

  /** Exports from databases often put numbers in quotes. */
  private static double coordinate(JsonNode node) {
    return node.isNumber() || node.isTextual() ? node.asDouble(Double.NaN) : Double.NaN;
  }

  private Geometry point(JsonNode node) {
    if (list(node).isEmpty()) {
      return Geometries.FACTORY.createPoint();
    }
    double[] at = pointOf.apply(node);
    return Geometries.point(at[0], at[1]);
  }

  private Geometry line(JsonNode node) {
    double[] path = pathOf.apply(node);
    return Geometries.line(path.length < 4 ? new double[0] : path);
  }

  private Geometry polygon(JsonNode node) {
    List<double[]> rings = new ArrayList<>();
    for (JsonNode member : list(node)) {
      double[] ring = Geometries.closed(pathOf.apply(member));
      if (ring.length >= 8) {
        rings.add(ring);
      } else if (rings.isEmpty()) {
        // Simplifying a map leaves shells of no area.
        break;
      }
    }
    return rings.isEmpty() ? Geometries.FACTORY.createPolygon() : Geometries.polygon(rings);
  }

  private static Geometry many(JsonNode node, Function<JsonNode, Geometry> reader) {
    List<Geometry> parts = new ArrayList<>();
    list(node).forEach(member -> parts.add(reader.apply(member)));
    return Geometries.FACTORY.buildGeometry(parts);
  }

  private static ArrayNode coordinates(Geometry geometry) {
    ArrayNode node = NODES.arrayNode();
    if (geometry.isEmpty()) {
      return node;
    }
    if (geometry instanceof Point point) {
      node.add(point.getX()).add(point.getY());
    } else if (geometry instanceof LineString line) {
      for (var point : line.getCoordinates()) {
        node.addArray().add(point.x).add(point.y);
      }
    } else if (geometry instanceof Polygon polygon) {
      Geometries.rings(polygon).forEach(ring -> node.add(coordinates(Geometries.line(ring))));
    } else {
      for (int k = 0; k < geometry.getNumGeometries(); k++) {
        node.add(coordinates(geometry.getGeometryN(k)));
      }
    }
    return node;
  }
}
