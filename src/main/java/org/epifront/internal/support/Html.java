package org.epifront.internal.support;

/** Keeps text as text in HTML. */
public final class Html {
  private Html() {}

  /** Escapes the value of an attribute in double quotes, or a title. */
  public static String escape(String text) {
    return withoutTags(text).replace("\"", "&quot;");
  }

  /**
   * Escapes an element's content. MathJax pairs delimiters only within one element, so each gets
   * its own; that holds even where a viewer strips the classes of {@link #withoutMaths}.
   */
  public static String text(String text) {
    return withoutTags(text).replace("$", "<span>$</span>").replace("\\", "<span>\\</span>");
  }

  /** Wraps HTML in the classes that MathJax 2 and 3 skip. */
  public static String withoutMaths(String html) {
    return "<div class=\"tex2jax_ignore mathjax_ignore\">" + html + "</div>";
  }

  private static String withoutTags(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }
}
