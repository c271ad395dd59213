package org.epifront.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import java.util.zip.ZipFile;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DateTimeColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

class TableWritingTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"a.csv", "a.tsv", "a.XLSX"})
  void aTableComesBackAsItWas(String name) {
    LocalDate day = LocalDate.of(2020, 2, 24);
    LocalDateTime moment = day.atTime(18, 0, 5);
    Table table =
        Table.create(
            StringColumn.create("=town", "=1+1", "'@x", "<script>", "a;\"b\",\nForlì _x0041_"),
            StringColumn.create("code", "001", "NA", "", "12"),
            DoubleColumn.create("rate", -2.5, 1e-300, Double.NaN, Double.POSITIVE_INFINITY),
            IntColumn.create("people", 1, 2, 3).appendMissing(),
            BooleanColumn.create("open", true, false, true).appendMissing(),
            DateColumn.create("day", day, day, LocalDate.of(1854, 8, 31)).appendMissing(),
            DateTimeColumn.create("at", moment, moment, moment).appendMissing());
    Data.write(table, folder.resolve(name).toString());
    Table back = Data.table(folder.resolve(name));
    assertThat(back.columnNames()).isEqualTo(table.columnNames());
    for (int k = 0; k < table.columnCount(); k++) {
      assertThat(back.column(k).asList()).isEqualTo(table.column(k).asList());
    }
  }

  @Test
  void textNeverBecomesAFormula() throws IOException {
    Table table =
        Table.create(
            StringColumn.create("@a", "=1+1", "\t-2", "x;=3"),
            DoubleColumn.create("b", -2.5, 0, 1));
    Data.write(table, folder.resolve("a.csv"));
    assertThat(Files.readAllLines(folder.resolve("a.csv")))
        .containsExactly("'@a,b", "'=1+1,-2.5", "\"'\t-2\",0.0", "\"x;=3\",1.0");
    Data.write(table, folder.resolve("a.xlsx"));
    try (ZipFile zip = new ZipFile(folder.resolve("a.xlsx").toFile())) {
      byte[] sheet = zip.getInputStream(zip.getEntry("xl/worksheets/sheet1.xml")).readAllBytes();
      assertThat(new String(sheet, UTF_8)).contains("<v>-2.5</v>").doesNotContain("<f>");
    }
  }

  @Test
  void aFailedWriteLeavesTheOldFile() throws IOException {
    Path path = Files.writeString(folder.resolve("a.xlsx"), "old");
    Table table = Table.create(StringColumn.create("essay", "x".repeat(40_000)));
    assertThatThrownBy(() -> Data.write(table, path)).hasMessageContainingAll("essay", "CSV");
    assertThat(path).hasContent("old");
    assertThatThrownBy(() -> Data.write(table, folder.resolve("a.doc")))
        .hasMessageContaining(".xlsx");
  }

  @Property(tries = 40, seed = "6")
  void numbersComeBackToTheBit(@ForAll @Size(min = 1, max = 8) List<Long> seeds)
      throws IOException {
    double[] wild =
        seeds.stream()
            .mapToDouble(seed -> Math.scalb(Math.sin(seed), (int) (seed % 900)))
            .toArray();
    double[] tame = seeds.stream().mapToDouble(seed -> (double) (seed % 100_000) / 1000).toArray();
    for (String ending : List.of(".csv", ".tsv", ".xlsx")) {
      for (double[] numbers : List.of(wild, tame)) {
        Path path = Files.createTempFile("numbers", ending);
        try {
          Data.write(Table.create(DoubleColumn.create("x", numbers)), path);
          assertThat(Data.table(path).numberColumn("x").asDoubleArray()).containsExactly(numbers);
        } finally {
          Files.delete(path);
        }
      }
    }
  }
}
