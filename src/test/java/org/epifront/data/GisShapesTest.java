package org.epifront.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.Fixtures.near;
import static org.epifront.Fixtures.refuses;
import static org.epifront.data.GisFiles.zip;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.epifront.internal.support.Facades;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Envelope;
import tech.tablesaw.api.Table;

/** Shapefiles, archives and GeoPackages. */
class GisShapesTest {
  /** UTM's scale on its central meridian, near which the shapes lie. */
  private static final double SCALE = 0.9996;

  /** Of the lands, by GeographicLib, along edges that are straight in UTM. */
  private static final double AREA = 10912.4525;

  /** In km²: the 0.1 m by which an edge may stray, along their 220 km from west to east. */
  private static final double SLACK = 0.022;

  private static final ReadOptions METRES = ReadOptions.defaults().unit("m");
  private static final List<String> ENDINGS = List.of("shp", "shx", "dbf", "prj", "cpg");

  @TempDir static Path gis;
  @TempDir Path folder;

  @BeforeAll
  static void unpack() throws IOException {
    GisFiles.unpack(gis);
  }

  @ParameterizedTest
  @ValueSource(strings = {"lands.shp", "lands.gpkg"})
  void polygonsKeepTheirHolesIslandsAndProperties(String name) {
    assertThat(Data.shapes(gis.resolve(name), METRES).area()).isEqualTo(11_000 - 100 + 4);
    Shapes lands = Data.shapes(gis.resolve(name));
    assertThat(lands.area()).isCloseTo(AREA, within(SLACK));
    Table table = lands.table();
    assertThat(table.stringColumn("name").asList()).containsExactly("Zürich", "Genève", "Chur");
    assertThat(table.longColumn("people").asList()).containsExactly(100L, 200L, 300L);
    assertThat(table.doubleColumn("share").asDoubleArray())
        .isEqualTo(new double[] {0.25, Double.NaN, Double.NaN});
    assertThat(table.getString(0, "day")).isEqualTo("2020-02-24");
  }

  @Test
  void heightsAndMeasuresAreLeftOut() {
    near(Data.shapes(gis.resolve("heights.shp")).area(), 100 / (SCALE * SCALE), 1e-5);
    near(Data.shapes(gis.resolve("roads.shp")).length(), 7 / SCALE, 1e-6);
    near(Data.shapes(gis.resolve("layers.gpkg"), "roads").length(), 5 / SCALE, 1e-6);
    assertThat(Facades.open(Data.shapes(gis.resolve("towns.shp"), METRES)).bounds())
        .isEqualTo(new Envelope(500, 510, 5205, 5205));
    assertThat(Facades.open(Data.shapes(gis.resolve("farms.shp"), METRES)).bounds())
        .isEqualTo(new Envelope(500, 503, 5205, 5209));
  }

  @Test
  void anEqualAreaSystemKeepsAreasRoundThePoleAndOverTheAntimeridian() {
    near(Data.shapes(gis.resolve("pole.shp")).area(), 1e6, 1e-5);
    near(Data.shapes(gis.resolve("seam.shp")).area(), 4e4, 1e-5);
  }

  @Test
  void theWindingOfRingsDoesNotMatter() throws IOException {
    Path path = copy("lands");
    ByteBuffer file = ByteBuffer.wrap(Files.readAllBytes(path)).order(ByteOrder.LITTLE_ENDIAN);
    // Swaps the second and fourth points of the lake, the second of three rings of five points.
    int second = 100 + 8 + 44 + 3 * 4 + 6 * 16;
    for (int at = second; at < second + 16; at += 8) {
      double kept = file.getDouble(at);
      file.putDouble(at, file.getDouble(at + 32)).putDouble(at + 32, kept);
    }
    assertThat(Data.shapes(Files.write(path, file.array()), METRES).area()).isEqualTo(10_904);
  }

  @Test
  void aDeletedRowTakesItsShapeWithIt() throws IOException {
    Path path = copy("lands");
    byte[] table = Files.readAllBytes(folder.resolve("lands.dbf"));
    table[ByteBuffer.wrap(table).order(ByteOrder.LITTLE_ENDIAN).getShort(8)] = '*';
    Files.write(folder.resolve("lands.dbf"), table);
    Files.delete(folder.resolve("lands.shx"));
    assertThat(Data.shapes(path, METRES).where("name", "Genève").area()).isEqualTo(1000);
    assertThat(Data.shapes(path).size()).isEqualTo(2);
  }

