package org.epifront.internal.theory.threshold;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.algebra.eigen.Perron.Tolerance;
import org.epifront.internal.formula.Box;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.space.convolution.KernelProfile;
import org.epifront.internal.space.convolution.KernelSpec;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Resolution;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.space.mesh.Spacing;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.discrete.Currents;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.spec.discrete.Scales;
import org.epifront.internal.support.Progress;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.ValueWithError;
import org.epifront.internal.support.Words;
import org.epifront.internal.theory.system.Mode;
import org.epifront.internal.theory.system.TheoryDomain;
import org.epifront.internal.theory.system.TimeMarching;
import org.jspecify.annotations.Nullable;

/** Grids of halving spacing, and the limit of a value computed on them. */
public final class GridSequence {
  private static final double TARGET = 3e-6;
  private static final double TARGET_WHEN_RAGGED = 2e-4;
  private static final double DOUBTFUL = 0.05;

  private final TheoryDomain domain;
  private final boolean ragged;
  private final boolean drifts;
  private final double target;
  private String remedy = "Give the habitat a smaller spacing(...), or make it smaller.";
  private final boolean evenAlongX;
  private final double mostCells;
  private final Map<Integer, Linearised> levels = new HashMap<>();
  private final Resolution natural;
  private @Nullable CarriedRest carried;
  private boolean burntOut;
  private int coarsest;
  private Resolution first;

  public GridSequence(TheoryDomain domain) {
    this.domain = domain;
    Bindings bindings = domain.bindings();
    HabitatSpec habitat = domain.habitat();
    List<Expr> varying = domain.varying();
    List<KernelSpec> kernels = domain.model().kernels();
    boolean plane = habitat.isPlane();
    boolean masked = habitat.isMasked();
    boolean jumps = varying.stream().anyMatch(Expr::hasJumps);
    boolean layered = varying.stream().anyMatch(expr -> expr.uses(bindings.layers()::containsKey));
    ragged = plane && (masked || layered || jumps || !domain.model().roads().isEmpty());
    evenAlongX =
        habitat.hasOneRoadAlongX()
            && domain.movesSymmetrically()
            && habitat.edge() == HabitatSpec.Edge.REFLECTING
            && varying.isEmpty()
            && kernels.isEmpty()
            && !masked
            && !domain.hasHealthySeeds();
    drifts = bindings.drifts(domain.model().compartments());
    boolean seasonal = domain.isSeasonal();
    target =
        ragged || (plane && (seasonal || drifts))
            ? TARGET_WHEN_RAGGED
            : seasonal ? 3 * TARGET : TARGET;
    // With seasons a value takes some thousand products with the matrix.
    double inAPlane =
        seasonal ? (domain.isCell() ? 1e4 : 3e4) : domain.isCell() ? 4e4 : ragged ? 1.5e5 : 3e5;
    mostCells =
        (plane ? inAPlane / (kernels.isEmpty() ? 1 : 4) : seasonal ? 8200 : 140_000)
            / domain.crowding();
    Box box = habitat.box();
    double side = plane ? Math.sqrt(box.width() * box.height()) : box.width();
    double h =
        plane
            ? Math.min(
                side / (domain.isCell() ? 12 : masked ? 40 : 16),
                Math.min(box.width(), box.height()) / (domain.isCell() ? 10 : 4))
            : side / 32;
    for (Expr expr : varying) {
      h = Sampler.isPlainFormula(expr) ? Math.min(h, bindings.features(expr).length() / 2) : h;
    }
    for (KernelSpec kernel : kernels) {
      h = Math.min(h, KernelProfile.of(bindings, kernel).reach(0.5));
    }
    if (drifts) {
      // The error falls as the square of the spacing only once the cells resolve d/v.
      double layer =
          Currents.of(
                  Scales.probe(bindings), domain.model().inField(), 0, bindings.scenario().period())
              .layer();
      h = layer > 0 ? Math.min(h, 2 * layer) : h;
      remedy =
          layer > 0 ? remedy : "Without diffusion nobody holds out against a drift, so add some.";
    }
    h = Math.max(h, plane ? side / Math.floor(Math.sqrt(mostCells / 17)) : side * 16 / mostCells);
    boolean highOrder = plane && domain.isCell() && !ragged && !drifts && kernels.isEmpty();
    first =
        Resolution.of(
            habitat, evenAlongX ? box.width() : h, evenAlongX ? box.height() / 32 : h, highOrder);
    natural = first;
    Spacing fixed = habitat.spacing();
    if (fixed.isFixed() && 4 * Math.min(fixed.x(), fixed.y()) < h) {
      first = Resolution.of(habitat, Math.min(h, 4 * fixed.x()), Math.min(h, 4 * fixed.y()), false);
      double wider = 8 * Math.max(fixed.x(), fixed.y());
      for (; plane && !ragged && !seasonal && wider <= h; wider *= 2) {
        coarsest--;
      }
    }
  }

  /** Gives the lowest level. Those below 0 only lead up to a fine spacing, and yield a guess. */
  int coarsest() {
    return coarsest;
  }

  /** Gives the linearisation on a level; a graph has only level 0. */
  public Linearised level(int level) {
    if (levels.isEmpty()) {
      requireMemory(0);
      Linearised lowest = new Linearised(domain, coarsest == 0 ? firstMesh() : mesh(coarsest));
      burntOut =
          domain.habitat().isPlane()
              && DiseaseFree.hasBurntOut(domain, lowest.infected.problem, lowest.state);
      if (burntOut && !ragged && !domain.isCell()) {
        carried = CarriedRest.of(domain, natural, mostCells / 4);
      }
      levels.put(coarsest, carried == null ? lowest : linearised(lowest.infected.problem));
    }
    return levels.computeIfAbsent(level, absent -> linearised(mesh(level)));
  }

