package org.epifront.notebook;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.epifront.Scenario;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.simulate.run.RunWarnings;
import org.epifront.internal.space.mesh.Value;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.Parameters;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.spec.groups.Selection;
import org.epifront.internal.study.job.Design;
import org.epifront.internal.study.job.ParameterRange;
import org.epifront.internal.support.Facades;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Shown;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;

/**
 * Live sliders: each move runs the scenario again, and redraws a figure or a table. Every method
 * but {@link #show} returns a new value.
 *
 * <pre>{@code
 * Explore.of(outbreak).slider("beta", 0.5, 3).logSlider("d", 0.1, 10).show(s -> s.simulate(40).plot())
 * }</pre>
 *
 * <p>They need the running {@code epifront} kernel. To share sliders, use {@link
 * org.epifront.study.Sweep#sliders}, which draws every position ahead.
 */
public final class Explore extends Shown {
  private static final int MOST_CONTROLS = 20;
  private static final int MOST_OPTIONS = 1000;

  private final ScenarioSpec scenario;
  private final List<Control> controls;

  private Explore(ScenarioSpec scenario, List<Control> controls) {
    this.scenario = scenario;
    this.controls = controls;
  }

  /** Starts with no slider. */
  public static Explore of(Scenario scenario) {
    return new Explore(Facades.open(Require.value(scenario, "scenario")), List.of());
  }

  /**
   * Adds a slider for a parameter. It starts at the scenario's own value, and is lengthened if that
   * lies beyond an end; without such a value, it starts in the middle.
   */
  public Explore slider(String parameter, double low, double high) {
    return range(parameter, low, high, false);
  }

  /** As {@link #slider}, with values that grow by a steady factor. */
  public Explore logSlider(String parameter, double low, double high) {
    return range(parameter, low, high, true);
  }

  private Explore range(String parameter, double low, double high, boolean log) {
    requireFree(parameter);
    double middle = new ParameterRange(parameter, low, high, log).spread(3)[1];
    double start = given(parameter) != null ? ownNumber(parameter) : middle;
    if (log && start <= 0) {
      throw Words.refusal(
          "A logarithmic slider cannot start at %s = %s. Give it a positive value, or use slider.",
          parameter, start);
    }
    return with(
        new Control.Range(parameter, Math.min(low, start), Math.max(high, start), log, start));
  }

  private @Nullable Value given(String parameter) {
    return Parameters.given(scenario, parameter);
  }

  private double ownNumber(String parameter) {
    if (given(parameter) instanceof Value.Written own) {
      Bindings bindings = Bindings.unchecked(scenario);
      Selection some = scenario.model().groups().in(parameter);
      if (bindings.expand(bindings.expansion().resolve(own.formula(), some))
          instanceof Expr.Num number) {
        return number.value();
      }
    }
    throw Words.refusal(
        "%s varies in place or time, and a slider would make it one number. Write it with a"
            + " parameter of its own, such as a factor, and give that the slider.",
        parameter);
  }

  /**
   * Adds a menu of values for a parameter. It starts at the scenario's own value, which joins the
   * menu if it is not among them.
   *
   * @param values numbers, or formulas as for {@link Scenario#with(String, String)}
   */
  public Explore choice(String parameter, Object... values) {
    requireFree(parameter);
    List<Formula> options = new ArrayList<>();
    Require.all(values, "value of " + parameter)
        .forEach(value -> options.add(Formula.of(value, parameter)));
    Require.count(options.size(), 1, MOST_OPTIONS, "values of " + parameter);
    Value own = given(parameter);
    if (own != null && !(own instanceof Value.Written)) {
      throw Words.refusal(
          "%s is %s, which a menu cannot hold. Multiply it by a parameter of its own, and choose"
              + " that.",
          parameter, own);
    }
    Formula start = own instanceof Value.Written written ? written.formula() : options.get(0);
    if (!options.contains(start)) {
      options.add(0, start);
    }
    return with(new Control.Choice(parameter, List.copyOf(options), options.indexOf(start)));
  }

  private void requireFree(String parameter) {
    Design.requireParameter(List.of(scenario), parameter, names());
    Require.count(controls.size() + 1, 1, MOST_CONTROLS, "sliders");
  }

  private List<String> names() {
    return controls.stream().map(Control::name).toList();
  }

  private Explore with(Control control) {
    return new Explore(scenario, ScenarioSpec.appended(controls, control));
  }

  /**
   * Shows the sliders and, under them, what a function makes of the scenario: a figure, a table, or
   * any other value that a cell can show. Work that a newer value outdates is interrupted, and an
   * error shows in the figure's place. The runs' warnings show under it.
   *
   * @return the function's value at the scenario's own values. Without the {@code epifront} kernel,
   *     that is all that happens.
   */
  public <T> T show(Function<Scenario, T> view) {
    Require.value(view, "function");
    if (controls.isEmpty()) {
      throw new IllegalStateException(
          "There is nothing to move. Add slider(name, low, high) first.");
    }
    Set<String> warnings = new LinkedHashSet<>();
    T first = apply(view, controls.stream().map(Control::start).toList(), warnings);
    Notebook.widgets()
        .ifPresent(
            kernel ->
                kernel.open(
                    controls,
                    Outputs.inOnePiece(first, warnings),
                    first,
                    new LiveView(values -> html(view, values))));
    return first;
  }

  private String html(Function<Scenario, ?> view, List<Object> values) {
    Set<String> warnings = new LinkedHashSet<>();
    Object value = apply(view, values, warnings);
    return Outputs.inOnePiece(value, warnings).data().getOrDefault(Output.HTML, "");
  }

  /** A figure does not carry its run's warnings, so they are overheard. */
  private <T> T apply(Function<Scenario, T> view, List<Object> values, Set<String> warnings) {
    Scenario moved = at(values);
    return Require.value(RunWarnings.into(warnings, () -> view.apply(moved)), "function's result");
  }

  /** Takes a number or a formula for each control. */
  private Scenario at(List<Object> values) {
    ScenarioSpec moved = scenario;
    for (int k = 0; k < values.size(); k++) {
      String name = controls.get(k).name();
      moved = moved.with(name, new Value.Written(Formula.of(values.get(k), name)));
    }

    for (Control control : controls) {
      if (control instanceof Control.Range && !Parameters.has(moved, control.name())) {
        throw Words.refusal(
            "The slider for %s would do nothing: another replaces the formula that uses it. Drop"
                + " one.",
            control.name());
      }
    }
    return Facades.wrap(Scenario.class, moved.withoutValuesIdleSince(scenario));
  }

  @Override
  public String toString() {
    return "Sliders for [" + Words.list(names()) + "]. Call show(s -> ...) with what to draw.";
  }
}
