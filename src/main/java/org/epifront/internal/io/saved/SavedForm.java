package org.epifront.internal.io.saved;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.geo.shapes.ShapeSet;

/** Writes the members that a kind of movement, mixing or habitat gives as its saved form. */
record SavedForm(ObjectNode node) implements BiConsumer<String, Object> {
  @Override
  public void accept(String name, Object value) {
    node.set(name, json(value));
  }

  private static JsonNode json(Object value) {
    if (value instanceof List<?> items) {
      return Json.NODES
          .arrayNode(items.size())
          .addAll(items.stream().map(SavedForm::json).toList());
    } else if (value instanceof Map<?, ?> members) {
      SavedForm inner = new SavedForm(Json.NODES.objectNode());
      members.forEach((name, member) -> inner.accept((String) name, member));
      return inner.node;
    } else if (value instanceof Formula formula) {
      return Json.formula(formula);
    } else if (value instanceof ShapeSet shapes) {
      return LayerJson.write(shapes);
    } else if (value instanceof double[] numbers) {
      return Json.numbers(numbers);
    } else if (value instanceof Integer whole) {
      return Json.NODES.numberNode(whole);
    }
    return value instanceof Double number
        ? Json.NODES.numberNode(number)
        : Json.NODES.textNode((String) value);
  }
}
