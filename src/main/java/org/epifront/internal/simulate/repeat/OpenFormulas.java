package org.epifront.internal.simulate.repeat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.epifront.internal.formula.Evaluator;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.compiler.PlaceProgram;
import org.epifront.internal.formula.compiler.Program;
import org.epifront.internal.geo.layer.StepFunction;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.space.mesh.Value;
import org.epifront.internal.spec.Bindings;

/**
 * Compiles the formulas of a scenario whose numbers are not all known yet. What does not depend on
 * the state is worked out apart: once a run, or once a stage if it changes in time.
 */
final class OpenFormulas {
  /** A part that is the same everywhere, or one that is the same at all times. */
  private record Coefficient(Evaluator formula, int slot, boolean placed, boolean timed) {}

  private final Bindings bindings;
  private final int places;
  private final List<String> state;

  /** The open numbers, then t and the schedules, then the layers and coordinates. */
  private final List<String> inputs;

  private final double[] given;
  private final int clock;
  private final List<StepFunction> schedules = new ArrayList<>();
  private final List<double[]> columns = new ArrayList<>();
  private final Map<Expr, Expr> slots = new HashMap<>();
  private final List<Coefficient> coefficients = new ArrayList<>();
  private final List<PlaceProgram> programs = new ArrayList<>();
  private final double[] scalars;
  private final int stride;

  /** By place: the state, then the coefficients that vary from place to place. */
  private final double[] operands;

  private final boolean timed;

  /** Takes every formula that will be compiled, and the names of the numbers that are open. */
  OpenFormulas(Sampler sampler, Bindings bindings, List<String> open, List<Expr> formulas) {
    this.bindings = bindings;
    places = sampler.mesh().size();
    state = new ArrayList<>(bindings.model().compartments());
    bindings.nearby().forEach(near -> state.add(near.name()));
    inputs = new ArrayList<>(open);
    clock = inputs.size();
    inputs.add("t");
    Set<String> names = new LinkedHashSet<>();
    formulas.forEach(formula -> names.addAll(formula.names()));
    for (String name : names) {
      if (bindings.scenario().values().get(name) instanceof Value.ByTime schedule) {
        inputs.add(name);
        schedules.add(schedule.steps());
      }
    }
    for (String name : names) {
      if (bindings.onPlace(new Expr.Var(name))) {
        inputs.add(name);
        columns.add(sampler.pointwise(new Expr.Var(name), Map.of()));
      }
    }
    given = new double[inputs.size()];
    formulas.forEach(this::lowered);
    stride = state.size() + count(true);
    scalars = new double[count(false)];
    operands = new double[places * stride];
    timed = coefficients.stream().anyMatch(Coefficient::timed);
  }

  private int count(boolean placed) {
    return (int) coefficients.stream().filter(each -> each.placed == placed).count();
  }

  private Expr lowered(Expr formula) {
    return formula.replace(
        part ->
            part instanceof Expr.Var
                || !(bindings.onState(part) || (bindings.onPlace(part) && bindings.onTime(part))),
        part -> part instanceof Expr.Num ? part : slots.computeIfAbsent(part, this::slot));
  }

  private Expr slot(Expr part) {
    if (part instanceof Expr.Var name && bindings.isState(name.name())) {
      return Program.field(state.indexOf(name.name()));
    }
    boolean placed = bindings.onPlace(part);
    int slot = count(placed) + (placed ? state.size() : 0);
    coefficients.add(
        new Coefficient(Evaluator.of(part, inputs), slot, placed, bindings.onTime(part)));
    return placed ? Program.field(slot) : Program.scalar(slot);
  }

  PlaceProgram compile(List<Expr> results) {
    PlaceProgram program =
        new PlaceProgram(
            results.stream().map(this::lowered).toList(), 0, scalars.length, List.of());
    programs.add(program);
    return program;
  }

  void bind(double[] open, double time) {
    System.arraycopy(open, 0, given, 0, clock);
    for (Coefficient each : coefficients) {
      for (int place = 0; each.placed && place < places; place++) {
        for (int k = 0; k < columns.size(); k++) {
          given[given.length - columns.size() + k] = columns.get(k)[place];
        }
        double value = each.formula.at(given);
        // One over a population is 0 where nobody lives.
        operands[place * stride + each.slot] = Double.isInfinite(value) ? 0 : value;
      }
    }
    refresh(time, true);
  }

  void setTime(double time) {
    if (timed && time != given[clock]) {
      refresh(time, false);
    }
  }

  private void refresh(double time, boolean all) {
    given[clock] = time;
    for (int k = 0; k < schedules.size(); k++) {
      given[clock + 1 + k] = schedules.get(k).at(time);
    }
    for (Coefficient each : coefficients) {
      if (!each.placed && (all || each.timed)) {
        scalars[each.slot] = each.formula.at(given);
      }
    }
    for (PlaceProgram program : programs) {
      program.setScalars(scalars);
    }
  }

  /** Takes the compartments, with each place's side by side. */
  void setCompartments(double[] values) {
    int count = values.length / places;
    for (int place = 0; place < places; place++) {
      System.arraycopy(values, place * count, operands, place * stride, count);
    }
  }

  /** Takes the values of a map, whose index follows those of the compartments. */
  void setMap(int index, double[] values) {
    for (int place = 0; place < places; place++) {
      operands[place * stride + index] = values[place];
    }
  }

  /** Runs a program at each place, and puts each place's results side by side. */
  double[] run(PlaceProgram program, double[] results) {
    int count = results.length / places;
    for (int place = 0; place < places; place++) {
      program.run(operands, place * stride, results, place * count);
    }
    return results;
  }
}
