package org.epifront.internal.theory.speed;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.eigen.Perron;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.space.mesh.Medium;
import org.epifront.internal.space.mesh.StateSampler;
import org.epifront.internal.space.operator.Movement;
import org.epifront.internal.space.operator.Symbol;
import org.epifront.internal.space.operator.Tilt;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.Slope;
import org.epifront.internal.spec.Slopes;
import org.epifront.internal.support.ValueWithError;
import org.epifront.internal.theory.system.Subsystem;
import org.epifront.internal.theory.system.TheoryDomain;
import org.epifront.internal.theory.threshold.Linearised;

/**
 * The dispersion relation of an unbounded medium that is the same everywhere, at one time: a tail
 * exp(−ρ·x) grows at the rightmost eigenvalue of a matrix over the infected compartments.
 */
public final class DispersionRelation implements UniformMedium {
  private static final int MOST_FOR_DENSE = 200;

  /**
   * An entry of the matrix, as a formula.
   *
   * @param excess what the maps that it passes through add for a tail, per unit of it
   */
  public record Entry(int row, int column, boolean infection, Expr rate, Symbol excess) {
    public Entry at(Expr other) {
      return new Entry(row, column, infection, other, excess);
    }
  }

  private record Spreading(int row, int column, boolean infection, Symbol symbol) {}

  private final TheoryDomain domain;
  private final List<String> names;
  private final double[][] infections;
  private final double[][] progression;
  private final List<Spreading> spreading = new ArrayList<>();

  public DispersionRelation(TheoryDomain domain, UniformState state) {
    this(
        domain,
        entries(domain, (expr, wanted) -> domain.bindings().slopes(expr, wanted)),
        state.sampler(),
        0,
        domain.bindings());
  }

  /** Takes the disease-free state at a time, and what the movements' coefficients mean then. */
  public DispersionRelation(
      TheoryDomain domain, List<Entry> entries, StateSampler state, double time, Medium moving) {
    this.domain = domain;
    names = domain.infected();
    infections = new double[names.size()][names.size()];
    progression = new double[names.size()][names.size()];
    Bindings bindings = domain.bindings();
    for (Entry entry : entries) {
      double value =
          new Slopes(bindings)
              .sample(
                  bindings.scenario().period() == 0
                      ? entry.rate()
                      : bindings.at(entry.rate(), time),
                  state)[0];
      if (!Double.isFinite(value)) {
        throw Subsystem.notLinear(
            bindings.expansion().typedName(names.get(entry.row())), "the disease-free state");
      }
      (entry.infection() ? infections : progression)[entry.row()][entry.column()] += value;
      if (!entry.excess().equals(Symbol.ZERO)) {
        spreading.add(
            new Spreading(
                entry.row(), entry.column(), entry.infection(), entry.excess().times(value)));
      }
    }
    for (String name : domain.model().compartments()) {
      for (Movement movement : bindings.movements(name)) {
        // Made for the healthy too, since that checks their coefficients.
        Symbol symbol = movement.symbol(moving);
        if (domain.isInfected(name) && !domain.model().isOnRoad(name)) {
          spreading.add(new Spreading(names.indexOf(name), names.indexOf(name), false, symbol));
        }
      }
    }
  }

  /** Lists the entries, which a function takes from each compartment's flows. */
  public static List<Entry> entries(
      TheoryDomain domain, BiFunction<Expr, Predicate<String>, List<Slope>> slopes) {
    List<String> names = domain.infected();
    List<Entry> entries = new ArrayList<>();
    for (boolean infection : new boolean[] {true, false}) {
      for (String name : names) {
        for (Slope slope :
            slopes.apply(
                infection ? domain.newInfections(name) : domain.progression(name),
                names::contains)) {
          Symbol excess =
              slope.links().stream()
                  .map(link -> link.mixing().symbol(domain.bindings()))
                  .reduce(Symbol::then)
                  .orElse(Symbol.ZERO);
          entries.add(
              new Entry(
                  names.indexOf(name),
                  names.indexOf(slope.compartment()),
                  infection,
                  slope.whole(),
                  excess));
        }
      }
    }
    return entries;
  }

  /** Gives F − V for a tail. */
  double[][] generator(Tilt tilt) {
    return combined(tilt, 1, 1);
  }

  double[][] combined(Tilt tilt, double ofInfections, double ofProgression) {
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

  /** Gives the fastest rate at which a tail's slope alone changes any compartment. */
  double steepness(Tilt tilt) {
    return spreading.stream()
        .mapToDouble(term -> Math.abs(term.symbol().gain().applyAsDouble(tilt)))
        .reduce(0, Math::max);
  }

  @Override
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

  @Override
  public ValueWithError checkedGrowth(Tilt tilt) {
    return exact(growth(tilt));
  }

  private static ValueWithError exact(double value) {
    return new ValueWithError(value, Double.isFinite(value) ? 1e-9 * Math.abs(value) : 0);
  }

  /** Gives the tail that a fixed place sees; on a tree it is not flat. */
  Tilt atRest() {
    return new Tilt(Math.log(domain.habitat().shape().branching()) / 2, 0);
  }

  @Override
  public ValueWithError growthInPlace() {
    return checkedGrowth(atRest());
  }

  @Override
  public ValueWithError reproduction() {
    if (Perron.rightmost(combined(atRest(), 0, 1)) >= 0) {
      throw Linearised.neverRecover();
    }
    if (names.size() > MOST_FOR_DENSE) {
      return exact(
          Perron.nextGeneration(
                  SparseMatrix.of(combined(atRest(), 1, 0)),
                  SparseMatrix.of(combined(atRest(), 0, -1)),
                  null)
              .value());
    }
    RealMatrix v = MatrixUtils.createRealMatrix(combined(atRest(), 0, -1));
    RealMatrix f = MatrixUtils.createRealMatrix(combined(atRest(), 1, 0));
    return exact(
        Math.max(0, Perron.rightmost(new LUDecomposition(v, 0).getSolver().solve(f).getData())));
  }

  @Override
  public double abscissa() {
    return spreading.stream()
        .mapToDouble(term -> term.symbol().abscissa())
        .reduce(Double.POSITIVE_INFINITY, Math::min);
  }

  @Override
  public boolean isIsotropic() {
    return spreading.stream().allMatch(term -> term.symbol().isotropic());
  }

  @Override
  public boolean isPlane() {
    return domain.habitat().isPlane();
  }
}
