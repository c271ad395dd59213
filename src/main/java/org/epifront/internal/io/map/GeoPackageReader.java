package org.epifront.internal.io.map;

import java.io.IOException;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.epifront.internal.geo.crs.Crs;
import org.epifront.internal.geo.shapes.Feature;
import org.epifront.internal.geo.shapes.Geometries;
import org.epifront.internal.geo.shapes.ShapeSet;
import org.epifront.internal.io.text.InputFile;
import org.epifront.internal.io.text.ReadHints;
import org.epifront.internal.support.Progress;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKBReader;
import org.sqlite.ProgressHandler;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteErrorCode;

/**
 * Reads a layer of features from an OGC GeoPackage. SQLite works on a copy in memory, so it can
 * neither change the file nor leave others beside it.
 */
public final class GeoPackageReader {
  /**
   * A layer may be a view, whose query need never end: it gets so many of SQLite's steps a byte.
   */
  private static final int STEPS_PER_BYTE = 20;

  private static final int STEPS_PER_CHECK = 10_000;

  /** The bytes of a geometry's bounding box, by the code in its flags. */
  private static final int[] ENVELOPES = {0, 32, 48, 48, 64};

  private record Contents(String table, String column, int system) {}

  private final SQLiteConnection database;

  private GeoPackageReader(SQLiteConnection database) {
    this.database = database;
  }

  public static boolean recognises(InputFile file) {
    return file.startsWith("SQLite format 3");
  }

  public static ShapeSet read(InputFile file) throws IOException {
    if (file.appended("-wal").filter(log -> log.length > 0).isPresent()) {
      throw new IllegalArgumentException(
          "Its latest changes are still in the -wal file beside it. Close it in the program that"
              + " has it open, or open and close it in QGIS.");
    }
    byte[] bytes = file.bytes();
    if (bytes.length < 512) {
      throw new IOException("it has less than one page");
    }
    // A database in memory cannot keep a write-ahead log, which these two bytes ask for.
    bytes[18] = 1;
    bytes[19] = 1;
    try (var database =
        (SQLiteConnection) new SQLiteConfig().createConnection("jdbc:sqlite::memory:")) {
      database.deserialize("main", bytes);
      ProgressHandler.setHandler(database, STEPS_PER_CHECK, new Budget(bytes.length));
      return new GeoPackageReader(database).shapes(file.hints());
    } catch (SQLException e) {
      throw new IOException(
          e.getErrorCode() == SQLiteErrorCode.SQLITE_INTERRUPT.code
              ? "a view's query does not end"
              : e.getMessage(),
          e);
    }
  }

  private ShapeSet shapes(ReadHints hints) throws SQLException, IOException {
    Contents layer = layer(hints.part);
    String system = system(layer.system);
    Crs crs =
        CoordinateSystem.located(
            () -> system,
            "Its layer " + Words.quote(layer.table) + " has an undefined coordinate system.",
            hints);
    List<Feature> features = new ArrayList<>();
    try (Statement query = database.createStatement();
        ResultSet rows =
            query.executeQuery("SELECT * FROM \"" + layer.table.replace("\"", "\"\"") + "\"")) {
      int shape = rows.findColumn(layer.column);
      var columns = rows.getMetaData();
      List<String> names = new ArrayList<>();
      BitSet flags = new BitSet();
      for (int k = 1; k <= columns.getColumnCount(); k++) {
        flags.set(names.size(), columns.getColumnTypeName(k).equalsIgnoreCase("BOOLEAN"));
        names.add(columns.getColumnName(k));
      }
      while (rows.next()) {
        Progress.checkStop();
        Map<String, Object> properties = new LinkedHashMap<>();
        for (int k = 0; k < names.size(); k++) {
          Object value = k + 1 == shape ? null : property(rows.getObject(k + 1), flags.get(k));
          if (value != null) {
            properties.put(names.get(k), value);
          }
        }
        features.add(new Feature(geometry(rows.getBytes(shape), features.size() + 1), properties));
      }
    }
    return CoordinateSystem.shapes(features, crs, hints);
  }

