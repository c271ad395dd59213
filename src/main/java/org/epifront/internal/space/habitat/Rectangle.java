package org.epifront.internal.space.habitat;

import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.epifront.internal.formula.Box;
import org.epifront.internal.space.grid.ContinuousGrid;
import org.epifront.internal.space.mesh.HabitatShape;
import org.epifront.internal.space.mesh.Medium;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.Resolution;

/** A rectangle of x and y. */
public record Rectangle(Box box) implements HabitatShape {
  @Override
  public String name() {
    return "rectangle";
  }

  @Override
  public void save(BiConsumer<String, Object> member) {
    member.accept("x", List.of(box.x0(), box.x1()));
    member.accept("y", List.of(box.y0(), box.y1()));
  }

  @Override
  public Mesh mesh(Medium medium, Resolution resolution) {
    return new ContinuousGrid(medium, resolution);
  }

  @Override
  public Optional<HabitatShape> period(double x, double y) {
    return Optional.of(new Rectangle(new Box(0, x, 0, y)));
  }
}
