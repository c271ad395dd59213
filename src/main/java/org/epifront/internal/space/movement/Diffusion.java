package org.epifront.internal.space.movement;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.epifront.internal.algebra.SparseMatrix.Entries;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.Notation;
import org.epifront.internal.space.grid.ContinuousGrid;
import org.epifront.internal.space.grid.RoadMesh;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Medium;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.space.operator.Movement;
import org.epifront.internal.space.operator.Symbol;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Words;

/**
 * The divergence of a symmetric tensor times the gradient; a line uses only {@code xx}.
 *
 * @param besideDrift whether people may pile up at an edge, so that wide stencils must keep off it
 */
public record Diffusion(Formula xx, Formula xy, Formula yy, boolean besideDrift)
    implements Movement {
  public Diffusion(Formula xx, Formula xy, Formula yy) {
    this(xx, xy, yy, false);
  }

  @Override
  public Movement among(List<Movement> all) {
    return new Diffusion(xx, xy, yy, all.stream().anyMatch(Movement::drifts));
  }

  private boolean isScalar() {
    return xy.expr().is(0) && xx.equals(yy);
  }

  @Override
  public Formula rate() {
    return xx;
  }

  @Override
  public void check(HabitatSpec habitat, String compartment) {
    Require.that(
        habitat.isContinuous(),
        compartment
            + " diffuses, but a network, lattice or tree has only edges. Use Dispersal.travel.");
    Require.that(
        habitat.shape().isCartesian() || isScalar(),
        "A tensor breaks the symmetry of a radial habitat. Use Habitat.rectangle.");
  }

  @Override
  public void addEntries(Sampler sampler, Function<Formula, Expr> meaning, Entries entries) {
    if (sampler.mesh() instanceof RoadMesh roads) {
      addAlong(roads, sampler.nonNegative(meaning.apply(xx), inWords(xx)), entries);
      return;
    }
    ContinuousGrid grid = (ContinuousGrid) sampler.mesh();
    FaceDiffusivity[] diagonal = new FaceDiffusivity[grid.dimension()];
    for (int direction = 0; direction < diagonal.length; direction++) {
      Formula formula = direction == 0 ? xx : yy;
      diagonal[direction] =
          new FaceDiffusivity(grid, sampler, direction, meaning.apply(formula), inWords(formula));
    }
    Expr offDiagonal = meaning.apply(xy);
    double[] mixed = diagonal.length == 1 || offDiagonal.is(0) ? null : sampler.sample(offDiagonal);
    for (int place = 0; mixed != null && place < mixed.length; place++) {
      if (!isDefinite(diagonal[0].atPlace(place) * diagonal[1].atPlace(place), mixed[place])) {
        throw indefinite(grid.describe(place));
      }
    }
    for (int direction = 0; direction < diagonal.length; direction++) {
      new DiffusionFluxes(new Faces(grid, direction), diagonal, mixed, besideDrift, entries)
          .assemble();
    }
  }

  /** Takes the diffusivity at each node. */
  static double conductance(RoadMesh.Link link, double[] d) {
    double sum = d[link.from()] + d[link.to()];
    return sum == 0 ? 0 : 2 * d[link.from()] * d[link.to()] / sum / link.length();
  }

  private static void addAlong(RoadMesh roads, double[] d, Entries entries) {
    for (RoadMesh.Link link : roads.links()) {
      double conductance = conductance(link, d);
      Movement.carry(
          roads, link.from(), link.to(), conductance / roads.volume(link.from()), entries);
      Movement.carry(roads, link.to(), link.from(), conductance / roads.volume(link.to()), entries);
    }
  }

  @Override
  public Symbol symbol(Medium medium) {
    boolean plane = medium.habitat().isPlane();
    double a = medium.nonNegative(xx, 0, inWords(xx));
    double b = plane ? medium.constant(xy, "a diffusivity") : 0;
    double c = plane ? medium.nonNegative(yy, 0, inWords(yy)) : a;
    if (!isDefinite(a * c, b)) {
      throw indefinite("any place");
    }
    return Symbol.local(
        tilt -> a * tilt.x() * tilt.x() + 2 * b * tilt.x() * tilt.y() + c * tilt.y() * tilt.y(),
        a == c && b == 0,
        (step, decay) -> Symbol.diffused(a, step));
  }

  @Override
  public Movement with(UnaryOperator<Formula> rewrite) {
    return new Diffusion(rewrite.apply(xx), rewrite.apply(xy), rewrite.apply(yy), besideDrift);
  }

  /** Names a diffusivity in a message. */
  public static String inWords(Formula formula) {
    return "The diffusivity " + Words.quote(formula.text());
  }

  private static boolean isDefinite(double productOfDiagonal, double mixed) {
    return mixed == 0 || mixed * mixed < productOfDiagonal;
  }

  private IllegalArgumentException indefinite(String where) {
    return Words.refusal(
        "The tensor of %s is not positive definite at %s: it needs dxy² < dxx × dyy.", this, where);
  }

  @Override
  public String latex(String compartment) {
    String tensor =
        isScalar()
            ? Notation.latexFactor(xx.expr())
            : "\\begin{pmatrix}%s & %s \\\\ %2$s & %s\\end{pmatrix}"
                .formatted(
                    Notation.latex(xx.expr()),
                    Notation.latex(xy.expr()),
                    Notation.latex(yy.expr()));
    return "\\nabla \\cdot \\left(" + tensor + " \\nabla " + compartment + "\\right)";
  }

  @Override
  public void save(BiConsumer<String, Object> member) {
    member.accept("diffusion", isScalar() ? xx : diffusivity());
  }

  @Override
  public List<Formula> coefficients() {
    return diffusivity();
  }

  @Override
  public List<Formula> diffusivity() {
    return List.of(xx, xy, yy);
  }

  @Override
  public boolean isSymmetric() {
    return true;
  }

  @Override
  public String toString() {
    return "diffusion(" + (isScalar() ? xx : xx + ", " + xy + ", " + yy) + ")";
  }
}
