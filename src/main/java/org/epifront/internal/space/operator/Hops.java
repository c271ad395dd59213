package org.epifront.internal.space.operator;

import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.algebra.SparseMatrix.Entries;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.support.Require;
import org.jspecify.annotations.Nullable;

/**
 * Movement as the hops of single people.
 *
 * @param columns the rates per head
 * @param admitted the share of those who head for each place that arrive; null if all do
 * @param lethal whether those who do not arrive are lost; otherwise they stay
 */
public record Hops(Columns columns, double @Nullable [] admitted, boolean lethal) {
  /** Beside a wall, a tensor's stencil may have a few negative weights, which are dropped. */
  private static final double MOST_NEGATIVE = 0.01;

  /** A column that fails to sum to zero by less than this share has only been rounded. */
  private static final double ROUNDING = 1e-11;

  /** Takes rates per head, by destination and origin. */
  public static Hops of(int origins, Consumer<Entries> rates) {
    return new Hops(Columns.of(origins, rates), null, true);
  }

  /** Reads a matrix that moves densities. */
  public static Hops of(SparseMatrix matrix, Mesh mesh) {
    double[] lost = new double[mesh.size()];
    double[] signs = new double[2];
    Consumer<Entries> perHead =
        entries ->
            matrix.forEach(
                (to, from, value) ->
                    entries.add(to, from, value * mesh.volume(to) / mesh.volume(from)));
    perHead.accept(
        (to, from, rate) -> {
          lost[from] -= rate;
          signs[rate < 0 ? 1 : 0] += to == from ? 0 : Math.abs(rate);
        });
    Require.that(
        signs[1] <= MOST_NEGATIVE * signs[0],
        "This diffusion is too slanted to be the hops of people between cells: on square cells its"
            + " tensor needs |dxy| ≤ dxx and |dxy| ≤ dyy. Turn the axes towards the fast"
            + " direction.");
    return of(
        mesh.size(),
        entries -> {
          perHead.accept((to, from, rate) -> entries.add(to, from, to == from ? 0 : rate));
          for (int place = 0; place < lost.length; place++) {
            entries.add(
                Columns.OUTSIDE,
                place,
                lost[place] > -ROUNDING * matrix.get(place, place) ? lost[place] : 0);
          }
        });
  }

  /** Gives the rate per head of setting off from a place. */
  public double rate(int place) {
    return columns.sum(place);
  }

  /**
   * Draws where someone who sets off ends up, which may be {@link Columns#OUTSIDE} or the same
   * place.
   */
  public int draw(int place, DoubleSupplier uniform) {
    int to = columns.rowAt(place, uniform.getAsDouble());
    boolean arrives =
        to != Columns.OUTSIDE
            && (admitted == null || admitted[to] == 1 || uniform.getAsDouble() < admitted[to]);
    return arrives ? to : lethal ? Columns.OUTSIDE : place;
  }

  /**
   * Lists a place's destinations and their rates per head, and counts them. There may be one more
   * than its column has entries.
   */
  public int list(int place, int[] destinations, double[] rates) {
    int count = 0;
    double lost = 0;
    double scale = columns.scale()[place];
    for (int k = columns.first()[place], end = columns.end()[place]; k < end; k++) {
      int to = columns.row().applyAsInt(place, k);
      double rate = scale * columns.weights()[k];
      double arriving = to == Columns.OUTSIDE ? 0 : admitted == null ? rate : rate * admitted[to];
      lost += rate - arriving;
      if (arriving > 0) {
        destinations[count] = to;
        rates[count++] = arriving;
      }
    }
    if (lethal && lost > 0) {
      destinations[count] = Columns.OUTSIDE;
      rates[count++] = lost;
    }
    return count;
  }
}
