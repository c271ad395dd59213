package org.epifront.internal.figure.view;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.figure.model.Bars;
import org.epifront.internal.figure.model.Colouring;
import org.epifront.internal.figure.model.Curves;
import org.epifront.internal.figure.model.Drawing;
import org.epifront.internal.figure.model.MapDrawing;
import org.epifront.internal.figure.model.Mark;
import org.epifront.internal.figure.model.Raster;
import org.epifront.internal.figure.model.Series;
import org.epifront.internal.geo.shapes.Geometries;
import org.epifront.internal.geo.shapes.Projection;
import org.epifront.internal.geo.shapes.ShapeSet;
import org.epifront.internal.space.grid.Grid;
import org.epifront.internal.space.grid.RoadMesh;
import org.epifront.internal.space.habitat.PlaceNetwork;
import org.epifront.internal.space.habitat.Region;
import org.epifront.internal.space.habitat.Tree;
import org.epifront.internal.space.mesh.Frame;
import org.epifront.internal.space.mesh.HabitatShape;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Network;

/**
 * Draws one frame.
 *
 * @param top gives a compartment's highest value on the scale, or NaN for the frame's own
 */
public record FrameDrawings(Frame frame, ToDoubleFunction<String> top) {
  /** The name of a frame's values when they are times of arrival. */
  public static final String ARRIVAL = "arrival time";

  private static final int MOST_BARS = 20;

  public FrameDrawings(Frame frame) {
    this(frame, compartment -> Double.NaN);
  }

  /** Draws every compartment where they fit one figure, and otherwise the featured one. */
  public Drawing all() {
    HabitatSpec habitat = frame.habitat();
    if (habitat.shape().isOnePlace()) {
      double[] values = Arrays.stream(frame.values()).mapToDouble(one -> one[0]).toArray();
      return new Bars(
          frame.title(), "amount", frame.names(), List.of(series("amount", values, values)));
    }
    return habitat.dimension() == 1 ? curves(frame.names()) : one(frame.featured());
  }

  public Drawing one(String compartment) {
    HabitatShape shape = frame.habitat().shape();
    frame.indexOf(compartment);
    if (frame.habitat().isPlane()) {
      return map(compartment);
    }
    if (shape instanceof Tree tree) {
      List<Mark> marks = TreeLayout.marks(tree.branching(), frame.of(compartment));
      return new MapDrawing(frame.title(), "", "", true, colouring(compartment), marks);
    }
    if (shape instanceof PlaceNetwork places) {
      ShapeSet shapes = places.shapes();
      if (shapes != null
          && shapes.features().stream().allMatch(each -> each.geometry().getArea() > 0)) {
        return choropleth(shapes, compartment);
      }
      return network(places.network(), compartment);
    }
    return shape.isOnePlace() ? all() : curves(List.of(compartment));
  }

  static Series series(String name, double[] x, double[] y) {
    return new Series(name, x, y, Series.Style.LINE, null);
  }

  private Drawing curves(List<String> names) {
    Grid grid = (Grid) frame.mesh(names.get(0));
    // A line has every cell of its box, so that a curve breaks where a mask does.
    double[] x = IntStream.range(0, grid.columns()).mapToDouble(grid.xs()::centre).toArray();
    double high = names.stream().mapToDouble(top).reduce(0, Math::max);
    return new Curves(
        frame.title(),
        frame.habitat().shape().axisLabel("x"),
        names.size() == 1 ? names.get(0) : frame.habitat().isContinuous() ? "density" : "amount",
        names.stream().map(name -> series(name, x, raster(grid, frame.of(name)).values())).toList(),
        high > 0 ? new double[] {0, 1.02 * high} : null);
  }

  private Drawing map(String compartment) {
    boolean onRoad = frame.mesh(compartment) instanceof RoadMesh;
    String inField = onRoad ? frame.featured() : compartment;
    List<Mark> marks = new ArrayList<>();
    if (frame.mesh(inField) instanceof Grid grid) {
      marks.add(new Mark.Field(raster(grid, frame.of(inField))));
    }
    frame.names().stream()
        .filter(name -> onRoad ? name.equals(compartment) : frame.mesh(name) instanceof RoadMesh)
        .limit(1)
        .forEach(
            name -> marks.add(roads((RoadMesh) frame.mesh(name), frame.of(name), colouring(name))));
    HabitatSpec habitat = frame.habitat();
    if (marks.size() == 1 && !onRoad && !habitat.roads().isEmpty()) {
      marks.add(greyLines(RoadMesh.linesIn(habitat)));
    }
    if (habitat.shape() instanceof Region region) {
      marks.add(
          greyLines(
              Geometries.polygons(region.area()).stream()
                  .flatMap(each -> Geometries.rings(each).stream())
                  .toList()));
    }
    return mapOf(inField, marks);
  }

