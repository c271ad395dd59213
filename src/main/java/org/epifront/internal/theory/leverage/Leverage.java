package org.epifront.internal.theory.leverage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.algebra.eigen.Perron;
import org.epifront.internal.formula.IndexedName;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.spec.discrete.Frame;
import org.epifront.internal.spec.groups.Groups;
import org.epifront.internal.support.Progress;
import org.epifront.internal.support.ValueWithError;
import org.epifront.internal.support.Words;
import org.epifront.internal.theory.season.Floquet;
import org.epifront.internal.theory.system.Generator;
import org.epifront.internal.theory.system.Mode;
import org.epifront.internal.theory.threshold.GridSequence;
import org.epifront.internal.theory.threshold.Linearised;
import org.epifront.internal.theory.threshold.Principal;
import org.epifront.internal.theory.threshold.SeasonalRates;

/**
 * ∂ ln R0 / ∂ ln(parameter) by place and group. With u and w the right and left vectors of F u = R0
 * V u, it is wᵀ(F′/R0 − V′) u over wᵀF u / R0; with seasons, both are means over a period.
 *
 * @param elasticity its total
 */
public record Leverage(Frame frame, ValueWithError elasticity) {
  private static final double NOTABLE = 5e-3;

  /** Takes the grids on which R0 was found, and its vectors on them. */
  public static Leverage of(ScenarioSpec typed, String name, GridSequence grids, Principal r0) {
    if (r0.value().value() == 0) {
      throw new IllegalStateException(
          "R0 is 0, so nothing changes it by a percentage. Give the scenario susceptibles, and a"
              + " rate of infection.");
    }
    MarkedParameter marked = MarkedParameter.of(typed, name);
    HealthyResponse healthy = new HealthyResponse(marked);
    List<Mode> rights = new ArrayList<>();
    List<Gradient> maps = new ArrayList<>();
    ValueWithError total =
        grids.limit(
            "leverage",
            1,
            level -> {
              Linearised linear = grids.level(level);
              Mode known = level < r0.modes().size() ? r0.modes().get(level) : null;
              // R0 stops once its value is sure, but this needs the vector to be.
              rights.add(
                  known != null && (known.error() == 0 || marked.domain().isSeasonal())
                      ? known
                      : linear.reproduction(
                          known != null ? known.vector() : grids.guess(level, rights),
                          Perron.Tolerance.NONE));
              Linearised checked =
                  level == 0 && !healthy.names.isEmpty() ? grids.firstAtRest() : null;
              if (checked != null && !checked.equals(linear)) {
                on(
                    checked,
                    checked.reproduction(null, Perron.Tolerance.NONE),
                    marked,
                    healthy,
                    true);
              }
              maps.add(on(linear, rights.get(level), marked, healthy, linear.equals(checked)));
              double sum = total(maps.get(level).byFactor.values(), linear.infected.problem.mesh());
              // Vectors are less sure than their value, and Simpson's rule than the steps.
              return new ValueWithError(
                  sum, (marked.domain().isSeasonal() ? 1e-5 : 1e-7) * Math.max(1, Math.abs(sum)));
            });
    return new Leverage(frame(marked, maps, total), total);
  }

  static double total(Collection<double[]> fields, Mesh mesh) {
    return fields.stream().mapToDouble(mesh::total).sum();
  }

  private static Gradient on(
      Linearised linear,
      Mode right,
      MarkedParameter marked,
      HealthyResponse healthy,
      boolean checked) {
    Discretisation problem = linear.infected.problem.with(marked.domain().bindings());
    Gradient gradient = new Gradient(marked, problem, healthy.names);
    List<Floquet.Pair> pairs =
        marked.domain().isSeasonal() ? linear.seasons().pairs(right) : List.of(pair(linear, right));
    List<Map<String, double[]>> states =
        SeasonalRates.healthyAt(
            marked.domain(),
            problem,
            linear.state,
            pairs.stream().mapToDouble(Floquet.Pair::time).toArray());
    double infections = 0;
    for (int k = 0; k < pairs.size(); k++) {
      Progress.checkStop();
      Floquet.Pair pair = pairs.get(k);
      gradient.at(states.get(k), pair.time());
      infections +=
          gradient.addLinearised(
              marked.open()::newInfections,
              linear.infected,
              MathArrays.scale(1 / right.value(), pair.left()),
              pair.right());
      gradient.addLinearised(
          marked.open()::progression, linear.infected, pair.left(), pair.right());
      gradient.addMovement(linear.infected, pair.left(), pair.right(), linear.driftTilt());
    }
    if (!healthy.names.isEmpty()) {
      double[] byHealthy = healthy.byHealthy(gradient);
      double added = healthy.addTo(gradient, linear.state);
      if (checked) {
        healthy.confirm(problem, byHealthy, added, infections);
      }
    }
    for (double[] field : gradient.byFactor.values()) {
      Vectors.divide(field, infections);
      Vectors.requireFinite(field, "The leverage");
    }
    return gradient;
  }

