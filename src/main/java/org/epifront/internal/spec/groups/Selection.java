package org.epifront.internal.spec.groups;

import java.util.ArrayList;
import java.util.List;

/**
 * Some of a model's groups. With a group of every grouping it is a single one, such as the old and
 * vaccinated.
 *
 * @param positions by grouping: the group's index, or {@link #ANY}
 */
public record Selection(List<Integer> positions) {
  public static final int ANY = -1;

  public int get(int grouping) {
    return positions.get(grouping);
  }

  public Selection with(int grouping, int group) {
    List<Integer> changed = new ArrayList<>(positions);
    changed.set(grouping, group);
    return new Selection(changed);
  }

  /** Takes the groups that another names, and keeps its own in the other groupings. */
  public Selection with(Selection other) {
    Selection changed = this;
    for (int k = 0; k < positions.size(); k++) {
      changed = other.get(k) == ANY ? changed : changed.with(k, other.get(k));
    }
    return changed;
  }

  public boolean contains(Selection other) {
    for (int k = 0; k < positions.size(); k++) {
      if (get(k) != ANY && get(k) != other.get(k)) {
        return false;
      }
    }
    return true;
  }

  /** Gives the first grouping in which it names no group, or -1 if it is a single group. */
  public int firstFree() {
    return positions.indexOf(ANY);
  }
}
