package org.epifront.internal.io.tiff;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.epifront.internal.geo.raster.Raster;
import org.epifront.internal.geo.raster.Window;
import org.epifront.internal.io.text.InputFile;
import org.epifront.internal.io.text.Numbers;
import org.epifront.internal.io.text.ReadHints;
import org.epifront.internal.io.tiff.TiffDirectory.Tag;
import org.jspecify.annotations.Nullable;

/** The values of a GeoTIFF: a band's numbers, scaled, and with gaps where it has none. */
final class TiffRaster extends Raster {
  /** The ends of the range of floats mark gaps, with however few digits they were written. */
  private static final double HUGE = 3.4e38;

  private static final int MASK = 4;

  private final TiffSource source;
  private final TiffBand band;

  /** Is 0 at the gaps. */
  private final @Nullable TiffBand mask;

  private final boolean northFirst;
  private final double[] marks;
  private final double absent;
  private final double scale;
  private final double offset;

  private TiffRaster(
      TiffSource source,
      TiffBand band,
      @Nullable TiffBand mask,
      boolean northFirst,
      GdalMetadata metadata,
      ReadHints hints) {
    super(band.all().width(), band.all().height());
    this.source = source;
    this.band = band;
    this.mask = mask;
    this.northFirst = northFirst;
    absent = band.samples().rounded(metadata.noData().orElse(0));
    marks =
        DoubleStream.concat(
                metadata.noData().stream(),
                hints.missing.stream().mapToDouble(mark -> Numbers.parse(mark, '.')))
            .map(band.samples()::rounded)
            .toArray();
    scale = metadata.scale();
    offset = metadata.offset();
  }

  static TiffRaster of(
      TiffSource source,
      List<TiffDirectory> images,
      int band,
      boolean northFirst,
      GdalMetadata metadata,
      ReadHints hints)
      throws IOException {
    TiffDirectory image = images.get(0);
    TiffBand values = new TiffBand(image, band, source);
    int last = image.whole(Tag.SAMPLES_PER_PIXEL, 1) - 1;
    TiffBand mask = hasAlpha(image) && band != last ? new TiffBand(image, last, source) : null;
    for (TiffDirectory other : images) {
      if (other.whole(Tag.SUBFILE_TYPE, 0) == MASK && other.whole(Tag.SAMPLES_PER_PIXEL, 1) == 1) {
        TiffBand candidate = new TiffBand(other, 0, source);
        mask = candidate.all().equals(values.all()) ? candidate : mask;
      }
    }
    return new TiffRaster(source, values, mask, northFirst, metadata, hints);
  }

  /** Whether the last band only says where the others have values. */
  static boolean hasAlpha(TiffDirectory image) throws IOException {
    double[] extras = image.numbers(Tag.EXTRA_SAMPLES);
    return extras.length > 0
        && extras[extras.length - 1] != 0
        && image.whole(Tag.SAMPLES_PER_PIXEL, 1) > 1;
  }

  @Override
  protected Object origin() {
    return List.of(
        source.origin(),
        band.position(),
        northFirst,
        Arrays.toString(marks),
        absent,
        scale,
        offset);
  }

  @Override
  public double[] read(Window window) {
    return InputFile.explained(source.path(), () -> source.read(file -> values(file, window)));
  }

  double[] values(TiffSource.Bytes file, Window window) throws IOException {
    int width = window.width();
    int top = northFirst ? all().height() - window.row() - window.height() : window.row();
    Window stored = new Window(window.column(), top, width, window.height());
    double[] values = band.read(file, stored, absent);
    double[] shown = mask == null ? null : mask.read(file, stored, 0);
    for (int k = 0; k < values.length; k++) {
      double value = values[k] * scale + offset;
      boolean gap =
          !(Math.abs(values[k]) < HUGE && Math.abs(value) < HUGE)
              || (shown != null && shown[k] == 0);
      for (double mark : marks) {
        gap |= values[k] == mark;
      }
      values[k] = gap ? Double.NaN : value;
    }
    double[] row = new double[width];
    for (int low = 0, high = values.length - width;
        northFirst && low < high;
        low += width, high -= width) {
      System.arraycopy(values, low, row, 0, width);
      System.arraycopy(values, high, values, low, width);
      System.arraycopy(row, 0, values, high, width);
    }
    return values;
  }
}