  private Contents layer(@Nullable String wanted) throws SQLException {
    Map<String, Contents> layers = new TreeMap<>();
    if (!texts("SELECT name FROM sqlite_master WHERE name = ?", "gpkg_geometry_columns")
        .isEmpty()) {
      try (Statement query = database.createStatement();
          ResultSet rows =
              query.executeQuery(
                  "SELECT table_name, column_name, srs_id FROM gpkg_geometry_columns")) {
        while (rows.next()) {
          String table = String.valueOf(rows.getString(1));
          layers.put(table, new Contents(table, String.valueOf(rows.getString(2)), rows.getInt(3)));
        }
      }
    }
    if (layers.isEmpty()) {
      throw new IllegalArgumentException(
          "It is a database with no GeoPackage layer of shapes. Export shapes with ogr2ogr -f GPKG,"
              + " or a grid with gdal_translate -of GTiff.");
    }
    if (wanted == null && layers.size() > 1) {
      throw Words.refusal(
          "It holds several layers: %s. Choose one with Data.shapes(path, name).",
          Words.list(layers.keySet()));
    }
    return layers.values().stream()
        .filter(layer -> wanted == null || layer.table.equalsIgnoreCase(wanted))
        .findFirst()
        .orElseThrow(() -> Words.unknown("layer", String.valueOf(wanted), layers.keySet()));
  }

  /**
   * The systems 0 and -1 are the standard's undefined ones. An extension adds a column of WKT 2.
   */
  private String system(int id) throws SQLException {
    List<String> forms = new ArrayList<>(List.of("definition"));
    forms.addAll(
        texts(
            "SELECT name FROM pragma_table_info('gpkg_spatial_ref_sys') WHERE name = ?",
            "definition_12_063"));
    forms.add("organization || ':' || organization_coordsys_id");
    for (String form : id == 0 || id == -1 ? List.<String>of() : forms) {
      for (String text :
          texts("SELECT " + form + " FROM gpkg_spatial_ref_sys WHERE srs_id = ?", id)) {
        if (text.matches("(?is).*\\[.*|(EPSG|ESRI):\\d+")
            && !text.matches("(?is)\\w+\\[\"undefined.*")) {
          return text;
        }
      }
    }
    return "";
  }

  private List<String> texts(String sql, Object parameter) throws SQLException {
    try (PreparedStatement query = database.prepareStatement(sql)) {
      query.setObject(1, parameter);
      try (ResultSet rows = query.executeQuery()) {
        return rows.next() ? List.of(String.valueOf(rows.getString(1))) : List.of();
      }
    }
  }

  private static @Nullable Object property(@Nullable Object value, boolean isFlag) {
    if (value instanceof Integer || value instanceof Long) {
      long whole = ((Number) value).longValue();
      return isFlag ? (Object) (whole != 0) : (Object) whole;
    }
    if (value instanceof String text) {
      return Normalizer.normalize(text, Normalizer.Form.NFC);
    }
    return value instanceof Double number && Double.isFinite(number) ? number : null;
  }

  private static Geometry geometry(byte @Nullable [] blob, int number) throws IOException {
    if (blob == null) {
      return Geometries.FACTORY.createGeometryCollection();
    }
    int envelope = blob.length > 8 && blob[0] == 'G' && blob[1] == 'P' ? (blob[3] >> 1) & 7 : 7;
    if (envelope >= ENVELOPES.length || blob.length < 8 + ENVELOPES[envelope]) {
      throw new IOException("feature " + number + " has no GeoPackage geometry");
    }
    try {
      Geometry geometry =
          new WKBReader(Geometries.FACTORY)
              .read(Arrays.copyOfRange(blob, 8 + ENVELOPES[envelope], blob.length));
      if (Stream.of(geometry.getCoordinates())
          .allMatch(at -> Math.abs(at.x) + Math.abs(at.y) < 1e15)) {
        return geometry;
      }
      throw new IOException("a coordinate of feature " + number + " is no usable number");
    } catch (ParseException | IllegalArgumentException | StackOverflowError e) {
      throw new IllegalArgumentException(
          "Feature "
              + number
              + " is curved or faulty. Convert the file with ogr2ogr -nlt CONVERT_TO_LINEAR.",
          e);
    }
  }

  private static final class Budget extends ProgressHandler {
    private long checks;

    Budget(long bytes) {
      checks = bytes * STEPS_PER_BYTE / STEPS_PER_CHECK;
    }

    @Override
    protected int progress() {
      return checks-- < 0 ? 1 : 0;
    }
  }
}
