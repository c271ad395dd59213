package org.epifront.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.Fixtures.refuses;
import static org.epifront.data.GisFiles.cellsOf;
import static org.epifront.data.GisFiles.rows;
import static org.epifront.data.GisFiles.zip;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.zip.GZIPOutputStream;
import org.epifront.internal.geo.shapes.CellGrid;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Envelope;

class GeoTiffTest {
  @TempDir static Path gis;
  @TempDir Path folder;

  @BeforeAll
  static void unpack() throws IOException {
    GisFiles.unpack(gis);
  }

  @Test
  void everyTypeAndLayoutGivesEveryCell() throws IOException {
    List<String[]> layouts = rows(gis.resolve("layouts.tsv"));
    assertThat(layouts).hasSizeGreaterThan(40);
    for (String[] layout : layouts) {
      double factor = Double.parseDouble(layout[1]);
      double term = Double.parseDouble(layout[2]);
      holds(Data.grid(gis.resolve(layout[0])), value -> value * factor + term, layout[0]);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain", "cog", "south-up", "point", "world-file"})
  void cellsLieWhereGdalHasThem(String name) throws IOException {
    Files.writeString(gis.resolve("world-file.prj"), "EPSG:4326");
    Layer layer = Data.grid(gis.resolve(name + ".tif"));
    holds(layer, value -> value, name);
    Envelope box = cellsOf(layer).cells().bounds();
    assertThat(new double[] {box.getMinX(), box.getMaxX(), box.getMinY(), box.getMaxY()})
        .containsExactly(new double[] {9, 9.37, 45.79, 46}, within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "gaps-nan",
        "gaps-huge",
        "gaps-inexact",
        "gaps-alpha",
        "gaps-mask",
        "gaps-scaled",
        "aux"
      })
  void gapsAreMarkedInManyWays(String name) {
    holds(Data.grid(gis.resolve(name + ".tif")), value -> value == 7 ? Double.NaN : value, name);
  }

  @Test
  void theUserMayMarkGapsToo() {
    Layer layer = Data.grid(gis.resolve("plain.tif"), ReadOptions.defaults().missing("7"));
    holds(layer, value -> value == 7 ? Double.NaN : value, "missing");
  }

  @ParameterizedTest
  @ValueSource(strings = {"bands-pixel.tif", "bands-float.tif", "bands-planar.tif"})
  void aBandMustBeChosen(String name) {
    Path path = gis.resolve(name);
    refuses(() -> Data.grid(path), "3 bands", "band(number)");
    refuses(() -> Data.grid(path, ReadOptions.defaults().band(4)), "from 1 to 3");
    holds(Data.grid(path, ReadOptions.defaults().band(2)), value -> value + 1000, name);
  }

  @Test
  void aGridMayBeZippedOrGzipped() throws IOException {
    Path plain = gis.resolve("plain.tif");
    Path zipped = zip(folder.resolve("a.zip"), Map.of("x/GRID.TIF", plain, "notes.pdf", plain));
    holds(Data.grid(zipped), value -> value, "zip");
    try (var out = new GZIPOutputStream(Files.newOutputStream(folder.resolve("a.tif.gz")))) {
      Files.copy(plain, out);
    }
    holds(Data.grid(folder.resolve("a.tif.gz")), value -> value, "gzip");
  }

  @ParameterizedTest
  @CsvSource({
    "zstd,ZSTD,gdal_translate",
    "complex,complex,-ot Float64",
    "rotated,rotated,gdalwarp",
    "no-system,no coordinate system,crs(",
    "no-place,where its cells lie,.tfw"
  })
  void whatCannotBeReadIsRefusedWithARemedy(String name, String cause, String remedy) {
    refuses(() -> Data.grid(gis.resolve(name + ".tif")), name + ".tif", cause, remedy);
  }

  @Test
  void aCutFileFailsAtOnceEvenIfItIsLarge() throws IOException {
    byte[] bytes = Files.readAllBytes(gis.resolve("world.tif"));
    Path cut = Files.write(folder.resolve("cut.tif"), Arrays.copyOf(bytes, bytes.length - 20));
    assertThatThrownBy(() -> Data.grid(cut)).hasMessageContainingAll("cut.tif", "cut short");
  }

  /** Compares with the pattern of make_gis_files.py, whose rows count from the north. */
  private static void holds(Layer layer, DoubleUnaryOperator value, String name) {
    CellGrid cells = cellsOf(layer).cells();
    double[] expected = new double[cells.size()];
    for (int k = 0; k < expected.length; k++) {
      int column = k % cells.nx();
      int row = cells.ny() - 1 - k / cells.nx();
      expected[k] = value.applyAsDouble((column * column * 7 + row * 13 + column * row) % 101);
    }
    assertThat(cellsOf(layer).values())
        .as(name)
        .hasSizeGreaterThanOrEqualTo(37 * 21)
        .isEqualTo(expected);
  }
}
