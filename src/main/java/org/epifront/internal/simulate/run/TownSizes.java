package org.epifront.internal.simulate.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.geo.layer.LayerData;
import org.epifront.internal.geo.layer.Towns;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.support.Words;

/** Notices towns whose density is set by the grid, and not by a size of their own. */
public final class TownSizes {
  private TownSizes() {}

  /** Warns of points without a size, whatever the grid. */
  public static List<String> missing(Bindings bindings) {
    return densities(bindings).entrySet().stream()
        .filter(layer -> bindings.habitat().isContinuous() && layer.getValue().hasBarePoints())
        .map(
            layer ->
                "The counts for %s are at points without a size, so each fills one cell, and densities and results change with the grid. Give them a size with spread(km) in place of perArea()."
                    .formatted(layer.getKey()))
        .toList();
  }

  static List<String> warnings(Trajectory run) {
    List<String> warnings = new ArrayList<>(missing(run.bindings()));
    densities(run.bindings())
        .forEach(
            (name, layer) -> tooNarrow(name, layer, run.problem().mesh()).ifPresent(warnings::add));
    return warnings;
  }

  /** The layers, but for those that only start the infection: as for a seed, no size matters. */
  private static Map<String, LayerData> densities(Bindings bindings) {
    List<String> infected = bindings.infected().names();
    List<Expr> uses = new ArrayList<>(bindings.dynamics());
    bindings.model().compartments().stream()
        .filter(c -> !infected.contains(c))
        .forEach(c -> uses.add(bindings.start(bindings.model().indexOf(c))));
    Map<String, LayerData> layers = new TreeMap<>(bindings.layers());
    layers.keySet().removeIf(name -> uses.stream().noneMatch(expr -> expr.uses(name::equals)));
    return layers;
  }

  private static Optional<String> tooNarrow(String name, LayerData layer, Mesh grid) {
    double spread = layer.isSpread() ? layer.resolution(grid.habitat().projection()) : Double.NaN;
    return spread < Towns.NARROWEST * grid.spacing().largest()
        ? Optional.of(
            "Cells of size %s cannot hold the towns for %s, whose spread is %s, so they are wider and less dense than you gave them. Use spacing(%s) on the habitat, or a larger spread."
                .formatted(
                    grid.spacing().sides(), name, Words.number(spread, 2), Words.number(spread, 2)))
        : Optional.empty();
  }
}
