package org.epifront.plot;

import static java.util.Comparator.comparingDouble;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.Color;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epifront.plot.DrawnFigure.Text;
import org.locationtech.jts.densify.Densifier;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.operation.distance.IndexedFacetDistance;

/**
 * One pair of axes in a {@link DrawnFigure}. A title, label, legend or colour bar counts only if it
 * is in its proper place, and values are placed by the drawn ticks.
 */
public final class DrawnPlot {
  private static final GeometryFactory SHAPES = new GeometryFactory();

  /** Half a line's width, and the error of a scale that is read from ticks. */
  private static final double LINE_REACH = 1.6;

  private static final double MARKER_REACH = 4.3;

  private final DrawnFigure figure;
  private final Rectangle2D box;
  private final DrawnAxis x;
  private final DrawnAxis y;

  DrawnPlot(DrawnFigure figure, Rectangle2D upright) {
    this.figure = figure;
    Rectangle2D base =
        rules(r -> r.getX() == upright.getX() && r.getMaxY() == upright.getMaxY())
            .max(comparingDouble(Rectangle2D::getWidth))
            .orElseThrow();
    box =
        new Rectangle2D.Double(
            upright.getMaxX(), upright.getY(), base.getWidth() - 1, upright.getHeight() - 1);
    List<DrawnAxis.Tick> ticks = new ArrayList<>();
    rules(r -> r.getY() == base.getY() && r.getHeight() > 1 && r.intersects(base))
        .sorted(comparingDouble(Rectangle2D::getX))
        .forEach(
            mark ->
                texts(
                        t ->
                            near(t.getCenterX(), mark.getCenterX())
                                && gap(mark.getMaxY(), t.getY(), 9))
                    .forEach(t -> ticks.add(new DrawnAxis.Tick(t.words(), mark.getCenterX()))));
    x = new DrawnAxis(ticks);
    y = uprightAxis(upright, true);
  }

  private DrawnAxis uprightAxis(Rectangle2D along, boolean left) {
    List<DrawnAxis.Tick> ticks = new ArrayList<>();
    Rectangle2D side = grown(along, 1);
    for (Rectangle2D mark :
        rules(r -> r.getHeight() == 1 && r.getWidth() < 9 && r.intersects(side))
            .sorted(comparingDouble(r -> -r.getY()))
            .toList()) {
      texts(t -> left ? gap(t.getMaxX(), mark.getX(), 7) : gap(mark.getMaxX(), t.getX(), 7))
          .filter(t -> near(t.box().getCenterY(), mark.getCenterY()))
          .forEach(t -> ticks.add(new DrawnAxis.Tick(t.words(), mark.getCenterY())));
    }
    return new DrawnAxis(ticks);
  }

  public Rectangle2D box() {
    return box;
  }

  public DrawnAxis x() {
    return x;
  }

  public DrawnAxis y() {
    return y;
  }

  /** The bold text that starts above the left end of the axes, or "". */
  public String title() {
    return first(
        texts(t -> near(t.getX(), box.getX()) && gap(t.getMaxY(), box.getY(), 55))
            .filter(Text::bold));
  }

  /** The text centred under the labels of the ticks, or "". */
  public String xLabel() {
    return first(
        texts(
            t -> near(t.getCenterX(), box.getCenterX()) && gap(box.getMaxY() + 20, t.getY(), 15)));
  }

  /** The text centred to the left of the labels of the ticks, or "". */
  public String yLabel() {
    return first(
        texts(t -> near(t.getCenterY(), box.getCenterY()) && gap(t.getMaxX(), box.getX() - 15, 55))
            .sorted(comparingDouble(t -> -t.box().getX())));
  }

  /** The names above the axes, in reading order. */
  public List<String> legend() {
    return legendTexts().map(Text::words).toList();
  }

  private Stream<Text> legendTexts() {
    return texts(t -> gap(t.getMaxY(), box.getY(), 30) && gap(box.getX(), t.getX(), box.getWidth()))
        .filter(text -> !text.bold())
        .sorted(comparingDouble(t -> 1e4 * t.box().getY() + t.box().getX()));
  }

