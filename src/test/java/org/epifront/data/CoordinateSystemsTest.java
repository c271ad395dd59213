package org.epifront.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.Fixtures.refuses;
import static org.epifront.data.GisFiles.cellsOf;
import static org.epifront.data.GisFiles.rows;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.SoftAssertions;
import org.epifront.internal.geo.crs.Crs;
import org.epifront.internal.io.crs.CrsText;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.locationtech.jts.geom.Envelope;

/** Holds each way of naming a system to the coordinates that PROJ gives. */
class CoordinateSystemsTest {
  /** In metres. PROJ chooses among several shifts for these datums; the others agree to 5 cm. */
  private static final Map<String, Double> DATUM_ERRORS =
      Map.of(
          "EPSG:26718",
          10.0,
          "EPSG:5514",
          10.0,
          "EPSG:31467",
          3.0,
          "EPSG:3068",
          3.0,
          "EPSG:28992",
          1.0,
          "EPSG:2263",
          2.0,
          "EPSG:2269",
          2.0,
          "EPSG:5070",
          2.0);

  @TempDir static Path gis;

  @BeforeAll
  static void unpack() throws IOException {
    GisFiles.unpack(gis);
  }

  @Test
  void codesAndAllDialectsOfTextAgreeWithProj() throws IOException {
    SoftAssertions softly = new SoftAssertions();
    for (String[] row : rows(gis.resolve("systems.tsv"))) {
      double[] point = {Double.parseDouble(row[3]), Double.parseDouble(row[4])};
      for (int column : new int[] {0, 5, 6, 7}) {
        Crs crs = CrsText.read(row[column]);
        double[] degrees = crs.toDegrees(point.clone());
        softly
            .assertThat(metresOff(degrees, row))
            .as(row[column])
            .isLessThan(DATUM_ERRORS.getOrDefault(row[0], 0.05));
        double[] back = Crs.of(crs.toString()).fromDegrees(degrees);
        softly
            .assertThat(Math.hypot(back[0] - point[0], back[1] - point[1]) * crs.kilometres())
            .as(row[column])
            .isLessThan(5e-5);
      }
    }
    softly.assertAll();
  }

  @Test
  void allKindsOfGeoTiffKeysAgreeWithProj() throws IOException {
    SoftAssertions softly = new SoftAssertions();
    List<String[]> systems = rows(gis.resolve("systems.tsv"));
    for (int k = 0; k < systems.size(); k++) {
      for (String kind : List.of("code", "keys", "esri")) {
        String[] row = systems.get(k);
        var grid = cellsOf(Data.grid(gis.resolve("system-" + k + "-" + kind + ".tif")));
        Envelope box = grid.cells().bounds();
        double[] corner = grid.toDegrees(new double[] {box.getMinX(), box.getMaxY()});
        softly
            .assertThat(metresOff(corner, row))
            .as(row[0] + " " + kind)
            .isLessThan(DATUM_ERRORS.getOrDefault(row[0], 0.05));
      }
    }
    softly.assertAll();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "EPSG:1234|not known here", "+proj=goode|projection 'goode'", "+proj=utm +zone=99|+zone=99",
        "+proj=utm +zone=1 +units=cubit|cubit", "+proj=longlat +nadgrids=secret.gsb|nadgrids",
            "+proj=merc +R=3396190|not the Earth's",
        "PROJCS[\"a\",GEOGCS[|cut short", "LOCAL_CS[\"site\"]|local", "somewhere|well-known text"
      })
  void whatIsNotUnderstoodIsRefused(String text, String cause) {
    refuses(() -> ReadOptions.defaults().crs(text), cause);
  }

  @Test
  void cassiniIsNotFollowedFarFromItsMeridian() {
    double[] degrees =
        CrsText.read("+proj=cass +datum=WGS84").toDegrees(new double[] {5e4, 3e4, 7e6, 3e6});
    assertThat(Arrays.copyOf(degrees, 2))
        .containsExactly(new double[] {0.449162643865, 0.271302429941}, within(1e-9));
    assertThat(degrees[2]).isNaN();
  }

  @Test
  void mollweideHoldsNearItsPoles() {
    assertThat(CrsText.read("ESRI:54009").fromDegrees(new double[] {170, -89.5}))
        .containsExactly(new double[] {762580.848320865, -9011008.48575989}, within(0.01));
  }

  @Test
  void absurdTextIsRefusedQuickly() {
    refuses(() -> ReadOptions.defaults().crs("A[".repeat(40_000)), "20 levels");
    refuses(() -> ReadOptions.defaults().crs("A[".repeat(60_000)), "100,000 characters");
  }

  private static double metresOff(double[] degrees, String[] row) {
    double latitude = Double.parseDouble(row[2]);
    double east = Math.IEEEremainder(degrees[0] - Double.parseDouble(row[1]), 360);
    return 111_200 * Math.hypot(east * Math.cos(Math.toRadians(latitude)), degrees[1] - latitude);
  }
}
