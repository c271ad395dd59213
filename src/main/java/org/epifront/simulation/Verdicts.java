package org.epifront.simulation;

import java.util.concurrent.CancellationException;
import org.epifront.internal.support.ValueWithError;
import org.epifront.internal.support.Words;
import org.epifront.internal.support.table.ResultTables;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * The rows of theory beside simulation. A quantity that cannot be had keeps its row, with the
 * reason.
 */
final class Verdicts {
  private final StringColumn quantities = StringColumn.create("quantity");
  private final DoubleColumn predicted = DoubleColumn.create("theory");
  private final DoubleColumn simulated = DoubleColumn.create("simulation");
  private final DoubleColumn errors = DoubleColumn.create("error");
  private final StringColumn verdicts = StringColumn.create("verdict");

  void judge(String quantity, ValueWithError expected, ValueWithError seen, String otherwise) {
    double error = expected.error() + seen.error();
    boolean agrees = Math.abs(expected.value() - seen.value()) <= error;
    add(quantity, expected.value(), seen.value(), error, agrees ? "agrees" : otherwise);
  }

  void attempt(String quantity, Runnable rows) {
    try {
      rows.run();
    } catch (CancellationException stopped) {
      throw stopped;
    } catch (IllegalStateException | ArithmeticException reason) {
      add(quantity, Double.NaN, Double.NaN, Double.NaN, String.valueOf(reason.getMessage()));
    }
  }

  void add(String quantity, double expected, double seen, double error, String verdict) {
    quantities.append(quantity);
    predicted.append(expected);
    simulated.append(seen);
    errors.append(Double.parseDouble(Words.number(error, 2)));
    verdicts.append(verdict);
  }

  Table table() {
    return ResultTables.of(
        "theory beside simulation", quantities, predicted, simulated, errors, verdicts);
  }
}
