package org.epifront.internal.space.convolution;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Evaluator;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.Op;
import org.epifront.internal.space.convolution.KernelSpec.Kind;
import org.epifront.internal.space.mesh.Medium;

/** A kernel of unit mass in one or two dimensions, as a function of distance. */
public final class KernelProfile {
  private static final int MOST_CACHED = 64;
  private static final Map<List<Object>, KernelProfile> CACHE = new ConcurrentHashMap<>();

  private final Kind kind;
  private final int dimension;
  private final double width;
  private final Expr shape;
  private final Evaluator value;
  private final double[] radii;
  private final double[] logMasses;
  private final double mass;
  private final double abscissa;

  private KernelProfile(KernelSpec kernel, int dimension, double width, Expr shape) {
    kind = kernel.kind();
    this.dimension = dimension;
    this.width = width;
    this.shape = shape;
    value = Evaluator.of(shape, List.of("x"));
    RadialQuadrature rule = new RadialQuadrature(kernel, shape, dimension);
    Evaluator logarithm = Evaluator.of(logarithm(shape), List.of("x"));
    radii = rule.radii.getElements();
    logMasses = new double[radii.length];
    double sum = 0;
    for (int k = 0; k < radii.length; k++) {
      double log = Math.log(rule.weights.getElement(k)) + logarithm.at(radii[k]);
      logMasses[k] = Double.isNaN(log) ? Double.NEGATIVE_INFINITY : log;
      sum += Math.exp(logMasses[k]);
    }
    mass = sum;
    if (!(mass > 0)) {
      throw RadialQuadrature.refusal(
          kernel, "is zero or undefined at every distance x, so it has no mass");
    }
    double typical = reach(0.5);
    double far = 1e100 * typical;
    double decay = -logarithm.at(far) / far * typical;
    abscissa = decay < 1e-6 ? 0 : decay < 1e6 ? decay / typical : Double.POSITIVE_INFINITY;
  }

  /** Resolves a kernel in the habitat's dimension, or refuses it by name. */
  public static KernelProfile of(Medium medium, KernelSpec kernel) {
    int dimension = medium.habitat().isPlane() ? 2 : 1;
    boolean typed = kernel.kind() == Kind.TYPED;
    double width = typed ? 0 : medium.constant(kernel.formula(), "the width of a kernel");
    if (!typed && width <= 0) {
      throw RadialQuadrature.refusal(kernel, "has a zero or negative width: give a positive one");
    }
    Expr shape =
        typed ? medium.coefficient(kernel.formula()) : standard(kernel.kind(), dimension, width);
    if (shape.uses(name -> !name.equals("x"))) {
      throw RadialQuadrature.refusal(kernel, "may use only the distance x and constant parameters");
    }
    if (CACHE.size() > MOST_CACHED) {
      CACHE.clear();
    }
    return CACHE.computeIfAbsent(
        List.of(kernel.kind(), dimension, shape),
        key -> new KernelProfile(kernel, dimension, width, shape));
  }

  private static Expr standard(Kind kind, int dimension, double width) {
    String text =
        switch (kind) {
          case GAUSSIAN -> "exp(-(x / w)^2 / 2)";
          case LAPLACE -> "exp(-x / w)";
          case UNIFORM -> "x < w";
          default -> dimension == 1 ? "1 / (1 + (x / w)^2)" : "(1 + (x / w)^2)^-1.5";
        };
    return Formula.parse(text)
        .expr()
        .substitute(v -> v.name().equals("w") ? Expr.number(width) : v);
  }

