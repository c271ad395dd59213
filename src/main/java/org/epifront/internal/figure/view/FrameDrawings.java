package org.epifront.internal.figure.view;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.figure.model.Drawing;
import org.epifront.internal.figure.model.Mark;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.model.PlotAxis;
import org.epifront.internal.figure.model.Series;
import org.epifront.internal.formula.IndexedName;
import org.epifront.internal.geo.shapes.Geometries;
import org.epifront.internal.geo.shapes.Projection;
import org.epifront.internal.geo.shapes.ShapeSet;
import org.epifront.internal.space.grid.Grid;
import org.epifront.internal.space.grid.RoadMesh;
import org.epifront.internal.space.habitat.PlaceNetwork;
import org.epifront.internal.space.habitat.Region;
import org.epifront.internal.space.habitat.Tree;
import org.epifront.internal.space.mesh.HabitatShape;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Network;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.discrete.Frame;

/**
 * Draws one frame.
 *
 * @param top gives the highest value of some compartments' sum on the scale, or NaN for the frame's
 *     own
 */
public record FrameDrawings(Frame frame, ToDoubleFunction<List<String>> top) {
  /** The name of a frame's values when they are times of arrival. */
  public static final String ARRIVAL = "arrival time";

  private static final int MOST_BARS = 20;

  public FrameDrawings {
    frame = frame.drawn();
  }

  public FrameDrawings(Frame frame) {
    this(frame, compartments -> Double.NaN);
  }

  /** Draws every compartment where they fit one figure, and otherwise the featured one. */
  public Drawing all() {
    Set<String> counters = frame.bindings().typed().model().counters();
    return holding(frame.shown().stream().filter(name -> !counters.contains(name)).toList())
        .allHeld();
  }

  private FrameDrawings holding(List<String> names) {
    return new FrameDrawings(frame.holding(names), top);
  }

  /**
   * Draws each group of a grouping: as curves or bars where they fit one figure, and otherwise in
   * panels.
   */
  public Drawing split(String compartment, String grouping) {
    Map<String, String> names = GroupSplit.names(frame.bindings(), compartment, grouping);
    List<String> labels = List.copyOf(names.keySet());
    if (frame.habitat().shape().isOnePlace()) {
      double[] heights = names.values().stream().mapToDouble(frame::value).toArray();
      return Plot.ofBars(
              PlotAxis.ofNames(grouping, labels),
              PlotAxis.of(compartment),
              List.of(Series.bars(compartment, heights)))
          .titled(frame.title());
    }
    if (frame.habitat().dimension() == 1) {
      Plot curves =
          names.values().stream()
              .map(name -> Plot.of(curves(List.of(name))))
              .reduce(Plot::plus)
              .orElseThrow();
      return curves.named(labels).withY(PlotAxis.of(compartment));
    }
    return GroupSplit.panels(frame.title(), compartment, names, this::one);
  }

  private Drawing allHeld() {
    HabitatSpec habitat = frame.habitat();
    if (habitat.shape().isOnePlace()) {
      Map<String, List<String>> families = families(frame.names());
      double[] values =
          families.values().stream()
              .mapToDouble(each -> Families.sum(each, frame::of)[0])
              .toArray();
      return bars("amount", List.copyOf(families.keySet()), values).titled(frame.title());
    }
    return habitat.dimension() == 1 ? curves(frame.names()) : one(frame.featured());
  }

  public Drawing one(String compartment) {
    HabitatShape shape = frame.habitat().shape();
    frame.field(compartment);
    if (frame.habitat().isPlane()) {
      return map(compartment);
    }
    if (shape instanceof Tree tree) {
      List<Mark> marks = TreeLayout.marks(tree.branching(), frame.of(compartment));
      return mapOf("", "", compartment, marks).withColour(colouring(compartment).fromWhite());
    }
    if (shape instanceof PlaceNetwork places) {
      ShapeSet shapes = places.shapes();
      if (shapes != null
          && shapes.features().stream().allMatch(each -> each.geometry().getArea() > 0)) {
        return choropleth(shapes, compartment);
      }
      return network(places.network(), compartment);
    }
    return shape.isOnePlace()
        ? (frame.bindings().typed().model().population().contains(compartment)
            ? all()
            : holding(List.of(compartment)).allHeld())
        : curves(List.of(compartment));
  }

