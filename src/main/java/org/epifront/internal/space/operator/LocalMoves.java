package org.epifront.internal.space.operator;

import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.space.grid.Grid;
import org.epifront.internal.space.grid.RoadMesh;
import org.epifront.internal.space.mesh.Graph;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.Network;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.support.Words;

/** Assembles diffusion and travel into a sparse matrix. */
public final class LocalMoves {
  private final Sampler sampler;
  private final Mesh mesh;
  private final Function<Formula, Expr> meaning;
  private final SparseMatrix.Entries entries;

  private LocalMoves(
      Sampler sampler, Function<Formula, Expr> meaning, SparseMatrix.Entries entries) {
    this.sampler = sampler;
    this.meaning = meaning;
    mesh = sampler.mesh();
    this.entries = entries;
  }

  /** Sums the movements, with each formula read by {@code meaning}; jumps are left out. */
  public static SparseMatrix of(
      Sampler sampler, List<Movement> movements, Function<Formula, Expr> meaning) {
    SparseMatrix.Builder builder = new SparseMatrix.Builder(sampler.mesh().size());
    list(sampler, movements, meaning, builder);
    return builder.build();
  }

  /** Gives that matrix's entries in no order, and with repeats that are to be summed. */
  public static void list(
      Sampler sampler,
      List<Movement> movements,
      Function<Formula, Expr> meaning,
      SparseMatrix.Entries entries) {
    LocalMoves moves = new LocalMoves(sampler, meaning, entries);
    for (Movement movement : movements) {
      if (movement instanceof Movement.Diffusion diffusion) {
        moves.diffuse(diffusion);
      } else if (movement instanceof Movement.Travel travel) {
        moves.travel(travel);
      }
    }
  }

  private void diffuse(Movement.Diffusion diffusion) {
    if (mesh instanceof RoadMesh roads) {
      diffuseAlong(roads, diffusion.xx());
      return;
    }
    Grid grid = (Grid) mesh;
    FaceDiffusivity[] diagonal = new FaceDiffusivity[grid.dimension()];
    for (int direction = 0; direction < diagonal.length; direction++) {
      Formula formula = direction == 0 ? diffusion.xx() : diffusion.yy();
      diagonal[direction] =
          new FaceDiffusivity(sampler, direction, meaning.apply(formula), diffusivity(formula));
    }
    Expr offDiagonal = meaning.apply(diffusion.xy());
    double[] mixed = diagonal.length == 1 || offDiagonal.is(0) ? null : sampler.sample(offDiagonal);
    for (int place = 0; mixed != null && place < mixed.length; place++) {
      int where = place;
      requireDefinite(
          diffusion,
          diagonal[0].atPlace(place) * diagonal[1].atPlace(place),
          mixed[place],
          () -> mesh.describe(where));
    }
    for (int direction = 0; direction < diagonal.length; direction++) {
      new DiffusionFluxes(grid, direction, diagonal, mixed, entries).assemble();
    }
  }

  private void diffuseAlong(RoadMesh roads, Formula formula) {
    double[] d = sampler.nonNegative(meaning.apply(formula), diffusivity(formula));
    for (RoadMesh.Link link : roads.links()) {
      double sum = d[link.from()] + d[link.to()];
      double conductance = sum == 0 ? 0 : 2 * d[link.from()] * d[link.to()] / sum / link.length();
      carry(link.from(), link.to(), conductance / mesh.volume(link.from()));
      carry(link.to(), link.from(), conductance / mesh.volume(link.to()));
    }
  }

  private void travel(Movement.Travel travel) {
    double[] rate = sampler.nonNegative(meaning.apply(travel.rate()), travelRate(travel.rate()));
    if (mesh instanceof Graph graph) {
      Network network = graph.network();
      for (int k = 0; k < network.from().length; k++) {
        int from = network.from()[k];
        carry(from, network.to()[k], rate[from] * network.weights()[k]);
      }
      return;
    }
    Grid lattice = (Grid) mesh;
    for (int site = 0; site < rate.length; site++) {
      for (int next = site - 1; next <= site + 1; next += 2) {
        if (lattice.xs().has(next)) {
          carry(site, lattice.xs().fold(next), rate[site]);
        } else if (lattice.habitat().edge() == HabitatSpec.Edge.ABSORBING) {
          carry(site, rate.length, rate[site]);
        }
      }
    }
  }

  /** Moves people at a rate per head; a destination beyond the last place loses them. */
  private void carry(int from, int to, double rate) {
    if (from != to) {
      entries.add(from, from, -rate);
      if (to < mesh.size()) {
        entries.add(to, from, rate * (mesh.volume(from) / mesh.volume(to)));
      }
    }
  }

  /** Names a rate of travel in a message. */
  public static String travelRate(Formula formula) {
    return "The rate of travel " + Words.quote(formula.text());
  }

  /** Names a diffusivity in a message. */
  public static String diffusivity(Formula formula) {
    return "The diffusivity " + Words.quote(formula.text());
  }

  /** Refuses a tensor, given the product of its diagonal, that is not positive definite. */
  public static void requireDefinite(
      Movement.Diffusion diffusion, double diagonal, double mixed, Supplier<String> where) {
    if (mixed != 0 && !(mixed * mixed < diagonal)) {
      throw new IllegalArgumentException(
          "The tensor of "
              + diffusion
              + " is not positive definite at "
              + where.get()
              + ": it needs dxy² < dxx × dyy.");
    }
  }
}
