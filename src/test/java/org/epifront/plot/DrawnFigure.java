package org.epifront.plot;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Color;
import java.awt.Font;
import java.awt.font.FontRenderContext;
import java.awt.geom.AffineTransform;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;

/**
 * A saved figure as its reader sees it: text and rules from the SVG, and colours from the PNG. It
 * uses none of the painters' code. Positions are in the SVG's units.
 *
 * <p>Making one checks that every text lies on the page, clear of the others, and shows in the PNG.
 *
 * @param rules the dark lines of axes and tick marks
 * @param images where the SVG embeds pixels, as it does for a colour bar
 */
public record DrawnFigure(
    Rectangle2D page,
    List<Text> texts,
    List<Rectangle2D> rules,
    List<Rectangle2D> images,
    BufferedImage pixels) {
  private static final Pattern NUMBER = Pattern.compile("-?[\\d.]+(E-?\\d+)?");

  /** The box is measured in whichever font this machine has, from the baseline to the capitals. */
  record Text(String words, Rectangle2D box, boolean bold) {}

  public DrawnFigure {
    for (Text text : texts) {
      assertThat(page.contains(text.box())).as("%s lies on the page", text).isTrue();
      assertThat(texts)
          .as("texts that overlap %s", text)
          .filteredOn(other -> other.box().intersects(text.box()))
          .hasSize(1);
      assertThat(find(page, pixels, text.box(), colour -> colour.getGreen() < 150))
          .as("the ink of %s", text)
          .isNotEmpty();
    }
  }

  public static DrawnFigure of(Figure figure) throws IOException {
    return saved(figure::save);
  }

  /** The middle frame. */
  public static DrawnFigure of(Animation animation) throws IOException {
    return saved(animation::save);
  }

  private static DrawnFigure saved(Consumer<Path> save) throws IOException {
    Path svg = Files.createTempFile("figure", ".svg");
    Path png = Files.createTempFile("figure", ".png");
    try {
      save.accept(svg);
      save.accept(png);
      Element root = parse(Files.readAllBytes(svg));
      double[] view = numbers(root.getAttribute("viewBox"));
      return new DrawnFigure(
          new Rectangle2D.Double(0, 0, view[2], view[3]),
          elements(root, "text").stream().map(DrawnFigure::text).toList(),
          elements(root, "rect").stream()
              .filter(rect -> rect.getAttribute("style").matches("fill:rgb\\((1\\d\\d),\\1,\\1.*"))
              .map(DrawnFigure::bounds)
              .toList(),
          elements(root, "image").stream().map(DrawnFigure::bounds).toList(),
          ImageIO.read(png.toFile()));
    } finally {
      Files.delete(svg);
      Files.delete(png);
    }
  }

  /** Another picture that should have this layout, such as a frame of the same animation. */
  public DrawnFigure withPixels(BufferedImage other) {
    assertThat(other.getHeight() * page.getWidth()).isEqualTo(other.getWidth() * page.getHeight());
    return new DrawnFigure(page, texts, rules, images, other);
  }

  /** One for each upright axis, in the order drawn. */
  public List<DrawnPlot> plots() {
    return rules.stream()
        .filter(rule -> rule.getHeight() > 30)
        .map(upright -> new DrawnPlot(this, upright))
        .toList();
  }

  public DrawnPlot plot() {
    assertThat(plots()).hasSize(1);
    return plots().get(0);
  }

  /** Where the one text with these words is. */
  public Rectangle2D boxOf(String words) {
    List<Text> found = texts.stream().filter(text -> text.words().equals(words)).toList();
    assertThat(found).as("the text '%s'", words).hasSize(1);
    return found.get(0).box();
  }

  double zoom() {
    return pixels.getWidth() / page.getWidth();
  }

  Color colourAt(double x, double y) {
    return new Color(pixels.getRGB((int) (x * zoom()), (int) (y * zoom())));
  }

  /** The centres of the pixels in an area whose colour passes a test. */
  List<Point2D> find(Rectangle2D area, Predicate<Color> test) {
    return find(page, pixels, area, test);
  }

  private static List<Point2D> find(
      Rectangle2D page, BufferedImage pixels, Rectangle2D area, Predicate<Color> test) {
    double zoom = pixels.getWidth() / page.getWidth();
    Rectangle2D part = area.createIntersection(page);
    List<Point2D> found = new ArrayList<>();
    for (int y = (int) Math.round(part.getY() * zoom); y + 0.5 < part.getMaxY() * zoom; y++) {
      for (int x = (int) Math.round(part.getX() * zoom); x + 0.5 < part.getMaxX() * zoom; x++) {
        if (test.test(new Color(pixels.getRGB(x, y)))) {
          found.add(new Point2D.Double((x + 0.5) / zoom, (y + 0.5) / zoom));
        }
      }
    }
    return found;
  }

  static Element parse(byte[] svg) throws IOException {
    try {
      return DocumentBuilderFactory.newInstance()
          .newDocumentBuilder()
          .parse(new ByteArrayInputStream(svg))
          .getDocumentElement();
    } catch (ParserConfigurationException | SAXException e) {
      throw new IOException(e);
    }
  }

  static List<Element> elements(Element root, String tag) {
    NodeList nodes = root.getElementsByTagName(tag);
    return IntStream.range(0, nodes.getLength()).mapToObj(i -> (Element) nodes.item(i)).toList();
  }

  static double[] numbers(String text) {
    return NUMBER.matcher(text).results().mapToDouble(m -> Double.parseDouble(m.group())).toArray();
  }

  private static Text text(Element element) {
    String style = element.getAttribute("style");
    int size = (int) numbers(style.substring(style.indexOf("font-size")))[0];
    Font font = new Font(Font.SANS_SERIF, style.contains("bold") ? Font.BOLD : Font.PLAIN, size);
    String words = element.getTextContent();
    double width = font.getStringBounds(words, new FontRenderContext(null, true, true)).getWidth();
    double height = 0.75 * size;
    Rectangle2D box =
        new Rectangle2D.Double(number(element, "x"), number(element, "y") - height, width, height);
    return new Text(words, onPage(element, box), font.isBold());
  }

  private static Rectangle2D bounds(Element element) {
    double[] v =
        Stream.of("x", "y", "width", "height").mapToDouble(name -> number(element, name)).toArray();
    return onPage(element, new Rectangle2D.Double(v[0], v[1], v[2], v[3]));
  }

  private static double number(Element element, String attribute) {
    return Double.parseDouble(element.getAttribute(attribute));
  }

  private static Rectangle2D onPage(Node node, Rectangle2D box) {
    if (!(node instanceof Element element)) {
      return box;
    }
    double[] v = numbers(element.getAttribute("transform"));
    AffineTransform transform =
        v.length == 6
            ? new AffineTransform(v)
            : v.length == 2
                ? AffineTransform.getTranslateInstance(v[0], v[1])
                : new AffineTransform();
    return onPage(node.getParentNode(), transform.createTransformedShape(box).getBounds2D());
  }
}
