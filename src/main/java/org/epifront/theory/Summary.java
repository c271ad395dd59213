package org.epifront.theory;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.epifront.internal.support.ValueWithError;
import org.epifront.internal.support.Words;
import org.epifront.internal.support.table.ResultTables;
import org.epifront.internal.theory.Analysis;
import org.epifront.internal.theory.equilibrium.SteadyState;
import org.epifront.internal.theory.wave.TrueFront;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** The results that apply to a scenario, and why the others do not. */
final class Summary {
  /** Counting the first cases out of the susceptibles changes R0 by less than this share. */
  private static final double NOTABLE = 2e-3;

  private final StringColumn quantities = StringColumn.create("quantity");
  private final DoubleColumn values = DoubleColumn.create("value");
  private final DoubleColumn errors = DoubleColumn.create("error");
  private final Set<String> notes = new LinkedHashSet<>();

  Summary(Analysis analysis, boolean withFinalState) {
    notes.addAll(analysis.warnings());
    add("R0", analysis::r0);
    attempt(() -> analysis.r0AtStart().ifPresent(this::addR0AtStart));
    add("growth rate", analysis::growthRate);
    add("linear speed", () -> analysis.speed(0));
    if (quantities.contains("linear speed")
        && analysis.hasTrueFront()
        && (withFinalState || analysis.knowsTrueFront())) {
      attempt(() -> addFront(analysis.trueFront(0)));
    }
    if (withFinalState) {
      addFinalState(analysis);
    }
  }

  private void addFront(TrueFront front) {
    if (front.kind() != TrueFront.Kind.NONE && Double.isFinite(front.speed().value())) {
      add("front speed (" + front.kind().name().toLowerCase(Locale.ROOT) + ")", front::speed);
    }
    if (front.kind() == TrueFront.Kind.BISTABLE) {
      notes.add(
          "A small seed dies out, but a large one starts a front"
              + (front.speed().value() > 0
                  ? "."
                  : front.speed().value() < 0 ? ", which retreats." : ", which stands still."));
    }
  }

  private void addR0AtStart(ValueWithError start) {
    if (!values.isEmpty()) {
      double settled = values.getDouble(0);
      double gap = Math.abs(start.value() - settled) - start.error() - errors.getDouble(0);
      if (!(gap > ((start.value() > 1) == (settled > 1) ? NOTABLE * settled : 0))) {
        return;
      }
    }
    add("R0 at the start", () -> start);
    notes.add(
        "R0 at the start takes the population as it starts, and says whether this outbreak grows at"
            + " first. R0, the growth rate and the speed take it where it would settle without"
            + " infection, and say whether a disease could invade it then.");
  }

  private void addFinalState(Analysis analysis) {
    List<String> shown = new ArrayList<>(List.of(analysis.susceptible()));
    shown.addAll(
        analysis.bindings().expansion().compartmentsOf(analysis.bindings().infected().names()));
    // A mean over a habitat without end would only tell where it was cut off.
    boolean endless = analysis.bindings().habitat().shape().isEndless();
    attempt(
        () -> {
          SteadyState end = analysis.finalState();
          end.warning().ifPresent(notes::add);
          for (String name : shown) {
            double value =
                endless
                    ? end.frame().value(name, 0)
                    : end.frame().mesh(name).mean(end.frame().of(name));
            if (value > 0 || name.equals(shown.get(0))) {
              String where =
                  endless ? " at the root" : end.frame().mesh(name).size() > 1 ? ", mean" : "";
              add("final " + name + where, () -> new ValueWithError(value, end.error() * value));
            }
          }
          for (String name : analysis.bindings().typed().model().population()) {
            if (Double.isInfinite(end.frame().total(name))) {
              add("final " + name, () -> new ValueWithError(Double.POSITIVE_INFINITY, 0));
              notes.add(name + " grows for ever, as the flow into it never stops.");
            }
          }
        });
  }

  private void add(String quantity, Supplier<ValueWithError> result) {
    attempt(
        () -> {
          ValueWithError measured = result.get();
          quantities.append(quantity);
          values.append(measured.value());
          errors.append(Double.parseDouble(Words.number(measured.error(), 2)));
        });
  }

  private void attempt(Runnable part) {
    try {
      part.run();
    } catch (CancellationException stopped) {
      throw stopped;
    } catch (IllegalStateException | ArithmeticException reason) {
      notes.add(String.valueOf(reason.getMessage()));
    }
  }

  Table table() {
    return ResultTables.of("theory", quantities, values, errors);
  }

  List<String> notes() {
    return List.copyOf(notes);
  }

  @Override
  public String toString() {
    List<String> lines = new ArrayList<>();
    for (int row = 0; row < quantities.size(); row++) {
      lines.add(quantities.get(row) + " = " + Words.number(values.getDouble(row), 7));
    }
    lines.addAll(notes);
    return String.join("\n", lines);
  }
}