  /** A film ranks them by their heights in the whole run, so that its curves stay the same. */
  private Map<String, List<String>> families(List<String> names) {
    return Families.of(
        names,
        members -> {
          double high = top.applyAsDouble(members);
          return Double.isNaN(high) ? Families.highest(Families.sum(members, frame::of)) : high;
        });
  }

  private Drawing curves(List<String> names) {
    Grid grid = (Grid) frame.mesh(names.get(0));
    // A line has every cell of its box, so that a curve breaks where a mask does.
    double[] x = IntStream.range(0, grid.columns()).mapToDouble(grid.xs()::centre).toArray();
    Map<String, List<String>> families = families(names);
    double high = families.values().stream().mapToDouble(top).reduce(0, Math::max);
    PlotAxis y =
        PlotAxis.of(
            names.size() == 1
                ? names.get(0)
                : frame.habitat().isContinuous() ? "density" : "amount");
    return Plot.ofSeries(
            PlotAxis.of(frame.habitat().shape().axisLabel("x")),
            high > 0 ? y.between(0, 1.02 * high) : y,
            families.entrySet().stream()
                .map(
                    each ->
                        Series.line(
                            each.getKey(),
                            x,
                            field(grid, Families.sum(each.getValue(), frame::of)).values()))
                .toList())
        .titled(frame.title());
  }

  private Drawing map(String compartment) {
    boolean onRoad = frame.mesh(compartment) instanceof RoadMesh;
    String inField = onRoad ? frame.featured() : compartment;
    List<Mark> marks = new ArrayList<>();
    if (frame.mesh(inField) instanceof Grid grid) {
      marks.add(field(grid, frame.of(inField)));
    }
    (onRoad ? Stream.of(compartment) : onRoads(compartment))
        .limit(1)
        .forEach(
            name -> marks.add(roads((RoadMesh) frame.mesh(name), frame.of(name), colouring(name))));
    HabitatSpec habitat = frame.habitat();
    if (marks.size() == 1 && !onRoad && !habitat.roads().isEmpty()) {
      marks.add(Mark.Links.along(RoadMesh.linesIn(habitat)));
    }
    if (habitat.shape() instanceof Region region) {
      marks.add(
          Mark.Links.along(
              Geometries.polygons(region.area()).stream()
                  .flatMap(each -> Geometries.rings(each).stream())
                  .toList()));
    }
    return mapOf(inField, marks);
  }

  /** Lists the compartments on the roads, each in the groups that another's name has. */
  private Stream<String> onRoads(String beside) {
    ModelSpec model = frame.bindings().typed().model();
    List<String> groups =
        model.isState(IndexedName.baseOf(beside)) ? IndexedName.parse(beside).labels() : List.of();
    return frame.shown().stream()
        .filter(
            name ->
                model.isState(name) ? model.isOnRoad(name) : frame.mesh(name) instanceof RoadMesh)
        .map(name -> model.isState(name) ? new IndexedName(name, groups).toString() : name);
  }

  private Drawing choropleth(ShapeSet shapes, String compartment) {
    Projection projection = shapes.projection();
    List<List<double[]>> rings =
        shapes.features().stream()
            .map(each -> new ShapeSet(List.of(each), shapes.isGeographic()).outlines(projection))
            .toList();
    return mapOf(
        compartment,
        List.of(
            new Mark.Areas(rings, frame.of(compartment), frame.habitat().shape().placeNames())));
  }

  private Drawing mapOf(String compartment, List<Mark> marks) {
    HabitatShape shape = frame.habitat().shape();
    return mapOf(shape.axisLabel("x"), shape.axisLabel("y"), compartment, marks);
  }

