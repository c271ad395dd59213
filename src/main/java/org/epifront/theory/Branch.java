package org.epifront.theory;

import java.util.stream.Collectors;
import org.epifront.internal.figure.view.DiagramViews;
import org.epifront.internal.support.Facade;
import org.epifront.internal.support.Facades;
import org.epifront.internal.support.Page;
import org.epifront.internal.support.Words;
import org.epifront.internal.theory.branch.Diagram;
import org.epifront.plot.Figure;
import tech.tablesaw.api.Table;

/**
 * The steady states along a parameter, stable or not: a bifurcation diagram. Each keeps the totals
 * that the flows conserve, with those infected at the start counted among the susceptibles.
 */
public final class Branch extends Facade<Diagram> {
  Branch(Diagram content) {
    super(content);
  }

  /**
   * A row per steady state and group, in order along each branch: the parameter, branch, stable,
   * point, and each compartment's mean over the habitat. At a marked point, stable is said of what
   * follows it.
   */
  public Table table() {
    return new DiagramViews(content).states();
  }

  /**
   * The parameter's values, ascending, at one kind of point.
   *
   * @param kind "fold", where a branch turns back; "threshold", where an infection can just invade;
   *     "Hopf", where oscillations begin or end; or "branch point", where a state becomes unstable
   *     in another way, as to a pattern in space
   */
  public double[] points(String kind) {
    return content.valuesOf(kind);
  }

  /** All such points: point, value and estimated error. */
  public Table points() {
    return new DiagramViews(content).points();
  }

  /**
   * The infected along the parameter: solid where stable, dashed where not, with the points marked.
   */
  public Figure plot() {
    return plot(content.bindings().featured());
  }

  /** The same for one compartment, or one of its groups. */
  public Figure plot(String compartment) {
    return Facades.wrap(Figure.class, new DiagramViews(content).plot(compartment));
  }

  @Override
  protected Page page() {
    Page.Block picture = new Page.Nested(plot());
    Page.Block words = new Page.Text(summary());
    return content.points().isEmpty()
        ? Page.of(picture, words)
        : Page.of(picture, new Page.Rows(points()), words);
  }

  private String summary() {
    int count = content.branches().size();
    return "%d %s along %s, with states good to %s of their largest."
        .formatted(
            count,
            count == 1 ? "branch" : "branches",
            content.range().name(),
            Words.number(content.error(), 1));
  }

  @Override
  public String toString() {
    return content.points().stream()
        .map(point -> "\n" + point.kind() + " at " + Words.number(point.value(), 7))
        .collect(Collectors.joining("", summary(), ""));
  }
}
