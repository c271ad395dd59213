package org.epifront.internal.figure.model;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Drawings in a grid, row by row, under one title. */
public record Panels(String title, List<Drawing> panels, int columns) implements Drawing {
  public Panels {
    columns = Math.max(1, Math.min(columns, panels.size()));
  }

  /** Up to three in a row, and four as a square. */
  public static int usualColumns(int panels) {
    return panels == 4 ? 2 : 3;
  }

  @Override
  public Panels titled(String text) {
    return new Panels(text, panels, columns);
  }

  @Override
  public Panels map(UnaryOperator<Plot> change) {
    return new Panels(title, panels.stream().map(panel -> panel.map(change)).toList(), columns);
  }

  @Override
  public List<Drawing> parts() {
    return Stream.concat(Stream.of(this), panels.stream().flatMap(panel -> panel.parts().stream()))
        .toList();
  }

  @Override
  public String describe() {
    return (title.isEmpty() ? "" : title + ": ")
        + panels.stream().map(Drawing::describe).collect(Collectors.joining("; "));
  }
}
