package org.epifront.internal.theory.speed;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.epifront.internal.algebra.eigen.Perron;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Evaluator;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.space.convolution.KernelProfile;
import org.epifront.internal.space.convolution.KernelSpec;
import org.epifront.internal.space.convolution.KernelWeights;
import org.epifront.internal.space.mesh.HabitatSpec.Kind;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.space.operator.LocalMoves;
import org.epifront.internal.space.operator.Movement;
import org.epifront.internal.space.operator.Tilt;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.support.Words;
import org.epifront.internal.theory.system.Subsystem;
import org.epifront.internal.theory.system.TheoryDomain;
import org.epifront.internal.theory.threshold.Linearised;

/**
 * The dispersion relation of an unbounded medium that is the same everywhere: a tail exp(−ρ·x)
 * grows at the rightmost eigenvalue of a matrix over the infected compartments.
 */
public final class DispersionRelation {
  private record Spreading(int row, int column, boolean infection, ToDoubleFunction<Tilt> gain) {}

  private final TheoryDomain subject;
  private final Map<String, Double> state;
  private final List<String> names;
  private final double[][] infections;
  private final double[][] progression;
  private final List<Spreading> spreading = new ArrayList<>();
  private double abscissa = Double.POSITIVE_INFINITY;
  private boolean isotropic = true;

  /** Takes the disease-free value of every compartment and convolution. */
  public DispersionRelation(TheoryDomain subject, Map<String, Double> state) {
    this.subject = subject;
    this.state = state;
    names = subject.infected();
    infections = slopes(subject::newInfections, true);
    progression = slopes(subject::progression, false);
    for (ModelSpec.Move move : subject.model().moves()) {
      int row = names.indexOf(move.compartment());
      if (subject.habitat().kind() != Kind.POINT) {
        ToDoubleFunction<Tilt> gain = gain(move.movement(), row >= 0);
        if (row >= 0) {
          spreading.add(new Spreading(row, row, false, gain));
        }
      }
    }
  }

  Map<String, Double> state() {
    return state;
  }

  private double[][] slopes(Function<String, Expr> flows, boolean infection) {
    double[][] matrix = new double[names.size()][names.size()];
    List<String> known = List.copyOf(state.keySet());
    double[] values = known.stream().mapToDouble(state::get).toArray();
    for (int row = 0; row < matrix.length; row++) {
      Expr flow = flows.apply(names.get(row));
      for (String variable : flow.names()) {
        if (subject.isInfected(variable)) {
          int column = names.indexOf(subject.model().compartmentBehind(variable));
          double slope = Evaluator.of(Calculus.derivative(flow, variable), known).at(values);
          if (!Double.isFinite(slope)) {
            throw Subsystem.notLinear(names.get(row), "the disease-free state");
          }
          matrix[row][column] += slope;
          for (ModelSpec.Nearby near : subject.model().nearby()) {
            if (near.name().equals(variable) && subject.habitat().kind() != Kind.POINT) {
              spreading.add(
                  new Spreading(row, column, infection, moment(near.kernel(), slope, true)));
            }
          }
        }
      }
    }
    return matrix;
  }

  private ToDoubleFunction<Tilt> gain(Movement movement, boolean counts) {
    if (movement instanceof Movement.Diffusion diffusion) {
      double xx = coefficient(diffusion.xx(), LocalMoves.diffusivity(diffusion.xx()));
      if (!subject.habitat().isPlane()) {
        return tilt -> xx * tilt.x() * tilt.x();
      }
      double yy = coefficient(diffusion.yy(), LocalMoves.diffusivity(diffusion.yy()));
      double xy = subject.bindings().constant(diffusion.xy(), "a diffusivity");
      LocalMoves.requireDefinite(diffusion, xx * yy, xy, () -> "any place");
      isotropic &= !counts || (xx == yy && xy == 0);
      return tilt ->
          xx * tilt.x() * tilt.x() + 2 * xy * tilt.x() * tilt.y() + yy * tilt.y() * tilt.y();
    }
    Formula formula = movement.formulas().get(0);
    double rate = coefficient(formula, "The rate of movement " + Words.quote(formula.text()));
    if (movement instanceof Movement.Jumps jumps) {
      return moment(jumps.kernel(), rate, counts);
    }
    int k = Math.max(1, subject.habitat().branching());
    return tilt -> rate == 0 ? 0 : rate * (Math.expm1(tilt.x()) + k * Math.expm1(-tilt.x()));
  }

  private ToDoubleFunction<Tilt> moment(KernelSpec kernel, double weight, boolean counts) {
    KernelProfile profile = KernelProfile.of(subject.bindings(), kernel);
    if (weight == 0 || !counts) {
      return tilt -> 0;
    }
    abscissa = Math.min(abscissa, profile.abscissa());
    if (subject.habitat().isContinuous()) {
      return tilt -> weight * profile.excessMoment(tilt.length());
    }
    double[] sites = KernelWeights.of(profile, 1, 0, 1, 0).quadrant()[0];
    return tilt -> {
      double sum = 0;
      for (int k = 1; k < sites.length; k++) {
        sum += sites[k] == 0 ? 0 : 2 * sites[k] * (Math.cosh(k * tilt.x()) - 1);
      }
      return weight * sum;
    };
  }

  double coefficient(Formula formula, String what) {
    double value = subject.bindings().constant(formula, "a coefficient");
    if (value < 0) {
      throw Sampler.invalid(what, value, "");
    }
    return value;
  }

  /** Gives F − V for a tail. */
  double[][] generator(Tilt tilt) {
    return combined(tilt, 1, 1);
  }

  private double[][] combined(Tilt tilt, double ofInfections, double ofProgression) {
    double[][] matrix = new double[names.size()][names.size()];
    for (int row = 0; row < matrix.length; row++) {
      for (int column = 0; column < matrix.length; column++) {
        matrix[row][column] =
            ofInfections * infections[row][column] + ofProgression * progression[row][column];
      }
    }
    for (Spreading term : spreading) {
      matrix[term.row()][term.column()] +=
          (term.infection() ? ofInfections : ofProgression) * term.gain().applyAsDouble(tilt);
    }
    return matrix;
  }

  /** Gives the growth rate of a tail; it is convex in the tilt, and may be infinite. */
  public double growth(Tilt tilt) {
    double[][] matrix = generator(tilt);
    for (double[] row : matrix) {
      for (double entry : row) {
        if (!(entry < 1e150)) {
          return Double.POSITIVE_INFINITY;
        }
      }
    }
    return Perron.rightmost(matrix);
  }

  /**
   * Gives the tail that grows slowest, which is what a fixed place sees; on a tree it is not flat.
   */
  private Tilt atRest() {
    return new Tilt(Math.log(Math.max(1, subject.habitat().branching())) / 2, 0);
  }

  /** Gives the growth rate that a fixed place sees. */
  public double growthInPlace() {
    return growth(atRest());
  }

  public double reproduction() {
    if (Perron.rightmost(combined(atRest(), 0, 1)) >= 0) {
      throw Linearised.neverRecover();
    }
    RealMatrix v = MatrixUtils.createRealMatrix(combined(atRest(), 0, -1));
    RealMatrix f = MatrixUtils.createRealMatrix(combined(atRest(), 1, 0));
    return Math.max(0, Perron.rightmost(new LUDecomposition(v, 0).getSolver().solve(f).getData()));
  }

  /** Gives the decay rate beyond which growth is infinite. */
  double abscissa() {
    return abscissa;
  }

  boolean isIsotropic() {
    return isotropic;
  }
}