  @Test
  void textIsInTheEncodingThatIsNamedOrFound() throws IOException {
    assertThat(firstName(Data.shapes(gis.resolve("page.shp")))).isEqualTo("Москва");
    assertThat(firstName(Data.shapes(gis.resolve("byte.shp")))).isEqualTo("Москва");
    assertThat(firstName(Data.shapes(gis.resolve("towns.shp")))).isEqualTo("Zürich");
    Path utf8 = copy("lands");
    Files.delete(folder.resolve("lands.cpg"));
    assertThat(firstName(Data.shapes(utf8))).isEqualTo("Zürich");
    Path cyrillic = copy("page");
    Files.writeString(folder.resolve("page.cpg"), "ANSI 1251\r\n");
    assertThat(firstName(Data.shapes(cyrillic))).isEqualTo("Москва");
    Files.writeString(folder.resolve("page.cpg"), "UTF-8");
    refuses(() -> Data.shapes(cyrillic), "not in UTF-8", "encoding(name)");
    Files.delete(folder.resolve("page.cpg"));
    refuses(() -> Data.shapes(cyrillic), "'Москва' in windows-1251");
    assertThat(firstName(Data.shapes(cyrillic, ReadOptions.defaults().encoding("cp1251"))))
        .isEqualTo("Москва");
  }

  @Test
  void aCharacterThatAFieldCutsInTwoIsLeftOut() throws IOException {
    Path path = copy("lands");
    Files.delete(folder.resolve("lands.cpg"));
    ByteBuffer table =
        ByteBuffer.wrap(Files.readAllBytes(folder.resolve("lands.dbf")))
            .order(ByteOrder.LITTLE_ENDIAN);
    table.put(
        table.getShort(8) + 1, ("a" + "ü".repeat(40)).getBytes(StandardCharsets.UTF_8), 0, 80);
    Files.write(folder.resolve("lands.dbf"), table.array());
    assertThat(firstName(Data.shapes(path))).isEqualTo("a" + "ü".repeat(39));
  }

