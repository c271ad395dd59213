package org.epifront.internal.support;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;

/** Writes a file whole or not at all: after a failure, what was there before is untouched. */
public final class AtomicFile {
  /** Produces the content. It may close the stream, and need not. */
  @FunctionalInterface
  public interface Writer {
    void writeTo(OutputStream out) throws IOException;
  }

  private AtomicFile() {}

  /**
   * Writes beside {@code path}, then moves the result into place. Missing folders are made.
   *
   * @throws UncheckedIOException with a message that names the path and the cause
   */
  public static void write(Path path, Writer writer) {
    try {
      if (Files.isDirectory(path)) {
        throw new IOException("it is a folder");
      }
      // The real path, so that a symbolic link is written through rather than replaced.
      Path target = Files.exists(path) ? path.toRealPath() : path.toAbsolutePath();
      Path folder = Objects.requireNonNull(target.getParent());
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      replace(target, writer);
    } catch (IOException e) {
      throw new UncheckedIOException(
          "Cannot write " + path + ": " + reason(e) + ". Mend that, or choose another path.", e);
    }
  }

  private static void replace(Path target, Writer writer) throws IOException {
    // Files.createTempFile would leave the result readable by its owner alone.
    Path draft =
        target.resolveSibling(
            ".epifront-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".tmp");
    try {
      try (OutputStream out =
          new BufferedOutputStream(Files.newOutputStream(draft, StandardOpenOption.CREATE_NEW))) {
        keepPermissions(target, draft);
        writer.writeTo(out);
      }
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private static void keepPermissions(Path old, Path draft) throws IOException {
    PosixFileAttributeView view = Files.getFileAttributeView(draft, PosixFileAttributeView.class);
    if (view != null && Files.exists(old)) {
      view.setPermissions(Files.getPosixFilePermissions(old));
    }
  }

  private static String reason(IOException e) {
    if (e instanceof AccessDeniedException) {
      return "permission is denied";
    }
    if (e instanceof FileAlreadyExistsException taken) {
      return taken.getFile() + " is not a folder";
    }
    String reason = e instanceof FileSystemException system ? system.getReason() : e.getMessage();
    return reason == null ? e.toString() : reason;
  }
}
