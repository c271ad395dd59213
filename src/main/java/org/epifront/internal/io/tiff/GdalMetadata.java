package org.epifront.internal.io.tiff;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.epifront.internal.io.text.InputFile;
import org.epifront.internal.io.text.Numbers;
import org.epifront.internal.io.tiff.TiffDirectory.Tag;
import org.epifront.internal.support.Words;

/**
 * What GDAL says of a band in tags of its own, or in the .aux.xml file beside the image, which
 * outranks those.
 *
 * @param system well-known text, or empty
 * @param transform GDAL's six numbers, or none
 */
record GdalMetadata(
    OptionalDouble noData, double scale, double offset, String system, double[] transform) {
  /** Bands count from 0. */
  static GdalMetadata of(TiffDirectory image, int band, InputFile file) throws IOException {
    String beside =
        new String(file.appended(".aux.xml").orElse(new byte[0]), StandardCharsets.UTF_8);
    String ofBand = element(beside, "PAMRasterBand", "band=\"" + (band + 1) + "\"").orElse("");
    String items = image.text(Tag.GDAL_METADATA);
    String sample = "sample=\"" + band + "\"";
    String noData = element(ofBand, "NoDataValue").orElse(image.text(Tag.GDAL_NODATA)).strip();
    return new GdalMetadata(
        noData.isEmpty()
            ? OptionalDouble.empty()
            : OptionalDouble.of(
                noData.matches("(?i).*(nan|inf|#ind).*") ? Double.NaN : number(noData)),
        number(
            element(ofBand, "Scale")
                .or(() -> element(items, "Item", sample, "role=\"scale\""))
                .orElse("1")),
        number(
            element(ofBand, "Offset")
                .or(() -> element(items, "Item", sample, "role=\"offset\""))
                .orElse("0")),
        element(beside, "SRS").or(() -> element(beside, "WKT")).orElse("").replace("&quot;", "\""),
        element(beside, "GeoTransform").stream()
            .flatMap(text -> Stream.of(text.split(",", -1)))
            .mapToDouble(GdalMetadata::number)
            .toArray());
  }

  static double number(String text) {
    double value = Numbers.parseUngrouped(text.strip());
    if (Double.isNaN(value)) {
      throw Words.refusal(
          "Its metadata have %s in place of a number. Export it again.", Words.quote(text));
    }
    return value;
  }

  /** The text of the first element with a name and some attributes. These are never nested. */
  private static Optional<String> element(String xml, String name, String... attributes) {
    Matcher opening = Pattern.compile("<" + name + "(\\s[^<>]*+)?+(?<!/)>").matcher(xml);
    while (opening.find()) {
      if (Stream.of(attributes).allMatch(opening.group()::contains)) {
        int end = xml.indexOf("</" + name, opening.end());
        return end < 0 ? Optional.empty() : Optional.of(xml.substring(opening.end(), end));
      }
    }
    return Optional.empty();
  }
}
