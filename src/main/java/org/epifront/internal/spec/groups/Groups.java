package org.epifront.internal.spec.groups;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.epifront.internal.formula.IndexedName;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;

/** A model's groupings, which multiply. Without any, everyone is in one group that has no name. */
public record Groups(List<Grouping> groupings) {
  public static final Groups NONE = new Groups(List.of());

  public boolean isEmpty() {
    return groupings.isEmpty();
  }

  public double count() {
    return groupings.stream().mapToDouble(Grouping::size).reduce(1, (a, b) -> a * b);
  }

  public List<String> names() {
    return groupings.stream().map(Grouping::name).toList();
  }

  public Grouping get(int index) {
    return groupings.get(index);
  }

  public int indexOf(String grouping) {
    int index = grouping == null ? -1 : names().indexOf(grouping);
    if (index < 0) {
      throw isEmpty()
          ? ungrouped(String.valueOf(grouping))
          : Words.unknown("grouping", String.valueOf(grouping), names());
    }
    return index;
  }

  public Selection everyone() {
    return new Selection(Collections.nCopies(groupings.size(), Selection.ANY));
  }

  /** Lists the single groups of a selection, the last grouping fastest. */
  public List<Selection> each(Selection selection) {
    int free = selection.firstFree();
    return free < 0
        ? List.of(selection)
        : across(selection, free).stream().flatMap(one -> each(one).stream()).toList();
  }

  /** Lists a selection once for each group of one grouping. */
  public List<Selection> across(Selection selection, int grouping) {
    return IntStream.range(0, get(grouping).size())
        .mapToObj(group -> selection.with(grouping, group))
        .toList();
  }

  /** Reads the groups in a name's brackets, in any order. */
  public Selection in(String name) {
    List<String> labels = IndexedName.parse(name).labels();
    if (labels.size() == groupings.size()) {
      List<Integer> inOrder =
          IntStream.range(0, labels.size())
              .mapToObj(k -> get(k).groups().indexOf(labels.get(k)))
              .toList();
      if (!inOrder.contains(-1)) {
        return new Selection(inOrder);
      }
    }
    Selection selection = everyone();
    for (String label : labels) {
      Selection one = find(label, name);
      if (!one.with(selection).equals(selection.with(one))
          || selection.with(one).equals(selection)) {
        throw Words.refusal(
            "%s names two groups of one grouping. Name one, or add them up as in I[a] + I[b].",
            Words.quote(name));
      }
      selection = selection.with(one);
    }
    return selection;
  }

  private Selection find(String label, String name) {
    if (isEmpty()) {
      throw ungrouped(name);
    }
    List<Selection> found = new ArrayList<>();
    for (int k = 0; k < groupings.size(); k++) {
      int group = get(k).find(label.replaceFirst("^" + get(k).name() + "\\s*=\\s*", ""));
      if (group >= 0) {
        found.add(everyone().with(k, group));
      }
    }
    if (found.size() > 1) {
      throw Words.refusal(
          "Several groupings have a group %s. Say which is meant, as in %s.",
          Words.quote(label), name(IndexedName.baseOf(name), found.get(0)));
    }
    if (found.isEmpty()) {
      List<String> all = groupings.stream().flatMap(each -> each.groups().stream()).toList();
      throw Words.refusal(
          "There is no group %s, which %s names. %s",
          Words.quote(label), Words.quote(name), Words.suggestion(label, all));
    }
    return found.get(0);
  }

  private static IllegalArgumentException ungrouped(String name) {
    return Words.refusal(
        "%s needs groups, and the model has none. Add them as in by(\"age\", \"child\","
            + " \"adult\").",
        Words.quote(name));
  }

  /** Writes a name for a selection, in the one way that reads back as that selection. */
  public String name(String base, Selection selection) {
    List<String> labels = new ArrayList<>();
    for (int k = 0; k < groupings.size(); k++) {
      if (selection.get(k) != Selection.ANY) {
        String label = get(k).groups().get(selection.get(k));
        boolean shared =
            selection.firstFree() >= 0
                && groupings.stream().filter(other -> other.find(label) >= 0).count() > 1;
        labels.add(shared ? get(k).name() + "=" + label : label);
      }
    }
    return new IndexedName(base, labels).toString();
  }

  /** Checks the groups in a name, and writes it as {@link #name} does. */
  public String canonical(String name) {
    return name.indexOf('[') < 0 ? name : name(IndexedName.baseOf(name), in(name));
  }

  /**
   * Chooses, of names with one base, the most specific that covers a group; null if none does.
   *
   * @param given the names, with the groups in their brackets
   */
  public @Nullable String mostSpecific(Map<String, Selection> given, Selection group) {
    List<Map.Entry<String, Selection>> covering =
        given.entrySet().stream().filter(name -> name.getValue().contains(group)).toList();
    for (Map.Entry<String, Selection> name : covering) {
      if (covering.stream().allMatch(other -> other.getValue().contains(name.getValue()))) {
        return name.getKey();
      }
    }
    if (covering.isEmpty()) {
      return null;
    }
    List<String> rivals =
        covering.stream().map(Map.Entry::getKey).filter(name -> name.contains("[")).toList();
    throw Words.refusal(
        "%s all apply to %s, and none is the most specific. Give %2$s a value of its own.",
        String.join(" and ", rivals), name(IndexedName.baseOf(rivals.get(0)), group));
  }

  /** Sorts names by their bases, and reads their groups. */
  public Map<String, Map<String, Selection>> byBase(Collection<String> names) {
    Map<String, Map<String, Selection>> sorted = new LinkedHashMap<>();
    for (String name : names) {
      sorted
          .computeIfAbsent(IndexedName.baseOf(name), base -> new LinkedHashMap<>())
          .put(name, in(name));
    }
    return sorted;
  }
}
