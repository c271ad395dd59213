package org.epifront.internal.theory.speed;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.epifront.internal.algebra.eigen.Perron;
import org.epifront.internal.space.movement.Diffusion;
import org.epifront.internal.space.operator.Movement;
import org.epifront.internal.space.operator.Symbol;
import org.epifront.internal.space.operator.Tilt;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.support.ValueWithError;
import org.epifront.internal.support.Words;
import org.epifront.internal.theory.system.TheoryDomain;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.LineSegment;

/**
 * Speeds beside one straight road, for any number of infected compartments. A tail exp(σt − ax)
 * that is bound to the road falls off into the field as exp(−By), where B² = D⁻¹(σ − J − Da²) once
 * the compartments that do not move are eliminated.
 */
public final class RoadSpeed implements Spread {
  private static final double FINE = 1e-10;

  private final DispersionRelation medium;
  private final double heading;
  private final int[] field;
  private final int[] moving;
  private final int[] onRoad;
  private final RealMatrix diffusivity;
  private final RealMatrix roadDiffusivity;
  private final RealMatrix boarding;
  private final RealMatrix leaving;
  private final RealMatrix taken;
  private final RealMatrix roadRates;
  private final RealMatrix traffic;
  private final boolean drifts;

  /** Takes the roads on which infected people both board and leave. */
  public RoadSpeed(TheoryDomain domain, DispersionRelation medium, List<ModelSpec.Road> roads) {
    heading = heading(domain.habitat().roads());
    drifts = domain.drifts();
    if (!domain.model().kernels().isEmpty()
        || !domain.infected().stream().allMatch(c -> isEvenAcross(domain, c))) {
      throw new IllegalStateException(
          "The speed beside a road is known for scalar diffusion and a drift along the road, not"
              + " for tensors or kernels, or a drift across it. Use simulate(t).speed().");
    }
    this.medium = medium;
    List<String> names = domain.infected();
    field =
        IntStream.range(0, names.size())
            .filter(c -> !domain.model().isOnRoad(names.get(c)))
            .toArray();
    double[][] flat = medium.generator(Tilt.NONE);
    double[][] tilted = medium.generator(Speeds.tilt(heading, 0, 1e8));
    double[][] opposite = medium.generator(Speeds.tilt(heading, 0, -1e8));
    double[] d =
        IntStream.of(field)
            .mapToDouble(c -> (tilted[c][c] + opposite[c][c] - 2 * flat[c][c]) / 2e16)
            .toArray();
    moving = IntStream.range(0, d.length).filter(c -> d[c] > 0).toArray();
    onRoad = roads.stream().mapToInt(road -> names.indexOf(road.onRoad())).toArray();
    diffusivity =
        MatrixUtils.createRealDiagonalMatrix(IntStream.of(moving).mapToDouble(c -> d[c]).toArray());
    roadDiffusivity = MatrixUtils.createRealMatrix(onRoad.length, onRoad.length);
    traffic = MatrixUtils.createRealMatrix(onRoad.length, onRoad.length);
    boarding = MatrixUtils.createRealMatrix(onRoad.length, moving.length);
    leaving = MatrixUtils.createRealMatrix(moving.length, onRoad.length);
    taken = MatrixUtils.createRealMatrix(moving.length, moving.length);
    roadRates = MatrixUtils.createRealMatrix(flat).getSubMatrix(onRoad, onRoad);
    List<String> movers = IntStream.of(moving).mapToObj(c -> names.get(field[c])).toList();
    for (int r = 0; r < onRoad.length; r++) {
      ModelSpec.Road road = roads.get(r);
      int c = movers.indexOf(road.compartment());
      double nu =
          domain
              .bindings()
              .nonNegative(
                  road.boarding(),
                  0,
                  "The rate of boarding " + Words.quote(road.boarding().text()));
      double mu =
          domain
              .bindings()
              .nonNegative(
                  road.leaving(), 0, "The rate of leaving " + Words.quote(road.leaving().text()));
      roadDiffusivity.setEntry(
          r,
          r,
          domain
              .bindings()
              .nonNegative(road.diffusivity(), 0, Diffusion.inWords(road.diffusivity())));
      for (Movement drift : domain.bindings().movements(road.onRoad())) {
        traffic.addToEntry(
            r, r, drift.symbol(domain.bindings()).gain().applyAsDouble(Speeds.tilt(heading, 1, 0)));
      }
      boarding.setEntry(r, c, nu);
      leaving.setEntry(c, r, mu);
      taken.addToEntry(c, c, nu);
      roadRates.addToEntry(r, r, -mu);
    }
  }

