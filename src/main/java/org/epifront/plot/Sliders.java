package org.epifront.plot;

import java.nio.file.Path;
import org.epifront.internal.figure.model.SlidersSpec;
import org.epifront.internal.figure.player.SlidersPlayer;
import org.epifront.internal.support.Facade;
import org.epifront.internal.support.Facades;
import org.epifront.internal.support.Page;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.TypedPath;
import org.epifront.internal.support.Words;

/**
 * One figure with a slider per parameter. Every position is drawn ahead, on shared axes, so it
 * works with no kernel. It holds at most 400 figures and 5 MB, and refuses more.
 */
public final class Sliders extends Facade<SlidersSpec> {
  static {
    Facades.register(Sliders.class, Sliders::new);
  }

  Sliders(SlidersSpec sliders) {
    super(sliders);
  }

  /** Saves one self-contained page; the path must end in {@code .html}. */
  public void save(Path path) {
    SlidersPlayer.save(content, Require.value(path, "path"));
  }

  /** Saves as {@link #save(Path)} does. */
  public void save(String path) {
    save(TypedPath.of(path));
  }

  @Override
  protected Page page() {
    return Page.of(SlidersPlayer.player(content));
  }

  @Override
  public String toString() {
    return "Sliders over "
        + Words.list(content.axes().stream().map(SlidersSpec.Axis::name).toList())
        + ": "
        + content.drawings().size()
        + " figures";
  }
}
