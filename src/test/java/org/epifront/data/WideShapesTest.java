package org.epifront.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epifront.Fixtures.near;
import static org.epifront.Fixtures.refuses;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.internal.figure.model.Mark;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.support.Facades;
import org.epifront.model.Model;
import org.epifront.simulation.Snapshot;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Shapes that are wider than 180°, cross the antimeridian or surround a pole. */
class WideShapesTest {
  private static final double EQUATOR = 2 * Math.PI * 6378.137;
  private static final String OVERHANG =
      "0 -65,20 -65,20 -80,90 -80,170 -80,-170 -80,-90 -80,10 -80,10 -70,-10 -70,-10 -65";

  @TempDir Path folder;

  /** The expected area is a sum of boxes, each a width and two latitudes. */
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          200° wide          | -100 0,100 0,100 10,-100 10                                 | 200 0 10
          300° wide          | -150 0,150 0,150 10,-150 10                                 | 300 0 10
          one long side      | -100 0,0 0,100 0,100 10,-100 10                             | 200 0 10
          across             | 170 0,-170 0,-170 10,170 10                                 | 20 0 10
          across, doubled    | 170 0,180 0,-180 0,-170 0,-170 9,-180 9,180 9,170 9         | 20 0 9
          touching, a spike  | -180 0,180 0,179 0,179 1,180 1,180 2                        | 1 0 1
          touching twice     | 170 -1,175 -1,175 0,180 0,-180 0,-180 9,180 9,170 9         | 10 0 9,5 -1 0
          a notched band     | -180 0,180 0,180 4,170 4,170 6,180 6,180 9,-180 9           | 360 0 9,-10 4 6
          from 0 to 360      | 350 0,10 0,10 10,350 10                                     | 20 0 10
          the world          | -180 -90,180 -90,180 90,-180 90                             | 360 -90 90
          the world, rounded | -179.999 -60,179.999 -60,179.999 80,-179.999 80             | 359.998 -60 80
          a band             | -180 10,180 10,180 20,90 20,0 20,-90 20,-180 20             | 360 10 20
          a cap, cut         | -180 -90,180 -90,180 -70,0 -70,-180 -70                     | 360 -90 -70
          a cap, uncut       | -180 -70,-170 -70,0 -70,170 -70,180 -70                     | 360 -90 -70
          a cap of 4 points  | 45 -70,135 -70,-135 -70,-45 -70                             | 360 -90 -70
          a sector           | -170 -90,170 -90,170 60,0 60,-170 60                        | 340 -90 60
          an overhang        | OVERHANG                                                    | 360 -90 -80,10 -80 -65,20 -70 -65
          the smaller side   | 0 -20,170 -20,-170 -20,-20 -20,-20 60,0 60                  | 360 -90 -20,20 -20 60
          a wide hole        | -120 0,120 0,120 30,-120 30;-100 5,100 5,100 9,-100 9       | 240 0 30,-200 5 9
          a hole across      | 170 0,-170 0,-170 9,170 9;-175 2,175 2,175 3,-175 3         | 20 0 9,-10 2 3
          a hole in the seam | -180 0,180 0,180 9,-180 9;175 2,-175 2,-175 3,175 3         | 360 0 9,-10 2 3
          a hole in a cap    | OVERHANG;175 -85,-175 -85,-175 -84,175 -84                  | 360 -90 -80,10 -80 -65,20 -70 -65,-10 -85 -84
          an annulus         | 0 -9,170 -9,-170 -9;0 30,170 30,-170 30                     | 360 -9 30
          a shell at a pole  | -180 -90,-60 -90,60 -90,180 -90;0 -70,170 -70,-170 -70      | 360 -90 -70
          all but a cap      | -180 -90,180 -90,180 90,-180 90;0 -70,170 -70,-170 -70      | 360 -70 90
          """)
  void anAreaIsTheSameFromAnyPointInEitherWindingAndHemisphere(
      String name, String rings, String boxes) throws IOException {
    double expected = 0;
    for (String box : boxes.split(",", -1)) {
      String[] n = box.split(" ", -1);
      expected += box(Double.parseDouble(n[0]), Double.parseDouble(n[1]), Double.parseDouble(n[2]));
    }
    for (int first = 0; first < 11; first++) {
      for (int flips = 0; flips < 4; flips++) {
        String text =
            polygon(rings.replace("OVERHANG", OVERHANG), first, flips % 2 == 1, flips > 1);
        near(shapes(text).area(), expected, 1e-9);
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          [-100,0],[100,0]                   | 200
          [170,0],[-170,0]                   | 20
          [-180,0],[180,0]                   | 360
          [100,0],[180,0],[-180,0],[-100,0]  | 160
          [170,0],[-170,0],[100,0]           | 290
          """)
  void aLineOnTheEquatorHasItsLength(String points, double degrees) throws IOException {
    Shapes line = shapes("{\"type\":\"LineString\",\"coordinates\":[" + points + "]}");
    near(line.length(), EQUATOR * degrees / 360, 1e-9);
  }

  @Test
  void theStopsOfATableAreJoinedTheShortWay() {
    Table stops =
        Table.create(
            StringColumn.create("route", "A", "A"),
            DoubleColumn.create("lon", 100.0, -100),
            DoubleColumn.create("lat", 0.0, 0));
    near(Shapes.lines(stops, "route", "lon", "lat").length(), EQUATOR * 160 / 360, 1e-9);
  }

  @Test
  void aWideBoxHoldsWhatLiesBetweenItsSides() throws IOException {
    Shapes wide = shapes(polygon("-100 0,100 0,100 10,-100 10"));
    Shapes part = wide.within(-5, 2, 5, 8);
    near(part.area(), box(10, 2, 8), 1e-9);
    refuses(() -> wide.within(170, 0, -170, 10), "No shape");
    refuses(() -> Habitat.region(wide), "10,000 km");
    Snapshot map = start(Habitat.region(part).spacing(20), wide.layer("id", "people").perArea());
    near(map.value("S", 0, 5), 1000 / box(200, 0, 10), 1e-4);
    Mark.Links outline = (Mark.Links) Plot.of(Facades.open(wide.plot())).marks().get(0);
    assertThat(outline.x0()).containsOnly(-100, 100);
  }

  @Test
  void aRingRoundAPoleMakesAHabitat() throws IOException {
    Shapes cap = shapes(polygon(OVERHANG));
    Snapshot map = start(Habitat.region(cap).spacing(25), cap.layer("id", "people").perArea());
    near(map.total("S"), 1000, 1e-6);
    for (double[] at : new double[][] {{0, -67}, {15, -75}, {180, -85}, {0, -90}}) {
      near(map.value("S", at[0], at[1]), 1000 / cap.area(), 1e-3);
    }
    refuses(() -> map.value("S", 0, -75), "outside");
  }

  @Test
  void anOverlapATurnApartCountsOnce() throws IOException {
    String both = polygon("-180 0,180 0,180 9,-180 9") + polygon("170 0,-170 0,-170 12,170 12");
    near(shapes(both).area(), box(360, 0, 9) + box(20, 9, 12), 1e-9);
  }

  @Test
  void topologiesFollowTheSameRule() throws IOException {
    Shapes wide =
        shapes(
            """
            {"type":"Topology","transform":{"scale":[10,10],"translate":[-100,0]},
             "arcs":[[[0,0],[20,0],[0,1],[-20,0],[0,-1]]],
             "objects":{"box":{"type":"Polygon","arcs":[[0]]}}}\
            """);
    near(wide.area(), box(200, 0, 10), 1e-9);
  }

  /** By Simpson's rule over the area element of WGS 84, where the library has a closed form. */
  private static double box(double width, double south, double north) {
    double e2 = 0.00669437999014;
    double step = Math.toRadians(north - south) / 1000;
    double sum = 0;
    for (int k = 0; k <= 1000; k++) {
      double latitude = Math.toRadians(south) + k * step;
      double weight = k % 1000 == 0 ? 1 : 2 + 2 * (k % 2);
      sum += weight * Math.cos(latitude) / Math.pow(1 - e2 * Math.pow(Math.sin(latitude), 2), 2);
    }
    return Math.toRadians(width) * 6378.137 * 6378.137 * (1 - e2) * sum * step / 3;
  }

  private static Snapshot start(Habitat habitat, Layer layer) {
    return Scenario.of(Model.of("S"), habitat).start("S", layer).simulate(1).last();
  }

  private static String polygon(String rings) {
    return polygon(rings, 0, false, false);
  }

  private static String polygon(String rings, int first, boolean reversed, boolean mirrored) {
    List<List<List<Double>>> all = new ArrayList<>();
    for (String ring : rings.split(";", -1)) {
      List<List<Double>> points = new ArrayList<>();
      for (String point : ring.split(",", -1)) {
        String[] n = point.split(" ", -1);
        points.add(List.of(Double.valueOf(n[0]), (mirrored ? -1 : 1) * Double.parseDouble(n[1])));
      }
      Collections.rotate(points, first);
      if (reversed) {
        Collections.reverse(points);
      }
      all.add(points);
    }
    return "{\"id\":1,\"properties\":{\"people\":1000},\"geometry\":{\"type\":\"Polygon\",\"coordinates\":%s}}"
        .formatted(all);
  }

  private Shapes shapes(String json) throws IOException {
    return Data.shapes(Files.writeString(folder.resolve("shapes.json"), json));
  }
}
