package org.epifront.internal.support;

import java.util.AbstractList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An immutable list of distinct names that finds one at once, however many there are. */
public final class NameList extends AbstractList<String> {
  private final List<String> names;
  private final Map<String, Integer> indices = new HashMap<>();

  private NameList(List<String> names) {
    this.names = List.copyOf(names);
    names.forEach(name -> indices.put(name, indices.size()));
  }

  public static List<String> of(List<String> names) {
    return names instanceof NameList ? names : new NameList(names);
  }

  @Override
  public String get(int index) {
    return names.get(index);
  }

  @Override
  public int size() {
    return names.size();
  }

  @Override
  public int indexOf(@Nullable Object name) {
    return indices.getOrDefault(name, -1);
  }

  @Override
  public boolean contains(@Nullable Object name) {
    return indices.containsKey(name);
  }
}
