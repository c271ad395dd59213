package org.epifront.internal.spec.groups;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.epifront.internal.formula.IndexedName;
import org.epifront.internal.formula.Parser;
import org.epifront.internal.support.Words;

/** One way of dividing people, such as age, with the names of its groups. */
public record Grouping(String name, List<String> groups) {
  private static final Pattern LIKE_A_DATE =
      Pattern.compile(
          "(?i)\\d{4}-\\d\\d-\\d\\d.*|.*\\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\\b.*");

  /** Checks what a user typed. */
  public static Grouping of(String name, List<String> typed) {
    Parser.checkName(name, "grouping");
    if (typed.isEmpty()) {
      throw Words.refusal(
          "The grouping %s needs groups, as in by(\"age\", \"child\", \"adult\").", name);
    }
    Set<String> groups = new LinkedHashSet<>();
    for (String group : typed) {
      if (!IndexedName.isLabel(group)) {
        throw Words.refusal(
            "%s cannot name a group: use any text without square brackets or commas, such as 0-4 or"
                + " 75+. A table's label [0,5) then finds the group 0-4.",
            Words.quote(group));
      }
      if (!groups.add(group.strip())) {
        throw Words.refusal(
            "The grouping %s has the group %s twice. Name each once.", name, Words.quote(group));
      }
    }
    return new Grouping(name, List.copyOf(groups));
  }

  public int size() {
    return groups.size();
  }

  /** Finds a group as it is written, or else the only one that is another spelling of it; or -1. */
  public int find(String label) {
    int exact = groups.indexOf(label);
    if (exact >= 0) {
      return exact;
    }
    String key = AgeBands.key(label);
    int[] alike =
        IntStream.range(0, size()).filter(k -> AgeBands.key(groups.get(k)).equals(key)).toArray();
    return alike.length == 1 ? alike[0] : -1;
  }

  /** Finds the group of a table's label; {@code where} names the table in the error. */
  int labelled(String label, String where) {
    int group = find(label);
    for (int k = 0; group < 0 && k < size(); k++) {
      group = AgeBands.beginsAlike(label, groups.get(k), k == size() - 1) ? k : -1;
    }
    if (group < 0) {
      throw Words.refusal(
          "%s has the label %s, which is no group of %s. %s%s",
          where,
          Words.quote(label),
          name,
          Words.suggestion(label, groups),
          LIKE_A_DATE.matcher(label).matches()
              ? " A spreadsheet turns a band such as 5-9 into a date: type it again as text."
              : "");
    }
    return group;
  }
}
