package org.epifront.internal.io.map;

import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.epifront.internal.geo.crs.Crs;
import org.epifront.internal.geo.shapes.Feature;
import org.epifront.internal.geo.shapes.Geometries;
import org.epifront.internal.geo.shapes.ShapeSet;
import org.epifront.internal.io.text.InputFile;
import org.epifront.internal.support.Progress;
import org.epifront.internal.support.Words;
import org.locationtech.jts.geom.Geometry;

/** Reads a shapefile, by ESRI's Shapefile Technical Description of 1998. Z and M are left out. */
public final class ShapefileReader {
  private static final int HEADER = 100;

  private ShapefileReader() {}

  /** The other files of the set count too, so that the message can name the right one. */
  public static boolean recognises(InputFile file) {
    return file.startsWith("\0\0'\n") || file.name().matches("(?is).*\\.(dbf|prj)");
  }

  public static ShapeSet read(InputFile file) throws IOException {
    if (file.name().matches("(?is).*\\.(shx|dbf|prj)")) {
      throw new IllegalArgumentException("It is only a part of a shapefile. Name the .shp file.");
    }
    if (file.hints().part != null) {
      throw new IllegalArgumentException(
          "It is one shapefile, so it has no layers to choose from. Name none.");
    }
    String system = CoordinateSystem.beside(file);
    Crs crs =
        CoordinateSystem.located(
            () -> system,
            "Its .prj file is missing or empty, and should lie beside the .shp file.",
            file.hints());
    List<ByteBuffer> records = records(whole(file.bytes(), ".shp"), file.beside(".shx"));
    List<Optional<Map<String, Object>>> rows = DbaseTable.rows(file, records.size());
    List<Feature> features = new ArrayList<>();
    for (int k = 0; k < records.size(); k++) {
      Progress.checkStop();
      try {
        if (rows.get(k).isPresent()) {
          features.add(new Feature(geometry(records.get(k)), rows.get(k).get()));
        }
      } catch (BufferUnderflowException e) {
        throw new IOException("shape " + (k + 1) + " lacks some of its points", e);
      }
    }
    return CoordinateSystem.shapes(features, crs, file.hints());
  }

  /** Lengths and offsets count pairs of bytes. */
  private static ByteBuffer whole(byte[] bytes, String ending) throws IOException {
    ByteBuffer file = ByteBuffer.wrap(bytes);
    long length = bytes.length < HEADER ? 0 : 2L * file.getInt(24);
    if (length < HEADER || length > bytes.length) {
      throw new IOException("the " + ending + " file is not as long as its header says");
    }
    return file.limit((int) length);
  }

  /** An editor may move a record and leave the old one, so the index decides if there is one. */
  private static List<ByteBuffer> records(ByteBuffer shapes, Optional<byte[]> shx)
      throws IOException {
    ByteBuffer index = shx.isPresent() ? whole(shx.get(), ".shx") : null;
    List<ByteBuffer> records = new ArrayList<>();
    long at = HEADER;
    long total = 0;
    while (index == null ? at < shapes.limit() : HEADER + 8 * records.size() + 8 <= index.limit()) {
      at = index == null ? at : 2L * index.getInt(HEADER + 8 * records.size());
      long length =
          at >= HEADER && at + 8 <= shapes.limit() ? 2L * shapes.getInt((int) at + 4) : -1;
      total += length;
      if (length < 4 || at + 8 + length > shapes.limit() || total > shapes.limit()) {
        throw new IOException(
            "shape " + (records.size() + 1) + " does not lie within the .shp file");
      }
      records.add(shapes.slice((int) at + 8, (int) length).order(ByteOrder.LITTLE_ENDIAN));
      at += 8 + length;
    }
    return records;
  }

  private static Geometry geometry(ByteBuffer record) throws IOException {
    int type = record.getInt();
    return switch (type) {
      case 0 -> Geometries.FACTORY.createGeometryCollection();
      case 1, 11, 21 -> points(path(record, 1));
      case 8, 18, 28 -> points(path(record, afterBox(record).getInt()));
      case 3, 13, 23 ->
          Geometries.FACTORY.buildGeometry(
              paths(record).stream()
                  .filter(path -> path.length >= 4)
                  .map(Geometries::line)
                  .toList());
      case 5, 15, 25 -> Ring.polygons(paths(record));
      default ->
          throw Words.refusal(
              "It has a shape of type %s, which is no point, line or polygon. Convert it with"
                  + " ogr2ogr -nlt MULTIPOLYGON.",
              type);
    };
  }

  private static ByteBuffer afterBox(ByteBuffer record) {
    return record.get(new byte[32]);
  }

  private static Geometry points(double[] path) {
    return Geometries.FACTORY.buildGeometry(
        IntStream.range(0, path.length / 2)
            .mapToObj(k -> Geometries.point(path[2 * k], path[2 * k + 1]))
            .toList());
  }

  private static List<double[]> paths(ByteBuffer record) throws IOException {
    int parts = afterBox(record).getInt();
    int points = record.getInt();
    if (parts < 0 || parts > record.remaining() / 4) {
      throw new BufferUnderflowException();
    }
    int[] starts = new int[parts + 1];
    Arrays.setAll(starts, k -> k < parts ? record.getInt() : points);
    if (starts[0] != 0) {
      throw new BufferUnderflowException();
    }
    List<double[]> paths = new ArrayList<>();
    for (int k = 0; k < parts; k++) {
      paths.add(path(record, starts[k + 1] - starts[k]));
    }
    return paths;
  }

  private static double[] path(ByteBuffer record, int points) throws IOException {
    if (points < 0 || points > record.remaining() / 16) {
      throw new BufferUnderflowException();
    }
    double[] path = new double[2 * points];
    Arrays.setAll(path, k -> record.getDouble());
    if (!Arrays.stream(path).allMatch(value -> Math.abs(value) < 1e15)) {
      throw new IOException("a coordinate is no usable number");
    }
    return path;
  }
}
