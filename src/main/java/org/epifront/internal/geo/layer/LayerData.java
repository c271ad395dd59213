package org.epifront.internal.geo.layer;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.epifront.internal.geo.shapes.CellGrid;
import org.epifront.internal.geo.shapes.Feature;
import org.epifront.internal.geo.shapes.Projection;
import org.epifront.internal.support.Words;
import org.epifront.internal.support.table.NameIndex;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;

/**
 * Values by name, by shape or on a grid.
 *
 * @param fallback fills the gaps
 * @param perArea whether the values are counts, to be used as a density per km²
 */
public record LayerData(LayerSource source, OptionalDouble fallback, boolean perArea) {
  public static LayerData of(LayerSource source) {
    return new LayerData(source, OptionalDouble.empty(), false);
  }

  /** The sum of the values that are given: of the counts, for a density. */
  public double sum() {
    return source.sum();
  }

  /** Whether the values are counts at points that have a size, for {@link Towns} to place. */
  public boolean isSpread() {
    return source instanceof LayerSource.Shaped shaped && shaped.spreads().length > 0;
  }

  /** Whether some count is at a point without a size, so that its density is the grid's doing. */
  public boolean hasBarePoints() {
    return perArea
        && !isSpread()
        && source instanceof LayerSource.Shaped shaped
        && shaped.shapes().features().stream()
            .map(Feature::geometry)
            .anyMatch(geometry -> !geometry.isEmpty() && geometry.getDimension() == 0);
  }

  /** The value at each of some places; {@code what} names the parameter in messages. */
  public double[] onPlaces(List<String> places, String what) {
    double[] values = onPlacesOrNaN(places, what);
    for (int k = 0; k < values.length; k++) {
      if (Double.isNaN(values[k])) {
        throw gap(places, values, k, what);
      }
    }
    return values;
  }

  /** As {@link #onPlaces}, with NaN for a gap. */
  public double[] onPlacesOrNaN(List<String> places, String what) {
    if (source.names().isEmpty()) {
      throw Words.refusal(
          "The layer for %s is a grid or bare points, so it has no values for named places. Use"
              + " Layer.of(table, placeColumn, valueColumn), or gather a grid by place with"
              + " shapes.layer(placeProperty, grid).",
          Words.quote(what));
    }
    NameIndex known = NameIndex.of(source.names());
    NameIndex wanted = NameIndex.of(places);
    double[] values = new double[places.size()];
    for (int k = 0; k < values.length; k++) {
      String place = places.get(k);
      int index = known.find(place);
      if (index == NameIndex.SEVERAL) {
        throw new IllegalArgumentException(
            "In the layer for " + Words.quote(what) + ": " + known.ambiguity(place));
      }
      // A loose match counts only if no other place could claim the same value.
      boolean found =
          index >= 0 && (known.has(place) || claims(wanted, place, known.names().get(index)));
      values[k] = found ? valueOf(index, what) : fallback.orElse(Double.NaN);
    }
    return values;
  }

  /**
   * The value on each cell, and 0 on those that are not inside: a mean weighted by area, or a
   * density whose sum over the inside cells, times hx * hy, is the count. Counts in cells next to
   * an inside cell move to the nearest one; those farther out are left out.
   *
   * @param bins a count at a point fills the one that holds it. Otherwise its density would grow
   *     without bound as the cells shrink, and no result would converge.
   * @param coverage the share of each cell that the habitat's outline covers, so that islands too
   *     small for a cell keep their counts, and a neighbouring country's counts stay out.
   * @param ground that outline, or an empty shape if only the coverage is known
   */
  public double[] onCells(
      CellGrid cells,
      CellGrid bins,
      boolean[] inside,
      double[] coverage,
      Geometry ground,
      Projection projection,
      String what) {
    return new Regridding(this, cells, bins, inside, coverage, ground, projection, what).values();
  }

  /** The size of a typical feature in km: NaN for names, and for points without a spread. */
  public double resolution(Projection projection) {
    if (isSpread()) {
      return Towns.typicalSpread(this, ((LayerSource.Shaped) source).spreads());
    }
    if (source instanceof LayerSource.Gridded grid) {
      Coordinate middle = grid.cells().bounds().centre();
      double[] at =
          projection.isGeographic()
              ? grid.fromDegrees(new double[] {projection.longitude(), projection.latitude()})
              : new double[] {middle.x, middle.y};
      return Math.sqrt(grid.cellArea(at[0], at[1]));
    }
    double[] areas =
        IntStream.range(0, source.values().length)
            .mapToDouble(source::area)
            .filter(area -> area > 0)
            .sorted()
            .toArray();
    return areas.length == 0 ? Double.NaN : Math.sqrt(areas[areas.length / 2]);
  }

  /** The value or density of a feature; a point keeps its count. */
  public double onFeature(int index) {
    double area = perArea ? source.area(index) : 0;
    return area > 0 ? filled(index) / area : filled(index);
  }

  /** One of the source's values, or the fallback, or NaN. */
  public double filled(int index) {
    double value = source.values()[index];
    return Double.isNaN(value) ? fallback.orElse(Double.NaN) : value;
  }

  /** Refuses a layer that missed the habitat altogether, unless that was foreseen. */
  void requireReached(boolean reached, String what) {
    if (!reached && fallback.isEmpty() && sum() != 0) {
      throw Words.refusal(
          "No point of %s lies in the habitat. Check that the longitude comes before the latitude,"
              + " or accept an empty layer with orElse(0).",
          what);
    }
  }

  static IllegalArgumentException noValue(String what, String where) {
    return Words.refusal(
        "There is no value in %s %s. Fill the gaps with orElse(value).", what, where);
  }

  private static boolean claims(NameIndex wanted, String place, String name) {
    int index = wanted.find(name);
    return index >= 0
        ? wanted.names().get(index).equals(place)
        : wanted.names().stream()
            .filter(p -> NameIndex.key(p).equals(NameIndex.key(name)))
            .allMatch(place::equals);
  }

  private double valueOf(int index, String what) {
    if (!perArea) {
      return filled(index);
    }
    if (isSpread()) {
      throw new IllegalArgumentException(
          "The layer for "
              + Words.quote(what)
              + " is spread over a map, but this habitat has named places. Leave out spread(...).");
    }
    double area = source.area(index);
    if (area == 0) {
      throw Words.refusal(
          "The layer for %s is per area, but the place %s has no area. Leave out perArea(), or give"
              + " the places their shapes with shapes.layer(placeProperty, layer).",
          Words.quote(what), Words.quote(source.names().get(index)));
    }
    return filled(index) / area;
  }

  private IllegalArgumentException gap(List<String> places, double[] values, int k, String what) {
    long others = Arrays.stream(values).filter(Double::isNaN).count() - 1;
    String place = places.get(k);
    String more = others > 0 ? ", nor for " + others + " more" : "";
    String nearest =
        source.names().contains(place) ? "" : Words.suggestion(place, source.names()) + " ";
    return Words.refusal(
        "The layer for %s has no value for the place %s%s. %sAdd the value, or fill the gaps with"
            + " orElse(value).",
        Words.quote(what), Words.quote(place), more, nearest);
  }
}
