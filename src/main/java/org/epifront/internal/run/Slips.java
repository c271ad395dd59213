package org.epifront.internal.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.layer.LayerData;
import org.epifront.internal.layer.Towns;
import org.epifront.internal.mesh.Grid;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.Infected;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.RatesPerHead;
import org.epifront.internal.text.Words;

/** Notices an epidemic that can be simulated as typed, but was probably meant otherwise. */
final class Slips {
  private Slips() {}

  static List<String> warnings(Trajectory run) {
    List<String> warnings = new ArrayList<>();
    List<String> infected = Infected.of(run.bindings());
    // A fixed flow among the healthy is ordinary, as with so many doses a day.
    RatesPerHead.doubt(run.bindings(), flow -> flow.infection() || infected.contains(flow.from()))
        .ifPresent(warnings::add);
    ModelSpec model = run.bindings().model();
    boolean nobody =
        infected.stream()
            .flatMapToDouble(c -> Arrays.stream(run.solution().totals()[model.indexOf(c)]))
            .allMatch(total -> total == 0);
    boolean seeded =
        run.bindings().problem().seeds().stream().anyMatch(s -> infected.contains(s.compartment()));
    if (nobody && seeded) {
      warnings.add("Nobody is ever infected, as the seed is 0. Its amount comes before its place.");
    }
    if (run.problem().mesh() instanceof Grid grid) {
      densities(run.bindings(), infected)
          .forEach((name, layer) -> townSize(name, layer, grid).ifPresent(warnings::add));
    }
    return warnings;
  }

  /** The layers, but for those that only start the infection: as for a seed, no size matters. */
  private static Map<String, LayerData> densities(Bindings bindings, List<String> infected) {
    List<Expr> uses = new ArrayList<>(bindings.dynamics());
    bindings.model().compartments().stream()
        .filter(c -> !infected.contains(c))
        .forEach(c -> uses.add(bindings.start(bindings.model().indexOf(c))));
    Map<String, LayerData> layers = new TreeMap<>(bindings.layers());
    layers.keySet().removeIf(name -> uses.stream().noneMatch(expr -> expr.uses(name::equals)));
    return layers;
  }

  private static Optional<String> townSize(String name, LayerData layer, Grid grid) {
    if (layer.hasBarePoints()) {
      return Optional.of(
          "The counts for %s are at points without a size, so each fills one cell, and densities and results change with the grid. Give them a size with spread(km) in place of perArea()."
              .formatted(name));
    }
    double spread = layer.isSpread() ? layer.resolution(grid.habitat().projection()) : Double.NaN;
    return spread < Towns.NARROWEST * Math.max(grid.xs().step(), grid.ys().step())
        ? Optional.of(
            "Cells of size %s cannot hold the towns for %s, whose spread is %s, so they are wider and less dense than you gave them. Use spacing(%s) on the habitat, or a larger spread."
                .formatted(grid.sides(), name, Words.number(spread, 2), Words.number(spread, 2)))
        : Optional.empty();
  }
}
