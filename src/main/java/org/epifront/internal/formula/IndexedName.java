package org.epifront.internal.formula;

import java.util.Arrays;
import java.util.List;
import org.epifront.internal.support.Words;

/** A name with the groups that follow it in brackets, as in I[old, vaccinated]; often none. */
public record IndexedName(String base, List<String> labels) {
  public static IndexedName parse(String text) {
    int open = text.indexOf('[');
    if (open < 0) {
      return new IndexedName(text, List.of());
    }
    List<String> labels =
        Arrays.stream(text.substring(open + 1).replaceFirst("]$", "").split(",", -1))
            .map(String::strip)
            .toList();
    if (!text.endsWith("]") || !labels.stream().allMatch(IndexedName::isLabel)) {
      throw Words.refusal(
          "Cannot read the name %s. Groups follow it in one pair of brackets, as in I[old] or"
              + " I[old, vaccinated].",
          Words.quote(text));
    }
    return new IndexedName(text.substring(0, open).strip(), labels);
  }

  /** Gives a name without its groups. */
  public static String baseOf(String name) {
    int open = name.indexOf('[');
    return open < 0 ? name : name.substring(0, open).strip();
  }

  /** Whether a group could be called so. */
  public static boolean isLabel(String text) {
    return !text.isBlank() && text.chars().noneMatch(c -> c == '[' || c == ']' || c == ',');
  }

  @Override
  public String toString() {
    return labels.isEmpty() ? base : base + "[" + String.join(", ", labels) + "]";
  }
}
