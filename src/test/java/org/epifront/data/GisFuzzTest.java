package org.epifront.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Damages each kind of file at random: it must then be read, or be refused by name, and quickly.
 */
@Tag("slow")
class GisFuzzTest {
  private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 60);
  private static final byte[] TELLING = {
    0, 1, 2, 8, 0x7f, -128, -1, '9', '-', '.', '[', ']', '"', ','
  };

  @TempDir static Path gis;

  @BeforeAll
  static void unpack() throws IOException {
    GisFiles.unpack(gis);
  }

  @ParameterizedTest
  @CsvSource({
    "lands.shp,lands.shp",
    "lands.shx,lands.shp",
    "lands.dbf,lands.shp",
    "lands.prj,lands.shp",
    "lands.cpg,lands.shp",
    "farms.shp,farms.shp",
    "roads.shp,roads.shp",
    "lands.zip,lands.zip",
    "lands.gpkg,lands.gpkg",
    "people-laea.tif,people-laea.tif",
    "people-mollweide.tif,people-mollweide.tif",
    "system-3-keys.tif,system-3-keys.tif",
    "system-17-esri.tif,system-17-esri.tif",
    "Int16-DEFLATE-BIG-YES-8.tif,Int16-DEFLATE-BIG-YES-8.tif",
    "Float32-LZW-3.tif,Float32-LZW-3.tif",
    "Int32-PACKBITS.tif,Int32-PACKBITS.tif",
    "Byte-LZW-2-LITTLE-YES-16-16.tif,Byte-LZW-2-LITTLE-YES-16-16.tif",
    "gaps-mask.tif,gaps-mask.tif",
    "gaps-scaled.tif,gaps-scaled.tif",
    "aux.tif.aux.xml,aux.tif"
  })
  @Timeout(300)
  void aDamagedFileIsReadOrRefused(String damaged, String opened) throws IOException {
    GisFiles.zip(
        gis.resolve("lands.zip"),
        Map.of("a.shp", gis.resolve("lands.shp"), "a.prj", gis.resolve("lands.prj")));
    Path path = gis.resolve(damaged);
    byte[] sound = Files.readAllBytes(path);
    Random random = new Random(damaged.hashCode());
    int refused = 0;
    for (int round = 0; round < ROUNDS; round++) {
      Files.write(path, mutated(sound, random));
      try {
        Object read =
            opened.endsWith(".tif")
                ? Data.grid(gis.resolve(opened))
                : Data.shapes(gis.resolve(opened));
        assertThat(read.toString()).isNotBlank();
      } catch (IllegalArgumentException | UncheckedIOException e) {
        assertThat(e)
            .as("round %s", round)
            .hasMessageContaining(opened)
            .message()
            .endsWith(".")
            .hasSizeLessThan(900);
        refused++;
      }
    }
    Files.write(path, sound);
    assertThat(refused > 0 || damaged.endsWith(".cpg")).isTrue();
  }

  /** Most changes fall near the start, where the structure is. */
  private static byte[] mutated(byte[] sound, Random random) {
    byte[] bytes =
        Arrays.copyOf(
            sound, random.nextInt(10) == 0 ? 1 + random.nextInt(sound.length) : sound.length);
    for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
      int at = random.nextInt(random.nextBoolean() ? Math.min(400, bytes.length) : bytes.length);
      bytes[at] =
          random.nextBoolean() ? TELLING[random.nextInt(TELLING.length)] : (byte) random.nextInt();
    }
    return bytes;
  }
}
