package org.epifront.internal.geo.shapes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.epifront.internal.geo.crs.Crs;
import org.epifront.internal.support.Progress;
import org.epifront.internal.support.Words;
import org.locationtech.jts.geom.Geometry;

/** What the coordinates of a map or a grid measure. */
public enum CoordinateUnit {
  DEGREES("degrees", 1),
  KILOMETRES("km", 1),
  METRES("m", 1000),
  FEET("ft", 1000 / 0.3048),
  WEB_MERCATOR("EPSG:3857", 1000);

  private static final double MERCATOR_RADIUS = 6_378_137;

  private final String symbol;
  private final double perKilometre;

  CoordinateUnit(String symbol, double perKilometre) {
    this.symbol = symbol;
    this.perKilometre = perKilometre;
  }

  public static CoordinateUnit named(String name) {
    return Arrays.stream(values())
        .filter(unit -> unit.symbol.equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () -> Words.unknown("unit", name, Arrays.stream(values()).map(u -> u.symbol).toList()));
  }

  /** The system of coordinates that {@link #cells} or {@link #shapes} have taken to km. */
  public Crs inKilometres(Crs crs) {
    return crs.dividedBy(perKilometre);
  }

  /** Takes a grid in this unit to km; degrees stay as they are. */
  public CellGrid cells(CellGrid grid) {
    double per = perKilometre;
    return new CellGrid(
        grid.x0() / per, grid.y0() / per, grid.hx() / per, grid.hy() / per, grid.nx(), grid.ny());
  }

  /** Takes features in this unit to degrees or km, and mends them. */
  public ShapeSet shapes(List<Feature> features) {
    boolean geographic = this == DEGREES || this == WEB_MERCATOR;
    List<Feature> converted = new ArrayList<>();
    for (Feature feature : features) {
      Progress.checkStop();
      Geometry geometry = Geometries.edit(feature.geometry(), this::converted);
      Geometry plane = geographic ? Antimeridian.unwrapped(geometry) : geometry;
      converted.add(new Feature(Geometries.mended(plane), feature.properties()));
    }
    return new ShapeSet(converted, geographic);
  }

  private double[] converted(double[] path) {
    for (int k = 0; k < path.length; k += 2) {
      if (this == WEB_MERCATOR) {
        path[k] = Math.toDegrees(Math.IEEEremainder(path[k] / MERCATOR_RADIUS, 4 * Math.PI));
        path[k + 1] = Math.toDegrees(Math.atan(Math.sinh(path[k + 1] / MERCATOR_RADIUS)));
      } else if (this == DEGREES) {
        path[k + 1] = Math.max(-90, Math.min(90, path[k + 1]));
      } else {
        path[k] /= perKilometre;
        path[k + 1] /= perKilometre;
      }
    }
    return path;
  }
}
