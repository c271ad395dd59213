package org.epifront.internal.simulate.transport;

import static org.epifront.internal.formula.Calculus.add;
import static org.epifront.internal.formula.Calculus.multiply;
import static org.epifront.internal.formula.Calculus.subtract;

import java.util.BitSet;
import java.util.List;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.simulate.loop.Layout;
import org.epifront.internal.simulate.loop.Operands;
import org.epifront.internal.simulate.loop.Transport;
import org.epifront.internal.space.grid.Grid;
import org.epifront.internal.space.movement.Diffusion;
import org.epifront.internal.space.operator.Symbol;
import org.epifront.internal.spec.Bindings;

/** Diffusion that is the same all over a box: a few weights, and mirror images in the margin. */
final class UniformStencil implements Transport {

  /** A front's tail has mostly not yet steepened to its limit, so the fit falls short of that. */
  private static final double SHARE_OF_DECAY = 0.95;

  /** Fitted further, the weights would do worse for the gentler slopes behind the tail. */
  private static final double STEEPEST_FIT = 1.2;

  private final Bindings bindings;
  private final double growth;

  private final Grid grid;
  private final int stride;
  private final List<Formula> diagonal;
  private final TimeDependence clock;
  private final double[][][] weights;
  private final GhostCells images;
  private final BitSet compartments = new BitSet();
  private double stiffness;

  /** Takes the rate of growth to whose front the weights are fitted, or 0. */
  UniformStencil(Bindings bindings, Diffusion diffusion, Grid grid, Layout layout, double growth) {
    this.growth = growth;
    this.bindings = bindings;

    this.grid = grid;
    stride = layout.stride;
    diagonal = List.of(diffusion.xx(), diffusion.yy()).subList(0, grid.dimension());
    clock = new TimeDependence(bindings, diagonal);
    int reach = grid.highOrder() ? Layout.MARGIN : 1;
    weights = new double[grid.dimension()][reach][1];
    images = new GhostCells(grid, layout, reach);
    weigh(0);
  }

  private void weigh(double time) {
    stiffness = 0;
    for (int direction = 0; direction < weights.length; direction++) {
      Formula entry = diagonal.get(direction);
      double d = bindings.nonNegative(entry, time, Diffusion.inWords(entry));
      double h = grid.axis(direction).step();
      double decay = d > 0 ? SHARE_OF_DECAY * h * Math.sqrt(growth / d) : 0;
      double[] shape = grid.highOrder() ? fitted(Math.min(decay, STEEPEST_FIT)) : new double[] {1};
      for (int k = 0; k < shape.length; k++) {
        weights[direction][k][0] = d * shape[k] / Math.pow(h, 2);
        stiffness += k % 2 == 0 ? 4 * weights[direction][k][0] : 0;
      }
    }
  }

  /**
   * Gives weights of sixth order that are exact for a tail which falls by e^decay in each cell, as
   * that of a pulled front does. They are δ² − δ⁴/12 + δ⁶/90, with a little less of δ⁶.
   */
  private static double[] fitted(double decay) {
    double second = Math.pow(2 * Math.sinh(decay / 2), 2);
    double less =
        decay < 0.1
            ? second / 560
            : 1 / 90.0 - (decay * decay - second + second * second / 12) / Math.pow(second, 3);
    List<Double> plain = Symbol.SIXTH_ORDER;
    return new double[] {plain.get(1) - 15 * less, plain.get(2) + 6 * less, plain.get(3) - less};
  }

  @Override
  public Expr term(Operands operands, int compartment) {
    compartments.set(compartment);
    Expr twice = add(operands.compartment(compartment), operands.compartment(compartment));
    Expr sum = Calculus.ZERO;
    for (int k = 0; k < weights[0].length; k++) {
      Expr across = pair(operands, compartment, k + 1);
      Expr weight = operands.scalar(weights[0][k]);
      if (weights.length == 1) {
        sum = add(sum, multiply(weight, subtract(across, twice)));
        continue;
      }
      Expr up = pair(operands, compartment, (k + 1) * stride);
      sum =
          add(
              sum,
              isIsotropic()
                  ? multiply(weight, subtract(add(across, up), add(twice, twice)))
                  : add(
                      multiply(weight, subtract(across, twice)),
                      multiply(operands.scalar(weights[1][k]), subtract(up, twice))));
    }
    return sum;
  }

  private static Expr pair(Operands operands, int compartment, int offset) {
    return add(operands.neighbour(compartment, offset), operands.neighbour(compartment, -offset));
  }

  private boolean isIsotropic() {
    return grid.xs().step() == grid.ys().step()
        && diagonal.get(0).expr().equals(diagonal.get(1).expr());
  }

  @Override
  public boolean isLocal() {
    return clock.isStill() && !grid.xs().wrapped();
  }

  @Override
  public void prepare(double[][] state, double time) {
    if (clock.movedTo(time)) {
      weigh(time);
    }
  }

  @Override
  public void after(int run, double[][] result) {
    for (int c = compartments.nextSetBit(0); c >= 0; c = compartments.nextSetBit(c + 1)) {
      images.write(result[c], run);
    }
  }

  @Override
  public double stiffness() {
    return stiffness;
  }
}
