package org.epifront.internal.io.map;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.epifront.internal.geo.layer.LayerSource;
import org.epifront.internal.geo.shapes.CellGrid;
import org.epifront.internal.io.text.CoordinateUnit;
import org.epifront.internal.io.text.InputFile;
import org.epifront.internal.io.text.Numbers;
import org.epifront.internal.io.text.ReadHints;
import org.epifront.internal.io.text.TextDecoder;
import org.epifront.internal.support.Progress;
import org.epifront.internal.support.Words;
import org.epifront.internal.support.table.TableColumns;
import org.locationtech.jts.geom.Envelope;

/** Reads an ESRI ASCII grid: a header of names and numbers, then rows from north to south. */
public final class AsciiGridReader {
  private static final long MOST_CELLS = 100_000_000;
  private static final List<String> KEYS =
      List.of(
          "ncols",
          "nrows",
          "xllcorner",
          "xllcenter",
          "yllcorner",
          "yllcenter",
          "cellsize",
          "dx",
          "dy",
          "nodata_value");

  private final String text;
  private final ReadHints hints;
  private final Map<String, Double> header = new HashMap<>();
  private int at;
  private int line = 1;

  private AsciiGridReader(String text, ReadHints hints) {
    this.text = text;
    this.hints = hints;
  }

  public static LayerSource.Gridded read(Path path, ReadHints hints) {
    return InputFile.read(
        path,
        bytes ->
            new AsciiGridReader(TextDecoder.text(bytes, hints.encoding()), hints).grid(system(path)));
  }

  /** The coordinate system, from the .prj file beside the grid. */
  private static String system(Path path) throws IOException {
    String name = String.valueOf(path.getFileName()).replaceFirst("(?i)\\.[^.]*(\\.gz)?$", "");
    for (String ending : List.of(".prj", ".PRJ")) {
      Path beside = path.resolveSibling(name + ending);
      if (Files.isRegularFile(beside) && Files.size(beside) < 20_000) {
        return Files.readString(beside, StandardCharsets.ISO_8859_1);
      }
    }
    return "";
  }

  private LayerSource.Gridded grid(String system) {
    String word = next();
    for (; KEYS.contains(word.toLowerCase(Locale.ROOT)); word = next()) {
      if (header.put(word.toLowerCase(Locale.ROOT), number(next())) != null) {
        throw new IllegalArgumentException("Its header gives " + word + " twice. Keep one.");
      }
    }
    int nx = count("ncols");
    int ny = count("nrows");
    if ((long) nx * ny > MOST_CELLS) {
      throw new IllegalArgumentException(
          "It has "
              + nx
              + " × "
              + ny
              + " cells, more than the limit of 100 million. Crop it, or"
              + " use a coarser one.");
    }
    double hx = size("dx");
    double hy = size("dy");
    double x0 = corner("x", hx);
    double y0 = corner("y", hy);
    CoordinateUnit unit =
        CoordinateUnit.of(hints, system, new Envelope(x0, x0 + nx * hx, y0, y0 + ny * hy));
    if (unit == CoordinateUnit.WEB_MERCATOR) {
      throw new IllegalArgumentException(
          "It is in Web Mercator, whose metres are not those on the ground. Convert it with"
              + " gdalwarp -t_srs EPSG:4326.");
    }
    CellGrid cells =
        new CellGrid(unit.scaled(x0), unit.scaled(y0), unit.scaled(hx), unit.scaled(hy), nx, ny);
    return new LayerSource.Gridded(cells, unit == CoordinateUnit.DEGREES, values(word, nx, ny));
  }