  private static Floquet.Pair pair(Linearised linear, Mode right) {
    Generator parts = linear.parts();
    double[] left =
        Perron.nextGeneration(
                parts.infections().transposed().exact(),
                parts.transitions().transposed().exact(),
                right.vector())
            .vector();
    double[] arising = parts.infections().times(right.vector());
    if (!(Vectors.dot(left, arising) > 0)) {
      throw new IllegalStateException(
          "Several places or groups have this R0 on their own, so it has no slope: lowering one"
              + " leaves it to another. Let the infection pass between them, both ways.");
    }
    return new Floquet.Pair(0, left, right.vector());
  }

  /**
   * Shares the last correction of the total out over the finest map, which is judged by the one
   * before.
   */
  private static Frame frame(MarkedParameter marked, List<Gradient> maps, ValueWithError total) {
    Gradient finest = maps.get(maps.size() - 1);
    Gradient coarser = maps.get(Math.max(0, maps.size() - 2));
    Mesh mesh = finest.problem.mesh();
    Collection<double[]> fields = finest.byFactor.values();
    double size =
        total(
            fields.stream().map(field -> Arrays.stream(field).map(Math::abs).toArray()).toList(),
            mesh);
    double correction = size == 0 ? 0 : (total.value() - total(fields, mesh)) / size;
    fields.forEach(
        field -> Arrays.setAll(field, place -> field[place] + correction * Math.abs(field[place])));
    double doubt = maps.size() == 1 ? 0 : misplaced(finest, coarser) / (3 * Math.max(size, 1e-6));

    Bindings bindings = marked.domain().bindings();
    Groups groups = bindings.expansion().groups();
    String base = IndexedName.baseOf(marked.name());
    String title =
        "leverage of %s on R0: %s ± %s in all%s"
            .formatted(
                marked.name(),
                Words.number(Math.abs(total.value()) < total.error() ? 0 : total.value(), 4),
                Words.number(total.error(), 1),
                doubt < NOTABLE ? "" : ", mapped to about " + Words.number(100 * doubt, 1) + "%");
    return Frame.reading(
        title,
        bindings,
        Double.NaN,
        List.of(base),
        base,
        name -> {
          if (name == null || !IndexedName.baseOf(name).equals(base)) {
            throw Words.unknown("field", String.valueOf(name), List.of(base));
          }
          double[] sum = new double[mesh.size()];
          finest.byFactor.forEach(
              (factor, field) ->
                  Vectors.addScaled(
                      sum,
                      groups.in(name).contains(Objects.requireNonNull(marked.factors().get(factor)))
                          ? 1
                          : 0,
                      field));
          return new Frame.Field(mesh, sum);
        });
  }

  /**
   * Sums the differences within the cells of the coarser map, so that a road's line counts fairly.
   */
  private static double misplaced(Gradient fine, Gradient coarse) {
    Mesh small = fine.problem.mesh();
    Mesh large = coarse.problem.mesh();
    double[] gaps = new double[large.columns() * large.rows()];
    int wider = small.columns() / large.columns();
    int taller = small.rows() / large.rows();
    for (double[] field : fine.byFactor.values()) {
      for (int place = 0; place < field.length; place++) {
        int cell = small.cell(place);
        gaps[cell / small.columns() / taller * large.columns() + cell % small.columns() / wider] +=
            field[place] * small.volume(place);
      }
    }
    for (double[] field : coarse.byFactor.values()) {
      IntStream.range(0, field.length)
          .forEach(place -> gaps[large.cell(place)] -= field[place] * large.volume(place));
    }
    return Arrays.stream(gaps).map(Math::abs).sum();
  }
}
