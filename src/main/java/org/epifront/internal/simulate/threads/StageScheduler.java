package org.epifront.internal.simulate.threads;

import java.util.Arrays;
import org.epifront.internal.formula.compiler.Program;
import org.epifront.internal.simulate.loop.ErrorNorm;
import org.epifront.internal.simulate.loop.FusedStage;
import org.epifront.internal.simulate.loop.Layout;
import org.epifront.internal.simulate.loop.Stage;

/** Gets prepared stages done: which runs of cells, in what order, and on which thread. */
public final class StageScheduler implements AutoCloseable {
  private static final int PLACES_PER_THREAD = 6000;

  private enum Round {
    STAGE,
    BANDS,
    WEDGES
  }

  private final FusedStage[] groups;
  private final Layout field;
  private final Stage[] waiting;
  private final ActiveCells awake;
  private final Wavefront wavefront = new Wavefront(this::updateRow);
  private final ThreadTeam team;

  /** By thread and compartment. */
  private final double[][][] work;

  private Round round = Round.STAGE;
  private int count;

  /**
   * Starts the threads.
   *
   * @param local whether every term reads only nearby cells, and none of its arrays changes
   * @param still whether, besides, nothing depends on time
   */
  public StageScheduler(
      FusedStage[] groups, int compartments, boolean local, boolean still, int threads) {
    this.groups = groups;
    field = groups[0].layout;
    int places = Arrays.stream(groups).mapToInt(group -> group.layout.mesh.size()).max().orElse(0);
    int useful = Math.max(1, Math.min(threads, places / PLACES_PER_THREAD));
    waiting = new Stage[local ? Wavefront.depth(field, compartments, useful) : 1];
    Arrays.setAll(waiting, Stage::new);
    awake = new ActiveCells(field, compartments, local && still, Layout.MARGIN * waiting.length);
    work = new double[useful][compartments][];
    for (double[][] own : work) {
      Arrays.setAll(own, c -> Program.workSpace());
    }
    team = new ThreadTeam(useful, this::doPiece);
  }

  /** Gives the stage to fill in next. */
  public Stage next() {
    return waiting[count];
  }

  /** Takes that stage. It may wait for more, unless it is a check. */
  public void submit() {
    if (waiting[count++].checks) {
      for (double[][] own : work) {
        for (double[] space : own) {
          Program.forgetMaxima(space);
        }
      }
      flush();
    } else if (count == waiting.length) {
      flush();
    }
  }

  /** Does the stages that wait. */
  public void flush() {
    if (count == 1) {
      run(Round.STAGE);
    } else if (count > 1) {
      wavefront.plan(count, awake.firstRow(), awake.endRow(), work.length, team.pieces());
      run(Round.BANDS);
      if (wavefront.bands() > 1) {
        run(Round.WEDGES);
      }
    }
    if (count > 0) {
      awake.spread(waiting[0]);
    }
    count = 0;
  }

  private void run(Round kind) {
    round = kind;
    team.run();
  }

  private void doPiece(int thread, int piece) {
    if (round == Round.STAGE) {
      for (FusedStage group : groups) {
        long runs = group.layout.runCount();

        int pieces = group.serial ? 1 : team.pieces();
        int end = (int) (runs * Math.min(pieces, piece + 1) / pieces);
        updateRuns(thread, group, waiting[0], (int) (runs * piece / pieces), end);
      }
      return;
    }
    // The bands are spread evenly over the pieces, of which some are then empty.
    int band = -Math.floorDiv(-piece * wavefront.bands(), team.pieces());
    if (band * team.pieces() < (piece + 1) * wavefront.bands()) {
      if (round == Round.BANDS) {
        wavefront.band(thread, band);
      } else {
        wavefront.wedge(thread, band);
      }
    }
  }

  private void updateRow(int thread, int stage, int row) {
    updateRuns(thread, groups[0], waiting[stage], field.firstRunOf(row), field.firstRunOf(row + 1));
  }

  private void updateRuns(int thread, FusedStage group, Stage stage, int from, int to) {
    for (int run = from; run < to; run++) {
      if (awake.has(run)) {
        group.run(run, stage, work[thread]);
        awake.watch(run, stage);
      }
    }
  }

  /** Gives one of a compartment's maxima, after a check. */
  public double maximum(int compartment, int which) {
    double most = which == ErrorNorm.LARGEST ? awake.largestAsleep(compartment) : 0;
    for (double[][] own : work) {
      most = Math.max(most, Program.maximum(own[compartment], which));
    }
    return most;
  }

  public double shareAwake() {
    return awake.share();
  }

  @Override
  public void close() {
    team.close();
  }
}