  /**
   * Whether a compartment of the field moves alike to either side of the road, and diffuses evenly.
   */
  private boolean isEvenAcross(TheoryDomain domain, String compartment) {
    return domain.model().isOnRoad(compartment)
        || domain.bindings().movements(compartment).stream()
            .allMatch(
                movement -> {
                  Symbol symbol = movement.symbol(domain.bindings());
                  return symbol.isotropic()
                      || (movement.drifts()
                          && Math.abs(symbol.gain().applyAsDouble(Speeds.tilt(heading, 0, 1)))
                              <= 1e-9
                                  * Math.abs(
                                      symbol.gain().applyAsDouble(Speeds.tilt(heading, 1, 0))));
                });
  }

  private static double heading(List<double[]> roads) {
    double[] first = roads.get(0);
    LineSegment line =
        new LineSegment(first[0], first[1], first[first.length - 2], first[first.length - 1]);
    for (double[] road : roads) {
      for (int k = 0; k < road.length; k += 2) {
        if (!(line.distancePerpendicular(new Coordinate(road[k], road[k + 1]))
                <= 1e-4 * line.getLength())
            || line.getLength() == 0) {
          throw new IllegalStateException(
              "A network of roads has no single speed; theory gives one beside a single straight"
                  + " road. Use simulate(t).speed(degrees) or arrivalTimes.");
        }
      }
    }
    return Math.toDegrees(line.angle());
  }

  @Override
  public double growth(Tilt tilt) {
    double a = Speeds.along(tilt, heading);
    return Math.max(alongRoad(a), inField(a, Speeds.along(tilt, heading + 90)));
  }

  @Override
  public ValueWithError towards(double degrees, Velocity observer) {
    if (growth(Tilt.NONE) <= 0) {
      return new ValueWithError(0, 0);
    }
    if (!drifts) {
      double speed = withoutDrift(degrees);
      return new ValueWithError(speed, 1e-9 * speed);
    }
    double guess = Speeds.straight(medium, heading + 90).at();
    double cos = Math.cos(Math.toRadians(degrees - heading));
    boolean onAxis = Math.abs(cos) > 1 - 1e-15 && observer.equals(Velocity.NONE);
    ToDoubleFunction<Tilt> seen = tilt -> growth(tilt) - observer.along(tilt);
    Tilt best =
        onAxis
            ? Speeds.tilt(
                degrees,
                Minima.overPositive(a -> alongRoad(a * cos) / a, 1, Double.POSITIVE_INFINITY, FINE)
                    .at(),
                0)
            : Speeds.slanted(
                seen,
                degrees,
                guess < 1e20 && guess > 1e-20 ? guess : 1,
                Double.POSITIVE_INFINITY,
                1e-8);
    double along = Speeds.along(best, degrees);
    double speed = seen.applyAsDouble(best) / along;
    // Off the road the least may lie on a kink, where an error in the tail is not squared.
    return new ValueWithError(
        speed, (onAxis ? 1e-9 : 1e-6) * (Math.abs(speed) + growth(Tilt.NONE) / along));
  }

