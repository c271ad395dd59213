package org.epifront.notebook;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.stream.Stream;
import org.epifront.internal.support.table.AliasedTable;

/** Tells a user's mistake, whose message says it all, from a bug, which needs its stack trace. */
final class Mistakes {
  private static final List<Class<?>> REFUSALS =
      List.of(
          IllegalArgumentException.class,
          IllegalStateException.class,
          ArithmeticException.class,
          CancellationException.class,
          UncheckedIOException.class);

  /** These are never thrown on purpose, so a refusal that one of them caused hides a bug. */
  private static final List<Class<?>> BUGS =
      List.of(
          NullPointerException.class,
          ClassCastException.class,
          ArrayIndexOutOfBoundsException.class,
          AssertionError.class,
          StackOverflowError.class,
          LinkageError.class);

  private static final int LONGEST_CHAIN = 20;

  private Mistakes() {}

  /** The lines to show: a mistake's message, or else the whole trace. */
  static List<String> report(Throwable failure) {
    if (isMistake(failure, thrown -> thrown.getClass().getName())) {
      return String.valueOf(failure.getMessage()).lines().toList();
    }
    StringWriter trace = new StringWriter();
    failure.printStackTrace(new PrintWriter(trace));
    return trace.toString().lines().toList();
  }

  /**
   * A mistake is a refusal by the library, or by Tablesaw of a call that the user made.
   *
   * @param className gives what was thrown; JShell hands on only a stand-in that knows its name
   */
  static boolean isMistake(Throwable failure, Function<Throwable, String> className) {
    String message = failure.getMessage();
    StackTraceElement[] frames = failure.getStackTrace();
    if (message == null
        || List.of("null", "/ by zero").contains(message)
        || frames.length == 0
        || !isAmong(REFUSALS, className.apply(failure))
        || Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
            .limit(LONGEST_CHAIN)
            // Other libraries meet a broken file with exceptions of every kind.
            .takeWhile(cause -> !isAmong(List.of(IOException.class), className.apply(cause)))
            .anyMatch(cause -> isAmong(BUGS, className.apply(cause)))) {
      return false;
    }
    // In Explore, the library's frames lie below the user's function too.
    return isOurs(frames[0])
        || (frames[0].getClassName().startsWith("tech.tablesaw.")
            && Arrays.stream(frames)
                .takeWhile(frame -> !isUsers(frame))
                .noneMatch(frame -> isOurs(frame) && !isTable(frame)));
  }

  private static boolean isOurs(StackTraceElement frame) {
    return frame.getClassName().startsWith("org.epifront.");
  }

  /** JShell blanks the class of a cell's frame, but only once the failure has left the cell. */
  private static boolean isUsers(StackTraceElement frame) {
    return frame.getClassName().isEmpty() || frame.getClassName().startsWith("REPL.");
  }

  private static boolean isTable(StackTraceElement frame) {
    return frame.getClassName().equals(AliasedTable.class.getName());
  }

  private static boolean isAmong(List<Class<?>> types, String className) {
    try {
      Class<?> type = Class.forName(className, false, Mistakes.class.getClassLoader());
      return types.stream().anyMatch(each -> each.isAssignableFrom(type));
    } catch (ClassNotFoundException usersOwn) {
      return false;
    }
  }
}
