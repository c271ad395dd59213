package org.epifront.internal.io.map;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;

/** The arcs of a TopoJSON file, from which its lines and rings are strung together. */
final class TopoJson {
  /** An arc may be used many times, so a small file can describe a huge map. */
  private static final long MOST_POSITIONS = 20_000_000;

  private final JsonNode root;
  private final double[] scale;
  private final double[] translate;
  private final List<double[]> arcs = new ArrayList<>();
  private long positions;

  TopoJson(JsonNode root) {
    this.root = root;
    boolean quantised = root.hasNonNull("transform");
    scale = quantised ? GeometryJson.position(root.at("/transform/scale")) : new double[] {1, 1};
    translate = quantised ? GeometryJson.position(root.at("/transform/translate")) : new double[2];
    for (JsonNode arc : root.path("arcs")) {
      double[] path = GeometryJson.positions(arc);
      // A quantised arc gives each position as a step from the one before.
      for (int k = 2; quantised && k < path.length; k++) {
        path[k] += path[k - 2];
      }
      arcs.add(transformed(path));
    }
  }

  GeometryJson geometries() {
    return new GeometryJson("arcs", this::path, node -> transformed(GeometryJson.position(node)));
  }

  /** The geometries of the object with this name, or of the only one. */
  Iterable<JsonNode> members(@Nullable String name) {
    JsonNode objects = root.path("objects");
    List<String> names = objects.properties().stream().map(Map.Entry::getKey).toList();
    Require.that(name != null || !names.isEmpty(), "It is TopoJSON without any objects.");
    if (name == null && names.size() > 1) {
      throw Words.refusal(
          "It has several objects: %s. Choose one with Data.shapes(path, object).",
          Words.list(names));
    }
    String chosen = name == null ? names.get(0) : name;
    if (!names.contains(chosen)) {
      throw Words.unknown("object", chosen, names);
    }
    JsonNode object = objects.path(chosen);
    return object.has("geometries")
        ? GeometryJson.list(object.path("geometries"))
        : List.of(object);
  }

  private double[] transformed(double[] path) {
    for (int k = 0; k < path.length; k++) {
      path[k] = path[k] * scale[k % 2] + translate[k % 2];
    }
    return path;
  }

  private double[] path(JsonNode indices) {
    DoubleStream.Builder path = DoubleStream.builder();
    int skipped = 0;
    for (JsonNode index : GeometryJson.list(indices)) {
      boolean reversed = index.asInt() < 0;
      int number = reversed ? ~index.asInt() : index.asInt();
      if (!index.canConvertToExactIntegral() || !index.canConvertToInt() || number >= arcs.size()) {
        throw Words.refusal(
            "It uses the arc %s, but there are %s arcs.",
            Words.quote(index.toString()), arcs.size());
      }
      double[] arc = arcs.get(number);
      positions += arc.length / 2;
      if (positions > MOST_POSITIONS) {
        throw new IllegalArgumentException(
            "The map has more than the limit of 20 million positions. Simplify it.");
      }
      for (int k = skipped; k < arc.length; k += 2) {
        int at = reversed ? arc.length - 2 - k : k;
        path.add(arc[at]).add(arc[at + 1]);
      }
      // Each further arc begins where the last one ended.
      skipped = 2;
    }
    return path.build().toArray();
  }
}
