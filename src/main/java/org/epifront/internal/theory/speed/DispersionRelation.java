package org.epifront.internal.theory.speed;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.eigen.Perron;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.space.operator.Movement;
import org.epifront.internal.space.operator.Symbol;
import org.epifront.internal.space.operator.Tilt;
import org.epifront.internal.spec.Slope;
import org.epifront.internal.spec.Slopes;
import org.epifront.internal.theory.system.Subsystem;
import org.epifront.internal.theory.system.TheoryDomain;
import org.epifront.internal.theory.threshold.Linearised;

/**
 * The dispersion relation of an unbounded medium that is the same everywhere: a tail exp(−ρ·x)
 * grows at the rightmost eigenvalue of a matrix over the infected compartments.
 */
public final class DispersionRelation {
  private static final int MOST_FOR_DENSE = 200;

  private record Spreading(int row, int column, boolean infection, Symbol symbol) {}

  private final TheoryDomain domain;
  private final UniformState state;
  private final List<String> names;
  private final double[][] infections;
  private final double[][] progression;
  private final List<Spreading> spreading = new ArrayList<>();

  public DispersionRelation(TheoryDomain domain, UniformState state) {
    this.domain = domain;
    this.state = state;
    names = domain.infected();
    infections = slopes(domain::newInfections, true);
    progression = slopes(domain::progression, false);
    for (String name : domain.model().compartments()) {
      for (Movement movement : domain.bindings().movements(name)) {
        // Made for the healthy too, since that checks their coefficients.
        Symbol symbol = movement.symbol(domain.bindings());
        if (domain.isInfected(name)) {
          spreading.add(new Spreading(names.indexOf(name), names.indexOf(name), false, symbol));
        }
      }
    }
  }

  private double[][] slopes(Function<String, Expr> flows, boolean infection) {
    double[][] matrix = new double[names.size()][names.size()];

    for (int row = 0; row < matrix.length; row++) {
      for (Slope slope : domain.bindings().slopes(flows.apply(names.get(row)), names::contains)) {
        int column = names.indexOf(slope.compartment());
        double value = new Slopes(domain.bindings()).sample(slope.whole(), state.sampler())[0];
        if (!Double.isFinite(value)) {
          throw Subsystem.notLinear(
              domain.bindings().expansion().typedName(names.get(row)), "the disease-free state");
        }
        matrix[row][column] += value;
        if (!slope.links().isEmpty()) {
          Symbol excess =
              slope.links().stream()
                  .map(link -> link.mixing().symbol(domain.bindings()))
                  .reduce(Symbol::then)
                  .orElseThrow()
                  .times(value);
          spreading.add(new Spreading(row, column, infection, excess));
        }
      }
    }
    return matrix;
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
          (term.infection() ? ofInfections : ofProgression)
              * term.symbol().gain().applyAsDouble(tilt);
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
    return new Tilt(Math.log(domain.habitat().shape().branching()) / 2, 0);
  }

  /** Gives the growth rate that a fixed place sees. */
  public double growthInPlace() {
    return growth(atRest());
  }

  public double reproduction() {
    if (Perron.rightmost(combined(atRest(), 0, 1)) >= 0) {
      throw Linearised.neverRecover();
    }
    if (names.size() > MOST_FOR_DENSE) {
      return Perron.nextGeneration(
              SparseMatrix.of(combined(atRest(), 1, 0)),
              SparseMatrix.of(combined(atRest(), 0, -1)),
              null)
          .value();
    }
    RealMatrix v = MatrixUtils.createRealMatrix(combined(atRest(), 0, -1));
    RealMatrix f = MatrixUtils.createRealMatrix(combined(atRest(), 1, 0));
    return Math.max(0, Perron.rightmost(new LUDecomposition(v, 0).getSolver().solve(f).getData()));
  }

  /** Gives the decay rate beyond which growth is infinite. */
  double abscissa() {
    return spreading.stream()
        .mapToDouble(term -> term.symbol().abscissa())
        .reduce(Double.POSITIVE_INFINITY, Math::min);
  }

  boolean isIsotropic() {
    return spreading.stream().allMatch(term -> term.symbol().isotropic());
  }
}
