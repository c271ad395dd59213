package org.epifront.internal.io.saved;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.List;
import org.epifront.internal.spec.Definition;
import org.epifront.internal.spec.groups.ContactMatrix;
import org.epifront.internal.support.Facades;
import org.epifront.model.Contacts;
import org.epifront.model.Model;

/** A model's named quantities as JSON: formulas, mixing by contacts, and commuting. */
final class DefinitionJson {
  private DefinitionJson() {}

  static JsonNode write(Definition definition) {
    ObjectNode node = Json.NODES.objectNode().put("name", definition.name());
    if (definition instanceof Definition.Commuting commuting) {
      node.set("infectious", Json.formula(commuting.infectious()));
      node.set("people", Json.formula(commuting.people()));
      return node.set("away", Json.formula(commuting.away()));
    }
    node.set("formula", Json.formula(definition.formulas().get(0)));
    if (definition instanceof Definition.Contact mixing) {
      ContactMatrix contacts = mixing.contacts();
      node.put("grouping", contacts.grouping()).set("labels", Json.texts(contacts.labels()));
      Arrays.stream(contacts.values())
          .forEach(row -> node.withArrayProperty("contacts").add(Json.numbers(row)));
    }
    return node;
  }

  static Model read(Model model, JsonPart part) {
    String name = part.get("name").text();
    if (part.has("away")) {
      part.only("name", "infectious", "people", "away");
      return model.commuting(
          name,
          part.get("infectious").formula().text(),
          part.get("people").formula().text(),
          part.get("away").formula().text());
    }
    String formula = part.get("formula").formula().text();
    if (!part.has("contacts")) {
      part.only("name", "formula");
      return model.define(name, formula);
    }
    part.only("name", "formula", "grouping", "labels", "contacts");
    double[][] rows =
        part.get("contacts").items().stream().map(JsonPart::numbers).toArray(double[][]::new);
    List<String> labels = part.get("labels").texts();
    part.get("labels")
        .require(labels.isEmpty() || labels.size() == rows.length, "a label for each row");
    return model.mixing(
        name,
        formula,
        Facades.wrap(Contacts.class, ContactMatrix.of(part.get("grouping").text(), labels, rows)));
  }
}
