package org.epifront.data;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.epifront.internal.geo.layer.LayerData;
import org.epifront.internal.geo.layer.LayerSource;
import org.epifront.internal.geo.shapes.ShapeSet;
import org.epifront.internal.io.map.AsciiGridReader;
import org.epifront.internal.io.map.GeoJsonReader;
import org.epifront.internal.io.map.GeoPackageReader;
import org.epifront.internal.io.map.ShapefileReader;
import org.epifront.internal.io.table.DelimitedReader;
import org.epifront.internal.io.table.DelimitedWriter;
import org.epifront.internal.io.table.WorkbookReader;
import org.epifront.internal.io.table.WorkbookWriter;
import org.epifront.internal.io.text.Archive;
import org.epifront.internal.io.text.FileFormat;
import org.epifront.internal.io.text.InputFile;
import org.epifront.internal.io.text.ReadHints;
import org.epifront.internal.io.tiff.GeoTiffReader;
import org.epifront.internal.support.AtomicFile;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.TypedPath;
import org.epifront.internal.support.table.ResultTables;
import tech.tablesaw.api.Table;

/**
 * Reads tables, maps and grids as people save them, and writes tables. A file may be gzipped, and
 * may hold up to 500 MB. Where it is ambiguous, an {@link IllegalArgumentException} names the cause
 * and the {@link ReadOptions} call that settles it. A path given as text may begin with {@code ~/}
 * for the home folder.
 */
public final class Data {
  private static final List<FileFormat<Table>> TABLE_FORMATS =
      List.of(
          new FileFormat<>(WorkbookReader::recognises, WorkbookReader::read),
          FileFormat.otherwise(DelimitedReader::read));
  private static final List<FileFormat<ShapeSet>> SHAPE_FORMATS =
      List.of(
          new FileFormat<>(ShapefileReader::recognises, ShapefileReader::read),
          new FileFormat<>(GeoPackageReader::recognises, GeoPackageReader::read),
          FileFormat.otherwise(GeoJsonReader::read));
  private static final List<FileFormat<LayerSource.Gridded>> GRID_FORMATS =
      List.of(
          new FileFormat<>(GeoTiffReader::recognises, GeoTiffReader::read),
          FileFormat.otherwise(AsciiGridReader::read));

  private Data() {}

  /**
   * Reads CSV, TSV or XLSX. The encoding, the separator, the decimal mark and the spelling of dates
   * are found from the content. Titles, notes and a row of totals are left out. Codes such as
   * {@code 001} and {@code NA} stay text. In a notebook, a line under the table says what was
   * decided.
   */
  public static Table table(Path path) {
    return table(path, ReadOptions.defaults());
  }

  /** As {@link #table(Path)}. */
  public static Table table(String path) {
    return table(TypedPath.of(path));
  }

  /** Reads one sheet of a workbook. */
  public static Table table(Path path, String sheet) {
    return table(path, ReadOptions.defaults().sheet(sheet));
  }

  /** As {@link #table(Path, String)}. */
  public static Table table(String path, String sheet) {
    return table(TypedPath.of(path), sheet);
  }

  /** Reads a table that needs options. */
  public static Table table(Path path, ReadOptions options) {
    return ResultTables.printable(
        read(path, options, TABLE_FORMATS).setName(String.valueOf(path.getFileName())));
  }

  /** As {@link #table(Path, ReadOptions)}. */
  public static Table table(String path, ReadOptions options) {
    return table(TypedPath.of(path), options);
  }

  /**
   * Reads a shapefile, a GeoPackage, GeoJSON or TopoJSON, zipped or not. The first two are taken
   * from their own coordinate system to degrees.
   */
  public static Shapes shapes(Path path) {
    return shapes(path, ReadOptions.defaults());
  }

  /** As {@link #shapes(Path)}. */
  public static Shapes shapes(String path) {
    return shapes(TypedPath.of(path));
  }

  /**
   * Reads one layer of a GeoPackage, one file of a zip archive, or one object of a TopoJSON file.
   */
  public static Shapes shapes(Path path, String object) {
    return shapes(path, ReadOptions.defaults().object(object));
  }

  /** As {@link #shapes(Path, String)}. */
  public static Shapes shapes(String path, String object) {
    return shapes(TypedPath.of(path), object);
  }

  /** Reads shapes that need options. */
  public static Shapes shapes(Path path, ReadOptions options) {
    return new Shapes(
        read(path, options, Archive.around(SHAPE_FORMATS, "shp", "gpkg", "geojson|topojson|json")));
  }

  /** As {@link #shapes(Path, ReadOptions)}. */
  public static Shapes shapes(String path, ReadOptions options) {
    return shapes(TypedPath.of(path), options);
  }

  /**
   * Reads a GeoTIFF, or an ESRI ASCII grid with the {@code .prj} file beside it. A GeoTIFF may be
   * of any size: of a large one only what a habitat needs is read, so leave the file in place.
   * NODATA cells are gaps. For counts of people, go on with {@code perArea().orElse(0)}.
   */
  public static Layer grid(Path path) {
    return grid(path, ReadOptions.defaults());
  }

  /** As {@link #grid(Path)}. */
  public static Layer grid(String path) {
    return grid(TypedPath.of(path));
  }

  /** Reads a grid that needs options. */
  public static Layer grid(Path path, ReadOptions options) {
    return new Layer(
        LayerData.of(read(path, options, Archive.around(GRID_FORMATS, "tif|tiff", "asc"))));
  }

  /** As {@link #grid(Path, ReadOptions)}. */
  public static Layer grid(String path, ReadOptions options) {
    return grid(TypedPath.of(path), options);
  }

  /**
   * Writes CSV, TSV or XLSX, as the name's ending says, whole or not at all. Text never becomes a
   * formula: in CSV and TSV an apostrophe goes before {@code = + - @}, and reading removes it.
   */
  public static void write(Table table, Path path) {
    Require.value(table, "table");
    String name =
        String.valueOf(Require.value(path, "path").getFileName()).toLowerCase(Locale.ROOT);
    if (name.endsWith(".xlsx")) {
      AtomicFile.write(path, out -> WorkbookWriter.write(table, out));
    } else if (name.endsWith(".csv") || name.endsWith(".tsv")) {
      AtomicFile.write(
          path, out -> DelimitedWriter.write(table, name.endsWith(".csv") ? ',' : '\t', out));
    } else {
      throw new IllegalArgumentException(
          "Cannot write " + path + ": a table's file name must end in .csv, .tsv or .xlsx.");
    }
  }

  /** As {@link #write(Table, Path)}. */
  public static void write(Table table, String path) {
    write(table, TypedPath.of(path));
  }

  private static <T> T read(Path path, ReadOptions options, List<FileFormat<T>> formats) {
    Require.value(path, "path");
    ReadHints hints = Require.value(options, "set of options").hints();
    return InputFile.read(path, hints, file -> FileFormat.read(file, formats));
  }
}
