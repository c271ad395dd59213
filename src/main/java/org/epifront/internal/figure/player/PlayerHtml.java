package org.epifront.internal.figure.player;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.epifront.internal.figure.model.SlidersSpec;
import org.epifront.internal.support.AtomicFile;
import org.epifront.internal.support.Html;
import org.epifront.internal.support.Page;

/**
 * Writes the player. Its script is the load handler of the still: that needs no ids, so any number
 * can share a page, and it runs however the HTML gets there. Where handlers are stripped, the still
 * remains.
 */
final class PlayerHtml {
  private static final String TRANSPORT =
      """
      <button type="button" style="width:4.5em">Play</button>\
      <button type="button" aria-label="Step back" title="Step back (←)">‹</button>\
      <button type="button" aria-label="Step forward" title="Step forward (→)">›</button>\
      <select aria-label="Speed" autocomplete="off"><option value="0.25">¼×</option>\
      <option value="0.5">½×</option><option value="1" selected>1×</option>\
      <option value="2">2×</option><option value="4">4×</option></select>\
      """;

  private PlayerHtml() {}

  /**
   * Takes the frames in row-major order over the axes, and the index of the one the still shows.
   */
  static String of(
      PlayerFrames frames,
      int[] indices,
      List<SlidersSpec.Axis> axes,
      int start,
      Page.Picture still,
      boolean plays) {
    StringBuilder html = new StringBuilder();
    // The classes keep MathJax away from dollar signs in labels.
    html.append("<div class=\"epifront-player tex2jax_ignore mathjax_ignore\" style=\"max-width:")
        .append(frames.size.width)
        .append("px;font:13px sans-serif\"><img style=\"max-width:100%\" alt=\"")
        .append(Html.escape(still.description()))
        .append("\" onload=\"")
        .append(Html.escape(script("player.js")))
        .append("\" src=\"data:image/png;base64,")
        .append(Base64.getEncoder().encodeToString(still.png()))
        .append("\" data-frames=\"")
        .append(frames.backdrop());
    for (int index : indices) {
      html.append(' ').append(frames.frame(index));
    }
    html.append(
        "\"><div style=\"display:none\" tabindex=\"0\"><canvas"
            + " role=\"img\" style=\"width:100%;display:block\"></canvas>");
    int stride = indices.length;
    for (SlidersSpec.Axis axis : axes) {
      stride /= axis.values().size();
      html.append(slider(axis, start / stride % axis.values().size(), plays));
    }
    return html.append("</div></div>").toString();
  }

  static void save(Path path, Page.Player player) {
    String page =
        "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">"
            + "<meta name=\"viewport\" content=\"width=device-width\"><title>"
            + Html.escape(player.still().description())
            + "</title></head><body>\n"
            + player.html()
            + "\n</body></html>\n";
    AtomicFile.write(path, out -> out.write(page.getBytes(StandardCharsets.UTF_8)));
  }

  private static String slider(SlidersSpec.Axis axis, int position, boolean plays) {
    return """
    <div style="display:flex;align-items:center;gap:6px;padding:4px 12px">%s<input type="range" \
    style="flex:1;min-width:4em" autocomplete="off" min="0" max="%s" value="%s" aria-label="%s" \
    data-values="%s"><span style="flex:0 0 20%%">%4$s = <output></output></span></div>\
    """
        .formatted(
            plays ? TRANSPORT : "",
            axis.values().size() - 1,
            position,
            Html.escape(axis.name()),
            Html.escape(
                axis.values().stream()
                    .map(value -> value.replaceAll("\\R", " "))
                    .collect(Collectors.joining("\n"))));
  }

  /** Reads a script as one line. */
  static String script(String name) {
    try (InputStream in = Objects.requireNonNull(PlayerHtml.class.getResourceAsStream(name))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .map(String::strip)
          .filter(line -> !line.startsWith("//"))
          .collect(Collectors.joining(" "));
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read a script: " + e.getMessage(), e);
    }
  }
}
