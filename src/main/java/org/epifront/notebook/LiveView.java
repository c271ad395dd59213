package org.epifront.notebook;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.epifront.internal.support.Progress;
import org.jspecify.annotations.Nullable;

/**
 * Redraws a panel as its controls move. Only the latest values wait their turn. Work that they
 * outdate is let finish if it is quick, so that the picture moves during a drag, and is otherwise
 * interrupted.
 */
final class LiveView implements Widgets.Listener {
  static final long GRACE_MILLIS = 250;
  private static final String STOPPED = "Stopped. Move a slider to go on.";

  /** One drawing, and whether it has outlasted its grace. */
  private static final class Attempt {
    final Thread thread = Thread.currentThread();
    final List<Object> values;
    boolean slow;
    boolean interrupted;

    Attempt(List<Object> values) {
      this.values = values;
    }
  }

  private final Function<List<Object>, String> draw;
  private final Executor afterGrace;
  private @Nullable List<Object> waiting;
  private @Nullable Attempt running;
  private boolean awake;

  /** Takes what turns the controls' values into HTML. */
  LiveView(Function<List<Object>, String> draw) {
    this(
        draw,
        CompletableFuture.delayedExecutor(GRACE_MILLIS, TimeUnit.MILLISECONDS, Runnable::run));
  }

  LiveView(Function<List<Object>, String> draw, Executor afterGrace) {
    this.draw = draw;
    this.afterGrace = afterGrace;
  }

  @Override
  public synchronized void moved(Widgets.Panel panel, List<Object> values) {
    waiting = values;
    if (running != null && running.slow) {
      interrupt();
    }
    if (!awake) {
      awake = true;
      Thread thread = new Thread(() -> catchUp(panel), "epifront-explore");
      thread.setDaemon(true);
      thread.start();
    }
  }

  @Override
  public synchronized void stop() {
    waiting = null;
    interrupt();
  }

  private synchronized void interrupt() {
    if (running != null && !running.interrupted) {
      running.interrupted = true;
      running.thread.interrupt();
    }
  }

  private void catchUp(Widgets.Panel panel) {
    for (Attempt next = begin(panel); next != null; next = begin(panel)) {
      Attempt attempt = next;
      afterGrace.execute(() -> outlast(attempt, panel));
      String html;
      try {
        html = Progress.silently(() -> draw.apply(attempt.values));
      } catch (Throwable failure) {
        // Even a lack of memory must show in place, and leave the sliders alive.
        html = Outputs.failure(String.join("\n", Mistakes.report(failure)));
      }
      end(attempt, html).ifPresent(panel::show);
    }
  }

  private synchronized @Nullable Attempt begin(Widgets.Panel panel) {
    running = waiting == null ? null : new Attempt(waiting);
    waiting = null;
    awake = running != null;
    if (!awake) {
      panel.setWorking(false);
    }
    return running;
  }

  private synchronized void outlast(Attempt attempt, Widgets.Panel panel) {
    if (attempt.equals(running)) {
      attempt.slow = true;
      panel.setWorking(true);
      if (waiting != null) {
        interrupt();
      }
    }
  }

  /**
   * After this nothing interrupts the thread, which matters: an interrupt would break a message.
   */
  private synchronized Optional<String> end(Attempt attempt, String html) {
    running = null;
    Thread.interrupted();
    if (!attempt.interrupted) {
      return Optional.of(html);
    }
    return waiting == null ? Optional.of(Outputs.failure(STOPPED)) : Optional.empty();
  }
}