  private Drawing choropleth(ShapeSet shapes, String compartment) {
    Projection projection = shapes.projection();
    List<List<double[]>> rings =
        shapes.features().stream()
            .map(each -> new ShapeSet(List.of(each), shapes.isGeographic()).outlines(projection))
            .toList();
    return mapOf(compartment, List.of(new Mark.Areas(rings, frame.of(compartment))));
  }

  private Drawing mapOf(String compartment, List<Mark> marks) {
    HabitatShape shape = frame.habitat().shape();
    return new MapDrawing(
        frame.title(),
        shape.axisLabel("x"),
        shape.axisLabel("y"),
        true,
        colouring(compartment),
        marks);
  }

  private static Raster raster(Grid grid, double[] values) {
    double[] cells = values;
    if (grid.mask() != null) {
      cells = new double[grid.xs().count() * grid.ys().count()];
      Arrays.fill(cells, Double.NaN);
      for (int place = 0; place < values.length; place++) {
        cells[grid.cell(place)] = grid.share(place) < 0.5 ? Double.NaN : values[place];
      }
    }
    return new Raster(
        grid.xs().start(),
        grid.xs().end(),
        grid.ys().start(),
        grid.ys().end(),
        grid.xs().count(),
        grid.ys().count(),
        cells);
  }

  private static Mark roads(RoadMesh roads, double[] values, Colouring colouring) {
    List<RoadMesh.Link> links = roads.links();
    return new Mark.Roads(
        links.stream().mapToDouble(link -> link.chord().p0.x).toArray(),
        links.stream().mapToDouble(link -> link.chord().p0.y).toArray(),
        links.stream().mapToDouble(link -> link.chord().p1.x).toArray(),
        links.stream().mapToDouble(link -> link.chord().p1.y).toArray(),
        links.stream().mapToDouble(link -> (values[link.from()] + values[link.to()]) / 2).toArray(),
        colouring);
  }

  private static Mark greyLines(List<double[]> lines) {
    double[][] ends = new double[4][];
    Arrays.setAll(
        ends,
        k ->
            lines.stream()
                .flatMapToDouble(
                    line ->
                        IntStream.range(0, line.length / 2 - 1).mapToDouble(i -> line[2 * i + k]))
                .toArray());
    return new Mark.Links(ends[0], ends[1], ends[2], ends[3]);
  }

  private Drawing network(Network network, String compartment) {
    double[] values = frame.of(compartment);
    double[] x = network.x();
    double[] y = network.y();
    boolean animated = !Double.isNaN(top.applyAsDouble(compartment));
    if ((x == null || y == null) && !animated) {
      boolean earliest = compartment.equals(ARRIVAL);
      int[] first =
          IntStream.range(0, values.length)
              .filter(place -> !Double.isNaN(values[place]))
              .boxed()
              .sorted(
                  Comparator.comparingDouble(place -> earliest ? values[place] : -values[place]))
              .limit(MOST_BARS)
              .mapToInt(Integer::intValue)
              .toArray();
      double[] shown = Vectors.pick(values, first);
      return new Bars(
          frame.title()
              + (values.length > MOST_BARS
                  ? ", the " + first.length + (earliest ? " first" : " highest") + " places"
                  : ""),
          compartment,
          Arrays.stream(first).mapToObj(network.places()::get).toList(),
          List.of(series(compartment, shown, shown)));
    }
    double turn = 2 * Math.PI / values.length;
    double[] across =
        x != null
            ? x
            : IntStream.range(0, values.length).mapToDouble(i -> Math.cos(turn * i)).toArray();
    double[] up =
        y != null
            ? y
            : IntStream.range(0, values.length).mapToDouble(i -> Math.sin(turn * i)).toArray();
    List<Mark> marks =
        List.of(
            new Mark.Links(
                Vectors.pick(across, network.from()),
                Vectors.pick(up, network.from()),
                Vectors.pick(across, network.to()),
                Vectors.pick(up, network.to())),
            new Mark.Dots(across, up, values, network.places()));
    return x == null
        ? new MapDrawing(frame.title(), "", "", true, colouring(compartment), marks)
        : mapOf(compartment, marks);
  }

  private Colouring colouring(String compartment) {
    double high = top.applyAsDouble(compartment);
    return new Colouring(compartment, high > 0 ? 0 : Double.NaN, high > 0 ? high : Double.NaN);
  }
}