  /** The commonest colour, other than white, of the sample before a name in the legend. */
  public Color colourOf(String name) {
    assertThat(legend()).contains(name);
    Rectangle2D text = legendTexts().filter(t -> t.words().equals(name)).toList().get(0).box();
    List<Color> colours =
        IntStream.range(4, 26)
            .mapToObj(back -> figure.colourAt(text.getX() - back, text.getCenterY() - 0.5))
            .filter(colour -> !colour.equals(Color.WHITE))
            .toList();
    assertThat(colours).as("the sample of '%s'", name).isNotEmpty();
    return colours.stream()
        .max(comparingDouble(colour -> Collections.frequency(colours, colour)))
        .orElseThrow();
  }

  /** The narrow images that stand one after another to the right of the axes, and as tall. */
  public List<ColourBar> colourBars() {
    List<ColourBar> bars = new ArrayList<>();
    for (Rectangle2D image : figure.images()) {
      double left = bars.isEmpty() ? box.getMaxX() : bars.get(bars.size() - 1).bar.getMaxX();
      if (image.getWidth() < 30
          && gap(left + 3, image.getX(), bars.isEmpty() ? 25 : 110)
          && near(image.getY(), box.getY())
          && near(image.getMaxY(), box.getMaxY())) {
        bars.add(new ColourBar(image));
      }
    }
    return bars;
  }

  public ColourBar colourBar() {
    assertThat(colourBars()).as("colour bars beside the axes").hasSize(1);
    return colourBars().get(0);
  }

  public Color colourAt(double atX, double atY) {
    return figure.colourAt(x.position(atX), y.position(atY));
  }

  /** The pixels of a colour, among the axes or just over their edges. */
  public List<Point2D> pixelsOf(Color colour) {
    return figure.find(grown(box, 4), other -> alike(colour, other));
  }

  /** The box around those pixels. */
  public Rectangle2D extentOf(Color colour, double left, double right) {
    return pixelsOf(colour).stream()
        .filter(p -> p.getX() >= left && p.getX() <= right)
        .<Rectangle2D>map(p -> new Rectangle2D.Double(p.getX(), p.getY(), 0, 0))
        .reduce(Rectangle2D::createUnion)
        .orElseThrow(() -> new AssertionError("Nothing is drawn there in " + colour));
  }

  /** Where the graph of a function belongs on the page. */
  public Geometry graph(double from, double to, DoubleUnaryOperator function) {
    double left = x.position(from);
    double step = (x.position(to) - left) / 400;
    return line(
        IntStream.rangeClosed(0, 400)
            .mapToDouble(k -> x.valueAt(left + k * step))
            .flatMap(at -> Arrays.stream(new double[] {at, function.applyAsDouble(at)}))
            .toArray());
  }

  /** Where the line through values x0, y0, x1, y1, ... belongs on the page. */
  public Geometry line(double... xy) {
    return SHAPES.createLineString(onPage(xy));
  }

  public Geometry points(double... xy) {
    return SHAPES.createMultiPointFromCoords(onPage(xy));
  }

  private Coordinate[] onPage(double[] xy) {
    Coordinate[] places = new Coordinate[xy.length / 2];
    Arrays.setAll(places, k -> new Coordinate(x.position(xy[2 * k]), y.position(xy[2 * k + 1])));
    return places;
  }

  /** The share of a line's length, or of the points, that is drawn in a colour. */
  public double shareIn(Color colour, Geometry shape) {
    return shareWhere(other -> alike(colour, other), shape);
  }

  public double shareWhere(Predicate<Color> test, Geometry shape) {
    // Half a unit for the rounding of ticks, and enough more to hold the centre of a pixel.
    double reach = 0.5 + 0.6 / figure.zoom();
    return Arrays.stream(Densifier.densify(shape, 1).getCoordinates())
        .map(at -> grown(new Rectangle2D.Double(at.x, at.y, 0, 0), reach))
        .mapToInt(around -> figure.find(around, test).isEmpty() ? 0 : 1)
        .average()
        .orElseThrow();
  }

  /** Asserts that a colour is on the shapes, but where others cross them, and nowhere else. */
  public void assertDrawn(Color colour, Geometry... shapes) {
    for (Geometry shape : shapes) {
      assertThat(shareIn(colour, shape)).as("the share drawn in %s", colour).isGreaterThan(0.97);
    }
    assertOnlyOn(colour, shapes);
  }

