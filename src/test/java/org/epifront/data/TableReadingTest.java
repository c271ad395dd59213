package org.epifront.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tech.tablesaw.api.Table;

class TableReadingTest {
  private static final String PLAIN = "town,rate\nForlì,1.5\nLodi,-20\n";
  private static final ReadOptions OPTIONS = ReadOptions.defaults();

  @TempDir Path folder;

  static Stream<String> layouts() {
    return Stream.of(
        PLAIN,
        PLAIN.replace("\n", "\r\n"),
        PLAIN.replace("\n", "\r"),
        PLAIN.replace("\n", "\r\r\n"),
        PLAIN.replace("\n", "\n\n"),
        PLAIN.replace("\n", ",\n"),
        PLAIN.replace(",", "|"),
        PLAIN.replace(",", " , "),
        PLAIN.replace(",", "   "),
        PLAIN.replace("ì", "i\u0300"),
        PLAIN.replace("Lodi", "\u001b[32mLodi\u001b[0m"),
        PLAIN.replace("Lodi", "# a remark\nLodi"),
        PLAIN.replace("Lodi", "town,rate\nLodi"),
        PLAIN.replace("rate\n", "rate\n,per day\n"),
        PLAIN.strip(),
        "# " + PLAIN,
        "```csv\n" + PLAIN + "```\n",
        "sep=:\n" + PLAIN.replace(",", ":"),
        "Rates\n\n" + PLAIN,
        "Rates,\n,\n" + PLAIN,
        "Rates, 2020\n\n" + PLAIN,
        "Source,ISTAT\nYear,2020\n\n" + PLAIN,
        "# Exported: today, at noon\n# By: a script\n" + PLAIN,
        PLAIN + "Total,-18.5\n",
        PLAIN + "Source: ISTAT, 2020\n",
        PLAIN + "* provisional\n",
        PLAIN + "Provisional figures\n",
        PLAIN + "\nSpecial value\n:,not available\n",
        PLAIN + "Total,-18.5\n\n1) Provisional.\nSee the annex, page 3, for more\n",
        "\"town\",\"rate\"\n\"Forlì\",\"1,5\"\n\"Lodi\",\"\u221220\"\n",
        "Rates, by town\ntown;rate\nForlì;1,5\nLodi;-20,0\n\nSource: A, B\nNote: C, D\n",
        "town\trate\nForlì\t1,5\nLodi\t-2e1\n");
  }

