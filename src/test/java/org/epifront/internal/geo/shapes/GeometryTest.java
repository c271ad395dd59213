package org.epifront.internal.geo.shapes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKTReader;

class GeometryTest {
  @Test
  void theProjectionAgreesWithProj() {
    assertThat(Projection.centredOn(10, 45).project(15, 38))
        .containsExactly(new double[] {439.599294126, -763.905516610}, within(1e-7));
  }

  @Property(tries = 200, seed = "6")
  void unprojectingUndoesProjecting(
      @ForAll @DoubleRange(min = -180, max = 180) double longitude,
      @ForAll @DoubleRange(min = -90, max = 90) double latitude,
      @ForAll @DoubleRange(min = -5000, max = 5000) double x,
      @ForAll @DoubleRange(min = -5000, max = 5000) double y) {
    Projection projection = Projection.centredOn(longitude, latitude);
    double[] place = projection.unproject(x, y);
    assertThat(projection.project(place[0], place[1]))
        .containsExactly(new double[] {x, y}, within(1e-6));
  }

  @Property(tries = 60, seed = "6")
  void coverageIsTheAreaOfTheIntersection(@ForAll long seed, @ForAll boolean onGridLines) {
    Random random = new Random(seed);
    double[] ring = new double[16];
    for (int k = 0; k < 14; k++) {
      ring[k] = onGridLines ? random.nextInt(12) - 3 : 12 * random.nextDouble() - 3;
    }
    System.arraycopy(ring, 0, ring, 14, 2);
    Geometry shape =
        Geometries.mended(Geometries.polygon(List.of(ring)))
            .difference(Geometries.point(3, 3).buffer(0.7));
    CellGrid cells = new CellGrid(-1, 0, 1, 0.5, 7, 11);
    double[] coverage = cells.coverage(shape);
    for (int cell = 0; cell < coverage.length; cell++) {
      double x = cells.centreX(cell);
      double y = cells.centreY(cell);
      Geometry box =
          Geometries.FACTORY.toGeometry(new Envelope(x - 0.5, x + 0.5, y - 0.25, y + 0.25));
      assertThat(coverage[cell]).isCloseTo(shape.intersection(box).getArea() / 0.5, within(1e-10));
    }
  }

  @Test
  void cracksAndSliversCloseButLakesAndStraitsStay() throws ParseException {
    String west = "POLYGON((0 0,100 0,100 100,0 100,0 0),(9 9,9.1 9,9.1 9.1,9 9))";
    Geometry cracked = union(west, "POLYGON((100.01 0,200 0,200 100,100.01 100,100.01 0))");
    Geometry slivered = union(west, "POLYGON((100 0,200 0,200 100,100 100,100.4 50,100 0))");
    for (Geometry joined : List.of(cracked, slivered)) {
      assertThat(joined.getNumGeometries()).isEqualTo(1);
      assertThat(joined.getArea()).isCloseTo(20_000 - 0.005, within(1e-6));
    }
    assertThat(union(west, "POLYGON((101 0,200 0,200 100,101 100,101 0))").getNumGeometries())
        .isEqualTo(2);
    assertThat(union(west, "POLYGON((20 20,30 20,30 30,20 20))").getArea())
        .isCloseTo(10_000 - 0.005, within(1e-6));
    assertThat(union("LINESTRING(0 0,1 1)", "POINT(0 0)").isEmpty()).isTrue();
  }

  @Test
  void degreesAndKilometresDoNotMix() {
    assertThatThrownBy(() -> new ShapeSet(List.of(), true).lines(Projection.NONE))
        .hasMessageContaining("habitat is planar");
    assertThatThrownBy(() -> new ShapeSet(List.of(), false).area(Projection.centredOn(0, 0)))
        .hasMessageContaining("same coordinate system");
  }

  private static Geometry union(String... shapes) throws ParseException {
    List<Feature> features = new ArrayList<>();
    for (String shape : shapes) {
      features.add(new Feature(new WKTReader().read(shape), Map.of()));
    }
    return new ShapeSet(features, false).area(Projection.NONE);
  }
}
