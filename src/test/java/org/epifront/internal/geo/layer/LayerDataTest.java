package org.epifront.internal.geo.layer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.epifront.internal.geo.shapes.CellGrid;
import org.epifront.internal.geo.shapes.Feature;
import org.epifront.internal.geo.shapes.Geometries;
import org.epifront.internal.geo.shapes.Projection;
import org.epifront.internal.geo.shapes.ShapeSet;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

class LayerDataTest {
  private static final Geometry UNKNOWN = Geometries.FACTORY.createPolygon();
  private static final CellGrid ROW = new CellGrid(0, 0, 2, 1, 4, 1);
  private static final Projection FLAT = Projection.NONE;
  private static final boolean[] ALL = {true, true, true, true};
  private static final double[] WHOLE = {1, 1, 1, 1};

  @Test
  void aCellTakesTheMeanOverWhatIsCovered() {
    LayerData layer =
        LayerData.of(shaped(false, new double[] {1, 5}, box(-9, 0, 2.5, 1), box(2.5, 0, 5, 1)));
    assertThatThrownBy(() -> layer.onCells(ROW, ROW, ALL, WHOLE, UNKNOWN, FLAT, "beta"))
        .hasMessageContainingAll("beta", "x = 7", "orElse");
    assertThat(
            new LayerData(layer.source(), OptionalDouble.of(9), false)
                .onCells(ROW, ROW, ALL, WHOLE, UNKNOWN, FLAT, "beta"))
        .containsExactly(1, 4, 5, 9);
    LayerData holed =
        LayerData.of(shaped(false, new double[] {1, Double.NaN}, box(0, 0, 2, 1), box(2, 0, 8, 1)));
    assertThatThrownBy(() -> holed.onCells(ROW, ROW, ALL, WHOLE, UNKNOWN, FLAT, "beta"))
        .hasMessageContaining("'place 1'");
  }

  @Test
  void countsNextToTheHabitatMoveInAndFarOnesAreLeftOut() {
    boolean[] inside = {true, true, false, false};
    LayerData grid = counts(new LayerSource.Gridded(ROW, false, new double[] {2, 4, 8, 16}));
    assertThat(grid.onCells(ROW, ROW, inside, new double[] {1, 1, 1, 0}, UNKNOWN, FLAT, "N"))
        .containsExactly(1, 6, 0, 0);
    assertThat(grid.onCells(ROW, ROW, inside, new double[] {1, 1, 0.25, 0}, UNKNOWN, FLAT, "N"))
        .containsExactly(1, 3, 0, 0);
    LayerData towns =
        counts(
            shaped(
                false,
                new double[] {2, 4, 8},
                Geometries.point(0, 1),
                Geometries.point(5, 0),
                Geometries.point(7, 0)));
    assertThat(towns.onCells(ROW, ROW, inside, new double[] {1, 1, 0, 0}, UNKNOWN, FLAT, "N"))
        .containsExactly(1, 2, 0, 0);
  }

  @Property(tries = 25, seed = "6")
  void aCountryKeepsItsPeopleAndNoneOfItsNeighbours(
      @ForAll @DoubleRange(min = 4, max = 40) double spacing) {
    Geometry country =
        Geometries.FACTORY.buildGeometry(List.of(box(9, 45, 11, 46), box(9, 44, 9.01, 44.01)));
    LayerSource.Shaped world =
        shaped(
            true,
            new double[] {1000, 9000, 5000},
            country,
            box(11, 45, 14, 46),
            box(-175, -50, -165, -40));
    ShapeSet own = new ShapeSet(world.shapes().features().subList(0, 1), true);
    int count = (int) (400 / spacing);
    CellGrid cells = new CellGrid(-170, -170, spacing, spacing, count, count);
    double[] coverage = cells.coverage(own.area(own.projection()));
    boolean[] inside = new boolean[coverage.length];
    IntStream.range(0, inside.length).forEach(cell -> inside[cell] = coverage[cell] >= 0.5);
    double[] density =
        counts(world).onCells(cells, cells, inside, coverage, UNKNOWN, own.projection(), "N");
    assertThat(Arrays.stream(density).sum() * spacing * spacing).isCloseTo(1000, within(1e-6));
  }

  @Test
  void aWorldGridLinesUpAcrossTheAntimeridian() {
    double[] people = new double[360 * 180];
    people[(90 + 60) * 360] = 700;
    Projection projection = Projection.centredOn(179, 60);
    CellGrid cells = new CellGrid(-200, -200, 10, 10, 40, 40);
    LayerData layer =
        counts(new LayerSource.Gridded(new CellGrid(-180, -90, 1, 1, 360, 180), true, people));
    boolean[] inside = new boolean[cells.size()];
    Arrays.fill(inside, true);
    double[] whole = new double[cells.size()];
    Arrays.fill(whole, 1);
    double[] density = layer.onCells(cells, cells, inside, whole, UNKNOWN, projection, "N");
    assertThat(Arrays.stream(density).sum() * 100).isCloseTo(700, within(1e-8));
    double[] middle = projection.project(-179.5, 60.5);
    // A degree at 60.5° is 54.95 km wide and 111.42 km high.
    assertThat(density[cells.indexOf(middle[0], middle[1])])
        .isCloseTo(700 / (54.95 * 111.42), withinPercentage(0.05));
    assertThat(layer.resolution(projection))
        .isCloseTo(Math.sqrt(55.80 * 111.41), withinPercentage(0.05));
  }

  @Test
  void layersThatCannotServeSayWhy() {
    LayerData named = LayerData.of(new LayerSource.Named(List.of("A"), new double[] {1}));
    assertThatThrownBy(() -> named.onCells(ROW, ROW, ALL, WHOLE, UNKNOWN, FLAT, "N"))
        .hasMessageContaining("go by name");
    assertThatThrownBy(() -> counts(named.source()).onPlaces(List.of("A"), "N"))
        .hasMessageContaining("no area");
    LayerSource far = shaped(false, new double[] {1}, Geometries.point(50, 50));
    assertThatThrownBy(() -> LayerData.of(far).onCells(ROW, ROW, ALL, WHOLE, UNKNOWN, FLAT, "N"))
        .hasMessageContaining("spread(km)");
    assertThatThrownBy(() -> counts(far).onCells(ROW, ROW, ALL, WHOLE, UNKNOWN, FLAT, "N"))
        .hasMessageContaining("lies in the habitat");
  }

  private static LayerData counts(LayerSource source) {
    return new LayerData(source, OptionalDouble.empty(), true);
  }

  private static LayerSource.Shaped shaped(boolean inDegrees, double[] values, Geometry... shapes) {
    return new LayerSource.Shaped(
        new ShapeSet(
            Arrays.stream(shapes)
                .map(shape -> new Feature(shape, Map.of("n", 1L, "x", 2.0)))
                .toList(),
            inDegrees),
        IntStream.range(0, values.length).mapToObj(k -> "place " + k).toList(),
        values);
  }

  private static Geometry box(double west, double south, double east, double north) {
    return Geometries.FACTORY.toGeometry(new Envelope(west, east, south, north));
  }
}
