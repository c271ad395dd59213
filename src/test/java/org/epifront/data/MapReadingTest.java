package org.epifront.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import javax.imageio.ImageIO;
import org.epifront.internal.geo.layer.LayerSource;
import org.epifront.internal.geo.shapes.CellGrid;
import org.epifront.internal.geo.shapes.ShapeSet;
import org.epifront.internal.support.Facades;
import org.epifront.plot.Figure;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

class MapReadingTest {
  /** The surface of the WGS 84 ellipsoid, in km². */
  private static final double EARTH = 510_065_621.724;

  private static final ReadOptions KM = ReadOptions.defaults().unit("km");
  private static final String GRID =
      "ncols 2\nnrows 2\nxllcorner 9\nyllcorner 45\ncellsize 0.5\nNODATA_value -1\n1 2\n3 -1\n";
  private static final String TOPOLOGY =
      """
      {"type":"Topology","transform":{"scale":[0.5,2],"translate":[10,20]},
       "arcs":[[[2,0],[0,1]], [[2,1],[-2,0],[0,-1],[2,0]], [[2,0],[4,0],[0,1],[-4,0]]],
       "objects":{"border":{"type":"LineString","arcs":[0]},
        "lands":{"type":"GeometryCollection","geometries":[
         {"type":"Polygon","arcs":[[0,1]],"id":"066","properties":{"name":"Forlì","people":10}},
         {"type":"MultiPolygon","arcs":[[[2,-1]]],"id":"7","properties":{"name":"B","people":2.5}},
         {"type":null,"id":"8"}]}}}
      """;

  @TempDir Path folder;

  @Test
  void topologiesAreStrungFromTheirArcs() throws IOException {
    Path path = file(TOPOLOGY);
    assertThatThrownBy(() -> Data.shapes(path)).hasMessageContaining("border, lands");
    assertThat(Data.shapes(path, KM.object("border")).length()).isEqualTo(2);
    Shapes lands = Data.shapes(path, KM.object("lands"));
    assertThat(lands.area()).isEqualTo(6);
    assertThat(lands.where("name", "forli").area()).isEqualTo(2);
    assertThat(lands.where("id", 66, 8).size()).isEqualTo(2);
    assertThat(lands.within(10.5, 0, 12, 21).area()).isEqualTo(1.5);
    assertThat(lands.table().stringColumn("id").asList()).containsExactly("066", "7", "8");
    assertThat(lands.layer("id", "people").sum()).isEqualTo(12.5);
    assertThat(lands.layer("id", Layer.of(Map.of(66, 4, 99, 5))).sum()).isEqualTo(4);
    assertThatThrownBy(() -> lands.where("name", "Forly"))
        .hasMessageContaining("nearest is 'Forlì'");
    assertThatThrownBy(() -> lands.layer("id", "size")).hasMessageContaining("people");
    assertThatThrownBy(() -> lands.layer("id", "name")).hasMessageContaining("Forlì");
  }

  @Test
  void areasHoldOverTheAntimeridianAndThePoles() throws IOException {
    assertThat(polygon("[[-180,-90],[180,-90],[180,90],[-180,90]]").area())
        .isCloseTo(EARTH, withinPercentage(1e-7));
    assertThat(polygon("[[0,0],[120,0],[-120,0],[0,0]]").area())
        .isCloseTo(EARTH / 2, withinPercentage(1e-7));
    double plain = polygon("[[-1,-17],[2,-17],[2,-16],[-1,-16]]").area();
    ShapeSet across = Facades.open(polygon("[[179,-17],[-178,-17],[-178,-16],[179,-16]]"));
    assertThat(across.squareKilometres()).isCloseTo(plain, withinPercentage(1e-9));
    assertThat(across.projection().longitude()).isEqualTo(-179.5);
    assertThat(across.area(across.projection()).getArea()).isCloseTo(plain, withinPercentage(1e-3));
  }

  @Test
  void halvesCutAtTheAntimeridianAreJoined() throws IOException {
    ShapeSet halves =
        Facades.open(
            Data.shapes(
                file(
                    "{\"type\":\"MultiPolygon\",\"coordinates\":[[[[179,0],[180,0],[180,1],[179,1]]],"
                        + "[[[-180,0],[-179,0],[-179,1],[-180,1]]]]}")));
    assertThat(halves.area(halves.projection()).getNumGeometries()).isEqualTo(1);
  }