  /** Takes the logarithm inside, so that a tail can be read long after it has underflowed. */
  private static Expr logarithm(Expr expr) {
    Expr direct = Expr.of(Op.LOG, Expr.of(Op.ABS, expr));
    if (!(expr instanceof Expr.Apply apply)) {
      return direct;
    }
    Expr a = apply.arg(0);
    Expr b = apply.arg(apply.args().size() - 1);
    return switch (apply.op()) {
      case EXP -> a;
      case MULTIPLY -> Calculus.add(logarithm(a), logarithm(b));
      case DIVIDE -> Calculus.subtract(logarithm(a), logarithm(b));
      case POWER -> Calculus.multiply(b, logarithm(a));
      case IF -> Expr.of(Op.IF, a, logarithm(apply.arg(1)), logarithm(b));
      case ADD -> {
        Expr inRange = Expr.of(Op.LESS, Expr.of(Op.ABS, direct), Expr.number(690));
        yield Expr.of(Op.IF, inRange, direct, Expr.of(Op.MAX, logarithm(a), logarithm(b)));
      }
      default -> direct;
    };
  }

  public Kind kind() {
    return kind;
  }

  public int dimension() {
    return dimension;
  }

  /** Gives the σ, scale or radius of a named kernel. */
  public double width() {
    return width;
  }

  public boolean hasJumps() {
    return shape.hasJumps();
  }

  public double density(double distance) {
    double density = value.at(distance) / mass;
    return Double.isNaN(density) ? 0 : density;
  }

  /** Gives the distance beyond which lies just this share of the mass. */
  public double reach(double share) {
    double beyond = 0;
    for (int k = radii.length - 1; k > 0; k--) {
      beyond += Math.exp(logMasses[k]) / mass;
      if (beyond > share) {
        return radii[k];
      }
    }
    return radii[0];
  }

  /** Gives the share of the mass beyond a distance, where the tail is smooth. */
  double massBeyond(double distance) {
    double step = 0.02;
    double sum = 0;
    for (double radius = distance * Math.exp(step / 2);
        radius < 1e30 * distance;
        radius *= Math.exp(step)) {
      sum += density(radius) * radius * step * (dimension == 1 ? 2 : 2 * Math.PI * radius);
    }
    return sum;
  }

  /** Gives the variance along one axis; it is vast for a tail that has none. */
  public double variance() {
    double sum = 0;
    for (int k = 0; k < radii.length; k++) {
      sum += Math.exp(logMasses[k]) * radii[k] * radii[k];
    }
    return sum / mass / dimension;
  }

  /** Gives the rate up to which exponential moments are finite: 0 for a fat tail. */
  public double abscissa() {
    return abscissa;
  }

  /** Gives the mean of exp(rate × x) over the kernel, less 1; infinite beyond the abscissa. */
  public double excessMoment(double rate) {
    double lambda = Math.abs(rate);
    if (lambda == 0 || lambda >= abscissa) {
      return lambda == 0 ? 0 : Double.POSITIVE_INFINITY;
    }
    double z = lambda * width;
    if (kind == Kind.GAUSSIAN) {
      return Math.expm1(z * z / 2);
    }
    if (kind == Kind.LAPLACE) {
      return Math.expm1(-(dimension + 1) / 2.0 * Math.log1p(-z * z));
    }
    double sum = 0;
    for (int k = 0; k < radii.length; k++) {
      double exponent = logMasses[k] + lambda * radii[k];
      if (exponent - Math.log(mass) > -60) {
        sum += Math.exp(exponent) * dampedExcess(lambda * radii[k]);
      }
    }
    return sum / mass;
  }

  /** Gives exp(−z) times the mean of exp(z cos θ) − 1 over the directions θ. */
  private double dampedExcess(double z) {
    if (dimension == 1) {
      return Math.pow(Math.expm1(-z), 2) / 2;
    }
    boolean asymptotic = z > 25;
    double term = 1;
    double sum = asymptotic ? 1 : 0;
    for (int k = 1; term > 1e-16 * sum && k < (asymptotic ? 20 : 100); k++) {
      term *= asymptotic ? (2.0 * k - 1) * (2 * k - 1) / (8 * k * z) : z * z / (4.0 * k * k);
      sum += term;
    }
    return asymptotic ? sum / Math.sqrt(2 * Math.PI * z) - Math.exp(-z) : sum * Math.exp(-z);
  }
}
