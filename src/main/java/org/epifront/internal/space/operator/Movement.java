package org.epifront.internal.space.operator;

import java.util.List;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.space.convolution.KernelSpec;

/** One way in which a compartment moves. */
public sealed interface Movement {
  List<Formula> formulas();

  /** The divergence of a symmetric tensor times the gradient; a line uses only {@code xx}. */
  record Diffusion(Formula xx, Formula xy, Formula yy) implements Movement {
    public boolean isScalar() {
      return xy.expr().is(0) && xx.equals(yy);
    }

    @Override
    public List<Formula> formulas() {
      return List.of(xx, xy, yy);
    }

    @Override
    public String toString() {
      return "diffusion(" + (isScalar() ? xx : xx + ", " + xy + ", " + yy) + ")";
    }
  }

  /** Along edges, at the origin's rate times the edge's weight. */
  record Travel(Formula rate) implements Movement {
    @Override
    public List<Formula> formulas() {
      return List.of(rate);
    }

    @Override
    public String toString() {
      return "travel(" + rate + ")";
    }
  }

  /** Jumps drawn from a kernel, at the origin's rate. */
  record Jumps(Formula rate, KernelSpec kernel) implements Movement {
    @Override
    public List<Formula> formulas() {
      return List.of(rate, kernel.formula());
    }

    @Override
    public String toString() {
      return "jumps(" + rate + ", " + kernel + ")";
    }
  }
}
