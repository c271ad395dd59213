package org.epifront.notebook;

import java.util.Locale;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.LongSupplier;
import org.epifront.internal.support.Html;
import org.epifront.internal.support.Progress;

/** Bars that appear after a second, tell the time left, and vanish when the work ends. */
final class ProgressBars {
  private static final long DELAY_NANOS = 1_000_000_000L;
  private static final long REFRESH_NANOS = 250_000_000L;

  private final Screen screen;
  private final LongSupplier nanoTime;

  /** Bars to remove once more: a stopped cell ends before its work, so the first try is lost. */
  private final Queue<String> leftovers = new ConcurrentLinkedQueue<>();

  ProgressBars(Screen screen, LongSupplier nanoTime) {
    this.screen = screen;
    this.nanoTime = nanoTime;
  }

  Progress.Bar start(String label) {
    removeLeftovers();
    return new TimedBar(label);
  }

  void removeLeftovers() {
    while (!leftovers.isEmpty() && screen.isListening()) {
      String id = leftovers.poll();
      if (id != null) {
        screen.replace(id, Output.BLANK);
      }
    }
  }

  static String timeLeft(double seconds) {
    if (seconds < 90) {
      return Math.max(1, Math.round(seconds)) + " s";
    }
    return seconds < 90 * 60
        ? Math.round(seconds / 60) + " min"
        : String.format(Locale.ROOT, "%.1f h", seconds / 3600);
  }

  private final class TimedBar implements Progress.Bar {
    private final String label;
    private final long started = nanoTime.getAsLong();
    private long due = started + DELAY_NANOS;
    private String id = "";
    private boolean closed;

    TimedBar(String label) {
      this.label = label;
    }

    @Override
    public synchronized void update(double fraction) {
      long now = nanoTime.getAsLong();
      if (closed || now - due < 0) {
        return;
      }
      due = now + REFRESH_NANOS;
      Output output = draw(Math.min(fraction, 1), (now - started) / 1e9);
      if (id.isEmpty()) {
        id = "epifront-progress-" + UUID.randomUUID();
        screen.show(id, output);
      } else {
        screen.replace(id, output);
      }
    }

    private Output draw(double fraction, double elapsed) {
      String text = label;
      String value = "";
      if (fraction > 0) {
        int percent = (int) (100 * fraction);
        String left = timeLeft(elapsed * (1 - fraction) / fraction);
        text += ": " + percent + "%, about " + left + " left";
        value = " value=\"" + percent + "\"";
      }
      String bar = "<progress max=\"100\"" + value + "></progress> ";
      return Output.BLANK
          .with(Output.PLAIN, text)
          .with(Output.HTML, Html.withoutMaths(bar + Html.text(text)));
    }

    @Override
    public synchronized void close() {
      if (!closed && !id.isEmpty()) {
        screen.replace(id, Output.BLANK);
        leftovers.add(id);
      }
      closed = true;
    }
  }
}
