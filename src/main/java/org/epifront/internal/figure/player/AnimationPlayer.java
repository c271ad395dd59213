package org.epifront.internal.figure.player;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.epifront.internal.figure.model.AnimationSpec;
import org.epifront.internal.figure.model.Drawing;
import org.epifront.internal.figure.model.Panels;
import org.epifront.internal.figure.model.SlidersSpec;
import org.epifront.internal.figure.paint.Pictures;
import org.epifront.internal.figure.paint.Quality;
import org.epifront.internal.figure.scale.Thinning;
import org.epifront.internal.support.AtomicFile;
import org.epifront.internal.support.Page;
import org.epifront.internal.support.Progress;
import org.epifront.internal.support.Words;

/** Shows and saves animations, with as many evenly spaced frames as fit. */
public final class AnimationPlayer {
  /** The bytes that an animation adds to a notebook, its still included. */
  static final int NOTEBOOK_BYTES = 400_000;

  private static final int NOTEBOOK_FRAMES = 61;
  private static final int FILE_BYTES = 20_000_000;
  private static final int FILE_FRAMES = 201;

  /** With fewer frames than this, a rough picture is the better loss. */
  private static final int SMOOTH_FRAMES = 30;

  /** With fewer frames than this, so is a blurred one. */
  private static final int FEWEST_FRAMES = 8;

  /** The script and the controls. */
  private static final int MARKUP_BYTES = 6000;

  private AnimationPlayer() {}

  public static Page.Player player(AnimationSpec animation) {
    return player(animation, NOTEBOOK_FRAMES, NOTEBOOK_BYTES, Quality.COMPACT);
  }

  public static void save(AnimationSpec animation, Path path) {
    switch (Pictures.extension(path, "an animation", "gif", "html", "png", "svg")) {
      case "gif" ->
          AtomicFile.write(
              path,
              out ->
                  Gif.write(
                      i -> stamped(animation, i),
                      spread(animation.times().length, FILE_FRAMES),
                      out));
      case "html" ->
          PlayerHtml.save(path, player(animation, FILE_FRAMES, FILE_BYTES, Quality.SCREEN));
      default -> Pictures.save(stamped(animation, animation.times().length / 2), path);
    }
  }

  /** At most {@code most} indices at equal steps, but for the last, which is always the end. */
  static int[] spread(int count, int most) {
    int stride = Math.max(1, (count - 1 + most - 2) / (most - 1));
    return IntStream.concat(
            IntStream.iterate(0, i -> i < count - 1, i -> i + stride), IntStream.of(count - 1))
        .toArray();
  }

  private static Page.Player player(
      AnimationSpec animation, int mostFrames, int mostBytes, Quality finest) {
    int count = animation.times().length;
    try (Progress progress = Progress.start("Drawing frames")) {
      Drawing middle = stamped(animation, count / 2);
      for (Quality quality = finest; ; quality = quality.coarser()) {
        Page.Picture still = Pictures.picture(middle, quality);
        PlayerFrames frames = PlayerFrames.of(animation.frame(), count, quality);
        // A notebook holds the still twice, in Base64: inside the player and beside it.
        long room =
            mostBytes - MARKUP_BYTES - still.png().length * 8L / 3 - frames.backdrop().length();
        int fewest = Math.min(count, quality.rough() ? FEWEST_FRAMES : SMOOTH_FRAMES);
        int[] indices = fitting(frames, count, fewest, mostFrames, room, progress);
        if (indices.length > 0) {
          SlidersSpec.Axis time =
              SlidersSpec.Axis.of(animation.timeLabel(), Thinning.pick(animation.times(), indices));
          return new Page.Player(
              PlayerHtml.of(frames, indices, List.of(time), indices.length / 2, still, true),
              still);
        }
      }
    }
  }

  /** The frames that fit in {@code room} bytes; none if that is fewer than {@code fewest}. */
  private static int[] fitting(
      PlayerFrames frames, int count, int fewest, int most, long room, Progress progress) {
    long typical =
        (2L * frames.frame(count / 2).length()
                + frames.frame(0).length()
                + frames.frame(count - 1).length())
            / 4;
    long allowed = Math.min(most, room / typical);
    while (allowed >= fewest) {
      int[] indices = spread(count, (int) Math.max(2, allowed));
      long bytes = 0;
      for (int k = 0; k < indices.length; k++) {
        bytes += frames.frame(indices[k]).length();
        progress.update((k + 1.0) / indices.length);
      }
      if (bytes <= room) {
        return indices;
      }
      allowed = indices.length * room / bytes;
    }
    return new int[0];
  }

  /** A frame that states its time, for where there is no slider to do so. */
  private static Drawing stamped(AnimationSpec animation, int index) {
    Drawing frame = animation.frame().apply(index);
    String prefix = animation.timeLabel() + " = ";
    return frame.parts().stream().anyMatch(part -> part.title().contains(prefix))
        ? frame
        : new Panels(
            prefix + Words.distinctNumbers(animation.times()).get(index), List.of(frame), 1);
  }
}
