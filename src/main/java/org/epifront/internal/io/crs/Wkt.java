package org.epifront.internal.io.crs;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.epifront.internal.support.Words;

/**
 * A node of well-known text, such as {@code UNIT["metre",1]}.
 *
 * @param values its texts, numbers and bare words, in order
 */
record Wkt(String keyword, List<String> values, List<Wkt> children) {
  private static final int DEEPEST = 20;
  private static final Pattern MARKS = Pattern.compile("[^a-z0-9+]");
  private static final Pattern TOKEN =
      Pattern.compile(
          "\\G[\\s,]*+(?:(\\w++)\\s*+[\\[(]|((?:\"[^\"]*+\")++)|([^\\s,\\[\\]()\"]++)|[\\])])");

  static Wkt parse(String text) {
    Matcher token = TOKEN.matcher(text);
    if (!token.find() || token.group(1) == null) {
      throw faulty("does not begin as well-known text does");
    }
    return node(token, 0);
  }

  private static Wkt node(Matcher token, int depth) {
    if (depth > DEEPEST) {
      throw faulty("is nested deeper than the limit of " + DEEPEST + " levels");
    }
    Wkt node =
        new Wkt(token.group(1).toUpperCase(Locale.ROOT), new ArrayList<>(), new ArrayList<>());
    while (token.find()) {
      if (token.group(1) != null) {
        node.children.add(node(token, depth + 1));
      } else if (token.group(2) != null) {
        node.values.add(token.group(2).replace("\"", ""));
      } else if (token.group(3) != null) {
        node.values.add(token.group(3));
      } else {
        return node;
      }
    }
    throw faulty("is cut short");
  }

  static IllegalArgumentException faulty(String how) {
    return Words.refusal(
        "The text of its coordinate system %s. Export the file again, or name the system with"
            + " ReadOptions.defaults().crs(\"EPSG:...\").",
        how);
  }

  /** A name without capitals, spaces or marks, in which dialects differ. */
  static String key(String name) {
    return MARKS.matcher(name.toLowerCase(Locale.ROOT)).replaceAll("");
  }

  String value(int index) {
    return index < values.size() ? values.get(index) : "";
  }

  double number(int index) {
    try {
      return Double.parseDouble(value(index));
    } catch (NumberFormatException e) {
      throw faulty("lacks a number in " + Words.quote(keyword));
    }
  }

  /** The children whose keyword matches a pattern. */
  Stream<Wkt> all(String keywords) {
    return children.stream().filter(child -> child.keyword.matches(keywords));
  }

  Optional<Wkt> child(String keywords) {
    return all(keywords).findFirst();
  }

  /** This node or the first below it whose keyword matches a pattern. */
  Optional<Wkt> find(String keywords) {
    return keyword.matches(keywords)
        ? Optional.of(this)
        : children.stream().flatMap(child -> child.find(keywords).stream()).findFirst();
  }

  Wkt required(String keywords) {
    return find(keywords).orElseThrow(() -> faulty("has no " + keywords.split("\\|", -1)[0]));
  }
}
