package org.epifront.internal.io.map;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.epifront.internal.geo.shapes.Feature;
import org.epifront.internal.geo.shapes.ShapeSet;
import org.epifront.internal.io.text.InputFile;
import org.jspecify.annotations.Nullable;

/** Reads GeoJSON, sequences of GeoJSON features, and TopoJSON. */
public final class GeoJsonReader {
  private static final int DEEPEST = 100;

  private static final ObjectMapper JSON =
      new ObjectMapper(
          JsonFactory.builder()
              .streamReadConstraints(
                  StreamReadConstraints.builder().maxNestingDepth(DEEPEST).build())
              .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
              .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
              .enable(
                  JsonReadFeature.ALLOW_JAVA_COMMENTS,
                  JsonReadFeature.ALLOW_TRAILING_COMMA,
                  JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
                  JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS)
              .build());

  private final @Nullable String object;
  private final List<Feature> features = new ArrayList<>();
  private String system = "";

  private GeoJsonReader(@Nullable String object) {
    this.object = object;
  }

  public static ShapeSet read(InputFile file) throws IOException {
    GeoJsonReader reader = new GeoJsonReader(file.hints().part);
    // RFC 8142 puts a record separator before each feature of a sequence.
    try (JsonParser parser = JSON.createParser(file.text().replace('\u001e', ' '))) {
      while (parser.nextToken() != null) {
        reader.addDocument(JSON.readTree(parser));
      }
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException(explanation(e), e);
    }
    return CoordinateSystem.shapes(reader.features, reader.system, file.hints());
  }

  private void addDocument(JsonNode root) {
    JsonNode crs = root.path("crs");
    if (root.hasNonNull("crs")) {
      JsonNode code = crs.at("/properties/code");
      JsonNode name = crs.isTextual() ? crs : crs.at("/properties/name");
      system = code.isMissingNode() ? name.asText() : "EPSG:" + code.asText();
    }
    if (root.path("type").asText().equals("Topology")) {
      TopoJson topology = new TopoJson(root);
      topology.members(object).forEach(member -> add(member, member, topology.geometries()));
      return;
    }
    if (object != null) {
      throw new IllegalArgumentException(
          "It is not TopoJSON, so it has no objects to choose from. Name none.");
    }
    if (root.has("features")) {
      GeometryJson.list(root.path("features")).forEach(this::addGeoJson);
    } else if (root.isArray()) {
      root.forEach(this::addGeoJson);
    } else if (root.has("geometries")) {
      GeometryJson.list(root.path("geometries")).forEach(this::addGeoJson);
    } else {
      addGeoJson(root);
    }
  }

  private void addGeoJson(JsonNode node) {
    boolean feature = node.has("geometry") || node.path("type").asText().equals("Feature");
    if (!feature && !node.has("type")) {
      throw new IllegalArgumentException(
          "It is JSON, but neither GeoJSON nor TopoJSON: a \"type\" is missing. Export it as"
              + " GeoJSON.");
    }
    add(node, feature ? node.path("geometry") : node, GeometryJson.GEOJSON);
  }

  private void add(JsonNode owner, JsonNode geometry, GeometryJson reader) {
    Map<String, Object> properties = GeometryJson.properties(owner.path("properties"));
    if (owner.hasNonNull("id")) {
      GeometryJson.properties(JSON.createObjectNode().set("id", owner.path("id")))
          .forEach(properties::putIfAbsent);
    }
    try {
      features.add(new Feature(reader.read(geometry), properties));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "Feature " + (features.size() + 1) + " is faulty. " + e.getMessage(), e);
    }
  }

  private static String explanation(JsonProcessingException e) {
    if (e instanceof StreamConstraintsException) {
      return "It is nested deeper than the limit of "
          + DEEPEST
          + " levels, or has a number or a text"
          + " of absurd length. Export it again as plain GeoJSON.";
    }
    if (e instanceof JsonEOFException || e.getOriginalMessage().contains("end-of-input")) {
      return "It ends in the middle of its JSON, so it is cut short. Fetch it again.";
    }
    JsonLocation at = e.getLocation();
    return "It must be GeoJSON or TopoJSON, but is not valid JSON"
        + (at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr())
        + ": "
        + e.getOriginalMessage().replaceFirst("(?s)(: enable `| \\(for ).*", "")
        + ".";
  }
}
