package org.epifront.internal.storage;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Checks the path that a user gives for a saved file. */
public final class SavedPath {
  private SavedPath() {}

  public static Path of(@Nullable String text) {
    return given(text == null ? null : Path.of(text));
  }

  public static Path given(@Nullable Path path) {
    if (path == null) {
      throw new IllegalArgumentException("The path is null. Name a file.");
    }
    return path;
  }
}
