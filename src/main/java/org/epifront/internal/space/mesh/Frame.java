package org.epifront.internal.space.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.epifront.internal.support.Words;

/**
 * Values of some compartments at every place.
 *
 * @param medium gives the parameters their meaning
 * @param time NaN for a result of theory
 * @param featured the compartment that a map shows unless another is asked for
 */
public record Frame(
    String title,
    Medium medium,
    double time,
    List<String> names,
    List<Mesh> meshes,
    double[][] values,
    String featured) {

  public HabitatSpec habitat() {
    return medium.habitat();
  }

  /** Adds a field. */
  public Frame with(String name, Mesh mesh, double[] field) {
    List<String> allNames = new ArrayList<>(names);
    List<Mesh> allMeshes = new ArrayList<>(meshes);
    allNames.add(name);
    allMeshes.add(mesh);
    double[][] all = Arrays.copyOf(values, values.length + 1);
    all[values.length] = field;
    return new Frame(
        title, medium, time, List.copyOf(allNames), List.copyOf(allMeshes), all, featured);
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
    return mesh(compartment).valueAt(of(compartment), point);
  }

  public double value(String compartment, String place) {
    return mesh(compartment).footprint(place).read(of(compartment));
  }
}
