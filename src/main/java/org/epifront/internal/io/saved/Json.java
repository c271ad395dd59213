package org.epifront.internal.io.saved;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Iterator;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.support.Words;

/** Versioned JSON documents: strictly read, and written with one flow, edge or shape per line. */
public final class Json {
  static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  private static final int DEEPEST = 100;
  private static final ObjectMapper READER =
      new ObjectMapper(
              JsonFactory.builder()
                  .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                  .streamReadConstraints(
                      StreamReadConstraints.builder().maxNestingDepth(DEEPEST).build())
                  .build())
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private Json() {}

  /** Starts a document of a kind, such as "scenario". */
  public static ObjectNode document(String kind, int version) {
    return NODES.objectNode().put("format", "epifront-" + kind).put("version", version);
  }

  /** Refuses a document of another kind, or one newer than this release reads. */
  public static void requireFormat(JsonNode document, String kind, int newest) {
    String format = document.path("format").asText();
    if (!format.equals("epifront-" + kind)) {
      throw new IllegalArgumentException(
          "It is not an epifront %s: its \"format\" is %s, not 'epifront-%s'."
              .formatted(kind, format.isEmpty() ? "missing" : Words.quote(format), kind));
    }
    JsonPart version = new JsonPart(document, "").get("version");
    version.require(version.whole() >= 1, "1 or more");
    if (version.whole() > newest) {
      throw new IllegalArgumentException(
          "It is a %s of version %d, newer than the version %d that this release reads. Update epifront."
              .formatted(kind, version.whole(), newest));
    }
  }

  /** Reads UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. */
  public static JsonNode parse(byte[] bytes) {
    try {
      return READER.readTree(bytes);
    } catch (JsonEOFException cut) {
      throw new IllegalArgumentException("It is cut short. Fetch or save it again.", cut);
    } catch (StreamConstraintsException excess) {
      throw new IllegalArgumentException(
          "It nests deeper than " + DEEPEST + " levels, or has an overlong number, name or text.",
          excess);
    } catch (JsonProcessingException fault) {
      JsonLocation at = fault.getLocation();
      String reason = fault.getOriginalMessage().replaceAll("(?s)(:| \\(bound| \\(for).*", "");
      throw new IllegalArgumentException(
          "It is cut short or not valid JSON%s (%s). %s"
              .formatted(
                  at == null ? "" : ", at line " + at.getLineNr() + ", column " + at.getColumnNr(),
                  reason,
                  reason.contains("UTF-8") ? "Save it as UTF-8." : "Mend it, or save it again."),
          fault);
    } catch (IOException undecodable) {
      throw new IllegalArgumentException("It is not text in Unicode.", undecodable);
    }
  }

  static byte[] bytes(JsonNode document) {
    StringBuilder text = new StringBuilder();
    append(text, document, "\n", false);
    return text.append('\n').toString().getBytes(StandardCharsets.UTF_8);
  }

  /** Writes a plain number as a number, and all else as the user typed it. */
  static JsonNode formula(Formula formula) {
    return formula.expr() instanceof Expr.Num plain
            && Double.isFinite(plain.value())
            && Formula.of(plain.value(), "").text().equals(formula.text())
        ? NODES.numberNode(plain.value())
        : NODES.textNode(formula.text());
  }

  /** A gap is null. */
  static ArrayNode numbers(double... values) {
    ArrayNode list = NODES.arrayNode(values.length);
    for (double value : values) {
      list.add(Double.isNaN(value) ? NODES.nullNode() : NODES.numberNode(value));
    }
    return list;
  }

  static ArrayNode texts(Iterable<String> values) {
    ArrayNode list = NODES.arrayNode();
    values.forEach(list::add);
    return list;
  }

  private static void append(StringBuilder text, JsonNode node, String margin, boolean inList) {
    if (node.isTextual()) {
      quote(text, node.asText());
    } else if (!node.isContainerNode()) {
      text.append(node.asText());
    } else {
      boolean oneLine =
          inList || node.isEmpty() || (node.isArray() && !node.get(0).isContainerNode());
      String inner = margin + "  ";
      Iterator<String> names = node.fieldNames();
      String separator = oneLine ? "" : inner;
      text.append(node.isArray() ? '[' : '{');
      for (JsonNode child : node) {
        text.append(separator);
        if (node.isObject()) {
          quote(text, names.next());
          text.append(": ");
        }
        append(text, child, inner, inList || node.isArray());
        separator = oneLine ? ", " : "," + inner;
      }
      text.append(oneLine ? "" : margin).append(node.isArray() ? ']' : '}');
    }
  }

  private static void quote(StringBuilder text, String value) {
    JsonStringEncoder.getInstance().quoteAsString(value, text.append('"'));
    text.append('"');
  }
}
