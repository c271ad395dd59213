package org.epifront.internal.simulate.threads;

import org.epifront.internal.simulate.loop.Layout;
import org.epifront.internal.simulate.loop.Stage;

/**
 * Takes the rows of a plane through several stages while they are in cache, each stage three rows
 * behind the one before. So that threads need not wait for each other, the rows are cut into bands
 * whose stages narrow towards a seam; the wedges left at the seams are done in a second round.
 */
public final class Wavefront {
  /** Does one stage on one row. */
  interface Rows {
    void update(int thread, int stage, int row);
  }

  /** A state this small stays in the last cache anyway, and seams would only add waiting. */
  private static final double SMALL_BYTES = 2e6;

  /** What one thread's rows may take of that cache. */
  private static final double WINDOW_BYTES = 4e6;

  private static final int STATES = 4;
  private static final int LAG = Layout.MARGIN;

  private final Rows rows;
  private int stages;
  private int first;
  private int end;
  private int bands;

  Wavefront(Rows rows) {
    this.rows = rows;
  }

  /** Chooses how many stages go together; 1 if a wavefront would gain nothing. */
  static int depth(Layout layout, int compartments, int threads) {
    double rowBytes = 8.0 * compartments * layout.stride;
    if (layout.rows == 1 || rowBytes * layout.rows < SMALL_BYTES) {
      return 1;
    }
    double fitting = WINDOW_BYTES / (STATES * LAG * rowBytes);
    double parting = threads == 1 ? Stage.MOST_WAITING : layout.rows / (4.0 * LAG * threads);
    return (int) Math.max(1, Math.min(Math.min(Math.max(4, fitting), parting), Stage.MOST_WAITING));
  }

  /** Cuts a range of rows, outside which nothing changes, into at most so many bands. */
  void plan(int stageCount, int firstRow, int endRow, int threads, int mostBands) {
    stages = stageCount;
    first = firstRow;
    end = endRow;
    // Two wedges must fit in a band; more bands than threads let one make up for another.
    int possible = (end - first) / (2 * LAG * stages);
    bands = Math.max(1, Math.min(threads, possible));
    while (2 * bands <= Math.min(mostBands, possible / 2)) {
      bands *= 2;
    }
  }

  int bands() {
    return bands;
  }

  private int seam(int band) {
    return first + (int) ((long) (end - first) * band / bands);
  }

  void band(int thread, int band) {
    sweep(thread, seam(band), band == 0 ? 0 : LAG, seam(band + 1), band + 1 == bands ? 0 : -LAG);
  }

  /** Does the wedge below a band. */
  void wedge(int thread, int band) {
    if (band > 0) {
      sweep(thread, seam(band), -LAG, seam(band), LAG);
    }
  }

  /** Stage k covers the rows from low + k × lowSlope up to high + k × highSlope. */
  private void sweep(int thread, int low, int lowSlope, int high, int highSlope) {
    for (int lead = low; lead < high + (LAG + highSlope) * (stages - 1); lead++) {
      for (int stage = 0; stage < stages; stage++) {
        int row = lead - LAG * stage;
        if (row >= low + stage * lowSlope && row < high + stage * highSlope) {
          rows.update(thread, stage, row);
        }
      }
    }
  }
}
