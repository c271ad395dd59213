package org.epifront.internal.spec.discrete;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.epifront.internal.formula.IndexedName;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.support.NameList;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;

/**
 * Values of some compartments at every place. They are held as the engine has them, and read by the
 * user's names.
 *
 * @param bindings gives the names their meaning
 * @param time NaN for a result of theory
 * @param featured the compartment that a map shows unless another is asked for
 * @param others gives the names that it does not hold, if they are not to be read from those that
 *     it does
 */
public record Frame(
    String title,
    Bindings bindings,
    double time,
    List<String> names,
    List<Mesh> meshes,
    double[][] values,
    String featured,
    @Nullable Function<String, Field> others) {
  /** Values, and where they are. */
  public record Field(Mesh mesh, double[] values) {}

  public Frame(
      String title,
      Bindings bindings,
      double time,
      List<String> names,
      List<Mesh> meshes,
      double[][] values,
      String featured) {
    this(title, bindings, time, names, meshes, values, featured, null);
  }

  /** Gives a frame that holds some names, and reads them and any others from a function. */
  public static Frame reading(
      String title,
      Bindings bindings,
      double time,
      List<String> held,
      String featured,
      Function<String, Field> reader) {
    List<Field> fields = held.stream().map(reader).toList();
    return new Frame(
        title,
        bindings,
        time,
        held,
        fields.stream().map(Field::mesh).toList(),
        fields.stream().map(Field::values).toArray(double[][]::new),
        featured,
        reader);
  }

  public HabitatSpec habitat() {
    return bindings.habitat();
  }

  /** Lists the user's names for what it holds. */
  public List<String> shown() {
    return bindings.expansion().compartmentsOf(names);
  }

  /** Gives a frame that holds just these names, and can still read the rest. */
  public Frame holding(List<String> chosen) {
    return reading(title, bindings, time, chosen, featured, this::field);
  }

  /** Gives it on the meshes on which it is drawn. */
  public Frame drawn() {
    if (meshes.isEmpty() || meshes.get(0).drawn().equals(meshes.get(0))) {
      return this;
    }
    Function<String, Field> lumped =
        name -> {
          Field field = field(name);
          Mesh mesh = field.mesh().drawn();
          return new Field(
              mesh,
              IntStream.range(0, mesh.size())
                  .mapToDouble(place -> mesh.readFrom(field.mesh(), field.values(), place))
                  .toArray());
        };
    return reading(title, bindings, time, shown(), featured, lumped);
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
        title,
        bindings,
        time,
        NameList.of(allNames),
        List.copyOf(allMeshes),
        all,
        featured,
        others);
  }

  public Field field(String name) {
    int index = name == null ? -1 : names.indexOf(name);
    if (index >= 0) {
      return new Field(meshes.get(index), values[index]);
    }
    if (others != null) {
      return others.apply(name);
    }
    if (name == null || !bindings.typed().model().isState(IndexedName.baseOf(name))) {
      List<String> all = new ArrayList<>(shown());
      bindings.typed().model().definitions().forEach(definition -> all.add(definition.name()));
      throw Words.unknown("compartment", String.valueOf(name), all);
    }
    return read(Reading.of(bindings, name));
  }

  /** Evaluates a formula in what it holds. */
  public Field read(Reading reading) {
    Set<String> needed = new LinkedHashSet<>(reading.compartments());
    reading.expr().names().stream().filter(names::contains).forEach(needed::add);
    for (String name : needed) {
      if (others == null && !names.contains(name)) {
        throw Words.unknown("compartment", bindings.expansion().part(name).compartment(), shown());
      }
    }
    Mesh mesh = reading.meshOf(needed, this::mesh, meshes.get(0));
    return new Field(
        mesh,
        reading.values(
            new Sampler(bindings, mesh), name -> needed.contains(name) ? of(name) : null, time));
  }

  public Mesh mesh(String compartment) {
    return field(compartment).mesh();
  }

  public double[] of(String compartment) {
    return field(compartment).values();
  }

  public double total(String compartment) {
    Field field = field(compartment);
    return field.mesh().total(field.values());
  }

  /** Reads a value at a point in the habitat's own x and y. */
  public double value(String compartment, double... point) {
    Field field = field(compartment);
    return field.mesh().valueAt(field.values(), point);
  }

  public double value(String compartment, String place) {
    Field field = field(compartment);
    return field.mesh().footprint(place).read(field.values());
  }
}
