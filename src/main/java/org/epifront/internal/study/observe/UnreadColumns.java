package org.epifront.internal.study.observe;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.spec.groups.Grouping;
import org.epifront.internal.support.Words;
import org.epifront.internal.support.table.NameIndex;
import org.epifront.internal.support.table.TableTotals;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Notices a column that seems to say whose a row is, but was not understood. */
final class UnreadColumns {
  private static final Pattern PLACE =
      Pattern.compile(
          "(?iu).*(place|county|region|provinc|district|town|city|municip|borough|kreis|comune).*");
  private static final int LOOKED_AT = 20;

  private UnreadColumns() {}

  /**
   * Warns of the first such column.
   *
   * @param unplaced whether the rows are taken for the whole habitat
   * @param repeats whether several of them then have one time
   */
  static Optional<String> warning(
      Table table, Set<String> used, ScenarioSpec scenario, boolean unplaced, boolean repeats) {
    List<String> places = unplaced ? SiteColumns.names(scenario.habitat()) : List.of();
    for (Column<?> column : table.columns()) {
      if (used.contains(column.name()) || !(column instanceof StringColumn cells)) {
        continue;
      }
      String name = "The column " + Words.quote(column.name());
      List<String> texts =
          cells.asList().stream()
              .filter(text -> !text.isEmpty() && !TableTotals.isName(text))
              .distinct()
              .limit(LOOKED_AT)
              .toList();
      for (Grouping grouping : scenario.model().groups().groupings()) {
        if (!table.containsColumn(grouping.name())
            && texts.stream().anyMatch(text -> grouping.find(text) >= 0)) {
          return Optional.of(
              "%s seems to hold groups, but each row is taken for all of them. Call it %s, with setName."
                  .formatted(name, Words.quote(grouping.name())));
        }
      }
      if (!places.isEmpty()
          && !texts.isEmpty()
          && (PLACE.matcher(column.name()).matches() || resembles(texts.get(0), places))) {
        return Optional.of(
            "%s names no place of the habitat, so each row is taken for the whole of it. If that is meant, remove the column. %s"
                .formatted(name, Words.suggestion(texts.get(0), places)));
      }
      if (repeats && texts.size() > 1) {
        return Optional.of(
            name
                + " names no place or group, so rows with one time are each taken as the whole. Add"
                + " them up, or remove the column if that is meant.");
      }
    }
    return Optional.empty();
  }

  private static boolean resembles(String text, List<String> places) {
    String key = NameIndex.key(text);
    return places.stream()
        .map(NameIndex::key)
        .anyMatch(
            place ->
                Math.min(place.length(), key.length()) > 3
                    && (key.contains(place) || place.contains(key)));
  }
}