  @Test
  void holesAreLeftOutAndCrossedRingsMended() throws IOException {
    assertThat(
            Data.shapes(
                    file(polygonText("[[0,0],[4,0],[4,4],[0,4]],[[1,1],[2,1],[2,2],[1,2]]")), KM)
                .area())
        .isEqualTo(15);
    assertThat(Data.shapes(file(polygonText("[[0,0],[2,2],[2,0],[0,2]]")), KM).area()).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource({"urn:ogc:def:crs:EPSG::32632,1", "'',1", "EPSG:2263,0.3048", "EPSG:3857,0.99665"})
  void projectedDataIsInItsOwnUnit(String system, double kmPerThousand) throws IOException {
    // On the equator, Web Mercator overstates northward lengths by 1 / (1 - e²).
    Path path =
        file(
            "{\"crs\":{\"properties\":{\"name\":\""
                + system
                + "\"}},"
                + polygonText("[[500000,0],[501000,0],[501000,1000],[500000,1000]]").substring(1));
    assertThat(Data.shapes(path).area())
        .isCloseTo(kmPerThousand * kmPerThousand, withinPercentage(1e-3));
  }

  @Test
  void linesFromATableHaveTheirLengthOnTheEllipsoid() {
    Table stops =
        Table.create(
            StringColumn.create("road", "A", "A"),
            DoubleColumn.create("lon", 9.0, 9),
            DoubleColumn.create("lat", 45.0, 46));
    // The geodesic, by PROJ.
    assertThat(Shapes.lines(stops, "road", "lon", "lat").length())
        .isCloseTo(111.14154847, withinPercentage(1e-6));
    assertThatThrownBy(() -> Shapes.lines(stops.first(1), "road", "lon", "lat"))
        .hasMessageContaining("'A' has one row");
  }

  @Test
  void refusesBrokenMaps() {
    assertThatThrownBy(() -> polygon("[[0,0],[500,0],[500,500]]"))
        .hasMessageContaining("unit(\"km\")");
    assertThatThrownBy(() -> polygon("[[0,0],[1],[1,1]]"))
        .hasMessageContainingAll("Feature 1", "[1]");
    assertThatThrownBy(() -> Data.shapes(file(TOPOLOGY.substring(0, 90))))
        .hasMessageContaining("cut short");
    assertThatThrownBy(() -> Data.shapes(file("[".repeat(100_000))))
        .hasMessageContaining("100 levels");
    assertThatThrownBy(() -> Data.shapes(file("town,people\n"))).hasMessageContaining("line 1");
    assertThatThrownBy(() -> Data.shapes(file(TOPOLOGY.replace("[2,-1]", "[9]")), "lands"))
        .hasMessageContaining("arc '9'");
  }

  @Test
  void gridsRunFromNorthToSouth() throws IOException {
    String centred = GRID.replace("xllcorner 9", "XLLCENTER 9,25").replace("2\n3", "2 3");
    for (String text : new String[] {GRID, centred}) {
      LayerSource.Gridded grid = (LayerSource.Gridded) Facades.open(Data.grid(file(text))).source();
      assertThat(grid.cells()).isEqualTo(new CellGrid(9, 45, 0.5, 0.5, 2, 2));
      assertThat(grid.values()).containsExactly(3, Double.NaN, 1, 2);
    }
  }

  @Test
  void aGridTakesItsUnitFromTheFileBesideIt() throws IOException {
    Files.writeString(
        folder.resolve("map.prj"),
        "PROJCS[\"x\",GEOGCS[\"y\",UNIT[\"Degree\",0.017]],UNIT[\"Meter\",1]]");
    LayerSource.Gridded grid = (LayerSource.Gridded) Facades.open(Data.grid(file(GRID))).source();
    assertThat(grid.cells().hx()).isEqualTo(0.0005);
  }

  @Test
  void refusesBrokenGrids() {
    assertThatThrownBy(() -> Data.grid(file(GRID + "5"))).hasMessageContaining("more values");
    assertThatThrownBy(() -> Data.grid(file(GRID.replace("3 ", ""))))
        .hasMessageContaining("fewer values");
    assertThatThrownBy(() -> Data.grid(file(GRID.replace("3 ", "many "))))
        .hasMessageContaining("Line 8 has 'many'");
    assertThatThrownBy(() -> Data.grid(file(GRID.replace("s 2", "s 99999"))))
        .hasMessageContaining("100 million");
    assertThatThrownBy(() -> Data.grid(file("a,b\n1,2"))).hasMessageContaining("ncols");
  }

  @Test
  void shapesAndLayersDrawThemselves() throws IOException {
    Shapes lands = Data.shapes(file(TOPOLOGY), "lands");
    Layer grid = Data.grid(file(GRID));
    Layer byName = Layer.of(Map.of("B", 1));
    for (Figure figure :
        new Figure[] {
          lands.plot(),
          lands.plot(byName),
          lands.layer("id", "people").perArea().plot(),
          grid.plot(),
          byName.plot()
        }) {
      figure.save(folder.resolve("map.png"));
      assertThat(ImageIO.read(folder.resolve("map.png").toFile()).getWidth()).isGreaterThan(300);
    }
    assertThatThrownBy(() -> lands.plot(Layer.of(Map.of("Oslo", 1)))).hasMessageContaining("Oslo");
  }

  private Shapes polygon(String rings) throws IOException {
    return Data.shapes(file(polygonText(rings)));
  }

  private static String polygonText(String rings) {
    return "{\"type\":\"Polygon\",\"coordinates\":[" + rings + "]}";
  }

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("map.txt"), text);
  }
}
