package org.epifront.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.epifront.internal.support.Facades;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

class LayerTest {
  @Test
  void aNameFindsItsPlaceWhenNothingElseCouldBeMeant() {
    assertThat(on(Layer.of(Map.of(66, 1, 7, 2)), "007", "066")).containsExactly(2, 1);
    assertThat(on(Layer.of(Map.of("Forlì", 1)), "FORLI")).containsExactly(1);
    assertThat(on(Layer.of(Map.of("066", 1, "66", 2)), "66", "066")).containsExactly(2, 1);
    assertThatThrownBy(() -> on(Layer.of(Map.of("066", 1, "66", 2)), "0066"))
        .hasMessageContaining("066, 66");
    assertThatThrownBy(() -> on(Layer.of(Map.of("66", 1)), "66", "066"))
        .hasMessageContaining("'066'");
    assertThatThrownBy(() -> on(Layer.of(Map.of("66", 1)), "0066", "066"))
        .hasMessageContaining("no value");
  }

  @Test
  void aGapIsAnErrorUnlessFilled() {
    Layer layer =
        Layer.of(
            Table.create(
                DoubleColumn.create("id", 36061.0, 2), DoubleColumn.create("n", 5, Double.NaN)),
            "id",
            "n");
    assertThatThrownBy(() -> on(layer, "36061", "2"))
        .hasMessageContainingAll("'2'", "'N'", "orElse");
    assertThat(on(layer.orElse(-1), "36061", "2", "3")).containsExactly(5, -1, -1);
    assertThat(layer.orElse(9).sum()).isEqualTo(5);
  }

  @Test
  void faultyTablesAreRefusedWithTheirRow() {
    assertThatThrownBy(() -> of("A", "1,5", "B", "many")).hasMessageContainingAll("Row 2", "many");
    assertThatThrownBy(() -> of("A", "1,5", "B", "2")).hasMessageContainingAll("Row 1", "1,5");
    assertThatThrownBy(() -> of("Lodi", "1", "Lodi", "2"))
        .hasMessageContainingAll("Lodi", "rows 1 and 2");
    assertThatThrownBy(() -> of("A", "1", "", "2")).hasMessageContaining("Row 2");
    assertThatThrownBy(() -> of("A", "1e999", "B", "2")).hasMessageContaining("infinite");
  }

  @Test
  void aScheduleJumpsAtItsTimes() {
    Table table =
        Table.create(DoubleColumn.create("t", 10.0, 0), DoubleColumn.create("beta", 1.0, 3));
    Schedule schedule = Schedule.steps(table, "t", "beta");
    assertThat(List.of(-5.0, -0.0, 9.99, 10.0, 1e9).stream().map(Facades.open(schedule)::at))
        .containsExactly(3.0, 3.0, 3.0, 1.0, 1.0);
    assertThatThrownBy(() -> Schedule.steps(table.copy().append(table), "t", "beta"))
        .hasMessageContaining("twice");
    table.addColumns(DateColumn.create("day", LocalDate.of(2020, 3, 9), LocalDate.of(2020, 2, 24)));
    assertThat(Facades.open(Schedule.steps(table, "day", "beta")).times()).containsExactly(0, 14);
  }

  private static Layer of(String first, String firstValue, String second, String secondValue) {
    return Layer.of(
        Table.create(
            StringColumn.create("town", first, second),
            StringColumn.create("n", firstValue, secondValue)),
        "town",
        "n");
  }

  private static double[] on(Layer layer, String... places) {
    return Facades.open(layer).onPlaces(List.of(places), "N");
  }
}
