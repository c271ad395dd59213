package org.epifront.internal.io.saved;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.AbstractList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;

/** A piece of a JSON document that knows where it is, so that every complaint can say so. */
record JsonPart(JsonNode node, String path) {
  /** A complaint that already says where. */
  private static final class Located extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    Located(String message) {
      super(message);
    }
  }

  JsonPart get(String name) {
    require(node.isObject(), "an object in { }");
    return new JsonPart(node.path(name), path.isEmpty() ? name : path + "." + name);
  }

  boolean has(String name) {
    return get(name).isGiven();
  }

  boolean isGiven() {
    return !node.isMissingNode() && !node.isNull();
  }

  /** Refuses other members, since a misspelt one would otherwise be dropped unseen. */
  JsonPart only(String... names) {
    List<String> known = List.of(names);
    for (String name : members().keySet()) {
      if (!known.contains(name)) {
        throw complaint(Words.unknown("member", name, known).getMessage());
      }
    }
    return this;
  }

  /** Gives the members in their order; none if this part is left out. */
  Map<String, JsonPart> members() {
    require(!isGiven() || node.isObject(), "an object in { }");
    Map<String, JsonPart> members = new LinkedHashMap<>();
    node.fieldNames().forEachRemaining(name -> members.put(name, get(name)));
    return members;
  }

  /** Gives the items of a list; none if this part is left out. */
  List<JsonPart> items() {
    require(!isGiven() || node.isArray(), "a list in [ ]");
    return new AbstractList<>() {
      @Override
      public JsonPart get(int index) {
        return new JsonPart(node.path(index), path + "[" + index + "]");
      }

      @Override
      public int size() {
        return node.size();
      }
    };
  }

  List<JsonPart> items(int count) {
    require(node.isArray() && node.size() == count, "a list of " + count + " items");
    return items();
  }

  String text() {
    require(node.isTextual(), "text in quotes");
    return node.asText();
  }

  List<String> texts() {
    return items().stream().map(JsonPart::text).toList();
  }

  String oneOf(List<String> choices) {
    require(choices.contains(text()), "one of " + String.join(", ", choices));
    return text();
  }

  boolean flag() {
    require(!isGiven() || node.isBoolean(), "true or false");
    return node.asBoolean();
  }

  double number() {
    require(node.isNumber() && Double.isFinite(node.doubleValue()), "a finite number");
    return node.doubleValue();
  }

  double[] numbers() {
    return items().stream().mapToDouble(JsonPart::number).toArray();
  }

  double[] numbers(int count) {
    return items(count).stream().mapToDouble(JsonPart::number).toArray();
  }

  int whole() {
    require(node.isNumber() && number() == (int) number(), "a whole number");
    return (int) number();
  }

  Formula formula() {
    require(node.isTextual() || node.isNumber(), "a number, or a formula in quotes");
    return read(part -> Formula.of(node.isTextual() ? text() : (Object) number(), path));
  }

  /** Adds this part's place to whatever the reader refuses. */
  <T> T read(Function<JsonPart, T> reader) {
    try {
      return reader.apply(this);
    } catch (Located placed) {
      throw placed;
    } catch (IllegalArgumentException refusal) {
      throw complaint(refusal.getMessage());
    }
  }

  void require(boolean holds, String expected) {
    if (!holds) {
      String found = node.isMissingNode() ? "missing" : Words.quote(node.toString());
      String where = path.isEmpty() ? "The whole" : path;
      throw new Located(where + " must be " + expected + ", but is " + found + ".");
    }
  }

  private IllegalArgumentException complaint(@Nullable String message) {
    return new Located((path.isEmpty() ? "" : "At " + path + ": ") + message);
  }
}
