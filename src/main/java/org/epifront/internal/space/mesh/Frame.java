package org.epifront.internal.space.mesh;

import java.util.List;
import org.epifront.internal.space.grid.Interpolation;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.support.Words;

/**
 * Values of some compartments at every place.
 *
 * @param featured the compartment that a map shows unless another is asked for
 */
public record Frame(
    String title,
    HabitatSpec habitat,
    List<String> names,
    List<Mesh> meshes,
    double[][] values,
    String featured) {

  public static Frame of(String title, Discretisation problem, double[][] state, String featured) {
    List<String> names = problem.model().compartments();
    List<Mesh> meshes = names.stream().map(problem::meshOf).toList();
    return new Frame(title, problem.bindings().habitat(), names, meshes, state, featured);
  }

  public int indexOf(String compartment) {
    if (compartment == null || !names.contains(compartment)) {
      throw Words.unknown("compartment", String.valueOf(compartment), names);
    }
    return names.indexOf(compartment);
  }

  public Mesh mesh(String compartment) {
    return meshes.get(indexOf(compartment));
  }

  public double[] of(String compartment) {
    return values[indexOf(compartment)];
  }

  public double total(String compartment) {
    return mesh(compartment).total(of(compartment));
  }

  /** Reads a value at a point in the habitat's own x and y. */
  public double value(String compartment, double... point) {
    return Interpolation.at(mesh(compartment), of(compartment), point);
  }

  public double value(String compartment, String place) {
    return Footprint.at(mesh(compartment), place).read(of(compartment));
  }
}