  private Plot mapOf(String x, String y, String compartment, List<Mark> marks) {
    return Plot.ofMarks(PlotAxis.of(x), PlotAxis.of(y), colouring(compartment), marks)
        .withEqualScales()
        .projectedBy(frame.habitat().projection())
        .titled(frame.title());
  }

  private static Plot bars(String label, List<String> names, double[] heights) {
    return Plot.ofBars(
        PlotAxis.ofNames("", names), PlotAxis.of(label), List.of(Series.bars(label, heights)));
  }

  private static Mark.Field field(Grid grid, double[] values) {
    double[] cells = values;
    if (grid.mask() != null) {
      cells = new double[grid.xs().count() * grid.ys().count()];
      Arrays.fill(cells, Double.NaN);
      for (int place = 0; place < values.length; place++) {
        cells[grid.cell(place)] = grid.share(place) < 0.5 ? Double.NaN : values[place];
      }
    }
    return new Mark.Field(
        grid.xs().start(),
        grid.xs().end(),
        grid.ys().start(),
        grid.ys().end(),
        grid.xs().count(),
        grid.ys().count(),
        cells);
  }

  private static Mark roads(RoadMesh roads, double[] values, PlotAxis colouring) {
    List<RoadMesh.Link> links = roads.links();
    return new Mark.Roads(
        new Mark.Links(
            links.stream().mapToDouble(link -> link.chord().p0.x).toArray(),
            links.stream().mapToDouble(link -> link.chord().p0.y).toArray(),
            links.stream().mapToDouble(link -> link.chord().p1.x).toArray(),
            links.stream().mapToDouble(link -> link.chord().p1.y).toArray()),
        links.stream().mapToDouble(link -> (values[link.from()] + values[link.to()]) / 2).toArray(),
        colouring);
  }

  private Drawing network(Network network, String compartment) {
    double[] values = frame.of(compartment);
    double[] x = network.x();
    double[] y = network.y();
    boolean animated = !Double.isNaN(top.applyAsDouble(List.of(compartment)));
    if ((x == null || y == null) && !animated) {
      boolean earliest = compartment.equals(ARRIVAL);
      int[] first =
          IntStream.range(0, values.length)
              .filter(place -> !Double.isNaN(values[place]))
              .boxed()
              .sorted(
                  Comparator.comparingDouble(
                      place -> earliest ? values[place] : -Math.abs(values[place])))
              .limit(MOST_BARS)
              .mapToInt(Integer::intValue)
              .toArray();
      List<String> names = Arrays.stream(first).mapToObj(network.places()::get).toList();
      return bars(compartment, names, Vectors.pick(values, first))
          .titled(
              frame.title()
                  + (values.length > MOST_BARS
                      ? ", the "
                          + first.length
                          + (earliest
                              ? " first"
                              : StatUtils.min(values) < 0 ? " largest" : " highest")
                          + " places"
                      : ""));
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
    int[] hubs = hubsFirst(network);
    List<Mark> marks =
        List.of(
            new Mark.Links(
                Vectors.pick(across, network.from()),
                Vectors.pick(up, network.from()),
                Vectors.pick(across, network.to()),
                Vectors.pick(up, network.to())),
            new Mark.Dots(
                Vectors.pick(across, hubs),
                Vectors.pick(up, hubs),
                Vectors.pick(values, hubs),
                Arrays.stream(hubs).mapToObj(network.places()::get).toList()));
    return x == null ? mapOf("", "", compartment, marks) : mapOf(compartment, marks);
  }

  /** Orders the places by the weight of the edges that lead into them. */
  private static int[] hubsFirst(Network network) {
    double[] inflow = new double[network.places().size()];
    for (int edge = 0; edge < network.to().length; edge++) {
      inflow[network.to()[edge]] += network.weights()[edge];
    }
    return IntStream.range(0, inflow.length)
        .boxed()
        .sorted(Comparator.comparingDouble(place -> -inflow[place]))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  private PlotAxis colouring(String compartment) {
    double high = top.applyAsDouble(List.of(compartment));
    return high > 0 ? PlotAxis.of(compartment).between(0, high) : PlotAxis.of(compartment);
  }
}
