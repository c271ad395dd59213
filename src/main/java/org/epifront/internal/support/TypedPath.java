package org.epifront.internal.support;

import java.io.File;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;

/** A path as a user types it: {@code ~/} is the home folder, as in a shell. */
public final class TypedPath {
  private TypedPath() {}

  public static Path of(String text) {
    if (Require.value(text, "path").matches("(?is)(https?|ftp)://.*")) {
      throw new IllegalArgumentException(
          Words.quote(text)
              + " is a web address. Give a path on this machine; to read a file from the web,"
              + " download it first.");
    }
    try {
      return text.startsWith("~/") || text.startsWith("~" + File.separator)
          ? Path.of(System.getProperty("user.home"), text.substring(2))
          : Path.of(text);
    } catch (InvalidPathException e) {
      throw new IllegalArgumentException(
          Words.quote(text) + " is no path here: " + e.getReason() + ".", e);
    }
  }
}