  /** Minimises max(σ(a), the field's growth at (a, b)) / (a cos θ + b sin θ). */
  private double withoutDrift(double degrees) {
    double cos = Math.abs(Math.cos(Math.toRadians(degrees - heading)));
    double sin = Math.abs(Math.sin(Math.toRadians(degrees - heading)));
    Minima.Lowest along =
        Minima.overPositive(a -> alongRoad(a) / a, 1, Double.POSITIVE_INFINITY, FINE);
    if (sin < 1e-9) {
      return along.value();
    }
    DoubleUnaryOperator bestFor =
        a -> {
          double sigma = alongRoad(a);
          return Minima.overPositive(
                  b -> Math.max(sigma, inField(a, b)) / (a * cos + b * sin),
                  along.at(),
                  Double.POSITIVE_INFINITY,
                  FINE)
              .value();
        };
    return Math.min(
        bestFor.applyAsDouble(0),
        Minima.between(bestFor, 0, 2 * along.at(), along.at() / 2, FINE).value());
  }

  private RealMatrix fieldRates(double a, double b) {
    return MatrixUtils.createRealMatrix(medium.generator(Speeds.tilt(heading, a, b)))
        .getSubMatrix(field, field);
  }

  private double inField(double a, double b) {
    return Perron.rightmost(fieldRates(a, b).getData());
  }

  /** Gives σ(a): the field's own growth, unless a tail bound to the road grows faster. */
  private double alongRoad(double a) {
    double free = inField(a, 0);
    RealMatrix rates = fieldRates(a, 0);
    RealMatrix road =
        roadRates.add(roadDiffusivity.scalarMultiply(a * a)).add(traffic.scalarMultiply(a));
    double scale = rates.getNorm() + road.getNorm();
    // The excess goes as the root of σ − free, so that root is the unknown.
    UnivariateFunction excess = root -> excess(rates, road, free + root * root);
    double low = 1e-7 * Math.sqrt(rates.getNorm() + 1e-6 * scale);
    if (excess.value(low) <= 0) {
      return free;
    }
    double high = Math.sqrt(scale);
    while (excess.value(high) > 0) {
      high *= 2;
    }
    return free
        + Math.pow(new BrentSolver(1e-14, 1e-14 * low, 0).solve(1000, excess, low, high), 2);
  }

  private double excess(RealMatrix rates, RealMatrix road, double sigma) {
    RealMatrix shifted =
        MatrixUtils.createRealIdentityMatrix(field.length).scalarMultiply(sigma).subtract(rates);
    RealMatrix reduced =
        moving.length == field.length
            ? shifted
            : inverse(inverse(shifted).getSubMatrix(moving, moving));
    RealMatrix decay = squareRoot(inverse(diffusivity).multiply(reduced));
    RealMatrix returning =
        boarding.multiply(inverse(diffusivity.multiply(decay).add(taken))).multiply(leaving);
    return Perron.rightmost(road.add(returning).getData()) - sigma;
  }

  /** The iteration of Denman and Beavers. */
  private static RealMatrix squareRoot(RealMatrix matrix) {
    if (matrix.getRowDimension() == 1) {
      return MatrixUtils.createRealMatrix(
          new double[][] {{Math.sqrt(Math.max(0, matrix.getEntry(0, 0)))}});
    }
    double norm = matrix.getNorm();
    RealMatrix root = matrix.scalarMultiply(1 / norm);
    RealMatrix reciprocal = MatrixUtils.createRealIdentityMatrix(matrix.getRowDimension());
    for (int pass = 0; pass < 200; pass++) {
      RealMatrix next = root.add(inverse(reciprocal)).scalarMultiply(0.5);
      reciprocal = reciprocal.add(inverse(root)).scalarMultiply(0.5);
      if (next.subtract(root).getNorm() <= 1e-9 * next.getNorm()) {
        return next.scalarMultiply(Math.sqrt(norm));
      }
      root = next;
    }
    throw new ArithmeticException(
        "The decay away from the road did not converge. Use simulate(t).speed().");
  }

  private static RealMatrix inverse(RealMatrix matrix) {
    return new LUDecomposition(matrix, 0).getSolver().getInverse();
  }
}
