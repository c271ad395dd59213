package org.epifront.model;

import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.space.convolution.KernelSpec;
import org.epifront.internal.space.convolution.KernelSpec.Kind;
import org.epifront.internal.support.Facade;

/**
 * J(x), the density of a jump or a contact over the distance x. It is scaled to unit mass in the
 * habitat's dimension. A width may be a formula in parameters, so that a sweep can vary it.
 */
public final class DispersalKernel extends Facade<KernelSpec> {
  private DispersalKernel(KernelSpec content) {
    super(content);
  }

  /** J ∝ exp(−x²/2σ²): σ is the standard deviation along each axis. */
  public static DispersalKernel gaussian(double sigma) {
    return ofWidth(Kind.GAUSSIAN, sigma);
  }

  /** As {@link #gaussian(double)}. */
  public static DispersalKernel gaussian(String sigma) {
    return ofWidth(Kind.GAUSSIAN, sigma);
  }

  /** J ∝ exp(−x/scale). */
  public static DispersalKernel laplace(double scale) {
    return ofWidth(Kind.LAPLACE, scale);
  }

  /** As {@link #laplace(double)}. */
  public static DispersalKernel laplace(String scale) {
    return ofWidth(Kind.LAPLACE, scale);
  }

  /** J is constant up to the radius, and zero beyond. */
  public static DispersalKernel uniform(double radius) {
    return ofWidth(Kind.UNIFORM, radius);
  }

  /** As {@link #uniform(double)}. */
  public static DispersalKernel uniform(String radius) {
    return ofWidth(Kind.UNIFORM, radius);
  }

  /** J ∝ 1/(1 + (x/scale)²) on a line, and that to the power 3/2 in a plane: a fat tail. */
  public static DispersalKernel cauchy(double scale) {
    return ofWidth(Kind.CAUCHY, scale);
  }

  /** As {@link #cauchy(double)}. */
  public static DispersalKernel cauchy(String scale) {
    return ofWidth(Kind.CAUCHY, scale);
  }

  /** J ∝ a formula in the distance x ≥ 0, which is nowhere negative and has a finite mass. */
  public static DispersalKernel of(String formulaInX) {
    return new DispersalKernel(new KernelSpec(Kind.TYPED, Formula.of(formulaInX, "a kernel")));
  }

  private static DispersalKernel ofWidth(Kind kind, Object width) {
    KernelSpec kernel = new KernelSpec(kind, Formula.of(width, "the width of a kernel"));
    if (kernel.formula().expr() instanceof Expr.Num number && number.value() <= 0) {
      throw new IllegalArgumentException(
          "The kernel " + kernel + " has a zero or negative width: give a positive one.");
    }
    return new DispersalKernel(kernel);
  }

  @Override
  public String toString() {
    return content.toString();
  }
}
