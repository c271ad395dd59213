package org.epifront.internal.spec.groups;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.IndexedName;
import org.epifront.internal.geo.layer.LayerData;
import org.epifront.internal.geo.layer.LayerSource;
import org.epifront.internal.space.mesh.Value;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Words;
import org.epifront.internal.support.table.NameIndex;
import org.epifront.internal.support.table.TableColumns;
import org.epifront.internal.support.table.TableTotals;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Reads a value for each group, and perhaps for each place, from a table with a row for each. */
public final class GroupTable {
  private final Groups groups;
  private final Table table;
  private final String column;
  private final double[] values;

  /** The columns that have been accounted for. */
  private final List<String> used = new ArrayList<>();

  private final Map<Selection, List<Integer>> rowsOf = new LinkedHashMap<>();
  private final Selection named;

  /** The groupings that have a column, each at its first group. */
  private Selection listed;

  /** Takes the groups that the name's own brackets choose. */
  public GroupTable(Groups groups, Selection named, Table table, String column) {
    this.groups = groups;
    this.named = named;
    this.table = table;
    this.column = column;
    values = TableColumns.numbersOrNaN(table, column);
    used.add(TableColumns.find(table, column).name());
    listed = groups.everyone();
    Selection[] groupOf = new Selection[values.length];
    Arrays.fill(groupOf, named);
    NameIndex headers = NameIndex.of(table.columnNames());
    for (int k = 0; k < groups.groupings().size(); k++) {
      int index = headers.find(groups.get(k).name());
      if (index >= 0) {
        listed = listed.with(k, 0);
        read(k, table.column(index), groupOf);
      }
    }
    for (int row = 0; row < groupOf.length; row++) {
      if (groupOf[row] != null && named.contains(groupOf[row])) {
        rowsOf.computeIfAbsent(groupOf[row], first -> new ArrayList<>()).add(row);
      }
    }
  }

  /** Sums a column for each row of a contact matrix, over places and other groupings. */
  public static double[] sizes(ContactMatrix contacts, Table table, String column) {
    Require.that(
        !contacts.labels().isEmpty(),
        "This contact matrix has no labels to match the table's. Give the sizes as numbers, in the"
            + " order of its rows.");
    TableColumns.find(table, contacts.grouping());
    TableColumns.numbers(table, column);
    Groups groups = new Groups(List.of(new Grouping(contacts.grouping(), contacts.labels())));
    GroupTable rows = new GroupTable(groups, groups.everyone(), table, column);
    return rows.expected().stream()
        .mapToDouble(
            group ->
                rows.rowsOf.getOrDefault(group, List.of()).stream()
                    .mapToDouble(row -> rows.values[row])
                    .sum())
        .toArray();
  }

  /** A row of totals gets no group. */
  private void read(int index, Column<?> labels, @Nullable Selection[] groupOf) {
    used.add(labels.name());
    Grouping grouping = groups.get(index);
    Map<String, Integer> known = new HashMap<>();
    for (int row = 0; row < groupOf.length; row++) {
      int group =
          known.computeIfAbsent(
              TableColumns.text(labels, row),
              label ->
                  grouping.find(label) < 0 && TableTotals.isName(label)
                      ? -1
                      : grouping.labelled(label, "The column " + Words.quote(labels.name())));
      Selection before = groupOf[row];
      groupOf[row] = group < 0 || before == null ? null : before.with(index, group);
    }
  }

  /** Lists the rows of each group that the table has, by the name in that group. */
  public Map<String, int[]> rows(String name) {
    Map<String, int[]> byName = new LinkedHashMap<>();
    rowsOf.forEach(
        (group, rows) ->
            byName.put(
                groups.name(IndexedName.baseOf(name), group),
                rows.stream().mapToInt(Integer::intValue).toArray()));
    return byName;
  }

  /** Refuses a table whose counts would be repeated in each group of a grouping that it lacks. */
  public GroupTable requireEveryGrouping(String name) {
    int free = named.with(listed).firstFree();
    if (free >= 0) {
      throw Words.refusal(
          "The table has no column %s; its columns are %s. Rename one with setName, or say which"
              + " group its numbers are for, as in %s.",
          Words.quote(groups.get(free).name()),
          Words.list(table.columnNames()),
          groups.name(IndexedName.baseOf(name), named.with(free, 0)));
    }
    return this;
  }