  @Test
  void missingOrMismatchedPartsAreNamed() throws IOException {
    Path path = copy("lands");
    refuses(() -> Data.shapes(folder.resolve("lands.shx")), "Name the .shp file");
    Files.delete(folder.resolve("lands.prj"));
    refuses(() -> Data.shapes(path), ".prj file is missing", "crs(");
    refuses(() -> Data.shapes(path, ReadOptions.defaults().crs("EPSG:4326")), "do not fit");
    assertThat(Data.shapes(path, ReadOptions.defaults().crs("EPSG:32632")).area())
        .isCloseTo(AREA, within(SLACK));
    Files.write(folder.resolve("lands.dbf"), Files.readAllBytes(gis.resolve("towns.dbf")));
    refuses(() -> Data.shapes(path, METRES), "3 shapes", "2 rows");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"lands.shp", "lands.shx", "lands.dbf", "lands.prj", "lands.gpkg", "lands.zip"})
  void aCutFileIsRefused(String name) throws IOException {
    Path shapes = copy("lands");
    Files.copy(gis.resolve("lands.gpkg"), folder.resolve("lands.gpkg"));
    zip(folder.resolve("lands.zip"), parts("lands", "lands"));
    Path cut = folder.resolve(name);
    Files.write(cut, Arrays.copyOf(Files.readAllBytes(cut), (int) Files.size(cut) * 9 / 10));
    assertThatThrownBy(() -> Data.shapes(name.matches(".*(gpkg|zip)") ? cut : shapes))
        .hasMessageContaining("cut short");
  }

  @Test
  void endingsMayBeCapitals() throws IOException {
    for (String ending : ENDINGS) {
      Files.copy(
          gis.resolve("lands." + ending),
          folder.resolve("Lands." + ending.toUpperCase(Locale.ROOT)));
    }
    assertThat(firstName(Data.shapes(folder.resolve("Lands.SHP")))).isEqualTo("Zürich");
  }

  @Test
  void anArchiveMayHaveFoldersAndSeveralShapefiles() throws IOException {
    Map<String, Path> files = parts("lands", "../../escaped/lands");
    files.put("__MACOSX/._lands.shp", gis.resolve("lands.prj"));
    Path archive = zip(Files.createDirectories(folder.resolve("a/b")).resolve("a.zip"), files);
    assertThat(firstName(Data.shapes(archive))).isEqualTo("Zürich");
    assertThat(listing(folder)).containsExactly("a");
    files.putAll(parts("roads", "/more/roads"));
    zip(archive, files);
    refuses(() -> Data.shapes(archive), "lands, roads", "Data.shapes(path, name)");
    refuses(() -> Data.shapes(archive, "raods"), "nearest is 'roads'");
    near(Data.shapes(archive, "roads").length(), 7 / SCALE, 1e-6);
    refuses(() -> Data.grid(archive), "no file that ends in .tif");
    zip(archive, Map.of("layers.gpkg", gis.resolve("layers.gpkg")));
    near(Data.shapes(archive, "roads").length(), 5 / SCALE, 1e-6);
  }

  @Test
  void anArchiveUnpacksNoFurtherThanItsLimitOrItsWord() throws IOException {
    Path archive = zip(folder.resolve("a.zip"), Map.of("a.shp", gis.resolve("lands.shp")));
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(archive)).order(ByteOrder.LITTLE_ENDIAN);
    int size = new String(bytes.array(), StandardCharsets.ISO_8859_1).lastIndexOf("PK\1\2") + 24;
    Files.write(archive, bytes.putInt(size, 500_000_001).array());
    refuses(() -> Data.shapes(archive), "limit of 500 MB");
    Files.write(archive, bytes.putInt(size, 100).array());
    assertThatThrownBy(() -> Data.shapes(archive)).hasMessageContaining("its size or its checksum");
  }

  @Test
  void aGeoPackageHasLayersWhoseNamesStayText() {
    Path path = gis.resolve("layers.gpkg");
    refuses(() -> Data.shapes(path), "curves, nowhere, roads");
    refuses(() -> Data.shapes(path, "roads'; --"), "There is no layer");
    assertThat(Data.shapes(path, "a \"b\"; DROP TABLE c").size()).isEqualTo(3);
    refuses(() -> Data.shapes(path, "curves"), "curved", "CONVERT_TO_LINEAR");
    refuses(() -> Data.shapes(path, "nowhere"), "undefined coordinate system");
  }

  @Test
  void aGeoPackageIsLeftAsItWasAndUnsavedChangesAreNoticed() throws IOException, SQLException {
    Path path = Files.copy(gis.resolve("lands.gpkg"), folder.resolve("lands.gpkg"));
    try (var editor = DriverManager.getConnection("jdbc:sqlite:" + path);
        var sql = editor.createStatement()) {
      sql.execute("PRAGMA journal_mode = WAL");
      sql.execute("DELETE FROM lands WHERE people = 300");
      refuses(() -> Data.shapes(path), "-wal file");
    }
    byte[] before = Files.readAllBytes(path);
    assertThat(Data.shapes(path).size()).isEqualTo(2);
    assertThat(path).hasBinaryContent(before);
    assertThat(listing(folder)).containsExactly("lands.gpkg");
  }

  @Test
  void aViewThatNeverEndsIsStopped() throws IOException, SQLException {
    Path path = Files.copy(gis.resolve("lands.gpkg"), folder.resolve("lands.gpkg"));
    try (var editor = DriverManager.getConnection("jdbc:sqlite:" + path);
        var sql = editor.createStatement()) {
      sql.execute("DROP TABLE lands");
      sql.execute(
          "CREATE VIEW lands AS WITH RECURSIVE n(geom) AS (SELECT 1 UNION ALL SELECT geom FROM n)"
              + " SELECT * FROM n WHERE geom = 0");
    }
    assertThatThrownBy(() -> Data.shapes(path)).hasMessageContaining("does not end");
  }

  private static String firstName(Shapes shapes) {
    return shapes.table().getString(0, "name");
  }

  private static List<String> listing(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.map(file -> file.getFileName().toString()).toList();
    }
  }

  private static Map<String, Path> parts(String name, String as) {
    Map<String, Path> files = new HashMap<>();
    ENDINGS.forEach(ending -> files.put(as + "." + ending, gis.resolve(name + "." + ending)));
    files.values().removeIf(Files::notExists);
    return files;
  }

  private Path copy(String name) throws IOException {
    for (var part : parts(name, name).entrySet()) {
      Files.copy(part.getValue(), folder.resolve(part.getKey()));
    }
    return folder.resolve(name + ".shp");
  }
}
