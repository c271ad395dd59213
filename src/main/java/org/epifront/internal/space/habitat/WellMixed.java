package org.epifront.internal.space.habitat;

import java.util.List;
import java.util.function.BiConsumer;
import org.epifront.internal.formula.Box;
import org.epifront.internal.space.mesh.HabitatShape;
import org.epifront.internal.space.mesh.Medium;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.Network;
import org.epifront.internal.space.mesh.NetworkMesh;
import org.epifront.internal.space.mesh.Resolution;

/** One well-mixed population. */
public record WellMixed() implements HabitatShape {
  @Override
  public String name() {
    return "point";
  }

  @Override
  public void save(BiConsumer<String, Object> member) {}

  @Override
  public Mesh mesh(Medium medium, Resolution resolution) {
    Network one = new Network(List.of("all"), new int[0], new int[0], new double[0]);
    return new NetworkMesh(medium.habitat(), one);
  }

  @Override
  public Box box() {
    return new Box(0, 0, 0, 0);
  }

  @Override
  public boolean isContinuous() {
    return false;
  }

  @Override
  public boolean isOnePlace() {
    return true;
  }
}
