package org.epifront.data;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.internal.geo.layer.LayerSource;
import org.epifront.internal.support.Facades;
import org.epifront.model.Model;

/**
 * The files that GDAL wrote for the tests; environment/tests/make_gis_files.py says what is in
 * each.
 */
final class GisFiles {
  private GisFiles() {}

  static void unpack(Path folder) throws IOException {
    try (var zip = new ZipInputStream(GisFiles.class.getResourceAsStream("gis-files.zip"))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        Files.copy(zip, folder.resolve(entry.getName()));
      }
    }
  }

  static List<String[]> rows(Path listing) throws IOException {
    return Files.readAllLines(listing).stream().map(line -> line.split("\t", -1)).toList();
  }

  /** An archive of some files, each under a name of its own. */
  static Path zip(Path archive, Map<String, Path> files) throws IOException {
    try (var zip = new ZipOutputStream(Files.newOutputStream(archive))) {
      for (var file : new TreeMap<>(files).entrySet()) {
        zip.putNextEntry(new ZipEntry(file.getKey()));
        Files.copy(file.getValue(), zip);
      }
    }
    return archive;
  }

  static LayerSource.Gridded cellsOf(Layer layer) {
    return (LayerSource.Gridded) Facades.open(layer).source();
  }

  static Shapes box(Path folder, double west, double south, double east, double north)
      throws IOException {
    String ring =
        "[[%1$s,%2$s],[%3$s,%2$s],[%3$s,%4$s],[%1$s,%4$s]]".formatted(west, south, east, north);
    return Data.shapes(
        Files.writeString(
            folder.resolve("box.json"),
            "{\"type\":\"Polygon\",\"properties\":{\"name\":\"box\"},\"coordinates\":["
                + ring
                + "]}"));
  }

  /** People who only stay where a layer puts them. */
  static Scenario living(Shapes land, double spacing, Layer people) {
    return Scenario.of(Model.of("S"), Habitat.region(land).spacing(spacing)).start("S", people);
  }

  static double total(Scenario scenario) {
    return scenario.simulate(1).last().total("S");
  }
}
