package org.epifront.internal.theory.equilibrium;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.Resolution;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.spec.discrete.Frame;
import org.epifront.internal.spec.discrete.GridChoice;
import org.epifront.internal.spec.discrete.Scales;
import org.epifront.internal.support.Progress;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Words;
import org.epifront.internal.theory.system.States;
import org.epifront.internal.theory.system.TheoryDomain;
import org.epifront.internal.theory.threshold.GridSequence;

/**
 * A state at rest, on a grid refined until a coarser one agrees.
 *
 * @param error the estimated error, as a share of each compartment's largest value
 */
public record SteadyState(Frame frame, double error) {
  private static final double DOUBTFUL = 5e-3;

  public static SteadyState of(
      TheoryDomain domain,
      String title,
      String featured,
      Function<Discretisation, double[][]> solver) {
    HabitatSpec habitat = domain.habitat();
    Function<Resolution, Frame> solve =
        grid -> {
          Require.memory(
              grid.cells(),
              1200.0 * Math.max(1, domain.infected().size()),
              "Use a larger spacing.");
          Discretisation problem = domain.on(grid);
          double[][] state = solver.apply(problem);
          // A figure cannot draw an endless counter, so its title speaks for it.
          List<String> endless =
              domain
                  .bindings()
                  .expansion()
                  .compartmentsOf(
                      problem.model().compartments().stream()
                          .filter(
                              c ->
                                  Double.isInfinite(
                                      States.largest(state[problem.model().indexOf(c)])))
                          .toList());
          String aside = endless.isEmpty() ? "" : " (" + Words.list(endless) + " infinite)";
          return problem.frame(title + aside, Double.NaN, state, featured);
        };
    // A state that slides along a switch is followed on a ramp.
    double least = domain.bindings().switchesWithState() ? 2e-5 : 1e-6;
    try (Progress progress = Progress.start("Finding the " + title)) {
      if (!habitat.isContinuous()) {
        return new SteadyState(solve.apply(Resolution.GIVEN), least);
      }
      Discretisation probe = new GridSequence(domain).firstMesh();
      Scales scales =
          Scales.of(domain.bindings(), 5 / domain.pace(probe, probe.startWithoutSeeds()));
      GridChoice choice = new GridChoice(domain.bindings(), scales.atRest());
      boolean plane = habitat.isPlane();
      double mostCells =
          (plane ? 1.2e5 : 1.6e4)
              / (domain.model().kernels().isEmpty() ? 1 : 4)
              / (plane ? domain.bindings().expansion().multiplicity() : domain.crowding());
      double ratio = plane ? 1.5 : 2;
      Resolution grid = choice.first();
      if (!habitat.spacing().isFixed() && plane && grid.cells() > 2 * mostCells) {
        Resolution capped = choice.refined(grid, Math.sqrt(2 * mostCells / grid.cells()));
        grid = new Resolution(capped.nx(), capped.ny(), false);
      }
      Frame fine = solve.apply(grid);
      Frame other =
          solve.apply(
              choice.refined(
                  grid, Math.min(grid.nx(), plane ? grid.ny() : 99) > 8 ? 1 / ratio : ratio));
      while (true) {
        progress.update(Math.min(1, grid.cells() / mostCells));
        double error = gap(fine, other, scales.rough()) / (ratio * ratio - 1);
        Resolution finer = choice.refined(grid, ratio);
        if (error <= (plane ? 2e-4 : 3e-6)
            || habitat.spacing().isFixed()
            || finer.cells() > mostCells) {
          return new SteadyState(fine, Math.max(error, least));
        }
        grid = finer;
        other = fine;
        fine = solve.apply(grid);
      }
    }
  }

  /** Says so if the grid, the user's own or the finest affordable, leaves an error that matters. */
  public Optional<String> warning() {
    return error <= DOUBTFUL
        ? Optional.empty()
        : Optional.of(
            "The %s may be off by %s%% of its largest values. Give the habitat a smaller spacing(...)."
                .formatted(frame.title(), Words.number(100 * error, 1)));
  }

  /** Compares by the largest difference or, where fields jump, by the mean one. */
  private static double gap(Frame fine, Frame other, boolean rough) {
    double worst = 0;
    // What is left of a compartment that dies out is round-off, and has no size of its own.
    double floor =
        1e-4
            * Arrays.stream(fine.values())
                .flatMapToDouble(Arrays::stream)
                .filter(Double::isFinite)
                .max()
                .orElse(0);
    for (String name : fine.names()) {
      double size = Math.max(floor, Arrays.stream(fine.of(name)).max().orElse(0));
      Mesh coarse = other.mesh(name);
      Mesh grid = fine.mesh(name);
      if (size > 0 && Double.isFinite(size)) {
        var gaps =
            IntStream.range(0, coarse.size())
                .filter(place -> !grid.around(coarse.x(place), coarse.y(place)).isEmpty())
                .mapToDouble(
                    place ->
                        Math.abs(
                            coarse.readFrom(grid, fine.of(name), place) - other.of(name)[place]))
                .summaryStatistics();
        boolean uneven = rough || grid.habitat().isMasked();
        worst = Math.max(worst, (uneven ? gaps.getAverage() : gaps.getMax()) / size);
      }
    }
    return worst;
  }
}
