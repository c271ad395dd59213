package org.epifront.internal.theory.wave;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.epifront.internal.space.convolution.KernelSpec;
import org.epifront.internal.spec.Flow;
import org.epifront.internal.support.ValueWithError;
import org.epifront.internal.support.Words;
import org.epifront.internal.theory.speed.DispersionRelation;
import org.epifront.internal.theory.speed.Minima;
import org.epifront.internal.theory.speed.Speeds;
import org.epifront.internal.theory.speed.Spread;
import org.epifront.internal.theory.speed.UniformState;
import org.epifront.internal.theory.system.TheoryDomain;
import org.jspecify.annotations.Nullable;

/**
 * The front that a large seed gives in a uniform medium. Beyond the last point its tail is made to
 * fall at the faster of the two rates that its speed allows or, below the linear speed, at the
 * linear front's. It then outruns the linear speed exactly if it is pushed (van Saarloos, 2003).
 *
 * @param decay the rate at which its tail falls
 * @param profile gives z and each compartment; null if it is the linear front's
 */
public record TrueFront(
    Kind kind, ValueWithError speed, double decay, @Nullable Supplier<double[][]> profile) {
  /** What sets a front's speed. */
  public enum Kind {
    /** Its leading edge, so that it has the linear speed. */
    PULLED,
    /** Its bulk, which is faster. */
    PUSHED,
    /** Its bulk alone, since a few infected die out. */
    BISTABLE,
    /** Even a large seed dies out. */
    NONE
  }

  private static final double TARGET = 3e-6;

  /** What the ends of the stretch may leave, measured against closed forms. */
  private static final double TRUNCATION = 1e-6;

  private static final double DOUBTFUL = 1e-2;
  private static final double WIDEST_ANGLE = 80;

  /** Finds the front in a direction, along which the linear speed is given. */
  public static TrueFront of(
      TheoryDomain domain,
      UniformState ahead,
      DispersionRelation medium,
      double degrees,
      ValueWithError linear) {
    boolean grows = medium.growthInPlace().value() > 0;
    if (Double.isInfinite(linear.value())) {
      return new TrueFront(Kind.PULLED, linear, 0, null);
    }
    if (linear.value() < 0
        && !domain.model().flows().stream()
            .filter(Flow::infection)
            .allMatch(flow -> domain.bindings().drifts(List.of(flow.home())))) {
      throw new IllegalStateException(
          "The front is washed back over susceptibles who stay behind, and whom it has used up, so"
              + " it leaves faster than speed() says. Use simulate(t).speed(degrees).");
    }
    DispersionRelation bound = BoundingMedium.of(domain, ahead);
    double lead = bound.towards(degrees, Spread.Velocity.NONE).value() - linear.value();
    double excess = bound.growthInPlace().value() - Math.max(0, medium.growthInPlace().value());
    if (excess <= TARGET * ahead.pace() && lead <= TARGET * Math.abs(linear.value())) {
      return new TrueFront(
          grows ? Kind.PULLED : Kind.NONE,
          new ValueWithError(linear.value(), linear.error() + Math.max(0, lead)),
          0,
          null);
    }
    if (domain.infected().stream().allMatch(c -> domain.bindings().activeMovements(c).isEmpty())
        && domain.bindings().kernelsOf(domain.infected()).isEmpty()) {
      return new TrueFront(Kind.NONE, linear, 0, null);
    }
    requireSolvable(domain, bound);
    Map<Double, TrueFront> known = new HashMap<>();
    DoubleFunction<TrueFront> facing =
        angle ->
            known.computeIfAbsent(
                angle, key -> new Search(domain, ahead, medium, bound, angle).front());
    if (!domain.habitat().isPlane() || isIsotropic(domain)) {
      return facing.apply(degrees);
    }
    // The invaded region is the intersection of the half-planes behind all straight fronts.
    double turn =
        Minima.between(
                    angle ->
                        facing.apply(degrees + angle - 180).speed().value()
                            / Math.cos(Math.toRadians(angle - 180)),
                    180 - WIDEST_ANGLE,
                    180 + WIDEST_ANGLE,
                    180,
                    1e-4)
                .at()
            - 180;
    if (Math.abs(turn) > WIDEST_ANGLE - 1) {
      throw new IllegalStateException(
          "No front advances at %s degrees from where the outbreak began: the outbreak shrinks, or drifts away. Try a direction nearer that of any drift."
              .formatted(Words.number(degrees)));
    }
    TrueFront best = facing.apply(degrees + turn);
    double cos = Math.cos(Math.toRadians(turn));
    return new TrueFront(
        best.kind(),
        best.kind() == Kind.PULLED
            ? linear
            : new ValueWithError(
                best.speed().value() / cos,
                (best.speed().error() + 1e-6 * Math.abs(best.speed().value())) / cos),
        best.decay(),
        null);
  }

  private static boolean isIsotropic(TheoryDomain domain) {
    return domain.model().moves().stream()
        .allMatch(move -> move.movement().symbol(domain.bindings()).isotropic());
  }

  private static void requireSolvable(TheoryDomain domain, DispersionRelation bound) {
    String result = "The front may be pushed, and its true speed";
    WaveEquation.requireSimpleMaps(domain.bindings(), result);
    boolean round =
        domain.model().kernels().stream()
            .allMatch(kernel -> kernel.kind() == KernelSpec.Kind.GAUSSIAN);
    if (domain.habitat().shape().branching() > 1
        || bound.abscissa() == 0
        || (domain.habitat().isPlane() && !round)) {
      throw new IllegalStateException(
          result
              + " is not computed on a tree, with a fat tail, or in a plane with kernels other than"
              + " Gaussian. Use simulate(t).speed().");
    }
  }

  /** Solves for the straight front that faces one angle. */
  private static final class Search {
    private final DoubleUnaryOperator growth;
    private final double abscissa;
    private final double steep;
    private final double scale;
    private final boolean grows;
    private final Minima.Lowest linear;
    private final FrozenFront front;
    private double decay;

    Search(
        TheoryDomain domain,
        UniformState ahead,
        DispersionRelation medium,
        DispersionRelation bound,
        double degrees) {
      growth = rate -> medium.growth(Speeds.tilt(degrees, rate, 0));
      abscissa = medium.abscissa();
      grows = growth.applyAsDouble(0) > 0;
      linear =
          grows ? Speeds.straight(medium, degrees) : new Minima.Lowest(0, Double.NEGATIVE_INFINITY);
      // Below the threshold the tail also falls by how fast a few infected die out.
      double dying = Math.max(0, -growth.applyAsDouble(0));
      steep =
          Minima.overPositive(
                  rate -> (bound.growth(Speeds.tilt(degrees, rate, 0)) + 2 * dying) / rate,
                  1,
                  abscissa,
                  1e-3)
              .at();
      if (!(steep < 1e20)) {
        throw new IllegalStateException(
            "The infected only drift, so a front has no width to be solved for. Add diffusion, or"
                + " use speed().");
      }
      double pace = Math.max(ahead.pace(), bound.growthInPlace().value());
      scale = (bound.growthInPlace().value() + dying) / steep;
      decay = steep;
      front =
          new FrozenFront(
              spacing -> new WaveEquation(domain, ahead, degrees, spacing, linear.at()),
              share -> ahead.point().seeded(ahead.state(), share),
              steep,
              pace,
              !grows);
    }

    TrueFront front() {
      if (!front.settle(decay)) {
        return new TrueFront(Kind.NONE, new ValueWithError(0, 0), 0, null);
      }
      double wake;
      do {
        double shorter = front.speed();
        front.lengthen();
        wake = Math.abs(speedWith(decay) - shorter);
      } while (wake > 0.1 * TARGET * scale);
      double coarser = withItsOwnTail();
      double before = 0;
      while (true) {
        front.refine();
        double speed = withItsOwnTail();
        double change = Math.abs(speed - coarser);
        // The scheme is of fifth order, but a kink leaves the second, and a pinned front the first.
        double error = (change < before / 4 ? change / 3 : 2 * change) + wake + TRUNCATION * scale;
        if (speed + change < linear.value()) {
          return new TrueFront(
              Kind.PULLED,
              new ValueWithError(linear.value(), 1e-9 * Math.abs(linear.value())),
              linear.at(),
              null);
        }
        if (error <= TARGET * scale || front.isFinest()) {
          return finished(speed, error);
        }
        coarser = speed;
        before = change;
      }
    }

    private TrueFront finished(double speed, double error) {
      if (error > DOUBTFUL * scale) {
        throw new ArithmeticException(
            "The front's speed did not converge: it is %s ± %s. Use simulate(t).speed()."
                .formatted(Words.number(speed, 3), Words.number(error, 2)));
      }
      return speed - error <= linear.value()
          ? new TrueFront(
              Kind.PULLED, new ValueWithError(linear.value(), 2 * error), linear.at(), null)
          : new TrueFront(
              grows ? Kind.PUSHED : Kind.BISTABLE,
              new ValueWithError(!grows && Math.abs(speed) <= error ? 0 : speed, error),
              decay,
              front::profile);
    }

    private double speedWith(double tail) {
      if (!front.settle(tail)) {
        throw new ArithmeticException(
            "The front is at the very edge of dying out, so its speed did not converge. Use"
                + " simulate(t).speed().");
      }
      return front.speed();
    }

    /**
     * A steeper tail makes a slower front, which asks for a flatter tail: two rounds bracket it.
     */
    private double withItsOwnTail() {
      double first = decayAt(speedWith(decay));
      double speed = speedWith(first);
      double second = decayAt(speed);
      decay = first;
      if (first != second && Math.abs(speedWith(second) - speed) > 0.01 * TARGET * scale) {
        UnivariateFunction gap = rate -> rate - decayAt(speedWith(rate));
        decay =
            new BrentSolver(1e-7 * steep)
                .solve(
                    100,
                    gap,
                    Math.min(first, second) - 1e-9 * steep,
                    Math.max(first, second) + 1e-9 * steep);
      }
      return speedWith(decay);
    }

    /** Gives the larger root of k(ρ) = cρ, or the linear front's rate if there is none. */
    private double decayAt(double speed) {
      if (speed <= linear.value()) {
        return linear.at();
      }
      UnivariateFunction excess =
          rate -> Math.min(1e100, growth.applyAsDouble(rate) - speed * rate);
      double low = Math.max(linear.at(), 1e-9 * steep);
      double high = Math.min(Math.max(3 / front.step(), 2 * low), abscissa * (1 - 1e-9));
      return excess.value(low) >= 0
          ? low
          : excess.value(high) <= 0
              ? high
              : new BrentSolver(1e-12, 1e-12 * steep).solve(500, excess, low, high);
    }
  }
}
