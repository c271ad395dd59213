package org.epifront.notebook;

/** Keeps text as text in HTML. */
final class Html {
  private Html() {}

  /**
   * Escapes an element's content. MathJax pairs delimiters only within one element, so each gets
   * its own; that holds even where a viewer strips the classes of {@link #withoutMaths}.
   */
  static String text(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("$", "<span>$</span>")
        .replace("\\", "<span>\\</span>");
  }

  /** Wraps HTML in the classes that MathJax 2 and 3 skip. */
  static String withoutMaths(String html) {
    return "<div class=\"tex2jax_ignore mathjax_ignore\">" + html + "</div>";
  }
}
