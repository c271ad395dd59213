package org.epifront.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.epifront.internal.io.table.TableAsRead;
import org.epifront.internal.support.table.TableColumns;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tech.tablesaw.api.Table;

/** Headers and footers as NumPy, pandas, R and statistical offices write them. A bar ends a row. */
class TableLayoutTest {
  private static final ReadOptions OPTIONS = ReadOptions.defaults();

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "# t S I|0 990 10|1 980 20",
        "#t S I|0.0e+00 9.9e+02 1.0e+01|1.0e+00 9.8e+02 2.0e+01",
        "% t S I||0 990 10|1 980 20",
        "# An SIR run|# beta = 2|# t S I|0 990 10|1 980 20|# end of run",
        "# t S I|# (days) (people) (people)|# made by Anna|0 990 10|1 980 20",
        "# t S I|0,990,10|1,980,20",
        "# t, S, I|0 990 10|1 980 20",
        "# t\tS\tI|0 990 10|1 980 20",
        "# t,S,I|0,990,10|# a remark, short|1,980,20",
        "# three plain words|t S I|0 990 10|1 980 20",
        "t\tS\tI|0 990 10|1 980 20",
        "An epidemic||t S I|0 990 10|1 980 20||Source: a model",
        "An epidemic|t S I|0 990 10|1 980 20|______|Provisional figures",
        "Run one,Run one,Run one|t,S,I|0,990,10|1,980,20"
      })
  void findsTheHeaderOfAnArray(String text) throws IOException {
    assertThat(cells(read(text))).isEqualTo("t,S,I|0,990,10|1,980,20");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "    town  new cases  deaths|New York          5       1|    Rome                  2",
        "town      new cases  deaths|--------  ---------  ------|New York  5          1|Rome       "
            + "          2",
        "          new cases  deaths|town|New York          5       1|Rome                      2",
        "    town new cases deaths|New York         5      1|    Rome        NA      2",
        "town \"new cases\" deaths|\"New York\" 5 1|Rome  2",
        "town  new cases  deaths|New York  5  1|Rome  NA  2"
      })
  void keepsWordsAndGapsInTheirColumns(String text) throws IOException {
    String expected = "town,new cases,deaths|New York,5,1|Rome,,2";
    assertThat(cells(read(text))).isEqualTo(expected);
    if (!text.contains("\"")) {
      assertThat(cells(read(text.replace(' ', '\u00a0')))).isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\"day\" \"new cases\"|\"1\" 0 5|\"2\" 7 9",
        "\"day\",\"new cases\"|\"1\",0,5|\"2\",7,9",
        "day\tnew cases|1\t0\t5|2\t7\t9",
        "  day new cases|1   0         5|2   7         9",
        "   day  new cases|1    0          5|2    7          9"
      })
  void rowNamesGetAColumnOfTheirOwn(String text) throws IOException {
    assertThat(cells(read(text))).isEqualTo(",day,new cases|1,0,5|2,7,9");
  }

  static Stream<List<String>> grids() {
    String pivot = "place,men 2019,men 2020,women 2019,women 2020|Ash,1,2,3,4|Elm,5,6,7,8";
    String data = "|Ash,1,2,3,4|Elm,5,6,7,8";
    String plain = "town,a,b|Ash,1,2|Elm,3,4";
    return Stream.of(
        List.of(",men,men,women,women|place,2019,2020,2019,2020" + data, pivot),
        List.of("sex,men,men,women,women|year,2019,2020,2019,2020|place,,,," + data, pivot),
        List.of("sex,men,,women,|year,2019,2020,2019,2020|place,,,," + data, pivot),
        List.of(
            ",sex,men,,women,|,year,2019,2020,2019,2020|,place,,,," + data.replace("|", "|,"),
            pivot),
        List.of(
            "sex,men,men,women,women,All|year,2019,2020,2019,2020,|place,,,,,"
                + "|Ash,1,2,3,4,10|Elm,5,6,7,8,26|All,6,8,10,12,36",
            pivot),
        List.of(
            ",a,,,,b,|sex,m,,w,,m,|age,0,5,0,5,0,5|town,,,,,,|Ash,1,2,3,4,5,6",
            "town,a m 0,a m 5,a w 0,a w 5,b m 0,b m 5|Ash,1,2,3,4,5,6"),
        List.of(
            "place,people,people|,31.12.2019,31.12.2020|Ash,1,2",
            "place,people 31.12.2019,people 31.12.2020|Ash,1,2"),
        List.of("place,people,area|,2020,2019|Ash,1,2", "place,people 2020,area 2019|Ash,1,2"),
        List.of(",men,women|place,2019,2019|Ash,1,2", "place,men 2019,women 2019|Ash,1,2"),
        List.of("Cases,Cases,Cases|town,2019,2020|Ash,1,2", "town,2019,2020|Ash,1,2"),
        List.of("Cases,Cases,Cases|In May,In May,In May|" + plain + "|* new,* new,* new", plain),
        List.of("Cases,Unnamed: 1,Unnamed: 2|" + plain, plain),
        List.of(plain + "|__________,,|Census,,|As of: May,2021,", plain),
        List.of("town,a,b|---,---,---|Ash,1,2|=====|Elm,3,4|-----|Sum,4,6", plain),
        List.of(plain + "|All regions,4,6", plain),
        List.of("town,a,b|All,4,6|Ash,1,2|Elm,3,4", plain),
        List.of(",A,B,Sum|A,0,2,2|B,5,0,5|Sum,5,2,7", ",A,B|A,0,2|B,5,0"),
        List.of("town,n,rate|A,1,0.5|B,2,0.7|All,3,0.6", "town,n,rate|A,1,0.5|B,2,0.7"));
  }

  @ParameterizedTest
  @MethodSource("grids")
  void textAndSheetsLoseTheSameFrame(List<String> pair) throws IOException {
    assertThat(cells(read(pair.get(0)))).isEqualTo(pair.get(1));
    assertThat(cells(Data.table(sheet(pair.get(0))))).isEqualTo(pair.get(1));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "town,n|Ash,1|Elm,2|All,7",
        "town,n|Ash,1|Elm,2|All Saints,3",
        "town,a,b|Ash,1,5|Elm,2,9|All,3,7",
        "firm,a,b|Ash,1,5|Elm,2,9|Total,3,1",
        "town,men,women,Total|Ash,1,2,3|Elm,2,5,7",
        ",A,B,All|A,0,2,3|B,5,0,7|All,11,13,0",
        ",men,women|Ash,2019,2020|Elm,3000,1500",
        "note,year|,2019|late,2020",
        "#,town,n|1,Ash,5|2,Elm,7",
        "% positive,day|5,1|7,2",
        "colour,n|#ff0000,1|#00ff00,2",
        "address line|12 High Street|5 Mill Lane",
        "town,a,b|Ash,,|Elm,1,2"
      })
  void takesNothingFromACleanTable(String text) throws IOException {
    assertThat(cells(read(text))).isEqualTo(text);
    assertThat(cells(Data.table(sheet(text)))).isEqualTo(text);
  }

  @Test
  void aPlaceWithoutValuesOrASectionDoesNotNameAColumn() throws IOException {
    assertThat(cells(read("town,men,|,2019,2020|Ash,,|Elm,1,2"))).endsWith("|Ash,,|Elm,1,2");
    assertThat(read(",men,men|,2019,2020|North,,|Ash,1,2|South,,|Elm,1,2").rowCount()).isEqualTo(4);
  }

  @Test
  void aPrintedTableMayBeginWithGapsOrWithTwoColumnsOfWords() throws IOException {
    assertThat(cells(read("       n  rate|Yew  NaN   NaN|Box    9   7.5")))
        .isEqualTo(",n,rate|Yew,,|Box,9,7.5");
    assertThat(cells(read("    name new cases|Oak  Ash       170|Fir  Elm        42")))
        .isEqualTo(",name,new cases|Oak,Ash,170|Fir,Elm,42");
  }

  @Test
  void asksForAnOptionThatThenWorks() throws IOException {
    assertSettled(
        "day new cases deaths|0 990 10|1 980 20",
        "columns(",
        OPTIONS.columns("day", "new cases", "deaths"),
        "day,new cases,deaths|0,990,10|1,980,20");
    assertSettled(
        "# made by Anna|0 990 10|1 980 20",
        "columns(",
        OPTIONS.columns("t", "S", "I"),
        "t,S,I|0,990,10|1,980,20");
    assertSettled("day,n|1,0,5|2,7,9", "rowNames()", OPTIONS.rowNames(), ",day,n|1,0,5|2,7,9");
    String doubtful = "town,n,n|Ash,2000,1900|Elm,5,3100";
    assertSettled(
        doubtful, "headerRow(1)", OPTIONS.headerRow(1), doubtful.replace("n,n,n", "n,n,n (2)"));
    assertSettled(
        doubtful, "headerRows(1, 2)", OPTIONS.headerRows(1, 2), "Ash,2000,1900|Elm,5,3100");
    assertSettled(
        "age group|0 to 4|5 to 9", "separator(", OPTIONS.separator(','), "age group|0 to 4|5 to 9");
    assertThatThrownBy(() -> read("t S I|0 990 10|1 20|2 950 40"))
        .hasMessageContainingAll("Line 3", "write NA");
    assertThatThrownBy(() -> read("town n|Ash 1 234|Elm 2 500")).hasMessageContaining("3 cells");
    assertThatThrownBy(() -> Data.table(file("a,b,c|1,2,3"), OPTIONS.columns("a", "b")))
        .hasMessageContainingAll("3 columns", "names 2");
  }

  @Test
  void theLastRowKeepsMargins() throws IOException {
    String text = "o,A,B,All|A,0,2,2|B,5,0,5|All,5,2,7";
    assertThat(cells(Data.table(file(text), OPTIONS.lastRow(4)))).isEqualTo(text);
  }

  @Test
  void saysWhatItDecided() throws IOException {
    Table table =
        read(
            "Rates|By day||;rate;rate|day;a;b|24/02/20;1,5;2|25/02/20;2,5;3|Total;4;5"
                + "|______|Source: us");
    assertThat(TableAsRead.report(table))
        .isEqualTo(
            "As read: separated by semicolons; header joined from rows 4–5; day before month;"
                + " two-digit years as 2020; decimal comma; left out rows 1–2 (title), row 8"
                + " (totals), row 9 (ruled line), row 10 (notes).");
    assertThat(TableAsRead.report(read("town,n|Ash,1|Elm,2|All,7")))
        .contains("kept row 4, since 'All' is not the sum");
  }

  private void assertSettled(String text, String named, ReadOptions option, String expected)
      throws IOException {
    assertThatThrownBy(() -> read(text)).hasMessageContaining(named);
    assertThat(cells(Data.table(file(text), option))).isEqualTo(expected);
  }

  private static String cells(Table table) {
    return String.join(",", table.columnNames())
        + IntStream.range(0, table.rowCount())
            .mapToObj(
                row ->
                    table.columns().stream()
                        .map(column -> TableColumns.text(column, row))
                        .collect(Collectors.joining(",", "|", "")))
            .collect(Collectors.joining());
  }

  private Table read(String text) throws IOException {
    return Data.table(file(text));
  }

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("table.txt"), text.replace('|', '\n') + "\n");
  }

  private Path sheet(String text) throws IOException {
    Path path = folder.resolve("table.xlsx");
    try (OutputStream out = Files.newOutputStream(path);
        Workbook book = new Workbook(out, "test", null)) {
      Worksheet sheet = book.newWorksheet("table");
      String[] rows = text.split("\\|", -1);
      for (int row = 0; row < rows.length; row++) {
        String[] cells = rows[row].split(",", -1);
        for (int column = 0; column < cells.length; column++) {
          if (cells[column].matches("\\d+(\\.\\d+)?")) {
            sheet.value(row, column, Double.valueOf(cells[column]));
          } else if (!cells[column].isEmpty()) {
            sheet.value(row, column, cells[column]);
          }
        }
      }
    }
    return path;
  }
}