  public void assertOnlyOn(Color colour, Geometry... shapes) {
    List<Point2D> strays = new ArrayList<>(pixelsOf(colour));
    for (Geometry shape : shapes) {
      IndexedFacetDistance index = new IndexedFacetDistance(shape);
      double reach = shape.getDimension() == 0 ? MARKER_REACH : LINE_REACH;
      strays.removeIf(
          p -> index.distance(SHAPES.createPoint(new Coordinate(p.getX(), p.getY()))) <= reach);
    }
    assertThat(strays.stream().limit(5)).as("stray pixels of %s", colour).isEmpty();
  }

  /** Asserts that the colour bar gives a function's values all over the axes. */
  public void assertField(DoubleBinaryOperator function) {
    ColourBar bar = colourBars().get(0);
    for (double across : new double[] {0.03, 0.3, 0.55, 0.8, 0.97}) {
      for (double down : new double[] {0.03, 0.35, 0.6, 0.97}) {
        double atX = x.valueAt(box.getX() + across * box.getWidth());
        double atY = y.valueAt(box.getY() + down * box.getHeight());
        bar.assertShows(atX, atY, function.applyAsDouble(atX, atY));
      }
    }
  }

  /** A colour bar, with the scale that its own ticks give it. */
  public final class ColourBar {
    private final Rectangle2D bar;
    private final DrawnAxis axis;

    private ColourBar(Rectangle2D bar) {
      this.bar = bar;
      axis = uprightAxis(bar, false);
    }

    public DrawnAxis axis() {
      return axis;
    }

    /** The text centred to the right of the labels of the ticks, or "". */
    public String label() {
      return first(
          texts(
                  t ->
                      near(t.getCenterY(), bar.getCenterY())
                          && gap(bar.getMaxX() + 15, t.getX(), 55))
              .sorted(comparingDouble(t -> t.box().getX())));
    }

    public Color colourOf(double value) {
      double at = Math.max(bar.getY(), Math.min(bar.getMaxY() - 0.1, axis.position(value)));
      return figure.colourAt(bar.getCenterX(), at);
    }

    /** Asserts that the colour at a place is found on the bar at a value, to 2% of its length. */
    public void assertShows(double atX, double atY, double value) {
      Color shown = colourAt(atX, atY);
      double[] rows =
          IntStream.range(0, (int) bar.getHeight())
              .mapToDouble(k -> bar.getY() + k + 0.5)
              .toArray();
      DoubleUnaryOperator mismatch = row -> distance(shown, figure.colourAt(bar.getCenterX(), row));
      double least = Arrays.stream(rows).map(mismatch).min().orElseThrow();
      assertThat(least).as("how far %s is from the bar's colours", shown).isLessThan(8);
      double found =
          Arrays.stream(rows)
              .filter(row -> mismatch.applyAsDouble(row) == least)
              .average()
              .orElseThrow();
      assertThat(found)
          .as("(%s, %s) shows %s, and should show %s", atX, atY, axis.valueAt(found), value)
          .isCloseTo(axis.position(value), within(0.02 * bar.getHeight()));
    }
  }

  /** Allows for smoothed edges and a reduced palette. */
  private static boolean alike(Color one, Color other) {
    return distance(one, other) < 35;
  }

  private static int distance(Color one, Color other) {
    return Math.max(
        Math.abs(one.getRed() - other.getRed()),
        Math.max(
            Math.abs(one.getGreen() - other.getGreen()),
            Math.abs(one.getBlue() - other.getBlue())));
  }

  private Stream<Rectangle2D> rules(Predicate<Rectangle2D> where) {
    return figure.rules().stream().filter(where);
  }

  private Stream<Text> texts(Predicate<Rectangle2D> where) {
    return figure.texts().stream().filter(text -> where.test(text.box()));
  }

  private static String first(Stream<Text> texts) {
    return texts.map(Text::words).findFirst().orElse("");
  }

  private static boolean near(double one, double other) {
    return Math.abs(one - other) <= 2;
  }

  /** Whether one position comes before another, by at most a distance. */
  private static boolean gap(double before, double after, double most) {
    return before <= after && after - before <= most;
  }

  private static Rectangle2D grown(Rectangle2D r, double by) {
    return new Rectangle2D.Double(
        r.getX() - by, r.getY() - by, r.getWidth() + 2 * by, r.getHeight() + 2 * by);
  }
}
