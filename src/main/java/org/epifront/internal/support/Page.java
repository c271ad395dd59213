package org.epifront.internal.support;

import java.util.List;
import java.util.stream.Stream;
import tech.tablesaw.api.Table;

/** What a value looks like in a notebook: blocks from top to bottom. */
public record Page(List<Block> blocks) {
  public static Page of(Block... blocks) {
    return new Page(List.of(blocks));
  }

  /** Gives the page with some warnings at its foot. */
  public Page withWarnings(List<String> warnings) {
    return new Page(
        Stream.concat(blocks.stream(), warnings.stream().<Block>map(Warning::new)).toList());
  }

  /** One part of a page. */
  public sealed interface Block {}

  /** A paragraph of plain text; the renderer escapes it. */
  public record Text(String text) implements Block {}

  /** Plain text that deserves attention. */
  public record Warning(String text) implements Block {}

  /** Display mathematics, without delimiters. */
  public record Latex(String source) implements Block {}

  /** A table; the renderer truncates a long one. */
  public record Rows(Table table) implements Block {}

  /** A still picture, with a description for those who cannot see it. */
  public record Picture(byte[] png, String description) implements Block {}

  /** Trusted, self-contained HTML, with a still for viewers that run no script. */
  public record Player(String html, Picture still) implements Block {}

  /** Another value, shown in place. */
  public record Nested(Shown value) implements Block {}
}
