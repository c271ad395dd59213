package org.epifront.internal.io.saved;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.io.text.InputFile;
import org.epifront.internal.io.text.ReadHints;
import org.epifront.internal.space.mesh.Value;
import org.epifront.internal.spec.Definition;
import org.epifront.internal.spec.Expansion;
import org.epifront.internal.spec.Parameters;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.support.AtomicFile;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.TimeOrigin;

/** A scenario as one JSON document. Its numbers come back to the bit. */
public final class ScenarioFile {
  private static final String KIND = "scenario";
  private static final int VERSION = 5;

  private ScenarioFile() {}

  public static void save(ScenarioSpec problem, Path path) {
    byte[] bytes = bytes(problem);
    AtomicFile.write(Require.value(path, "path"), out -> out.write(bytes));
  }

  public static ScenarioSpec load(Path path) {
    return InputFile.read(Require.value(path, "path"), new ReadHints(), file -> read(file.bytes()));
  }

  public static byte[] bytes(ScenarioSpec problem) {
    byte[] bytes = Json.bytes(tree(problem));
    if (bytes.length > InputFile.MOST_BYTES) {
      throw new IllegalArgumentException(
          "The scenario takes more than the 500 MB that can be read back. Use coarser layers.");
    }
    return bytes;
  }

  /**
   * Gives the saved form without a matrix's diagonal, unless commuting reads that, and without the
   * dates of schedules, unless a calendar does. Checkpoints digest this, and the older ones were
   * made without either.
   */
  public static JsonNode essentials(ScenarioSpec given) {
    ScenarioSpec problem = given.withoutIdleDates();
    boolean commutes =
        problem.model().definitions().stream().anyMatch(Definition.Commuting.class::isInstance);
    ObjectNode node = tree(problem);
    if (!commutes && ((ObjectNode) node.get("habitat")).remove("staying") != null) {
      node.put("version", versionFor(problem));
    }
    return node;
  }

  static ObjectNode tree(ScenarioSpec problem) {
    ObjectNode node = Json.document(KIND, versionFor(problem));
    if (problem.origin().isDated()) {
      node.put("startingOn", problem.origin().toString());
    }
    node.set("model", ModelJson.write(problem.model()));
    node.set("parameters", write(problem.values(), problem));
    node.set("start", write(problem.starts(), problem));
    for (ScenarioSpec.Seed seed : problem.seeds()) {
      ObjectNode item = node.withArrayProperty("seeds").addObject();
      item.put("compartment", seed.compartment()).set("amount", Json.formula(seed.amount()));
      item.set(
          "at", seed.place() != null ? item.textNode(seed.place()) : Json.numbers(seed.point()));
    }
    problem
        .triggers()
        .forEach(trigger -> node.withArrayProperty("events").add(EventJson.write(trigger)));
    node.set("habitat", HabitatJson.write(problem.habitat()));
    LayerJson.addPlane(problem, node.get("habitat"));
    if (problem.period() > 0) {
      node.set("repeating", Json.formula(Formula.of(problem.period(), "the period")));
    }
    return node.get("habitat").has("staying")
        ? node.put("version", Math.max(3, versionFor(problem)))
        : node;
  }

  /** The oldest version that can hold it: older releases read that, and checkpoints digest it. */
  private static int versionFor(ScenarioSpec problem) {
    if (LayerJson.hasGisData(problem)
        || problem.origin().isDated()
        || problem.ownOrigins().values().stream().anyMatch(TimeOrigin::isDated)
        || problem.triggers().stream().anyMatch(trigger -> trigger.date().isDated())) {
      return 5;
    }
    boolean spread =
        Stream.concat(problem.values().values().stream(), problem.starts().values().stream())
            .anyMatch(value -> value instanceof Value.ByPlace field && field.layer().isSpread());
    boolean drifts = problem.model().moves().stream().anyMatch(move -> move.movement().drifts());
    return drifts || problem.period() > 0 ? 4 : hasPopulations(problem) ? 3 : spread ? 2 : 1;
  }

