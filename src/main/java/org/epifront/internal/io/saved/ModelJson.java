package org.epifront.internal.io.saved;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epifront.internal.spec.Flow;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.groups.Grouping;
import org.epifront.internal.support.Facades;
import org.epifront.model.Dispersal;
import org.epifront.model.DispersalKernel;
import org.epifront.model.Model;

/** A model as JSON. It is read back through the public calls, so that their checks apply. */
final class ModelJson {
  /** The members of a kind of movement, of which the first tells it from the others. */
  private record Kind(List<String> members, Function<JsonPart, Dispersal> reader) {}

  private static final List<Kind> MOVEMENTS =
      List.of(
          new Kind(List.of("diffusion"), move -> diffusion(move.get("diffusion"))),
          new Kind(List.of("drift"), move -> drift(move.get("drift"))),
          new Kind(List.of("travel"), move -> Dispersal.travel(formula(move.get("travel")))),
          new Kind(
              List.of("jumps", "kernel"),
              move -> Dispersal.jumps(formula(move.get("jumps")), kernel(move.get("kernel")))));

  private ModelJson() {}

  static JsonNode write(ModelSpec model) {
    ObjectNode node = Json.NODES.objectNode();
    node.set(
        "compartments",
        Json.texts(model.population().stream().filter(c -> !model.isOnRoad(c)).toList()));
    for (Grouping grouping : model.groups().groupings()) {
      node.withArrayProperty("groupings")
          .addObject()
          .put("name", grouping.name())
          .set("groups", Json.texts(grouping.groups()));
    }
    model
        .definitions()
        .forEach(
            definition ->
                node.withArrayProperty("definitions").add(DefinitionJson.write(definition)));
    for (Flow flow : model.flows()) {
      ObjectNode item = node.withArrayProperty("flows").addObject();
      if (flow.from() != null) {
        item.put("from", flow.from());
      }
      if (flow.to() != null) {
        item.put("to", flow.to());
      }
      item.set("rate", Json.formula(flow.rate()));
      if (flow.infection()) {
        item.put("infection", true);
      }
      if (flow.name() != null) {
        item.put("name", flow.name());
      }
      if (flow.stages() > 1) {
        item.put("stages", flow.stages());
      }
    }
    for (ModelSpec.Move move : model.moves()) {
      ObjectNode item = node.withArrayProperty("moves").addObject();
      move.movement().save(new SavedForm(item.put("compartment", move.compartment())));
    }
    for (ModelSpec.Nearby near : model.nearby()) {
      ObjectNode item = node.withArrayProperty("nearby").addObject();
      item.put("name", near.name()).put("compartment", near.source().text());
      near.mixing().save(new SavedForm(item));
    }
    for (ModelSpec.Road road : model.roads()) {
      ObjectNode item = node.withArrayProperty("roads").addObject();
      item.put("compartment", road.compartment()).put("onRoad", road.onRoad());
      item.set("diffusivity", Json.formula(road.diffusivity()));
      item.set("boarding", Json.formula(road.boarding()));
      item.set("leaving", Json.formula(road.leaving()));
    }
    return node;
  }

  static ModelSpec read(JsonPart part) {
    part.only("compartments", "groupings", "definitions", "flows", "moves", "nearby", "roads");
    Model model =
        part.get("compartments").read(names -> Model.of(names.texts().toArray(String[]::new)));
    model = each(part.get("groupings"), model, ModelJson::grouping);
    model = each(part.get("roads"), model, ModelJson::road);
    model = each(part.get("definitions"), model, DefinitionJson::read);
    model = each(part.get("flows"), model, ModelJson::namedFlow);
    model = each(part.get("nearby"), model, ModelJson::nearby);
    return Facades.open(each(part.get("moves"), model, ModelJson::move));
  }

  private static Model each(JsonPart list, Model start, BiFunction<Model, JsonPart, Model> add) {
    Model model = start;
    for (JsonPart item : list.items()) {
      Model before = model;
      model = item.read(part -> add.apply(before, part));
    }
    return model;
  }

  private static Model grouping(Model model, JsonPart grouping) {
    grouping.only("name", "groups");
    return model.by(
        grouping.get("name").text(), grouping.get("groups").texts().toArray(String[]::new));
  }

  private static Model road(Model model, JsonPart road) {
    road.only("compartment", "onRoad", "diffusivity", "boarding", "leaving");
    return model.road(
        road.get("compartment").text(),
        road.get("onRoad").text(),
        formula(road.get("diffusivity")),
        formula(road.get("boarding")),
        formula(road.get("leaving")));
  }

  private static Model nearby(Model model, JsonPart near) {
    near.only("name", "compartment", "kernel");
    return model.nearby(
        near.get("name").text(), near.get("compartment").text(), kernel(near.get("kernel")));
  }

  private static Model move(Model model, JsonPart move) {
    Stream<String> members = MOVEMENTS.stream().flatMap(kind -> kind.members().stream());
    move.only(Stream.concat(Stream.of("compartment"), members).toArray(String[]::new));
    List<Kind> kinds = MOVEMENTS.stream().filter(kind -> move.has(kind.members().get(0))).toList();
    move.require(
        kinds.size() == 1 && move.members().size() == 1 + kinds.get(0).members().size(),
        "a compartment with one of "
            + MOVEMENTS.stream()
                .map(kind -> String.join(" with ", kind.members()))
                .collect(Collectors.joining(", ")));
    return model.move(move.get("compartment").text(), kinds.get(0).reader().apply(move));
  }

  private static Dispersal diffusion(JsonPart diffusion) {
    if (!diffusion.node().isArray()) {
      return Dispersal.diffusion(formula(diffusion));
    }
    List<String> tensor = diffusion.items(3).stream().map(ModelJson::formula).toList();
    return Dispersal.diffusion(tensor.get(0), tensor.get(1), tensor.get(2));
  }

  private static Dispersal drift(JsonPart drift) {
    return drift.node().isArray()
        ? Dispersal.drift(formula(drift.items(2).get(0)), formula(drift.items(2).get(1)))
        : Dispersal.drift(formula(drift));
  }

  private static DispersalKernel kernel(JsonPart kernel) {
    kernel.only("gaussian", "laplace", "uniform", "cauchy", "profile");
    kernel.require(kernel.members().size() == 1, "one family with its width");
    String family = kernel.members().keySet().iterator().next();
    String formula = formula(kernel.get(family));
    return switch (family) {
      case "gaussian" -> DispersalKernel.gaussian(formula);
      case "laplace" -> DispersalKernel.laplace(formula);
      case "uniform" -> DispersalKernel.uniform(formula);
      case "cauchy" -> DispersalKernel.cauchy(formula);
      default -> DispersalKernel.of(formula);
    };
  }

  private static Model namedFlow(Model before, JsonPart flow) {
    Model model = flow(before, flow.only("from", "to", "rate", "infection", "name", "stages"));
    model = flow.has("name") ? model.named(flow.get("name").text()) : model;
    return flow.has("stages") ? model.inStages(flow.get("stages").whole()) : model;
  }

  private static Model flow(Model model, JsonPart flow) {
    String rate = formula(flow.get("rate"));
    if (flow.get("infection").flag()) {
      return model.infection(flow.get("from").text(), flow.get("to").text(), rate);
    }
    if (!flow.has("from")) {
      return model.inflow(flow.get("to").text(), rate);
    }
    return flow.has("to")
        ? model.flow(flow.get("from").text(), flow.get("to").text(), rate)
        : model.outflow(flow.get("from").text(), rate);
  }

  private static String formula(JsonPart part) {
    return part.formula().text();
  }
}
