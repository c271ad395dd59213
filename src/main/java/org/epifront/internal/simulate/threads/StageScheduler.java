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

  /** Fewer places than this take one thread. */
  public static final int FEWEST_SHARED = 2 * PLACES_PER_THREAD;

  private enum Round {
    TASKS,
    STAGE,
    BANDS,
    WEDGES
  }

  private final FusedStage[] meshes;
  private final Layout field;
  private final Stage[] waiting;
  private final ActiveCells awake;
  private final Wavefront wavefront = new Wavefront(this::updateRow);
  private final ThreadTeam team;

  /** By thread and compartment. */
  private final double[][][] work;

  /** Whether the threads share out the groups, since the runs are too few. */
  private final boolean byGroup;

  private FusedStage.Task[] tasks = {};
  private Round round = Round.STAGE;
  private int count;

  /**
   * Starts the threads.
   *
   * @param local whether every term reads only nearby cells, and none of its arrays changes
   * @param still whether, besides, nothing depends on time
   */
  public StageScheduler(
      FusedStage[] meshes, int compartments, boolean local, boolean still, int threads) {
    this.meshes = meshes;
    field = meshes[0].layout;
    int places = Arrays.stream(meshes).mapToInt(mesh -> mesh.layout.mesh.size()).max().orElse(0);
    int groups = meshes[0].groupCount();
    double load = groups == 1 ? places : places * Math.max(groups, compartments / 3.0);
    int useful = (int) Math.max(1, Math.min(threads, load / PLACES_PER_THREAD));
    byGroup = useful > 1 && meshes.length == 1 && groups >= useful && field.runCount() < 4 * useful;
    waiting = new Stage[local && !byGroup ? Wavefront.depth(field, compartments, useful) : 1];
    Arrays.setAll(waiting, Stage::new);
    awake =
        new ActiveCells(
            field, compartments, local && still && !byGroup, Layout.MARGIN * waiting.length);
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
      for (FusedStage mesh : meshes) {
        run(mesh.opening());
      }
      if (byGroup) {
        for (FusedStage.Task[] together : meshes[0].byGroup(waiting[0])) {
          run(together);
        }
      } else {
        run(Round.STAGE);
      }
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

  private void run(FusedStage.Task[] together) {
    if (together.length == 1) {
      together[0].run(waiting[0], work[0]);
    } else if (together.length > 1) {
      tasks = together;
      run(Round.TASKS);
    }
  }

  private void doPiece(int thread, int piece) {
    if (round == Round.TASKS) {
      for (int k = tasks.length * piece / team.pieces();
          k < tasks.length * (piece + 1) / team.pieces();
          k++) {
        tasks[k].run(waiting[0], work[thread]);
      }
      return;
    }
    if (round == Round.STAGE) {
      for (FusedStage mesh : meshes) {
        long runs = mesh.layout.runCount();

        int pieces = mesh.serial ? 1 : team.pieces();
        int end = (int) (runs * Math.min(pieces, piece + 1) / pieces);
        updateRuns(thread, mesh, waiting[0], (int) (runs * piece / pieces), end);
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
    updateRuns(thread, meshes[0], waiting[stage], field.firstRunOf(row), field.firstRunOf(row + 1));
  }

  private void updateRuns(int thread, FusedStage mesh, Stage stage, int from, int to) {
    for (int run = from; run < to; run++) {
      if (awake.has(run)) {
        mesh.run(run, stage, work[thread]);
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
