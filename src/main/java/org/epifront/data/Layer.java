package org.epifront.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Function;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.model.PlotAxis;
import org.epifront.internal.figure.model.Series;
import org.epifront.internal.geo.layer.LayerData;
import org.epifront.internal.geo.layer.LayerSource;
import org.epifront.internal.geo.shapes.ShapeSet;
import org.epifront.internal.support.Facade;
import org.epifront.internal.support.Facades;
import org.epifront.internal.support.Page;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Words;
import org.epifront.internal.support.table.TableColumns;
import org.epifront.plot.Figure;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * A value per place, for a parameter or a starting state. On a network it goes by the places'
 * names; {@code 066} finds {@code 66} when nothing else could be meant. On a map each cell takes
 * the mean over its area, or, after {@link #perArea()} or {@link #spread(double)}, a density.
 */
public final class Layer extends Facade<LayerData> {
  /** Drawing a larger grid takes a pass over its file that nobody asked for. */
  private static final long MOST_CELLS_SHOWN = 100_000_000;

  /** Reads another column of the rows or features that the values came from. */
  private final Function<String, double[]> columns;

  Layer(LayerData data) {
    this(
        data,
        column -> {
          throw new IllegalArgumentException(
              "This layer has no column " + Words.quote(column) + ". Give spread a number.");
        });
  }

  Layer(LayerData data, Function<String, double[]> columns) {
    super(data);
    this.columns = columns;
  }

  /** Values by name. The keys are text or whole numbers; null or NaN is a missing value. */
  public static Layer of(Map<?, ? extends Number> values) {
    Require.value(values, "map of values");
    // Sorted, since Map.of changes its order from one run to the next.
    Map<String, Double> sorted = new TreeMap<>();
    values.forEach(
        (key, value) -> {
          String name = key == null ? "" : TableColumns.name(key);
          double number = value == null ? Double.NaN : value.doubleValue();
          if (name.isEmpty() || Double.isInfinite(number) || sorted.put(name, number) != null) {
            throw Words.refusal(
                "Each place of a layer needs a name of its own and a finite value, but %s has the"
                    + " value %s.",
                Words.quote(name), number);
          }
        });
    return named(
        List.copyOf(sorted.keySet()), sorted.values().stream().mapToDouble(v -> v).toArray());
  }

  /** Values by name, from a table with one row for each place. An empty value is a gap. */
  public static Layer of(Table table, String placeColumn, String valueColumn) {
    String[] names = TableColumns.names(table, placeColumn);
    double[] values = TableColumns.numbersOrNaN(table, valueColumn);
    Map<String, Integer> rows = new HashMap<>();
    for (int row = 0; row < names.length; row++) {
      Integer earlier = rows.put(names[row], row);
      if (earlier != null) {
        throw Words.refusal(
            "The place %s comes twice in the column %s, in rows %s and %s. Keep one row for each"
                + " place, or add them up with table.summarize.",
            Words.quote(names[row]), Words.quote(placeColumn), earlier + 1, row + 1);
      }
    }
    return named(List.of(names), values);
  }

  /**
   * Counts at points given in degrees, such as the people of towns. Give them a size with {@link
   * #spread(double)} to put them on a map.
   */
  public static Layer points(
      Table table, String longitudeColumn, String latitudeColumn, String valueColumn) {
    return points(table, longitudeColumn, latitudeColumn, valueColumn, ReadOptions.defaults());
  }

  /**
   * Counts at points whose coordinates are in the options' {@code crs}, or have their {@code unit}
   * for a planar habitat.
   *
   * <pre>{@code Layer.points(towns, "x", "y", "people", ReadOptions.defaults().unit("km"))}</pre>
   */
  public static Layer points(
      Table table, String xColumn, String yColumn, String valueColumn, ReadOptions options) {
    ShapeSet points =
        TableShapes.points(
            table, xColumn, yColumn, Require.value(options, "set of options").hints());
    Table rows = table.copy();
    return new Layer(
        LayerData.of(
            new LayerSource.Shaped(
                points, List.of(), TableColumns.numbersOrNaN(rows, valueColumn))),
        column -> TableColumns.numbersOrNaN(rows, column));
  }

  /**
   * Turns counts at points into a density per km²: each point becomes a Gaussian with this standard
   * deviation. What would fall beyond the habitat's edge stays inside, so each town keeps its count
   * on any grid.
   */
  public Layer spread(double km) {
    double[] sizes = new double[points().values().length];
    Arrays.fill(sizes, Require.positive(km, "spread"));
    return sized(points().spread(sizes));
  }

  /** As {@link #spread(double)}, with each point's own size from a column or a property. */
  public Layer spread(String column) {
    return sized(points().spread(columns.apply(Require.value(column, "column"))));
  }

  /** Gives this value to places that have none. Without it, a gap is an error that names it. */
  public Layer orElse(double value) {
    Require.finite(value, "value for gaps");
    return new Layer(
        new LayerData(content.source(), OptionalDouble.of(value), content.perArea()), columns);
  }

  /**
   * Takes the values for counts, each spread evenly over its shape or grid cell, and gives their
   * density per km². The counts within a habitat keep their sum, whatever its spacing. A count at a
   * point fills one cell, however small: points need {@link #spread(double)} instead.
   */
  public Layer perArea() {
    return new Layer(new LayerData(content.source(), content.fallback(), true), columns);
  }

  /** The sum of the given values. After {@link #perArea()} it is still that of the counts. */
  public double sum() {
    return content.sum();
  }

  /** Draws a map of a grid or of shapes, and bars for values that go by name. */
  public Figure plot() {
    if (content.source() instanceof LayerSource.Named named) {
      Series values =
          new Series(
              "", new double[named.values().length], named.values(), Series.Style.POINTS, null);
      return Facades.wrap(
          Figure.class,
          Plot.ofBars(PlotAxis.ofNames("", named.names()), PlotAxis.of("value"), List.of(values)));
    }
    return Facades.wrap(Figure.class, MapDrawings.layer(content));
  }

  @Override
  protected Page page() {
    if (content.source() instanceof LayerSource.Gridded grid
        && grid.raster().all().size() > MOST_CELLS_SHOWN) {
      return Page.of(new Page.Text(toString()));
    }
    return Page.of(
        new Page.Text(toString()),
        content.source() instanceof LayerSource.Named named
            ? new Page.Rows(
                Table.create(
                    StringColumn.create("place", named.names()),
                    DoubleColumn.create("value", named.values())))
            : new Page.Nested(plot()));
  }

  @Override
  public String toString() {
    LayerSource source = content.source();
    // Counting a large file's values would read all of it.
    boolean atHand = !(source instanceof LayerSource.Gridded large) || large.raster().isInMemory();
    long missing = atHand ? Arrays.stream(source.values()).filter(Double::isNaN).count() : 0;
    List<String> facts = new ArrayList<>();
    facts.add(
        source instanceof LayerSource.Gridded grid
            ? "Layer on a grid of " + grid.cells().nx() + " × " + grid.cells().ny() + " cells"
            : "Layer of "
                + source.values().length
                + (source.values().length == 1 ? " place" : " places"));
    if (missing > 0) {
      facts.add(missing + " without a value");
    }
    facts.add(atHand ? "sum " + Words.number(sum(), 9) : "read from its file as needed");
    content.fallback().ifPresent(value -> facts.add("elsewhere " + Words.number(value)));
    if (content.isSpread()) {
      var km = Arrays.stream(points().spreads()).summaryStatistics();
      String least = km.getMin() < km.getMax() ? Words.number(km.getMin(), 3) + " to " : "";
      facts.add("spread by " + least + Words.number(km.getMax(), 3) + " km");
    }
    if (content.perArea()) {
      facts.add("used per km²");
    }
    return String.join(", ", facts);
  }

  private LayerSource.Shaped points() {
    if (content.source() instanceof LayerSource.Shaped shaped) {
      return shaped;
    }
    throw new IllegalArgumentException(
        "spread gives a size to points, and this layer has none. Make it with Layer.points(table,"
            + " longitude, latitude, value); a grid's counts are spread by perArea().");
  }

  private Layer sized(LayerSource.Shaped towns) {
    return new Layer(new LayerData(towns, content.fallback(), true), columns);
  }

  private static Layer named(List<String> names, double[] values) {
    if (names.isEmpty()) {
      throw new IllegalArgumentException("A layer needs at least one place, but there is none.");
    }
    return new Layer(LayerData.of(new LayerSource.Named(names, values)));
  }
}