  /**
   * Gives the values by full name.
   *
   * @param earlier the values that the scenario has; one for all groups fills the table's gaps
   */
  public Map<String, Value> values(String name, List<String> places, Map<String, Value> earlier) {
    String base = IndexedName.baseOf(name);
    Value fallback = earlier.getOrDefault(groups.name(base, named), earlier.get(base));
    Column<?> where = placeColumn(places);
    if (where == null
        && !places.isEmpty()
        && rowsOf.values().stream().anyMatch(rows -> rows.size() > 1)) {
      throw Words.refusal(
          "The table has several rows for a group, and no column names places of the habitat, which"
              + " are %s. Give the places those names, or keep one row for each group.",
          Words.list(places));
    }
    if (where == null && listed.equals(groups.everyone())) {
      throw Words.refusal(
          "The table needs a column of places, or one named after a grouping (%s); its columns are"
              + " %s. Rename one with setName.",
          groups.isEmpty() ? "the model has none" : Words.list(groups.names()),
          Words.list(table.columnNames()));
    }
    Map<String, Value> byName = new LinkedHashMap<>();
    for (Selection group : expected()) {
      String own = groups.name(base, group);
      List<Integer> rows =
          rowsOf.getOrDefault(group, List.of()).stream()
              .filter(row -> !Double.isNaN(values[row]))
              .toList();
      if (rows.isEmpty() && fallback == null) {
        throw gap(own, base, "");
      } else if (!rows.isEmpty()) {
        byName.put(
            own, where == null ? number(own, rows) : layer(own, rows, where, places, fallback));
      }
    }
    return byName;
  }

  private List<Selection> expected() {
    List<Selection> all = List.of(named);
    for (int k = 0; k < groups.groupings().size(); k++) {
      int grouping = k;
      if (listed.get(k) != Selection.ANY && named.get(k) == Selection.ANY) {
        all = all.stream().flatMap(some -> groups.across(some, grouping).stream()).toList();
      }
    }
    return all;
  }

  /** That is the column called place, or else the one that names the most of the network's. */
  private @Nullable Column<?> placeColumn(List<String> places) {
    NameIndex known = NameIndex.of(places);
    boolean repeats = rowsOf.values().stream().anyMatch(rows -> rows.size() > 1);
    Column<?> best = null;
    long most = 0;
    for (Column<?> other : places.isEmpty() ? List.<Column<?>>of() : table.columns()) {
      if (!used.contains(other.name())
          && (repeats
              || !(other instanceof NumericColumn)
              || other.name().equalsIgnoreCase("place"))) {
        long found =
            other.name().equalsIgnoreCase("place")
                ? Long.MAX_VALUE
                : IntStream.range(0, other.size())
                    .mapToObj(row -> TableColumns.text(other, row))
                    .distinct()
                    .filter(text -> known.find(text) >= 0)
                    .count();
        best = found > most ? other : best;
        most = Math.max(most, found);
      }
    }
    return best;
  }

  private Value number(String name, List<Integer> rows) {
    if (rows.size() > 1) {
      throw Words.refusal(
          "Rows %s and %s both give %s, and no column names places of the habitat. Keep one row for"
              + " each group, or add them up with table.summarize; on a map, use a Layer.",
          rows.get(0) + 1, rows.get(1) + 1, name);
    }
    return new Value.Written(Formula.of(values[rows.get(0)], name));
  }

  private Value layer(
      String name,
      List<Integer> rows,
      Column<?> where,
      List<String> places,
      @Nullable Value fallback) {
    Map<String, Integer> rowOf = new TreeMap<>();
    for (int row : rows) {
      Integer twin = rowOf.put(TableColumns.text(where, row), row);
      if (twin != null) {
        throw Words.refusal(
            "Rows %s and %s both give %s at %s. Keep one row for each group and place, or add them"
                + " up with table.summarize.",
            twin + 1, row + 1, name, Words.quote(TableColumns.text(where, row)));
      }
    }
    LayerData layer =
        new LayerData(
            new LayerSource.Named(
                List.copyOf(rowOf.keySet()),
                rowOf.values().stream().mapToDouble(row -> values[row]).toArray()),
            fallback instanceof Value.Written written
                    && written.formula().expr() instanceof Expr.Num number
                ? OptionalDouble.of(number.value())
                : OptionalDouble.empty(),
            false);
    NameIndex known = NameIndex.of(places);
    List<String> strangers =
        rowOf.keySet().stream().filter(place -> known.find(place) < 0).toList();
    // Where gaps are filled, a misspelt place would lose its value unseen.
    if (layer.fallback().isPresent()
        && !strangers.isEmpty()
        && rowOf.size() - strangers.size() < places.size()) {
      throw Words.refusal(
          "%s is no place of the habitat. %s Correct it, or drop such rows with table.where(...).",
          Words.quote(strangers.get(0)), Words.suggestion(strangers.get(0), places));
    }
    double[] laid = layer.onPlacesOrNaN(places, name);
    for (int place = 0; place < laid.length; place++) {
      if (Double.isNaN(laid[place])) {
        throw gap(name, IndexedName.baseOf(name), " at " + Words.quote(places.get(place)));
      }
    }
    return new Value.ByPlace(layer);
  }

  private IllegalArgumentException gap(String name, String base, String where) {
    return Words.refusal(
        "The column %s has no value for %s%s. Add it, or first give %s a number, which then fills"
            + " the gaps.",
        Words.quote(column), name, where, base);
  }
}
