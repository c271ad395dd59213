package org.epifront.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epifront.internal.support.table.TableColumns;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tech.tablesaw.api.Table;

/** Cells that mean something else than they seem to. A bar ends a row. */
class CellReadingTest {
  private static final ReadOptions OPTIONS = ReadOptions.defaults();

  @TempDir Path folder;

  @Test
  void twoDigitYearsStayTogetherWhereverTheyLie() throws IOException {
    for (int first = 1960; first <= 2040; first += 4) {
      int from = first;
      String rows =
          IntStream.of(0, 1, 9, 20)
              .mapToObj(k -> "|21/12/%02d,1".formatted((from + k) % 100))
              .collect(Collectors.joining());
      assertThat(read("day,n" + rows).dateColumn(0).year().asList())
          .containsExactly(from, from + 1, from + 9, from + 20);
    }
    Table stay = read("in,out|21-Dec-68,04-Jan-69");
    assertThat(stay.dateColumn("in").get(0)).isEqualTo("1968-12-21");
  }

  @Test
  void asksForTheCenturyOfScatteredYears() throws IOException {
    Path path = file("born,n|21/12/20,1|21/12/45,1|21/12/65,1|21/12/72,1|21/12/90,1");
    assertThatThrownBy(() -> Data.table(path)).hasMessageContaining("firstYear(1920)");
    assertThat(Data.table(path, OPTIONS.firstYear(1930)).dateColumn(0).year().asList())
        .containsExactly(2020, 1945, 1965, 1972, 1990);
  }

  @ParameterizedTest
  @CsvSource({
    "2020-W53,2020-12-28",
    "2020W01,2019-12-30",
    "2021-W1,2021-01-04",
    "2020-W53-7,2021-01-03",
    "2020W537,2021-01-03",
    "20200224,2020-02-24",
    "43885,2020-02-24"
  })
  void readsWeeksAndNumberedDays(String written, LocalDate date) throws IOException {
    assertThat(read("date,n|" + written + ",1").dateColumn(0).get(0)).isEqualTo(date);
  }

  @Test
  void inventsNoDates() throws IOException {
    assertThat(read("week,n|2021-W53,1").stringColumn(0).get(0)).isEqualTo("2021-W53");
    assertThat(read("people,n|43885,1").intColumn(0).get(0)).isEqualTo(43885);
  }

  @Test
  void takesOffEurostatsFlags() throws IOException {
    Path path =
        file(
            "unit,geo\\TIME_PERIOD\t2019 \t2020 |NR,AT\t100 d\t110.5 p|NR,BE\t: @C\t210 ep"
                + "|NR,CZ\t300 s\t: c");
    Table table = Data.table(path);
    assertThat(table.intColumn("2019").asList()).containsExactly(100, null, 300);
    assertThat(table.doubleColumn("2020").asList()).containsExactly(110.5, 210.0, null);
    assertThat(Data.table(path, OPTIONS.text("2020")).getString(0, "2020")).isEqualTo("110.5 p");
    assertThat(read("geo,2020|A,110 p|B,210 p").intColumn(1).sum()).isEqualTo(320);
    assertThat(read("geo,n|A,110 p|B,210|Total,320 p").intColumn(1).sum()).isEqualTo(320);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"delay|5 d|7", "room|12 b|14", "2020|5 m|300", "2020|5 d|3 s", "x|5 kg|7"})
  void aUnitIsNoFlag(String column) throws IOException {
    assertThat(
            read(column.replace("|", ",1|").replaceFirst(",1", ",n") + ",1").stringColumn(0).get(0))
        .contains(" ");
  }

  @Test
  void trailingZerosCountInNamesButNotInNumbers() throws IOException {
    Table table = read("a,b,c|1.1,1.10,1.0|1.10,1.2,2.0");
    assertThat(table.doubleColumn("a").asDoubleArray()).containsExactly(1.1, 1.1);
    assertThat(TableColumns.names(table, "a")).containsExactly("1.1", "1.10");
    assertThat(TableColumns.names(table, "c")).containsExactly("1", "2");
    Table sorted = table.sortDescendingOn("c");
    assertThat(TableColumns.names(sorted, "b")).containsExactly("1.2", "1.10");
    assertThatThrownBy(() -> TableColumns.names(sorted, "a")).hasMessageContaining("text(\"a\")");
    String outline =
        IntStream.rangeClosed(1, 10).mapToObj(k -> "|1." + k + ",1").collect(Collectors.joining());
    assertThat(read("id,n" + outline).stringColumn("id").countUnique()).isEqualTo(10);
  }

  @Test
  void aDeclaredMarkIsMissingAmongDecimalsToo() throws IOException {
    assertThat(
            Data.table(file("a,n|x,-999.0|y,2.5"), OPTIONS.missing("-999")).numberColumn(1).sum())
        .isEqualTo(2.5);
    assertThat(Data.grid(grid("-9999", "-999.0"), OPTIONS.missing("-999")).sum()).isEqualTo(5);
  }

  @ParameterizedTest
  @CsvSource({
    "-9999.9,-9999.900390625",
    "-9999.9,-9999.9004",
    "-9999.900390625,-9999.9",
    "-99.99,-99.98999786",
    "2147483647,2147483648",
    "-2.14748e+09,-2147483648",
    "99999999,1e8"
  })
  void noDataMayHaveBeenAFloat(String noData, String cell) throws IOException {
    assertThat(Data.grid(grid(noData, cell)).sum()).isEqualTo(5);
  }

  @ParameterizedTest
  @CsvSource({"-9999,-9999.0001", "-9999.9,-9999.8", "99999999,100000001", "0,1e-50"})
  void aValueNearNoDataIsKept(String noData, double cell) throws IOException {
    Layer layer = Data.grid(grid(noData, "" + cell));
    assertThat(layer.sum()).isEqualTo(5 + cell);
    assertThat(layer).hasToString(Data.grid(grid("-1", "" + cell)).toString());
  }

  private Path grid(String noData, String cell) throws IOException {
    return file(
        "ncols 2|nrows 1|xllcorner 10|yllcorner 45|cellsize 1|NODATA_value %s|%s 5"
            .formatted(noData, cell));
  }

  private Table read(String text) throws IOException {
    return Data.table(file(text));
  }

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("cells.txt"), text.replace('|', '\n') + "\n");
  }
}
