package org.epifront.internal.io.map;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.epifront.internal.geo.layer.LayerSource;
import org.epifront.internal.geo.raster.Raster;
import org.epifront.internal.geo.shapes.CellGrid;
import org.epifront.internal.io.text.InputFile;
import org.epifront.internal.io.text.Numbers;
import org.epifront.internal.io.text.ReadHints;
import org.epifront.internal.support.Progress;
import org.epifront.internal.support.Words;
import org.epifront.internal.support.table.TableColumns;

/** Reads an ESRI ASCII grid: a header of names and numbers, then rows from north to south. */
public final class AsciiGridReader {
  private static final long MOST_CELLS = 100_000_000;
  private static final Pattern KEY =
      Pattern.compile("(?i)ncols|nrows|[xy]ll(corner|center)|cellsize|d[xy]|nodata_value");

  private final String text;
  private final ReadHints hints;
  private final Map<String, Double> header = new HashMap<>();

  /** The word that was read last. */
  private String word = "";

  private int at;
  private int line = 1;

  private AsciiGridReader(String text, ReadHints hints) {
    this.text = text;
    this.hints = hints;
  }

  public static LayerSource.Gridded read(InputFile file) throws IOException {
    AsciiGridReader reader = new AsciiGridReader(file.text(), file.hints());
    CellGrid cells = reader.cells();
    String system = CoordinateSystem.beside(file);
    return CoordinateSystem.grid(
        cells, () -> Raster.of(cells.nx(), cells.ny(), reader.values(cells)), system, file.hints());
  }

  private CellGrid cells() {
    while (KEY.matcher(next()).matches()) {
      String key = word;
      if (header.put(key.toLowerCase(Locale.ROOT), number(next())) != null) {
        throw new IllegalArgumentException("Its header gives " + key + " twice. Keep one.");
      }
    }
    int nx = count("ncols");
    int ny = count("nrows");
    if ((long) nx * ny > MOST_CELLS) {
      throw Words.refusal(
          "It has %s × %s cells, more than the limit of 100 million. Crop it, or use a coarser"
              + " one.",
          nx, ny);
    }
    double hx = size("dx");
    double hy = size("dy");
    return new CellGrid(corner("x", hx), corner("y", hy), hx, hy, nx, ny);
  }

  private double[] values(CellGrid cells) {
    if (2L * cells.size() > text.length()) {
      throw miscount("fewer", cells);
    }
    double[] marks =
        DoubleStream.concat(
                DoubleStream.of(header.getOrDefault("nodata_value", -9999.0)),
                hints.missing.stream().mapToDouble(mark -> Numbers.parse(mark, '.')))
            .toArray();
    double[] values = new double[cells.size()];
    for (int j = cells.ny() - 1; j >= 0; j--) {
      Progress.checkStop();
      for (int i = 0; i < cells.nx(); i++, next()) {
        if (word.isEmpty()) {
          throw miscount("fewer", cells);
        }
        double value = number(word);
        values[j * cells.nx() + i] = isMark(value, marks) ? Double.NaN : value;
      }
    }
    if (!word.isEmpty()) {
      throw miscount("more", cells);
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
    if (hints.missing.contains(word)) {
      return Double.NaN;
    }
    // A grid has no thousands marks, so a comma is a decimal one.
    double value = Numbers.parseUngrouped(word);
    if (Double.isFinite(value)
        || TableColumns.marksMissing(word)
        || word.equalsIgnoreCase("-nan")) {
      return value;
    }
    throw Words.refusal(
        "Line %s has %s, which is not a finite number. Correct it, or, if it marks a gap, use"
            + " ReadOptions.defaults().missing(...).",
        line, Words.quote(word));
  }

  /** Moves on to the next word, which is empty at the end. */
  private String next() {
    while (at < text.length() && isBlank(text.charAt(at))) {
      line += text.charAt(at++) == '\n' ? 1 : 0;
    }
    int from = at;
    while (at < text.length() && !isBlank(text.charAt(at))) {
      at++;
    }
    word = text.substring(from, at);
    return word;
  }

  private static boolean isBlank(char c) {
    return c <= ' ' || c == '\u00a0';
  }

  private double required(String key) {
    double value = header.getOrDefault(key, Double.NaN);
    if (Double.isNaN(value)) {
      throw Words.refusal(
          "Its header lacks %s. An ESRI ASCII grid begins with ncols, nrows, xllcorner, yllcorner"
              + " and cellsize, each with its number.",
          key);
    }
    return value;
  }

  private int count(String key) {
    double count = required(key);
    if (count < 1 || count != Math.rint(count)) {
      throw Words.refusal("Its %s is %s, but must be a whole number above 0.", key, count);
    }
    return (int) count;
  }

  private double size(String key) {
    double size = required(header.containsKey(key) ? key : "cellsize");
    if (size <= 0) {
      throw Words.refusal("Its cellsize is %s, but must be above 0.", size);
    }
    return size;
  }

  private double corner(String axis, double size) {
    return header.containsKey(axis + "llcenter")
        ? required(axis + "llcenter") - size / 2
        : required(axis + "llcorner");
  }

  private static IllegalArgumentException miscount(String side, CellGrid cells) {
    return Words.refusal(
        "It has %s values than the %s × %s that ncols and nrows promise. Correct the header, or, if"
            + " the file is cut short, fetch it again.",
        side, cells.nx(), cells.ny());
  }
}
