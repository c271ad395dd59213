package org.epifront.internal.space.convolution;

import java.util.Locale;
import org.epifront.internal.formula.Formula;

/** A dispersal kernel: the formula is its width or, for a typed one, its profile in x. */
public record KernelSpec(Kind kind, Formula formula) {
  /** The family. */
  public enum Kind {
    GAUSSIAN,
    LAPLACE,
    UNIFORM,
    CAUCHY,
    TYPED
  }

  @Override
  public String toString() {
    return (kind == Kind.TYPED ? "of" : kind.name().toLowerCase(Locale.ROOT)) + "(" + formula + ")";
  }
}
