package org.epifront.internal.theory.speed;

import org.epifront.internal.space.operator.Tilt;
import org.epifront.internal.support.Progress;

/** The region that an outbreak has invaded after unit time. */
public final class Outline {
  private static final int DEGREES_PER_DIRECTION = 5;

  private Outline() {}

  /**
   * Gives the columns degrees, speed, x and y, once round. Where drift has taken the whole outbreak
   * from its origin, the points go round its own centre, and the first two are still seen from
   * there.
   *
   * @param length a distance beside which the front is narrow
   */
  public static double[][] of(Spread medium, double length, double time) {
    try (Progress progress = Progress.start("Computing the shape")) {
      try {
        return about(medium, Spread.Velocity.NONE, time, progress);
      } catch (Spread.CarriedPast washedAway) {
        double step = 0.01 / length;
        Spread.Velocity centre =
            new Spread.Velocity(
                (medium.growth(new Tilt(step, 0)) - medium.growth(new Tilt(-step, 0))) / (2 * step),
                (medium.growth(new Tilt(0, step)) - medium.growth(new Tilt(0, -step)))
                    / (2 * step));
        return about(medium, centre, time, progress);
      }
    }
  }

  private static double[][] about(
      Spread medium, Spread.Velocity centre, double time, Progress progress) {
    double[][] columns = new double[4][360 / DEGREES_PER_DIRECTION + 1];
    boolean still = centre.equals(Spread.Velocity.NONE);
    for (int k = 0; k < columns[0].length; k++) {
      int degrees = k * DEGREES_PER_DIRECTION;
      progress.update(degrees / 360.0);
      double speed = medium.towards(degrees % 360, centre).value();
      if (speed < 0 && still) {
        throw new Spread.CarriedPast(degrees);
      }
      if (Double.isInfinite(speed)) {
        throw new IllegalStateException(
            "A fat-tailed kernel gives an infinite speed, so no shape. Simulate instead.");
      }
      double x = centre.x() + speed * Math.cos(Math.toRadians(degrees));
      double y = centre.y() + speed * Math.sin(Math.toRadians(degrees));
      columns[0][k] = still ? degrees : Math.toDegrees(Math.atan2(y, x));
      columns[1][k] = still ? speed : Math.hypot(x, y);
      columns[2][k] = time * x;
      columns[3][k] = time * y;
    }
    return columns;
  }
}