  @ParameterizedTest
  @MethodSource("layouts")
  void everyLayoutGivesTheSameTable(String text) throws IOException {
    assertPlain(read(text));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void followsByteOrderMarks(String encoding) throws IOException {
    assertPlain(Data.table(file("\ufeff" + PLAIN, encoding)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16LE", "UTF-16BE", "windows-1252"})
  void findsUnmarkedEncodings(String encoding) throws IOException {
    assertPlain(Data.table(file(PLAIN, encoding)));
  }

  @ParameterizedTest
  @CsvSource({
    "Łódź,windows-1250",
    "Москва,windows-1251",
    "Zürich,x-MacRoman",
    "Forlì,IBM850",
    "北京市,GBK",
    "東京都,Shift_JIS"
  })
  void asksForACodePageThatItCannotTell(String town, String encoding) throws IOException {
    Path path = file("town,people\n" + town + ",1\n", encoding);
    assertThatThrownBy(() -> Data.table(path)).hasMessageContainingAll("Line 2", town, "encoding(");
    assertThat(Data.table(path, OPTIONS.encoding(encoding)).getString(0, 0)).isEqualTo(town);
  }

  @Test
  void detectsAnotherScriptFromEnoughText() throws IOException {
    String text =
        """
        город;люди
        Московская область;1
        Ленинградская область;2
        Республика Татарстан;3
        Краснодарский край;4
        """;
    assertThat(Data.table(file(text, "windows-1251")).getString(3, "город"))
        .isEqualTo("Краснодарский край");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "1,5|1.5", "0,125|0.125", "1.234,5|1234.5", "1,234.5|1234.5", "1 234|1234",
            "1\u202f234,5|1234.5",
        "1'234.5|1234.5", "1.234.567|1234567", "12,34,567|1234567", "1,5E-3|0.0015", ".5|0.5",
            "+7|7",
        "12,5 %|0.125", "１２|12", "3000000000|3e9", "0.30000000000000004|0.30000000000000004"
      })
  void readsNumbers(String written, double value) throws IOException {
    assertThat(read("a;b\nx;" + written + "\n").numberColumn("b").getDouble(0)).isEqualTo(value);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "001",
        "NA",
        "12345678901234567890",
        "1,2,3",
        "1.2.3",
        "12d",
        "0x1F",
        "5²",
        "1 5",
        "2A",
        "1e",
        "-",
        "0-4"
      })
  void keepsCodesAsText(String code) throws IOException {
    assertThat(read("a;b\n1;" + code + "\n").stringColumn("b").get(0)).isEqualTo(code);
  }

  @Test
  void marksAreMissingOnlyAmongNumbers() throws IOException {
    Table table = read("code,people\nNA,NA\nLO,12\nMI,..\n");
    assertThat(table.stringColumn("code").asList()).containsExactly("NA", "LO", "MI");
    assertThat(table.intColumn("people").countMissing()).isEqualTo(2);
  }

  @Test
  void anAmbiguousMarkIsSettledByOtherCellsOrByAnOption() throws IOException {
    Path path = file("town;people\nA;1.234\n", "UTF-8");
    assertThatThrownBy(() -> Data.table(path))
        .hasMessageContainingAll("row 2", "1.234", "decimal(");
    assertThat(Data.table(path, OPTIONS.decimal(',')).numberColumn(1).sum()).isEqualTo(1234);
    assertThat(Data.table(path, OPTIONS.decimal('.')).numberColumn(1).sum()).isEqualTo(1.234);
    assertThat(read("a;b\n1.234;0,5\n").numberColumn("a").sum()).isEqualTo(1234);
    assertThat(read("a,b\n1.234,5\n").numberColumn("a").sum()).isEqualTo(1.234);
    assertThatThrownBy(() -> read("a,b\n\"1,234\",5\n")).hasMessageContaining("decimal(");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2020-02-24",
        "2020/2/24",
        "24/02/2020",
        "2/24/20",
        "24.02.2020",
        "24-02-2020",
        "24 Feb 2020",
        "24-Feb-20",
        "24feb2020",
        "February 24, 2020",
        "24 febbraio 2020",
        "24. Februar 2020",
        "2020-02-24 00:00:00"
      })
  void readsDates(String written) throws IOException {
    assertThat(read("day;n\n" + written + ";1\n").dateColumn("day").get(0))
        .isEqualTo(LocalDate.of(2020, 2, 24));
  }

  @Test
  void readsTimesAndAsksWhichOfDayAndMonthIsFirst() throws IOException {
    assertThat(
            read("at\n2020-02-24T19:00:00+01:00\n2/24/2020 6:00 PM\n").dateTimeColumn(0).asList())
        .containsOnly(LocalDateTime.of(2020, 2, 24, 18, 0));
    Path path = file("day,n\n01/02/2020,1\n", "UTF-8");
    assertThatThrownBy(() -> Data.table(path)).hasMessageContainingAll("01/02/2020", "dayFirst()");
    assertThat(Data.table(path, OPTIONS.dayFirst()).dateColumn(0).get(0)).isEqualTo("2020-02-01");
    assertThat(Data.table(path, OPTIONS.monthFirst()).dateColumn(0).get(0)).isEqualTo("2020-01-02");
  }

  @ParameterizedTest
  @ValueSource(strings = {",066,7\n066,0,1\n7,2,0\n", "066 7\n066 0 1\n7 2 0\n"})
  void aMatrixKeepsItsCornerAndItsNames(String text) throws IOException {
    Table matrix = read(text);
    assertThat(matrix.columnNames()).containsExactly("", "066", "7");
    assertThat(matrix.intColumn("066").asList()).containsExactly(0, 2);
  }

  @Test
  void namesColumns() throws IOException {
    assertThat(read(",,n\nA,x,1\nB,y,2\n").columnNames()).containsExactly("", "column 2", "n");
    assertThat(read("town,men,,women,\n,2019,2020,2019,2020\nA,1,2,3,4\nB,5,6,7,8\n").columnNames())
        .containsExactly("town", "men 2019", "men 2020", "women 2019", "women 2020");
    assertThat(read("Place,,Counts\ntown,code,people\nA,x,1\nB,y,2\n").columnNames())
        .containsExactly("town", "code", "people");
    assertThat(read("t,S,s,\n1,2,3,4\n5,6,7,8\n").columnNames())
        .containsExactly("t", "S", "s (2)", "column 4");
    assertThat(read("region,2018\nA,5\n").columnNames()).containsExactly("region", "2018");
    assertThat(read("land,1/22/20,1/23/20\nA,5,6\n").columnNames())
        .containsExactly("land", "1/22/20", "1/23/20");
  }

  @Test
  void keepsRowsThatOnlyResembleNotesAndTotals() throws IOException {
    assertThat(read("town,n\nA,\nB,1\n\nC,\n").rowCount()).isEqualTo(3);
    assertThat(read("firm,n\nA,1\nB,2\nTotal,9\n").rowCount()).isEqualTo(3);
    assertThat(read("town,sex,n\nA,m,1\nA,Total,1\nB,m,2\nB,Total,2\n").rowCount()).isEqualTo(4);
    assertThat(read("town,a,b\nA,NA,NA\nB,1,2\n").rowCount()).isEqualTo(2);
    assertThat(read("town\nNew York\nSan Jose\n").stringColumn(0).asList())
        .containsExactly("New York", "San Jose");
    assertThat(read("a,b\n\"two\nlines, \"\"quoted\"\"\",5\" nail\n").row(0).getString(0))
        .isEqualTo("two\nlines, \"quoted\"");
  }

  @Test
  void optionsOverrideTheGuesses() throws IOException {
    Path edges = file("1,2,0.5\n2,3,-999\n3,1,0.25\n", "UTF-8");
    assertThatThrownBy(() -> Data.table(edges)).hasMessageContaining("headerRow(0)");
    Table table =
        Data.table(edges, OPTIONS.headerRow(0).lastRow(2).missing("-999").text("column 1"));
    assertThat(table.stringColumn("column 1").asList()).containsExactly("1", "2");
    assertThat(table.numberColumn("column 3").sum()).isEqualTo(0.5);
    assertThat(
            Data.table(file("rate\n1,5\n2,5\n", "UTF-8"), OPTIONS.separator(';'))
                .numberColumn(0)
                .sum())
        .isEqualTo(4);
  }

  @Test
  void refusesBrokenFilesByName() throws IOException {
    assertThatThrownBy(() -> read("town,rate\nA,1,5\nB,2,5\n"))
        .hasMessageContainingAll("table.csv", "Line 2", "3 cells");
    assertThatThrownBy(() -> read("town,n\n\"A,1\nB,2\n"))
        .hasMessageContaining("quote opens on line 2");
    assertThatThrownBy(() -> read("town,n\n\"A,1\n\"B\",2\n"))
        .hasMessageContaining("quote opens on line 2");
    assertThatThrownBy(() -> read(" \n")).hasMessageContaining("empty");
    assertThatThrownBy(() -> read("<!DOCTYPE html>\n<html>")).hasMessageContaining("web page");
    assertThatThrownBy(() -> read("a,".repeat(20_000))).hasMessageContaining("16,384 columns");
    assertThatThrownBy(() -> Data.table(folder.resolve("tabel.csv")))
        .hasMessageContaining("nearest is 'table.csv'");
    assertThatThrownBy(() -> Data.table(folder)).hasMessageContaining("folder");
    Path huge = folder.resolve("huge.csv");
    try (RandomAccessFile sparse = new RandomAccessFile(huge.toFile(), "rw")) {
      sparse.setLength(500_000_001);
    }
    assertThatThrownBy(() -> Data.table(huge)).hasMessageContaining("500 MB");
  }

  @Test
  void unpacksGzip() throws IOException {
    Path path = folder.resolve("table.csv.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(path))) {
      out.write(PLAIN.getBytes(UTF_8));
    }
    assertPlain(Data.table(path.toString()));
  }

  private static void assertPlain(Table table) {
    assertThat(table.columnNames()).containsExactly("town", "rate");
    assertThat(table.stringColumn("town").asList()).containsExactly("Forlì", "Lodi");
    assertThat(table.doubleColumn("rate").asDoubleArray()).containsExactly(1.5, -20);
  }

  private Table read(String text) throws IOException {
    return Data.table(file(text, "UTF-8"));
  }

  private Path file(String text, String encoding) throws IOException {
    return Files.write(folder.resolve("table.csv"), text.getBytes(Charset.forName(encoding)));
  }
}
