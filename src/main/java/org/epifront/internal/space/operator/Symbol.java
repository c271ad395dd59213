package org.epifront.internal.space.operator;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.util.MathArrays;

/**
 * How an operator acts in a uniform medium without end.
 *
 * @param gain the factor by which it multiplies a tail exp(−ρ·x)
 * @param abscissa the rate of decay beyond which that is infinite
 * @param isotropic whether that is the same in all directions
 */
public record Symbol(
    ToDoubleFunction<Tilt> gain, double abscissa, boolean isotropic, Stencil stencil) {

  /** The operator on the evenly spaced points of a travelling wave's profile. */
  public interface Stencil {
    /** Gives centred weights, which must serve for a tail with this rate of decay. */
    double[] weights(double step, double decay);
  }

  /** The second derivative to sixth order: the weights at distances of 0 to 3 cells. */
  public static final List<Double> SIXTH_ORDER = List.of(-49 / 18.0, 3 / 2.0, -3 / 20.0, 1 / 90.0);

  public static final Symbol ZERO = local(tilt -> 0, true, (step, decay) -> new double[1]);

  /** Makes one that is finite for every tail. */
  public static Symbol local(ToDoubleFunction<Tilt> gain, boolean isotropic, Stencil stencil) {
    return new Symbol(gain, Double.POSITIVE_INFINITY, isotropic, stencil);
  }

  /** Takes two maps less the identity, and gives their product less the identity. */
  public Symbol then(Symbol other) {
    return new Symbol(
        tilt -> {
          double first = gain.applyAsDouble(tilt);
          return first + other.gain.applyAsDouble(tilt) * (1 + first);
        },
        Math.min(abscissa, other.abscissa),
        isotropic && other.isotropic,
        (step, decay) -> {
          throw new UnsupportedOperationException("A wave refuses maps of maps.");
        });
  }

  /**
   * Gives it for a plane front that faces an angle. One that is not isotropic is of second degree.
   */
  public Symbol along(double degrees) {
    if (isotropic || degrees == 0) {
      return this;
    }
    Tilt unit = new Tilt(Math.cos(Math.toRadians(degrees)), Math.sin(Math.toRadians(degrees)));
    double forth = gain.applyAsDouble(unit);
    double back = gain.applyAsDouble(new Tilt(-unit.x(), -unit.y()));
    return local(
        tilt -> gain.applyAsDouble(new Tilt(tilt.x() * unit.x(), tilt.x() * unit.y())),
        false,
        (step, decay) ->
            MathArrays.ebeAdd(
                diffused((forth + back) / 2, step), carried((forth - back) / 2, step)));
  }

  /** Gives the stencil of d u″, to sixth order. */
  public static double[] diffused(double diffusivity, double step) {
    return hops(
        SIXTH_ORDER.stream().mapToDouble(w -> diffusivity * w / (step * step)).toArray(), 1);
  }

  public Symbol times(double factor) {
    return factor == 0
        ? ZERO
        : new Symbol(
            tilt -> factor * gain.applyAsDouble(tilt),
            abscissa,
            isotropic,
            (step, decay) ->
                Arrays.stream(stencil.weights(step, decay)).map(w -> factor * w).toArray());
  }

  /** Gives the stencil of −v u′, to fifth order from upstream. */
  public static double[] carried(double velocity, double step) {
    double[] rightward = {2, -15, 60, -20, -30, 3, 0};
    double[] weights = new double[rightward.length];
    Arrays.setAll(
        weights, k -> Math.abs(velocity) / (60 * step) * rightward[velocity > 0 ? k : 6 - k]);
    return weights;
  }

  /**
   * Gives the stencil of hops to either side, from their rates by distance in units of so many
   * points. Those who hop leave the centre.
   */
  public static double[] hops(double[] side, int points) {
    int centre = (side.length - 1) * points;
    double[] weights = new double[2 * centre + 1];
    for (int k = 1; k < side.length; k++) {
      weights[centre + k * points] = side[k];
      weights[centre - k * points] = side[k];
      weights[centre] -= 2 * side[k];
    }
    return weights;
  }
}