  private double[] values(String first, int nx, int ny) {
    if (2L * nx * ny > text.length()) {
      throw miscount("fewer", nx, ny);
    }
    double[] marks =
        DoubleStream.concat(
                DoubleStream.of(header.getOrDefault("nodata_value", -9999.0)),
                hints.missing().stream().mapToDouble(mark -> Numbers.parse(mark, '.')))
            .toArray();
    double[] values = new double[nx * ny];
    String word = first;
    for (int j = ny - 1; j >= 0; j--) {
      Progress.checkStop();
      for (int i = 0; i < nx; i++, word = next()) {
        if (word.isEmpty()) {
          throw miscount("fewer", nx, ny);
        }
        double value = number(word);
        values[j * nx + i] = isMark(value, marks) ? Double.NaN : value;
      }
    }
    if (!word.isEmpty()) {
      throw miscount("more", nx, ny);
    }
    return values;
  }

  private static boolean isMark(double value, double[] marks) {
    for (double mark : marks) {
      // An extreme float or integer is often printed with fewer digits in one place.
      double slack = Math.abs(mark) > 1e30 ? 1e-4 : Math.abs(mark) > 2e9 ? 5e-6 : 0;
      if (value == mark || Math.abs(value / mark - 1) < slack || isPrinted((float) mark, value)) {
        return true;
      }
    }
    return false;
  }

  /** A grid of floats holds -9999.9 as -9999.900390625, and prints any number of those digits. */
  private static boolean isPrinted(float stored, double value) {
    if ((float) value != stored || !Float.isFinite(stored)) {
      return false;
    }
    BigDecimal printed = BigDecimal.valueOf(value).stripTrailingZeros();
    BigDecimal error = printed.subtract(new BigDecimal(stored)).abs();
    return error.add(error).compareTo(printed.ulp()) <= 0;
  }

  private double number(String word) {
    if (hints.missing().contains(word)) {
      return Double.NaN;
    }
    // A grid has no thousands marks, so a comma is a decimal one.
    double value = Numbers.parse(word, word.indexOf(',') < 0 ? '.' : ',');
    if (Double.isFinite(value)
        || TableColumns.marksMissing(word)
        || word.equalsIgnoreCase("-nan")) {
      return value;
    }
    throw new IllegalArgumentException(
        "Line "
            + line
            + " has "
            + Words.quote(word)
            + ", which is not a finite number. Correct it,"
            + " or, if it marks a gap, use "
            + ReadHints.option("missing(...)")
            + ".");
  }

  private String next() {
    while (at < text.length() && isBlank(text.charAt(at))) {
      line += text.charAt(at++) == '\n' ? 1 : 0;
    }
    int from = at;
    while (at < text.length() && !isBlank(text.charAt(at))) {
      at++;
    }
    return text.substring(from, at);
  }

  private static boolean isBlank(char c) {
    return c <= ' ' || c == '\u00a0';
  }

  private double required(String key) {
    double value = header.getOrDefault(key, Double.NaN);
    if (Double.isNaN(value)) {
      throw new IllegalArgumentException(
          "Its header lacks "
              + key
              + ". An ESRI ASCII grid begins with ncols, nrows, xllcorner,"
              + " yllcorner and cellsize, each with its number.");
    }
    return value;
  }

  private int count(String key) {
    double count = required(key);
    if (count < 1 || count != Math.rint(count)) {
      throw new IllegalArgumentException(
          "Its " + key + " is " + Words.number(count) + ", but must be a whole number above 0.");
    }
    return (int) count;
  }

  private double size(String key) {
    double size = required(header.containsKey(key) ? key : "cellsize");
    if (size <= 0) {
      throw new IllegalArgumentException(
          "Its cellsize is " + Words.number(size) + ", but must be above 0.");
    }
    return size;
  }

  private double corner(String axis, double size) {
    return header.containsKey(axis + "llcenter")
        ? required(axis + "llcenter") - size / 2
        : required(axis + "llcorner");
  }

  private static IllegalArgumentException miscount(String side, int nx, int ny) {
    return new IllegalArgumentException(
        "It has "
            + side
            + " values than the "
            + nx
            + " × "
            + ny
            + " that ncols and nrows promise."
            + " Correct the header, or, if the file is cut short, fetch it again.");
  }
}
