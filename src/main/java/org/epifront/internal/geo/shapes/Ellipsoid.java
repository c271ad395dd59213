package org.epifront.internal.geo.shapes;

/** The WGS 84 ellipsoid, in km. Formulas: Snyder, Map Projections: A Working Manual, 1987. */
final class Ellipsoid {
  static final double RADIUS = 6378.137;
  private static final double FLATTENING = 1 / 298.257223563;
  private static final double E2 = FLATTENING * (2 - FLATTENING);
  private static final double E = Math.sqrt(E2);
  private static final double Q_POLE = q(1);

  /** The radius of the sphere with the same area. */
  static final double AUTHALIC_RADIUS = RADIUS * Math.sqrt(Q_POLE / 2);

  private Ellipsoid() {}

  /** The sine of the latitude on the sphere with the same area. */
  static double authalicSine(double latitude) {
    return Math.max(-1, Math.min(1, q(Math.sin(Math.toRadians(latitude))) / Q_POLE));
  }

  static double latitudeOf(double authalicSine) {
    double target = authalicSine * Q_POLE;
    double sine = authalicSine;
    for (int step = 0; step < 4; step++) {
      double w = 1 - E2 * sine * sine;
      sine -= (q(sine) - target) * w * w / (2 * (1 - E2));
    }
    return Math.toDegrees(Math.asin(Math.max(-1, Math.min(1, sine))));
  }

  static double parallelRadius(double latitude) {
    double sine = Math.sin(Math.toRadians(latitude));
    return RADIUS * Math.cos(Math.toRadians(latitude)) / Math.sqrt(1 - E2 * sine * sine);
  }

  /** The length of a short step, given in degrees. */
  static double step(double latitude, double east, double north) {
    double sine = Math.sin(Math.toRadians(latitude));
    double meridianRadius = RADIUS * (1 - E2) / Math.pow(1 - E2 * sine * sine, 1.5);
    return Math.toRadians(Math.hypot(parallelRadius(latitude) * east, meridianRadius * north));
  }

  private static double q(double sine) {
    double es = E * sine;
    return (1 - E2) * (sine / (1 - es * es) + Math.log1p(2 * es / (1 - es)) / (2 * E));
  }
}
