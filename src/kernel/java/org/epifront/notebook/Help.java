package org.epifront.notebook;

import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import jdk.jshell.SourceCodeAnalysis;
import jdk.jshell.SourceCodeAnalysis.Documentation;
import org.epifront.internal.support.Html;

/**
 * Answers Shift-Tab with the Javadoc and the parameters' names, which JShell reads from sources.
 */
final class Help {
  private static final Pattern INLINE_TAG =
      Pattern.compile("\\{@(code|link|linkplain|literal)\\s((?:[^{}]|\\{[^{}]*+})*+)}");
  private static final Pattern BLOCK_TAG = Pattern.compile("(?m)^\\s*@(\\w+)\\s+");
  private static final Pattern LITERAL_OR_COMMENT =
      Pattern.compile("\"(?:\\\\.|[^\"\\\\\n])*+\"?|'(?:\\\\.|[^'\\\\\n])'|//.*");

  private final SourceCodeAnalysis analysis;

  /**
   * JShell has no call to add sources: it looks only for the JDK's own, and keeps them in a field.
   */
  Help(SourceCodeAnalysis analysis) {
    this.analysis = analysis;
    try {
      Method find = analysis.getClass().getDeclaredMethod("findSources");
      find.setAccessible(true);
      List<Object> sources = new ArrayList<>((List<?>) find.invoke(analysis));
      sources.add(Path.of(System.getProperty("epifront.sources", "")));
      KernelMain.field(analysis.getClass(), "availableSources").set(analysis, sources);
    } catch (ReflectiveOperationException otherJdk) {
      System.err.println("Shift-Tab will show no Javadoc on this JDK: " + otherJdk);
    }
  }

  /** Describes the name at the cursor, or else the call whose arguments the cursor is among. */
  Optional<Output> at(String code, int cursor) {
    String bare =
        LITERAL_OR_COMMENT
            .matcher(code)
            .replaceAll(found -> "#".repeat(found.end() - found.start()));
    int end = cursor;
    while (end < bare.length() && Character.isJavaIdentifierPart(bare.charAt(end))) {
      end++;
    }
    List<String> questions = new ArrayList<>();
    if (end > 0 && Character.isJavaIdentifierPart(bare.charAt(end - 1))) {
      questions.addAll(List.of(code.substring(0, end) + "(", code.substring(0, end)));
    }
    int depth = 0;
    for (int k = cursor - 1; k >= 0 && depth >= 0; k--) {
      depth += bare.charAt(k) == ')' ? 1 : bare.charAt(k) == '(' ? -1 : 0;
      if (depth < 0) {
        questions.add(code.substring(0, k + 1));
      }
    }
    return questions.stream()
        .flatMap(question -> Stream.of(question, lastSnippet(question)).distinct())
        .map(question -> analysis.documentation(question, question.length(), true))
        .filter(found -> !found.isEmpty())
        .findFirst()
        .map(Help::page);
  }

  /** JShell cannot look past an import or a method that is declared earlier in the cell. */
  private String lastSnippet(String code) {
    String rest = code;
    for (var first = analysis.analyzeCompletion(rest);
        first.completeness().isComplete() && !first.remaining().isBlank();
        first = analysis.analyzeCompletion(rest)) {
      rest = first.remaining();
    }
    return rest;
  }

  private static Output page(List<Documentation> found) {
    StringBuilder html = new StringBuilder();
    StringBuilder plain = new StringBuilder();
    for (Documentation each : found) {
      String signature = each.signature().replaceAll("\\b(?:[a-z]\\w*\\.)+(?=[A-Z])", "");
      String text = each.javadoc() == null ? "" : html(each.javadoc());
      html.append("<p><b><code>").append(Html.escape(signature)).append("</code></b></p>");
      html.append("<div style=\"margin:0 0 1em 1.5em\">").append(text).append("</div>");
      plain.append(signature).append('\n').append(withoutTags(text).strip()).append("\n\n");
    }
    return Output.BLANK
        .with(Output.HTML, Html.withoutMaths(html.toString()))
        .with(Output.PLAIN, plain.toString().strip());
  }

  private static String html(String javadoc) {
    String inline =
        INLINE_TAG
            .matcher(javadoc)
            .replaceAll(
                tag -> {
                  String text = tag.group(2);
                  if (tag.group(1).startsWith("link")) {
                    text = text.strip().replaceFirst("^(?:[a-z]\\w*\\.)*#?", "").replace('#', '.');
                  }
                  return Matcher.quoteReplacement("<code>" + Html.escape(text) + "</code>");
                });
    return BLOCK_TAG
        .matcher(inline.replaceAll("(?m)^\\s*@param\\s+(\\w+)", "\n<br><code>$1</code>:"))
        .replaceAll("\n<br><i>$1</i> ");
  }

  private static String withoutTags(String html) {
    return html.replaceAll("<[^>]*>", "")
        .replace("&lt;", "<")
        .replace("&gt;", ">")
        .replace("&quot;", "\"")
        .replace("&amp;", "&");
  }
}
