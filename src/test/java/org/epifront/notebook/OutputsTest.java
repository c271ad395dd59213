package org.epifront.notebook;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import org.epifront.data.Data;
import org.epifront.internal.support.Page;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.LongColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

class OutputsTest {
  private static final Page.Picture STILL = new Page.Picture(new byte[] {1, 2, 3}, "a \"map\"");

  @Example
  void equationsAndPicturesStandAloneAndProseIsJoined() {
    Sample inner = new Sample(new Page.Warning("edge"), new Page.Latex("x"));
    List<Output> outputs =
        Outputs.of(new Sample(new Page.Text("a"), new Page.Nested(inner), STILL));
    assertThat(outputs).hasSize(3);
    assertThat(outputs.get(0).data().get(Output.HTML)).containsSubsequence("<p>a</p>", "edge");
    assertThat(outputs.get(1).data()).containsEntry(Output.LATEX, "$\\displaystyle x$");
    assertThat(outputs.get(2).data())
        .containsEntry(Output.PNG, "AQID")
        .containsEntry(Output.PLAIN, "a sample");
  }

  @Example
  void anEmptyPageFallsBackOnPlainText() {
    assertThat(Outputs.of(new Sample()))
        .containsExactly(Output.BLANK.with(Output.PLAIN, "a sample"));
  }

  @Example
  void aPlayerComesWithItsStillForFormatsWithoutHtml() {
    assertThat(Outputs.of(new Sample(new Page.Player("<canvas>", STILL))).get(0).data())
        .containsEntry(Output.HTML, "<canvas>")
        .containsEntry(Output.PNG, "AQID");
  }

  @Example
  void numbersKeepSixDigitsAndCountsKeepAll() {
    DoubleColumn values =
        DoubleColumn.create(
            "v", 0.1 + 0.2, Math.PI, 1234567.8, -2.5e-20, 6e23, Double.NaN, 1 / 0.0, -0.0);
    assertThat(lines(Table.create(values)))
        .containsExactly("v", "0.3", "3.14159", "1234568", "-2.5e-20", "6e23", "", "∞", "0");
    assertThat(lines(Table.create(LongColumn.create("n", Long.MAX_VALUE))))
        .contains("9223372036854775807");
  }

  @Property(tries = 40, seed = "1")
  void aTableOfAnySizeShowsItsCornersAndFitsAScreen(
      @ForAll @IntRange(min = 1, max = 70) int rows,
      @ForAll @IntRange(min = 1, max = 40) int columns) {
    Table table = Table.create();
    for (int c = 0; c < columns; c++) {
      table.addColumns(IntColumn.create("c" + c, IntStream.range(100 * c, 100 * c + rows)));
    }
    List<String> lines = lines(table);
    boolean cut = rows > 30 || columns > 20;
    assertThat(lines.size()).isLessThanOrEqualTo(32);
    assertThat(lines.get(1).split(" +")).startsWith("0").endsWith("" + 100 * (columns - 1));
    assertThat(lines.get(lines.size() - (cut ? 2 : 1)).split(" +"))
        .hasSizeLessThanOrEqualTo(20)
        .startsWith("" + (rows - 1))
        .endsWith("" + (100 * (columns - 1) + rows - 1));
    assertThat(lines.get(lines.size() - 1).startsWith(rows + " row")).isEqualTo(cut);
  }

  @Example
  void anEmptyTableSaysSo() {
    assertThat(lines(Table.create())).endsWith("0 rows × 0 columns");
  }

  @Property(tries = 100, seed = "2")
  void textIsNeverMarkupOrMathematics(
      @ForAll @Chars({'<', '>', '&', '$', '\\', '(', 'b', '"'}) @StringLength(min = 1, max = 12)
          String text) {
    Table table = Table.create(text, StringColumn.create(text, text));
    Sample value = new Sample(new Page.Text(text), new Page.Rows(table));
    String html = Outputs.of(value).get(0).data().get(Output.HTML);
    assertThat(html.replaceAll("<span>[$\\\\]</span>", "")).doesNotContain("$", "\\");
    String read =
        html.replaceAll("<[^>]*>|\n", "")
            .replace("&lt;", "<")
            .replace("&gt;", ">")
            .replace("&amp;", "&");
    assertThat(read).isEqualTo(text.repeat(4));
  }

  @Example
  void aTableSaysHowItWasReadUntilItChanges() throws IOException {
    Path path = Files.createTempFile("epifront", ".csv");
    Table table;
    try {
      table = Data.table(Files.writeString(path, "town;n\nA;1,5\nB;2\nTotal <b>$;9\n"));
    } finally {
      Files.delete(path);
    }
    assertThat(lines(table)).last().asString().startsWith("As read: separated by semicolons");
    assertThat(Outputs.of(table).get(0).data().get(Output.HTML))
        .contains("since 'Total &lt;b&gt;<span>$</span>' is", "decimal comma");
    for (Table derived : List.of(table.copy(), table.first(2), table.sortOn("n"))) {
      assertThat(lines(derived)).noneMatch(line -> line.contains("As read"));
    }
    table.doubleColumn("n").set(0, 7);
    assertThat(lines(table)).noneMatch(line -> line.contains("As read"));
  }

  private static List<String> lines(Table table) {
    return Outputs.of(table).get(0).data().get(Output.PLAIN).lines().map(String::strip).toList();
  }
}
