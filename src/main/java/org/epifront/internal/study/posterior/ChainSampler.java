package org.epifront.internal.study.posterior;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epifront.internal.simulate.chance.Draws;
import org.epifront.internal.simulate.threads.Workers;
import org.epifront.internal.study.fit.FinishedFit;
import org.epifront.internal.support.Progress;

/**
 * Runs the chains. They warm up in rounds of doubling length, and after each all learn the
 * posterior's shape from all. The moves are then fixed, so the draws are those of true Markov
 * chains. Chain i depends on the seed alone, and never on the threads.
 */
final class ChainSampler {
  static final int CHAINS = 8;
  private static final int FIRST_ROUND = 20;

  /**
   * A round must be worth so many independent draws for each parameter, and as many for three more.
   */
  private static final int ENOUGH_TO_LEARN = 40;

  private static final double SETTLED = 1.1;

  /** Draws are thinned until so many are worth an independent one, or to the most sweeps. */
  private static final double DRAWS_PER_INDEPENDENT = 3;

  private static final int MOST_SWEEPS = 12;
  private static final int STRETCHES = 10;

  /** A chain this far below the best, in the log density for each parameter, has lost its way. */
  private static final double LOST = 10;

  private final Target target;
  private final List<Chain> chains;
  private Proposals proposals;
  private int sweeps = 1;

  ChainSampler(FinishedFit fit, Target target, long seed) {
    this.target = target;
    List<double[]> modes =
        Stream.concat(Stream.of(fit.estimates()), fit.rivals().stream())
            .map(target::pointOf)
            .toList();
    proposals = Proposals.around(modes.get(0), target.precision());
    chains =
        each(k -> new Chain(target, proposals, modes.get(k % modes.size()), Draws.branch(seed, k)));
  }

  private static <T> List<T> each(IntFunction<T> work) {
    return Workers.map("Sampling", CHAINS, Workers.defaultThreads(), work);
  }

  /** Gives each chain's points. */
  List<List<double[]>> run(int perChain) {
    try (Progress progress = Progress.start("Warming up the chains")) {
      warmUp(Math.max(16 * FIRST_ROUND, 2 * perChain), progress);
    }
    List<List<double[]>> points = new ArrayList<>();
    chains.forEach(chain -> points.add(new ArrayList<>()));
    try (Progress progress = Progress.start("Sampling the posterior")) {
      for (int stretch = 1; stretch <= STRETCHES; stretch++) {
        int count = perChain * stretch / STRETCHES - points.get(0).size();
        each(k -> points.get(k).addAll(chains.get(k).draw(proposals, count, sweeps)));
        progress.update(stretch / (double) STRETCHES);
      }
    }
    return points;
  }

  private void warmUp(int longest, Progress progress) {
    for (int length = FIRST_ROUND; ; length *= 2) {
      int count = length;
      List<List<double[]>> round = each(k -> chains.get(k).draw(proposals, count, 1));
      List<ChainDiagnostics> mixing =
          IntStream.range(0, target.size())
              .mapToObj(k -> ChainDiagnostics.of(ChainDiagnostics.column(round, k)))
              .toList();
      double worth =
          mixing.stream().mapToDouble(ChainDiagnostics::effectiveSize).min().orElseThrow();
      boolean settled = mixing.stream().allMatch(one -> one.rHat() < SETTLED);
      Chain highest = Collections.max(chains, Comparator.comparingDouble(Chain::height));
      List<double[]> seen = new ArrayList<>();
      for (int k = 0; k < CHAINS; k++) {
        if (chains.get(k).height() < highest.height() - LOST * (target.size() + 2)) {
          chains.get(k).join(highest);
        } else {
          seen.addAll(round.get(k).subList(settled ? 0 : count / 2, count));
        }
      }
      proposals = proposals.learntFrom(seen);
      progress.update(Math.log(length) / Math.log(2.0 * longest));
      if ((settled && worth >= ENOUGH_TO_LEARN * (target.size() + 3)) || 2 * length > longest) {
        sweeps =
            (int) Math.min(MOST_SWEEPS, Math.ceil(CHAINS * length / worth / DRAWS_PER_INDEPENDENT));
        return;
      }
    }
  }
}
