package org.epifront.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.Table;

class WorkbookReadingTest {
  @TempDir Path folder;

  @Test
  void findsTheTableBehindACoverAndBetweenNotes() throws IOException {
    Table table =
        Data.table(
            workbook(
                book -> {
                  fill(
                      book,
                      "Cover",
                      new Object[][] {{"Statistics office"}, {}, {"Contact", "the desk"}});
                  Worksheet sheet =
                      fill(
                          book,
                          "Towns",
                          new Object[][] {
                            {"People by town"},
                            {},
                            {"key", "name", "People", null, "counted"},
                            {null, null, "men", "women"},
                            {1, 2, 3, 4, 5},
                            {66, "A", 10, 11, 43885},
                            {1001, "B", "-", 21, 43886},
                            {},
                            {"1) Provisional."}
                          });
                  sheet.range(5, 0, 6, 0).style().format("00000").set();
                  sheet.range(5, 3, 6, 3).style().format("0 \"days\"").set();
                  sheet.range(5, 4, 6, 4).style().format("dd/mm/yyyy").set();
                }));
    assertThat(table.columnNames())
        .containsExactly("key", "name", "People men", "People women", "counted");
    assertThat(table.stringColumn("key").asList()).containsExactly("00066", "01001");
    assertThat(table.intColumn("People men").asList()).containsExactly(10, null);
    assertThat(table.intColumn("People women").sum()).isEqualTo(32);
    assertThat(table.dateColumn("counted").get(0)).isEqualTo("2020-02-24");
  }

  @Test
  void doesNotChooseBetweenTables() throws IOException {
    Path path =
        workbook(
            book -> {
              fill(book, "2019", new Object[][] {{"town", "n"}, {"A", 1}});
              fill(book, "2020", new Object[][] {{"town", "n"}, {"A", 2}});
            });
    assertThatThrownBy(() -> Data.table(path)).hasMessageContainingAll("2019, 2020", "sheet");
    assertThatThrownBy(() -> Data.table(path, "2021")).hasMessageContaining("2019, 2020");
    assertThat(Data.table(path, "2020").intColumn("n").get(0)).isEqualTo(2);
  }

  @Test
  void aFormulaWithoutItsResultIsNoGap() throws IOException {
    Path path =
        workbook(
            book ->
                fill(book, "s", new Object[][] {{"town", "n"}, {"A", 1}, {"B"}})
                    .formula(2, 1, "B2*2"));
    assertThatThrownBy(() -> Layer.of(Data.table(path), "town", "n")).hasMessageContaining("=B2*2");
  }

  @Test
  void refusesACutWorkbook() throws IOException {
    Path path = workbook(book -> fill(book, "s", new Object[][] {{"town", "n"}, {"A", 1}}));
    byte[] bytes = Files.readAllBytes(path);
    Files.write(path, Arrays.copyOf(bytes, bytes.length / 2));
    assertThatThrownBy(() -> Data.table(path)).hasMessageContainingAll("book.xlsx", "cut short");
  }

  private Path workbook(Consumer<Workbook> content) throws IOException {
    Path path = folder.resolve("book.xlsx");
    try (OutputStream out = Files.newOutputStream(path);
        Workbook book = new Workbook(out, "test", null)) {
      content.accept(book);
    }
    return path;
  }

  private static Worksheet fill(Workbook book, String name, Object[][] rows) {
    Worksheet sheet = book.newWorksheet(name);
    for (int row = 0; row < rows.length; row++) {
      for (int column = 0; column < rows[row].length; column++) {
        if (rows[row][column] instanceof Number number) {
          sheet.value(row, column, number);
        } else if (rows[row][column] instanceof String text) {
          sheet.value(row, column, text);
        }
      }
    }
    return sheet;
  }
}
