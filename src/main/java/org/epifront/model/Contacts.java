package org.epifront.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.epifront.internal.figure.model.Mark;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.model.PlotAxis;
import org.epifront.internal.spec.groups.ContactMatrix;
import org.epifront.internal.spec.groups.ContactTable;
import org.epifront.internal.spec.groups.GroupTable;
import org.epifront.internal.support.Facade;
import org.epifront.internal.support.Facades;
import org.epifront.internal.support.Page;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Values;
import org.epifront.internal.support.Words;
import org.epifront.plot.Figure;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;

/**
 * A contact matrix: C[a, b] is how many people of group b one person of group a meets per time, so
 * rows are those at risk. It is used by {@link Model#mixing}.
 */
public final class Contacts extends Facade<ContactMatrix> {
  static {
    Facades.register(Contacts.class, Contacts::new);
  }

  private Contacts(ContactMatrix content) {
    super(content);
  }

  /** Takes rows and columns in the order of the grouping's groups. */
  public static Contacts of(String grouping, double[][] matrix) {
    return new Contacts(
        ContactMatrix.of(grouping, List.of(), Require.value(matrix, "contact matrix")));
  }

  /**
   * Reads a square table with labels on both sides, on one or on none, or a table with a row for
   * each pair of groups. Labels may come in any order, and {@code [0,5)} finds the group {@code
   * 0-4}.
   */
  public static Contacts of(String grouping, Table table) {
    return new Contacts(ContactTable.read(grouping, Require.value(table, "table of contacts")));
  }

  /**
   * Reads a table with a row for each pair, from the columns of those at risk, of those they meet,
   * and of the number.
   */
  public static Contacts of(
      String grouping, Table table, String atRisk, String met, String contacts) {
    return new Contacts(ContactTable.pairs(grouping, table, atRisk, met, contacts));
  }

  /** The same with rows for columns, for a matrix that was published the other way round. */
  public Contacts transposed() {
    return new Contacts(content.transposed());
  }

  /**
   * Makes total contacts mutual, N[a] C[a, b] = N[b] C[b, a], by the mean of the two.
   *
   * @param sizes of the groups, in the order of the matrix's rows
   */
  public Contacts reciprocal(double... sizes) {
    return new Contacts(content.reciprocal(Require.value(sizes, "array of sizes")));
  }

  /** The same, with the sizes from a table that has a column named after the grouping. */
  public Contacts reciprocal(Table sizes, String column) {
    return reciprocal(GroupTable.sizes(content, Require.value(sizes, "table of sizes"), column));
  }

  /** A heat map, with those at risk up the side. */
  public Figure plot() {
    List<String> labels = IntStream.range(0, content.size()).mapToObj(content::label).toList();
    double[] positions = IntStream.range(0, content.size()).asDoubleStream().toArray();
    Mark tiles =
        new Mark.Tiles(
            positions,
            positions,
            Arrays.stream(content.values()).flatMapToDouble(Arrays::stream).toArray());
    return Facades.wrap(
        Figure.class,
        Plot.ofMarks(
            PlotAxis.ofNames(content.grouping() + " of those met", labels),
            PlotAxis.ofNames(content.grouping() + " of those at risk", labels),
            PlotAxis.of("contacts").between(0, Double.NaN),
            List.of(tiles)));
  }

  @Override
  protected Page page() {
    return Page.of(new Page.Nested(plot()), new Page.Text(toString()));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Contacts that && Values.equal(content, that.content);
  }

  @Override
  public int hashCode() {
    return Arrays.deepHashCode(content.values());
  }

  @Override
  public String toString() {
    var perHead =
        Arrays.stream(content.values())
            .mapToDouble(row -> Arrays.stream(row).sum())
            .summaryStatistics();
    return "Contacts among %d groups of %s (%s): %s to %s per head in all."
        .formatted(
            content.size(),
            content.grouping(),
            content.labels().isEmpty() ? "in the model's order" : Words.list(content.labels()),
            Words.number(perHead.getMin(), 3),
            Words.number(perHead.getMax(), 3));
  }
}
