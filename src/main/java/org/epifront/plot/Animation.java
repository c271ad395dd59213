package org.epifront.plot;

import java.nio.file.Path;
import org.epifront.internal.figure.model.AnimationSpec;
import org.epifront.internal.figure.player.AnimationPlayer;
import org.epifront.internal.support.Facade;
import org.epifront.internal.support.Facades;
import org.epifront.internal.support.Page;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.TypedPath;
import org.epifront.internal.support.Words;

/**
 * Figures in time. In a notebook it shows as a player that needs no kernel and no network, with up
 * to 61 evenly spaced frames in about 400 kB. Where no script runs, the middle frame shows.
 */
public final class Animation extends Facade<AnimationSpec> {
  static {
    Facades.register(Animation.class, Animation::new);
  }

  Animation(AnimationSpec animation) {
    super(animation);
  }

  /**
   * Saves by the path's extension: {@code .gif}, or {@code .html} for one self-contained page with
   * the player, each with up to 201 frames; {@code .png} or {@code .svg} for the middle frame.
   */
  public void save(Path path) {
    AnimationPlayer.save(content, Require.value(path, "path"));
  }

  /** Saves as {@link #save(Path)} does. */
  public void save(String path) {
    save(TypedPath.of(path));
  }

  @Override
  protected Page page() {
    return Page.of(AnimationPlayer.player(content));
  }

  @Override
  public String toString() {
    double[] times = content.times();
    return "Animation: "
        + content.timeLabel()
        + " from "
        + Words.number(times[0])
        + " to "
        + Words.number(times[times.length - 1]);
  }
}
