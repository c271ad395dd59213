package org.epifront.internal.space.habitat;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.epifront.internal.formula.Box;
import org.epifront.internal.geo.shapes.Feature;
import org.epifront.internal.geo.shapes.Geometries;
import org.epifront.internal.geo.shapes.Projection;
import org.epifront.internal.geo.shapes.ShapeSet;
import org.epifront.internal.space.grid.ContinuousGrid;
import org.epifront.internal.space.grid.Masks;
import org.epifront.internal.space.mesh.Footprint;
import org.epifront.internal.space.mesh.HabitatShape;
import org.epifront.internal.space.mesh.Medium;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.Resolution;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;

/** The union of some polygons. Its mesh keeps whole cells, so its coast is a flight of steps. */
public record Region(Box box, ShapeSet shapes) implements HabitatShape {
  @Override
  public String name() {
    return "region";
  }

  @Override
  public void save(BiConsumer<String, Object> member) {
    member.accept("shapes", shapes);
  }

  @Override
  public Mesh mesh(Medium medium, Resolution resolution) {
    return new Land(medium, resolution, area());
  }

  @Override
  public List<Feature> areas() {
    return shapes.features();
  }

  public Geometry area() {
    return shapes.area(projection());
  }

  @Override
  public Projection projection() {
    return shapes.projection();
  }

  @Override
  public boolean fillsItsBox() {
    return false;
  }

  @Override
  public int highestOrder() {
    return 1;
  }

  private static final class Land extends ContinuousGrid {
    /** An outline is no more exact than this share of its size, whatever the grid. */
    private static final double COASTAL = 0.005;

    private final Geometry area;
    private double @Nullable [] land;

    Land(Medium medium, Resolution resolution, Geometry area) {
      super(medium, resolution, Masks.within(area, medium, resolution));
      this.area = area;
    }

    @Override
    public Geometry ground() {
      return area;
    }

    /** Counts are kept just where the habitat is, by its true coast. */
    @Override
    public double[] coverage() {
      double[] covered = cells().coverage(area);
      Predicate<Coordinate> kept = Masks.keeps(medium());
      for (int cell = 0; cell < covered.length; cell++) {
        Coordinate centre =
            new Coordinate(xs().centre(cell % columns()), ys().centre(cell / columns()));
        covered[cell] = kept.test(centre) ? covered[cell] : 0;
      }
      return covered;
    }

    /** A cell on a border is shared out as its land is. */
    @Override
    public Footprint within(Geometry part) {
      double[] all = land == null ? cells().coverage(area) : land;
      land = all;
      double[] own = cells().coverage(part);
      int[] places =
          IntStream.range(0, size())
              .filter(place -> own[cell(place)] > 0 && all[cell(place)] > 0)
              .toArray();
      return new Footprint(
          places,
          Arrays.stream(places)
              .mapToDouble(
                  place -> volume(place) * Math.min(1, own[cell(place)] / all[cell(place)]))
              .toArray());
    }

    /** A town on the coast may have no cell of land around it, and then takes the nearest. */
    @Override
    public Footprint footprint(double[] point) {
      if (point.length != 2 || !around(point[0], point[1]).isEmpty()) {
        return super.footprint(point);
      }
      Coordinate at = new Coordinate(point[0], point[1]);
      ToDoubleFunction<Integer> distance = place -> Math.hypot(x(place) - at.x, y(place) - at.y);
      int nearest =
          IntStream.range(0, size())
              .boxed()
              .min(Comparator.comparingDouble(distance))
              .orElseThrow();
      double cell = Math.hypot(xs().step(), ys().step());
      double shore = COASTAL * Math.hypot(habitat().box().width(), habitat().box().height());
      boolean onLand =
          distance.applyAsDouble(nearest) <= shore + cell
              && Masks.keeps(medium()).test(at)
              && area.isWithinDistance(Geometries.FACTORY.createPoint(at), shore);
      return onLand ? Footprint.of(nearest) : super.footprint(point);
    }

    /** A coast is meant, so no front is warned off it. */
    @Override
    public List<int[]> sides() {
      return List.of();
    }
  }
}