  private Linearised linearised(Discretisation problem) {
    return carried == null
        ? new Linearised(domain, problem)
        : new Linearised(domain, problem, carried.on(problem));
  }

  private Discretisation mesh(int level) {
    requireMemory(level);
    return domain.on(resolution(level));
  }

  private void requireMemory(int level) {
    Require.memory(
        resolution(level).cells(), 1000.0 * domain.infected().size(), "Use a larger spacing.");
  }

  /** Gives level 0 at a disease-free state that is at rest on that very grid. */
  public Linearised firstAtRest() {
    Linearised linear = level(0);
    return carried == null ? linear : new Linearised(domain, linear.infected.problem);
  }

  /** A narrow mask can fall between the cells of the first grid. */
  public Discretisation firstMesh() {
    while (true) {
      try {
        return domain.on(first);
      } catch (IllegalArgumentException e) {
        if (!domain.habitat().isMasked() || resolution(1).cells() > mostCells) {
          throw e;
        }
        first = resolution(1);
      }
    }
  }

  private Resolution resolution(int level) {
    return new Resolution(
        evenAlongX ? first.nx() : (int) Math.ceil(Math.scalb(1.0 * first.nx(), level)),
        domain.habitat().isPlane() ? (int) Math.ceil(Math.scalb(1.0 * first.ny(), level)) : 1,
        first.highOrder());
  }

  /**
   * Guesses the mode on a level from those that lead up to it. The last two show the error of the
   * spacing, of which a quarter will be left. Roads make a guess not worth the trouble.
   */
  public double @Nullable [] guess(int level, List<Mode> modes) {
    int last = modes.size() - 1;
    if (last < 0 || !domain.model().roads().isEmpty()) {
      return null;
    }
    double[] vector = Vectors.positive(modes.get(last).vector(), 0);
    if (last > 0 && !first.highOrder()) {
      double[] rougher = prolonged(level - 2, Vectors.positive(modes.get(last - 1).vector(), 0));
      for (int i = 0; i < vector.length; i++) {
        // As a factor it suits a tail, whose error is in its rate of decay.
        double ratio = vector[i] / rougher[i];
        vector[i] *= ratio > 0.5 && ratio < 2 ? Math.sqrt(Math.sqrt(ratio)) : 1;
      }
    }
    double[] guess = prolonged(level - 1, vector);
    // A floor lets a hot spot that was underrated take over; without seasons the solver has its
    // own.
    return Vectors.largest(guess) > 0
        ? Vectors.positive(guess, domain.isSeasonal() ? 1e-6 : 0)
        : null;
  }

  private double[] prolonged(int from, double[] vector) {
    return new Prolongation(
            level(from).infected.problem.mesh(), level(from + 1).infected.problem.mesh())
        .of(vector);
  }

  private double errorOfRest(int level) {
    return carried != null
        ? carried.error()
        : burntOut ? TimeMarching.errorOn(level(level).infected.problem) : 0;
  }

  /** Gives the error that an eigenvalue may have on one level. On a line, none saves any time. */
  Tolerance tolerance(double floor) {
    return domain.habitat().isPlane() ? new Tolerance(target / 10, floor) : Tolerance.NONE;
  }

  /**
   * Extrapolates a value to zero spacing.
   *
   * @param floor a size below which the value's error is judged absolutely
   */
  public ValueWithError limit(String what, double floor, IntFunction<ValueWithError> onLevel) {
    ValueWithError start = onLevel.apply(0);
    double value = start.value();
    if (!domain.habitat().isContinuous()) {
      return new ValueWithError(value, start.error() + 1e-10 * Math.max(floor, Math.abs(value)));
    }
    double gain = first.highOrder() ? 15 : 3;
    double extrapolated = value;
    double unsolved = start.error();
    try (Progress progress = Progress.start("Computing " + what)) {
      for (int level = 1; ; level++) {
        progress.update(Math.min(1, resolution(level - 1).cells() / mostCells));
        ValueWithError finer = onLevel.apply(level);
        double next = finer.value();
        double correction = (next - value) / gain;
        // A wide stencil's order lies between four and six, so its correction serves as a bound
        // only.
        double better = first.highOrder() ? next : next + correction;
        double error =
            Math.abs(
                first.highOrder()
                    ? correction
                    : (better - extrapolated) / (ragged || drifts ? 1 : 2));
        error = ragged ? Math.max(error, Math.abs(correction) / 2) : error;
        double size = Math.max(floor, Math.abs(better));
        // No finer grid mends what following the healthy in time has left.
        double unrested = errorOfRest(level);
        boolean trusted = level >= 2 || first.highOrder();
        boolean last = level >= 2 && resolution(level + 1).cells() > mostCells;
        if ((trusted && error <= Math.max(target, unrested) * size) || last) {
          if (error > DOUBTFUL * size) {
            throw new ArithmeticException(
                "The %s did not converge: it is %s ± %s on %s cells. %s"
                    .formatted(
                        what,
                        Words.number(better, 3),
                        Words.number(error, 2),
                        Words.number(resolution(level).cells()),
                        remedy));
          }
          double given = finer.error() + (finer.error() + unsolved) / gain + unrested * size;
          return new ValueWithError(better, Math.max(error, 1e-10 * size) + given);
        }
        unsolved = finer.error();
        value = next;
        extrapolated = better;
      }
    }
  }
}
