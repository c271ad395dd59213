package org.epifront.internal.theory.speed;

import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import org.epifront.internal.space.operator.Tilt;
import org.epifront.internal.support.ValueWithError;

/** The formula of Freidlin and Gärtner: the least of growth(ρ)/(ρ·e) over all ρ with ρ·e > 0. */
public final class Speeds {
  private Speeds() {}

  public static Tilt tilt(double degrees, double along, double across) {
    double cos = Math.cos(Math.toRadians(degrees));
    double sin = Math.sin(Math.toRadians(degrees));
    return new Tilt(along * cos - across * sin, along * sin + across * cos);
  }

  /** Finds the decay rate along the direction, and the speed, when ρ may be taken parallel to e. */
  public static Minima.Lowest straight(UniformMedium medium, double degrees) {
    return Minima.overPositive(
        rate -> medium.growth(tilt(degrees, rate, 0)) / rate,
        medium.typicalDecay(),
        medium.abscissa(),
        medium.tolerance());
  }

  static ValueWithError uniform(UniformMedium medium, double degrees, Spread.Velocity observer) {
    double growthInPlace = medium.growthInPlace().value();
    if (growthInPlace <= 0) {
      return new ValueWithError(0, 0);
    }
    if (medium.abscissa() == 0) {
      return new ValueWithError(Double.POSITIVE_INFINITY, 0);
    }
    Minima.Lowest straight = straight(medium, degrees);
    Tilt best =
        !medium.isPlane() || medium.isIsotropic()
            ? tilt(degrees, straight.at(), 0)
            : slanted(
                tilt -> medium.growth(tilt) - observer.along(tilt),
                degrees,
                Math.min(straight.at(), 1e6 * medium.typicalDecay()),
                medium.abscissa(),
                medium.tolerance());
    double along = along(best, degrees);
    ValueWithError growth = medium.checkedGrowth(best);
    double speed = (growth.value() - observer.along(best)) / along;
    double inPlace = growthInPlace / along;
    // Where nothing diffuses, ever steeper tails are ever slower, and the search stopped somewhere.
    boolean unbounded =
        !(medium.growth(new Tilt(2 * best.x(), 2 * best.y())) < Double.POSITIVE_INFINITY)
            && Double.isInfinite(medium.abscissa());
    return along > 1e50 && Math.abs(speed) <= 2 * inPlace
        ? new ValueWithError(0, 0)
        : new ValueWithError(
            speed,
            (growth.error() + 1e-9 * Math.abs(observer.along(best))) / along
                + (unbounded ? inPlace : 0));
  }

  static double along(Tilt tilt, double degrees) {
    Tilt unit = tilt(degrees, 1, 0);
    return tilt.x() * unit.x() + tilt.y() * unit.y();
  }

  /** Finds the best tail among all directions of ρ, from a guess at its rate of decay. */
  static Tilt slanted(
      ToDoubleFunction<Tilt> growth, double degrees, double guess, double limit, double tolerance) {
    requireCrossing(growth, degrees, guess, tolerance);
    DoubleFunction<Minima.Lowest> across =
        rate ->
            Minima.overAll(
                side -> growth.applyAsDouble(tilt(degrees, rate, side)), rate, tolerance);
    double rate =
        Minima.overPositive(each -> across.apply(each).value() / each, guess, limit, tolerance)
            .at();
    return tilt(degrees, rate, across.apply(rate).at());
  }

  /** The outbreak crosses a line exactly if every tail that is constant along that line grows. */
  static void requireCrossing(
      ToDoubleFunction<Tilt> growth, double degrees, double scale, double tolerance) {
    if (Minima.overAll(side -> growth.applyAsDouble(tilt(degrees, 0, side)), scale, tolerance)
            .value()
        <= 0) {
      throw new Spread.CarriedPast(degrees);
    }
  }
}
