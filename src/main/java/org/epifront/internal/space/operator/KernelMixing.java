package org.epifront.internal.space.operator;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import org.epifront.internal.algebra.SparseMatrix;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.Notation;
import org.epifront.internal.space.convolution.KernelProfile;
import org.epifront.internal.space.convolution.KernelSpec;
import org.epifront.internal.space.convolution.KernelWeights;
import org.epifront.internal.space.grid.Grid;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Medium;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.support.Require;

/** Convolution with a kernel, which on a point changes nothing. */
public record KernelMixing(KernelSpec kernel) implements Mixing {
  @Override
  public void check(HabitatSpec habitat) {
    Require.that(
        habitat.shape().isCartesian(),
        "A kernel needs a line, a lattice or a plane: it has no meaning on a network or a tree,"
            + " and for a radial habitat use Habitat.rectangle.");
  }

  @Override
  public Coupling on(Medium medium, Mesh mesh) {
    return mesh instanceof Grid grid
        ? new Convolution(KernelProfile.of(medium, kernel), grid)
        : Coupling.of(SparseMatrix.identity(mesh.size()));
  }

  @Override
  public Symbol symbol(Medium medium) {
    if (medium.habitat().dimension() == 0) {
      return Symbol.ZERO;
    }
    KernelProfile profile = KernelProfile.of(medium, kernel);
    if (medium.habitat().isContinuous()) {
      return new Symbol(
          tilt -> profile.excessMoment(tilt.length()),
          profile.abscissa(),
          true,
          (step, decay) -> Symbol.hops(side(profile, step, decay), 1));
    }
    double[] sites = KernelWeights.of(profile, 1, 0, 1, 0).quadrant()[0];
    return new Symbol(
        tilt -> excessMoment(sites, tilt.x()),
        profile.abscissa(),
        true,
        (step, decay) -> Symbol.hops(side(profile, 1, decay), (int) Math.round(1 / step)));
  }

  private static double excessMoment(double[] sites, double decay) {
    double sum = 0;
    for (int k = 1; k < sites.length; k++) {
      sum += sites[k] == 0 ? 0 : 2 * sites[k] * (Math.cosh(k * decay) - 1);
    }
    return sum;
  }

  /** Gives one side of the kernel, as far as it matters to a tail, and keeps its unit mass. */
  private static double[] side(KernelProfile profile, double spacing, double decay) {
    double[] side = KernelWeights.of(profile, spacing, 0, 2000, 0).quadrant()[0];
    int reach = side.length - 1;
    while (reach > 1 && side[reach] * Math.exp(decay * spacing * reach) < 1e-7) {
      reach--;
    }
    double mass = 2 * Arrays.stream(side, 0, reach + 1).sum() - side[0];
    return Arrays.stream(side, 0, reach + 1).map(share -> share / mass).toArray();
  }

  @Override
  public String plain(String operand) {
    return operand + " convolved with " + kernel;
  }

  @Override
  public String latex(String operand) {
    return "J_{\\mathrm{%s}(%s)} \\ast %s"
        .formatted(family(""), Notation.latex(kernel.formula().expr()), operand);
  }

  @Override
  public void save(BiConsumer<String, Object> member) {
    member.accept("kernel", Map.of(family("profile"), kernel.formula()));
  }

  private String family(String typed) {
    return kernel.kind() == KernelSpec.Kind.TYPED
        ? typed
        : kernel.kind().name().toLowerCase(Locale.ROOT);
  }

  @Override
  public List<KernelSpec> kernels() {
    return List.of(kernel);
  }

  @Override
  public KernelMixing with(UnaryOperator<Formula> rewrite) {
    return new KernelMixing(new KernelSpec(kernel.kind(), rewrite.apply(kernel.formula())));
  }
}
