package org.epifront.internal.space.habitat;

import java.util.function.BiConsumer;
import org.epifront.internal.formula.Box;
import org.epifront.internal.space.grid.ContinuousGrid;
import org.epifront.internal.space.mesh.HabitatShape;
import org.epifront.internal.space.mesh.Medium;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.Resolution;

/** A disc on which everything depends on the radius alone, which is x. */
public record Disc(Box box) implements HabitatShape {
  @Override
  public String name() {
    return "radial";
  }

  @Override
  public void save(BiConsumer<String, Object> member) {
    member.accept("radius", box.x1());
  }

  @Override
  public Mesh mesh(Medium medium, Resolution resolution) {
    return new Rings(medium, resolution);
  }

  @Override
  public String axisLabel(String axis) {
    return "radius " + axis;
  }

  @Override
  public boolean isCartesian() {
    return false;
  }

  @Override
  public boolean hasLowEdge(int direction) {
    return false;
  }

  @Override
  public Resolution forWholePeople(Resolution grid) {
    throw new IllegalArgumentException(
        "Chance breaks the symmetry of a radial habitat. Use Habitat.rectangle, with a mask for the"
            + " disc.");
  }

  @Override
  public String describe() {
    return "a radial disc" + HabitatShape.extent(box);
  }

  private static final class Rings extends ContinuousGrid {
    Rings(Medium medium, Resolution resolution) {
      super(medium, resolution);
    }

    @Override
    public double girth(double x) {
      return 2 * Math.PI * x;
    }

    /** Euler-Maclaurin end corrections make the total and the centre's flux of fourth order. */
    @Override
    public double volume(int place) {
      int end = (cell(place) == columns() - 1 ? 1 : 0) - (cell(place) == 0 ? 1 : 0);
      double h = xs().step();
      return girth(h)
          * (share(place) * x(place) + (highOrder() && mask() == null ? end * h / 24 : 0));
    }
  }
}
