package org.epifront.internal.space.habitat;

import java.util.List;
import java.util.function.BiConsumer;
import org.epifront.internal.formula.Box;
import org.epifront.internal.space.grid.ContinuousGrid;
import org.epifront.internal.space.mesh.HabitatShape;
import org.epifront.internal.space.mesh.Medium;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.Resolution;

/** A field above a straight road, which runs along y = 0. */
public record HalfPlane(Box box) implements HabitatShape {
  @Override
  public String name() {
    return "half-plane";
  }

  @Override
  public void save(BiConsumer<String, Object> member) {
    member.accept("depth", box.y1());
    member.accept("x", List.of(box.x0(), box.x1()));
  }

  @Override
  public Mesh mesh(Medium medium, Resolution resolution) {
    return new ContinuousGrid(medium, resolution);
  }

  @Override
  public List<double[]> roads() {
    return List.of(new double[] {box.x0(), 0, box.x1(), 0});
  }

  @Override
  public boolean hasLowEdge(int direction) {
    return direction == 0;
  }
}
