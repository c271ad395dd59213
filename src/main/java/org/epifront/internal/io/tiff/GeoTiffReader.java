package org.epifront.internal.io.tiff;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.epifront.internal.geo.crs.Crs;
import org.epifront.internal.geo.layer.LayerSource;
import org.epifront.internal.geo.raster.Raster;
import org.epifront.internal.geo.raster.Window;
import org.epifront.internal.geo.shapes.CellGrid;
import org.epifront.internal.io.map.CoordinateSystem;
import org.epifront.internal.io.text.InputFile;
import org.epifront.internal.io.text.ReadHints;
import org.epifront.internal.io.tiff.TiffDirectory.Tag;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;

/** Reads a GeoTIFF: a small one at once, and a large one as its windows are needed. */
public final class GeoTiffReader {
  private static final int MOST_CELLS_AT_ONCE = 1_000_000;

  private GeoTiffReader() {}

  public static boolean recognises(InputFile file) {
    return Stream.of("II*\0", "MM\0*", "II+\0", "MM\0+").anyMatch(file::startsWith);
  }

  public static LayerSource.Gridded read(InputFile file) throws IOException {
    TiffSource source = new TiffSource(file);
    return source.read(bytes -> grid(file, source, bytes));
  }

  private static LayerSource.Gridded grid(InputFile file, TiffSource source, TiffSource.Bytes bytes)
      throws IOException {
    ReadHints hints = file.hints();
    List<TiffDirectory> images = TiffDirectory.all(bytes);
    TiffDirectory image = images.get(0);
    int band = band(image, hints.band);
    GdalMetadata metadata = GdalMetadata.of(image, band, file);
    GeoKeys keys = new GeoKeys(image);
    double[] transform =
        metadata.transform().length == 6 ? metadata.transform() : transform(image, keys, file);
    TiffRaster raster = TiffRaster.of(source, images, band, transform[5] < 0, metadata, hints);
    Window all = raster.all();
    CellGrid cells = cells(transform, all);
    String beside = CoordinateSystem.beside(file);
    Crs crs =
        CoordinateSystem.located(
            () ->
                Stream.<Supplier<String>>of(metadata::system, keys::system)
                    .map(Supplier::get)
                    .filter(text -> !text.isBlank())
                    .findFirst()
                    .orElse(beside),
            "It has no coordinate system, in its tags or in a .prj file.",
            hints);
    Raster values =
        all.size() > MOST_CELLS_AT_ONCE
            ? raster
            : Raster.of(all.width(), all.height(), raster.values(bytes, all));
    return CoordinateSystem.grid(cells, () -> values, crs, hints);
  }

  /** Counted from 0. */
  private static int band(TiffDirectory image, @Nullable Integer chosen) throws IOException {
    int bands = image.whole(Tag.SAMPLES_PER_PIXEL, 1);
    if (bands < 1 || bands > 65_535) {
      throw new IOException("it claims " + bands + " bands");
    }
    if (chosen == null ? bands > (TiffRaster.hasAlpha(image) ? 2 : 1) : chosen > bands) {
      throw Words.refusal(
          "It has %s. Choose one, from 1 to %s, with ReadOptions.defaults().band(number).",
          bands == 1 ? "1 band" : bands + " bands", bands);
    }
    return chosen == null ? 0 : chosen - 1;
  }

  /** As GDAL has it: x of the first corner, its change by column and by row, then the same of y. */
  private static double[] transform(TiffDirectory image, GeoKeys keys, InputFile file)
      throws IOException {
    double[] scale = image.numbers(Tag.PIXEL_SCALE);
    double[] tie = image.numbers(Tag.TIE_POINTS);
    double[] matrix = image.numbers(Tag.TRANSFORMATION);
    if (scale.length >= 2 && tie.length >= 6) {
      // GDAL takes a negative height here for a slip, and the first row for the northern one.
      double height = Math.abs(scale[1]);
      return cornered(
          keys.isPixelPoint(),
          tie[3] - tie[0] * scale[0],
          scale[0],
          0,
          tie[4] + tie[1] * height,
          0,
          -height);
    }
    if (matrix.length == 16) {
      return cornered(
          keys.isPixelPoint(), matrix[3], matrix[0], matrix[1], matrix[7], matrix[4], matrix[5]);
    }
    for (String ending : List.of(".tfw", ".tifw", ".wld")) {
      String text = new String(file.beside(ending).orElse(new byte[0]), StandardCharsets.UTF_8);
      String[] words = text.replace("\ufeff", "").strip().split("\\s+", 7);
      if (words.length >= 6) {
        double[] world = Stream.of(words).limit(6).mapToDouble(GdalMetadata::number).toArray();
        return cornered(true, world[4], world[0], world[2], world[5], world[1], world[3]);
      }
    }
    throw new IllegalArgumentException(
        "It is a TIFF image that does not say where its cells lie. Put its .tfw file beside it,"
            + " give it a place with gdal_translate -a_ullr, or, if it has control points, use"
            + " gdalwarp.");
  }

  private static double[] cornered(boolean centred, double... transform) {
    for (int k = 0; centred && k < 6; k += 3) {
      transform[k] -= (transform[k + 1] + transform[k + 2]) / 2;
    }
    return transform;
  }

  private static CellGrid cells(double[] transform, Window all) throws IOException {
    double hx = transform[1];
    double hy = Math.abs(transform[5]);
    if (hx < 0
        || Math.abs(transform[2]) * all.height() > 1e-3 * hx
        || Math.abs(transform[4]) * all.width() > 1e-3 * hy) {
      throw new IllegalArgumentException(
          "Its grid is rotated or mirrored. Set it upright with gdalwarp (and -r sum for counts).");
    }
    if (!(Math.min(hx, hy) > 1e-12)
        || !Arrays.stream(transform).allMatch(each -> Math.abs(each) < 1e12)) {
      throw new IOException("its cells have no usable size or place");
    }
    return new CellGrid(
        transform[0],
        transform[3] + Math.min(0, transform[5]) * all.height(),
        hx,
        hy,
        all.width(),
        all.height());
  }
}
