package org.epifront.internal.io.table;

/** The apostrophe that keeps a spreadsheet from running a CSV file's text as a formula. */
final class FormulaGuard {
  private static final String TRIGGERS = "=+-@\uff1d\uff0b\uff0d\uff20";

  private FormulaGuard() {}

  static String add(String text) {
    return needsGuard(text) ? "'" + text : text;
  }

  /** Undoes {@link #add}. */
  static String remove(String text) {
    return text.startsWith("'") && needsGuard(text) ? text.substring(1) : text;
  }

  /** Looks past apostrophes, so that text which has its own keeps them when read again. */
  private static boolean needsGuard(String text) {
    int at = 0;
    while (at < text.length() && (text.charAt(at) == '\'' || text.charAt(at) <= ' ')) {
      at++;
    }
    return at < text.length() && TRIGGERS.indexOf(text.charAt(at)) >= 0;
  }
}
