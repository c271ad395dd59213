package org.epifront.populations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epifront.Fixtures.csv;
import static org.epifront.Fixtures.edges;
import static org.epifront.Fixtures.near;
import static org.epifront.Fixtures.refuses;

import java.util.Random;
import java.util.stream.IntStream;
import org.epifront.habitat.Mobility;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

class MobilityTest {
  private static final Table TOWNS = csv("town,lon,lat,n\nA,0,0,100\nB,1,0,200\nC,3,0,900\n");

  private static double weight(Table edges, String from, String to) {
    return edges
        .where(
            edges.stringColumn("from").isEqualTo(from).and(edges.stringColumn("to").isEqualTo(to)))
        .doubleColumn("weight")
        .sum();
  }

  private static Table gravity(Table towns, double exponent) {
    return Mobility.gravity(towns, "town", "lon", "lat", "n", exponent);
  }

  private static Table radiation(Table towns) {
    return Mobility.radiation(towns, "town", "lon", "lat", "n");
  }

  @Test
  void threeTownsHaveTheirClosedForms() {
    near(weight(gravity(TOWNS, 2), "A", "B"), 200.0 / (200 + 100), 1e-11);
    near(weight(gravity(TOWNS, 1.5), "C", "A"), 1 / (1 + 2 * Math.pow(1.5, 1.5)), 1e-11);
    near(weight(radiation(TOWNS), "A", "B"), (2 / 3.0) / (2 / 3.0 + 1 / 4.0), 1e-12);
    assertThat(gravity(TOWNS, 2).rowCount()).isEqualTo(6);
  }

  /** Over the pole A is 60 degrees from B, and across the date line 120 from C. */
  @Test
  void distancesAreGreatCircles() {
    near(
        weight(gravity(csv("town,lon,lat,n\nA,170,60,1\nB,-10,60,1\nC,-190,-60,1\n"), 1), "A", "B"),
        2 / 3.0,
        1e-12);
  }

  @Test
  void placesEquallyFarAwayAreTreatedAlike() {
    Table edges =
        radiation(
            csv("town,lon,lat,n\nW,0.1,5,10\nO,0.2,5,10\nE,0.3,5,10\nF,9,5,10\nNobody,4,4,0\n"));
    near(weight(edges, "O", "W"), 4 / 9.0, 1e-12);
    near(weight(edges, "O", "E"), 4 / 9.0, 1e-12);
    near(weight(edges, "Nobody", "E"), 1, 1e-12);
  }

  @Test
  void manyPlacesKeepTheirHeaviestEdgesAndSaySo() {
    Random random = new Random(3);
    int count = 2000;
    Table towns =
        Table.create(
            StringColumn.create("town", IntStream.range(0, count).mapToObj(k -> "p" + k)),
            DoubleColumn.create("lon", random.doubles(count, 0, 10)),
            DoubleColumn.create("lat", random.doubles(count, 40, 50)),
            DoubleColumn.create("n", random.doubles(count, 1, 1000)));
    Table edges = radiation(towns);
    assertThat(edges.rowCount()).isEqualTo(2_000_000);
    assertThat(edges.name()).contains("1000 heaviest", "99.9");
    near(edges.first(1000).doubleColumn("weight").sum(), 1, 1e-12);
  }

  @Test
  void badInputNamesItsCause() {
    refuses(() -> gravity(csv("town,lon,lat,n\nA,0,0,1\nB,0,0,1\n"), 2), "same point");
    refuses(() -> gravity(csv("town,lon,lat,n\nA,0,0,1\nA,1,0,1\n"), 2), "twice");
    refuses(() -> gravity(csv("town,lon,lat,n\nA,0,100,1\nB,1,0,1\n"), 2), "degrees");
    refuses(() -> radiation(csv("town,lon,lat,n\nA,0,0,-1\nB,1,0,1\n")), "negative");
    refuses(() -> radiation(csv("town,lon,lat,n\nA,0,0,1\nB,1,0,0\n")), "nowhere to go");
    refuses(() -> gravity(TOWNS, -2), "exponent");
  }
}
