package org.epifront.internal.spec.discrete;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.epifront.internal.formula.Box;
import org.epifront.internal.formula.Evaluator;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Notation;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Resolution;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.support.Words;

/** Refuses coefficients that do not repeat with a habitat's stated period. */
public final class Periodicity {
  private static final int PROBES = 3000;

  private Periodicity() {}

  /** Checks the dynamics, and any further expressions. */
  public static void check(Bindings bindings, List<Expr> further) {
    HabitatSpec habitat = bindings.habitat();
    if (habitat.periodX() == 0) {
      return;
    }
    List<Expr> all = new ArrayList<>(bindings.placedDynamics());

    further.stream().filter(bindings::onPlace).forEach(all::add);
    for (Expr expr : all) {
      if (!habitat.isContinuous()) {
        checkSites(bindings, expr);
      } else if (Sampler.isPlainFormula(expr)) {
        checkPoints(habitat, expr);
      } else {
        throw new IllegalArgumentException(
            "A Layer cannot be known to repeat. Give a formula, or leave period(...) out.");
      }
    }
  }

  private static void checkSites(Bindings bindings, Expr expr) {
    double[] values = new Sampler(bindings, bindings.mesh(Resolution.GIVEN)).sample(expr);
    int period = (int) bindings.habitat().periodX();
    double size = Arrays.stream(values).map(Math::abs).max().orElse(0);
    for (int site = period; site < values.length; site++) {
      compare(
          expr, values[site], values[site % period], size, bindings.habitat().box().x0() + site);
    }
  }

  private static void checkPoints(HabitatSpec habitat, Expr expr) {
    Evaluator formula = Evaluator.of(expr, Box.AXES);
    Box box = habitat.box();
    double[][] probes = new double[PROBES][];
    double size = 0;
    for (int k = 0; k < PROBES; k++) {
      // Irrational strides spread the probes evenly, and keep them off the jumps.
      double x = box.x0() + box.width() * ((k + 1) * 0.7548776662466927 % 1);
      double y = box.y0() + box.height() * ((k + 1) * 0.5698402909980532 % 1);
      probes[k] =
          new double[] {
            x, formula.at(x, y), formula.at(fold(x, habitat.periodX()), fold(y, habitat.periodY()))
          };
      size = Math.max(size, Math.abs(probes[k][1]));
    }
    for (double[] probe : probes) {
      compare(expr, probe[1], probe[2], size, probe[0]);
    }
  }

  private static double fold(double value, double period) {
    return period == 0 ? value : value - period * Math.floor(value / period);
  }

  private static void compare(Expr expr, double here, double inFirstCell, double size, double x) {
    if (Math.abs(here - inFirstCell) > 1e-7 * size) {
      throw Words.refusal(
          "%s does not repeat with the stated period: it is %s near x = %s, and %s whole periods"
              + " away. Correct the period or the formula, or leave period(...) out.",
          Words.quote(Notation.plain(expr)), here, Words.number(x, 4), inFirstCell);
    }
  }
}
