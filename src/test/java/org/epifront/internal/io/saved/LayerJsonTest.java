package org.epifront.internal.io.saved;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epifront.Fixtures.refuses;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.epifront.habitat.Habitat;
import org.epifront.internal.geo.layer.LayerData;
import org.epifront.internal.geo.layer.LayerSource;
import org.epifront.internal.geo.layer.StepFunction;
import org.epifront.internal.geo.shapes.CellGrid;
import org.epifront.internal.geo.shapes.Feature;
import org.epifront.internal.geo.shapes.Geometries;
import org.epifront.internal.geo.shapes.ShapeSet;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.support.Facades;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

class LayerJsonTest {
  private static final HabitatSpec POINT = Facades.open(Habitat.point());
  private static final double[] VALUES = {0.1 + 0.2, Double.NaN, -0.0, 1e-310};
  private static final List<String> NAMES = List.of("A", "B", "C", "D");
  private static final LayerSource GRID =
      new LayerSource.Gridded(new CellGrid(0, 0, 2, 1, 4, 1), true, VALUES);
  private static final ShapeSet SHAPES =
      new ShapeSet(
          Stream.of(
                  box(0, Math.PI).difference(box(1, 2)),
                  Geometries.FACTORY.buildGeometry(
                      List.of(
                          Geometries.point(1, Math.E), Geometries.line(new double[] {0, 0, 1, 1}))),
                  Geometries.point(1, 2),
                  Geometries.FACTORY.createGeometryCollection())
              .map(shape -> new Feature(shape, Map.of("n", 1L, "x", 2.0)))
              .toList(),
          true);

  @Test
  void everyBitComesBack() {
    for (LayerSource source :
        List.of(
            GRID,
            new LayerSource.Named(NAMES, VALUES),
            new LayerSource.Shaped(SHAPES, NAMES, VALUES),
            new LayerSource.Shaped(SHAPES, List.of(), VALUES))) {
      JsonPart saved =
          reread(LayerJson.write(new LayerData(source, OptionalDouble.of(1.0 / 3), true), POINT));
      LayerData back = LayerJson.readLayer(saved);
      assertThat(back.source().values()).isEqualTo(VALUES);
      assertThat(reread(LayerJson.write(back, POINT))).isEqualTo(saved);
    }
    assertThat(LayerJson.readShapes(reread(LayerJson.write(SHAPES)))).isEqualTo(SHAPES);
    StepFunction steps = new StepFunction(new double[] {0, 0.1}, new double[] {Math.PI, 2});
    assertThat(LayerJson.readSteps(reread(LayerJson.write(steps)))).isEqualTo(steps);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "nx":4          | "nx":5         | layer.values must be a list of 5
          "nx":4          | "nx":4,"nz":1  | layer.grid: There is no member 'nz'
          "degrees":true, | ''             | layer.grid.degrees
          "hx":2.0        | "hx":0         | layer.grid.hx
          null            | "many"         | layer.values[1]
          """)
  void aWrongEditIsRefusedByItsPlace(String from, String to, String message) {
    String edited = LayerJson.write(LayerData.of(GRID), POINT).toString().replace(from, to);
    JsonPart layer = new JsonPart(Json.parse(edited.getBytes(StandardCharsets.UTF_8)), "layer");
    refuses(() -> LayerJson.readLayer(layer), message);
  }

  private static JsonPart reread(JsonNode node) {
    return new JsonPart(Json.parse(Json.bytes(node)), "");
  }

  private static Geometry box(double from, double to) {
    return Geometries.FACTORY.toGeometry(new Envelope(from, to, from, to));
  }
}
