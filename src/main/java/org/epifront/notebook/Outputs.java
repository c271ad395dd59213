package org.epifront.notebook;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epifront.internal.support.Facades;
import org.epifront.internal.support.Html;
import org.epifront.internal.support.Page;
import org.epifront.internal.support.Shown;
import org.epifront.simulation.Run;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.internal.chartpart.Chart;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * Turns a value into outputs, of which the last carries its plain text.
 *
 * <p>Equations and pictures get outputs of their own MIME type, which every viewer shows without
 * trusting the notebook, and which survive export to formats that have no HTML.
 */
final class Outputs {
  private static final int MOST_NUMBERS = 200;
  private static final String WARNING_STYLE = "border-left:4px solid #e69f00;padding-left:0.6em";
  private static final String FAILURE_STYLE =
      "border-left:4px solid #d55e00;padding-left:0.6em;white-space:pre-wrap";

  private final List<Output> outputs = new ArrayList<>();
  private final StringBuilder prose = new StringBuilder();

  private Outputs() {}

  /** The types that have outputs of their own. */
  static final List<Class<?>> TYPES =
      List.of(Shown.class, Table.class, Column.class, Chart.class, double[].class);

  /** Any other value shows as its text. */
  static List<Output> ofAny(Object value) {
    if (value instanceof Shown shown) {
      return of(shown);
    } else if (value instanceof Table table) {
      return of(table);
    } else if (value instanceof Column<?> column) {
      return of(Table.create("", column));
    } else if (value instanceof Chart<?, ?> chart) {
      return of(chart);
    }
    return value instanceof double[] numbers ? of(numbers) : of(Page.of(), value.toString());
  }

  /** A value and some warnings as one piece of HTML, with the first picture beside it. */
  static Output inOnePiece(Object value, Collection<String> warnings) {
    List<Output> parts = ofAny(value);
    Outputs notes = new Outputs();
    // A run shows its own.
    if (!(value instanceof Run)) {
      warnings.forEach(warning -> notes.add(new Page.Warning(warning)));
    }
    notes.endProse();
    String html =
        Stream.concat(parts.stream(), notes.outputs.stream())
            .map(Outputs::html)
            .collect(Collectors.joining());
    return parts.stream()
        .filter(part -> part.data().containsKey(Output.PNG))
        .findFirst()
        .orElse(Output.BLANK)
        .with(Output.HTML, html)
        .with(Output.PLAIN, parts.get(parts.size() - 1).data().getOrDefault(Output.PLAIN, ""));
  }

  private static String html(Output output) {
    Map<String, String> data = output.data();
    if (data.containsKey(Output.HTML)) {
      return data.get(Output.HTML);
    } else if (data.containsKey(Output.PNG)) {
      return "<img src=\"data:image/png;base64," + data.get(Output.PNG) + "\">";
    } else if (data.containsKey(Output.LATEX)) {
      return "<p>" + Html.escape(data.get(Output.LATEX)) + "</p>";
    }
    return Html.withoutMaths("<p>" + lines(data.getOrDefault(Output.PLAIN, "")) + "</p>");
  }

  static String failure(String report) {
    return Html.withoutMaths(
        "<p role=\"alert\" style=\"" + FAILURE_STYLE + "\">" + Html.text(report) + "</p>");
  }

  static List<Output> of(Shown value) {
    Page page = Facades.pageOf(value);
    return of(page, value.toString());
  }

  static List<Output> of(Table table) {
    return of(Page.of(new Page.Rows(table)), new TableView(table).text());
  }

  static List<Output> of(Chart<?, ?> chart) {
    String title = chart.getTitle();
    String description = title == null || title.isBlank() ? "A chart" : "A chart: " + title;
    try {
      byte[] png = BitmapEncoder.getBitmapBytes(chart, BitmapEncoder.BitmapFormat.PNG);
      return of(Page.of(new Page.Picture(png, description)), description);
    } catch (IOException e) {
      throw new UncheckedIOException("The chart cannot be encoded: " + e.getMessage(), e);
    }
  }

  static List<Output> of(double[] numbers) {
    String end = numbers.length > MOST_NUMBERS ? ", … " + numbers.length + " in all]" : "]";
    String text =
        Arrays.stream(numbers)
            .limit(MOST_NUMBERS)
            .mapToObj(TableView::number)
            .collect(Collectors.joining(", ", "[", end));
    return of(Page.of(), text);
  }

  private static List<Output> of(Page page, String plain) {
    Outputs builder = new Outputs();
    page.blocks().forEach(builder::add);
    builder.endProse();
    List<Output> outputs = builder.outputs;
    Output last = outputs.isEmpty() ? Output.BLANK : outputs.remove(outputs.size() - 1);
    outputs.add(last.with(Output.PLAIN, plain));
    return List.copyOf(outputs);
  }

  private void add(Page.Block block) {
    if (block instanceof Page.Text text) {
      prose.append("<p>").append(lines(text.text())).append("</p>");
    } else if (block instanceof Page.Warning warning) {
      prose.append("<p class=\"epifront-warning\" style=\"" + WARNING_STYLE + "\">");
      prose.append("<b>Warning.</b> ").append(lines(warning.text())).append("</p>");
    } else if (block instanceof Page.Rows rows) {
      prose.append(new TableView(rows.table()).html());
    } else if (block instanceof Page.Nested nested) {
      Facades.pageOf(nested.value()).blocks().forEach(this::add);
    } else if (block instanceof Page.Latex latex) {
      addAlone(Output.BLANK.with(Output.LATEX, "$\\displaystyle " + latex.source() + "$"));
    } else if (block instanceof Page.Picture picture) {
      addAlone(still(picture));
    } else {
      addAlone(player((Page.Player) block));
    }
  }

  private static String lines(String text) {
    return Html.text(text).replace("\n", "<br>");
  }

  private void addAlone(Output output) {
    endProse();
    outputs.add(output);
  }

  private void endProse() {
    if (!prose.isEmpty()) {
      outputs.add(Output.BLANK.with(Output.HTML, Html.withoutMaths(prose.toString())));
      prose.setLength(0);
    }
  }

  private static Output still(Page.Picture picture) {
    return new Output(
        Map.of(Output.PLAIN, "", Output.PNG, Base64.getEncoder().encodeToString(picture.png())),
        Map.of(Output.PNG, Map.of("alt", picture.description())));
  }

  /** Viewers that strip scripts still prefer HTML, so a player's HTML must show its still too. */
  private static Output player(Page.Player player) {
    return still(player.still()).with(Output.HTML, player.html());
  }
}