  /** Whether it has groups, stages, definitions, named flows or events. */
  static boolean hasPopulations(ScenarioSpec problem) {
    return !Expansion.isPlain(problem) || !problem.model().counters().isEmpty();
  }

  private static JsonNode write(Map<String, Value> values, ScenarioSpec problem) {
    ObjectNode node = Json.NODES.objectNode();
    values.forEach(
        (name, value) -> {
          if (value instanceof Value.ByPlace field) {
            node.putObject(name).set("layer", LayerJson.write(field.layer(), problem.habitat()));
          } else if (value instanceof Value.ByTime schedule) {
            node.putObject(name).set("schedule", LayerJson.write(schedule.steps()));
          } else {
            node.set(name, Json.formula(((Value.Written) value).formula()));
          }
        });
    return node;
  }

  public static ScenarioSpec read(byte[] bytes) {
    if (bytes.length > 1 && bytes[0] == 'P' && bytes[1] == 'K') {
      throw new IllegalArgumentException(
          "It is a zip archive, not a scenario. A saved run is read by Run.load.");
    }
    JsonPart root = new JsonPart(Json.parse(bytes), "");
    Json.requireFormat(root.node(), KIND, VERSION);
    root.only(
        "format",
        "version",
        "model",
        "habitat",
        "parameters",
        "start",
        "seeds",
        "events",
        "repeating",
        "startingOn");
    ScenarioSpec problem =
        new ScenarioSpec(
            root.get("model").read(ModelJson::read), root.get("habitat").read(HabitatJson::read));
    if (root.has("startingOn")) {
      problem =
          problem.startingOn(root.get("startingOn").read(day -> TimeOrigin.parse(day.text())));
    }
    for (Map.Entry<String, JsonPart> entry : root.get("parameters").members().entrySet()) {
      ScenarioSpec before = problem;
      problem = entry.getValue().read(value -> withParameter(before, entry.getKey(), value));
    }
    for (Map.Entry<String, JsonPart> entry : root.get("start").members().entrySet()) {
      ScenarioSpec before = problem;
      problem = entry.getValue().read(value -> withStart(before, entry.getKey(), value));
    }
    for (JsonPart seed : root.get("seeds").items()) {
      ScenarioSpec before = problem;
      problem = seed.read(part -> withSeed(before, part));
    }
    for (JsonPart event : root.get("events").items()) {
      ScenarioSpec before = problem;
      problem = event.read(part -> EventJson.read(before, part));
    }
    return root.has("repeating")
        ? problem.repeating(
            root.get("repeating").read(part -> Require.positive(part.number(), "period")))
        : problem;
  }

  private static ScenarioSpec withParameter(ScenarioSpec problem, String name, JsonPart value) {
    return problem.with(
        Parameters.checkName(problem.model(), name, "Give it under \"start\"."),
        value(value, "layer", "schedule"));
  }

  private static ScenarioSpec withStart(ScenarioSpec problem, String compartment, JsonPart value) {
    return problem.start(compartment, value(value, "layer"));
  }

  private static ScenarioSpec withSeed(ScenarioSpec problem, JsonPart seed) {
    String compartment = seed.only("compartment", "amount", "at").get("compartment").text();
    JsonPart at = seed.get("at");
    boolean named = at.node().isTextual();
    at.require(
        named || at.node().size() == 1 || at.node().size() == 2, "a place's name, [x] or [x, y]");
    return problem.seed(
        new ScenarioSpec.Seed(
            compartment,
            seed.get("amount").formula(),
            named ? new double[0] : at.numbers(),
            named ? at.text() : null));
  }

  private static Value value(JsonPart value, String... forms) {
    if (!value.node().isObject()) {
      return new Value.Written(value.formula());
    }
    value.require(
        value.only(forms).members().size() == 1,
        "a number, a formula, or one " + String.join(" or ", forms));
    return value.has("schedule")
        ? new Value.ByTime(value.get("schedule").read(LayerJson::readSteps))
        : new Value.ByPlace(LayerJson.readLayer(value.get("layer")));
  }
}
