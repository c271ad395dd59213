package org.epifront.internal.spec.discrete;

import java.util.ArrayList;
import java.util.List;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.HabitatSpec.Kind;
import org.epifront.internal.space.mesh.Network;
import org.epifront.internal.space.operator.Movement;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.ModelSpec;

/** Refuses a model on a habitat that cannot carry it. */
public final class Suitability {
  private Suitability() {}

  public static void check(Bindings bindings) {
    HabitatSpec habitat = bindings.habitat();
    ModelSpec model = bindings.model();
    checkCoordinates(bindings);
    Periodicity.check(bindings, List.of());
    for (ModelSpec.Road road : model.roads()) {
      require(
          !habitat.roads().isEmpty(),
          "The model has "
              + road.onRoad()
              + " on a road, but the habitat has no road. Use"
              + " Habitat.halfPlane, or add road(...) or roads(shapes).");
      require(
          model.movementsOf(road.compartment()).stream()
              .anyMatch(Movement.Diffusion.class::isInstance),
          road.compartment()
              + " must diffuse to reach a road. Add move(\""
              + road.compartment()
              + "\", Dispersal.diffusion(...)).");
    }
    if (habitat.kind() == Kind.POINT) {
      return;
    }
    boolean kernels = !model.nearby().isEmpty();
    for (ModelSpec.Move move : model.moves()) {
      String c = move.compartment();
      if (move.movement() instanceof Movement.Diffusion diffusion) {
        require(
            habitat.isContinuous(),
            c + " diffuses, but a network, lattice or tree has only edges. Use Dispersal.travel.");
        require(
            habitat.kind() != Kind.RADIAL || diffusion.isScalar(),
            "A tensor breaks the symmetry of a radial habitat. Use Habitat.rectangle.");
      } else if (move.movement() instanceof Movement.Travel) {
        require(
            !habitat.isContinuous(),
            c + " travels along edges, which a line or plane lacks. Use Dispersal.diffusion.");
      } else {
        kernels = true;
      }
    }
    require(
        !kernels
            || habitat.isPlane()
            || habitat.kind() == Kind.LINE
            || habitat.kind() == Kind.LATTICE,
        "A kernel needs a line, a lattice or a plane: it has no meaning on a network or a tree,"
            + " and for a radial habitat use Habitat.rectangle.");
  }

  private static void checkCoordinates(Bindings bindings) {
    HabitatSpec habitat = bindings.habitat();
    List<Expr> all = new ArrayList<>(bindings.rates());
    for (int c = 0; c < bindings.model().compartments().size(); c++) {
      all.add(bindings.start(c));
    }
    habitat.masks().forEach(mask -> all.add(bindings.expand(mask)));
    if (habitat.kind() != Kind.POINT) {
      for (ModelSpec.Move move : bindings.model().moves()) {
        all.add(bindings.expand(move.movement().formulas().get(0)));
      }
    }
    Network network = habitat.network();
    boolean located = network != null && network.x() != null;
    require(
        located || habitat.box().width() > 0 || all.stream().noneMatch(e -> e.uses("x"::equals)),
        "A formula uses x, which a point or a network lacks. Give a number or a Layer, or place"
            + " the network with located(...).");
    require(
        located || habitat.isPlane() || all.stream().noneMatch(e -> e.uses("y"::equals)),
        "A formula uses y, which this habitat lacks. Leave y out, or use Habitat.rectangle.");
  }

  private static void require(boolean holds, String message) {
    if (!holds) {
      throw new IllegalArgumentException(message);
    }
  }
}
