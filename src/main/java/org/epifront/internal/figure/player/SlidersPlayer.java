package org.epifront.internal.figure.player;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.epifront.internal.figure.model.Drawing;
import org.epifront.internal.figure.model.SlidersSpec;
import org.epifront.internal.figure.paint.Pictures;
import org.epifront.internal.figure.paint.Quality;
import org.epifront.internal.figure.scale.Ranges;
import org.epifront.internal.support.Page;
import org.epifront.internal.support.Progress;
import org.epifront.internal.support.Words;

/** Shows and saves sliders. */
public final class SlidersPlayer {
  private static final int MOST_MEGABYTES = 5;

  private SlidersPlayer() {}

  /** Draws every figure, on shared ranges, and refuses a result beyond the budget. */
  public static Page.Player player(SlidersSpec sliders) {
    List<Drawing> drawings = Ranges.shared(sliders.drawings());
    int count = drawings.size();
    try (Progress progress = Progress.start("Drawing figures")) {
      Page.Picture still = Pictures.picture(drawings.get(0));
      PlayerFrames frames = PlayerFrames.of(drawings::get, count, Quality.COMPACT);
      long bytes = frames.backdrop().length() + still.png().length * 4L / 3;
      for (int i = 0; i < count; i++) {
        bytes += frames.frame(i).length();
        if (bytes > MOST_MEGABYTES * 1_000_000L) {
          throw Words.refusal(
              "Sliders may take %s MB, which holds only %s of these %s figures. Give the parameters"
                  + " fewer values, or draw simpler figures.",
              MOST_MEGABYTES, i, count);
        }
        progress.update((i + 1.0) / count);
      }
      return new Page.Player(
          PlayerHtml.of(
              frames, IntStream.range(0, count).toArray(), sliders.axes(), 0, still, false),
          still);
    }
  }

  public static void save(SlidersSpec sliders, Path path) {
    Pictures.extension(path, "sliders", "html");
    PlayerHtml.save(path, player(sliders));
  }
}
