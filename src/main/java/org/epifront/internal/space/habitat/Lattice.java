package org.epifront.internal.space.habitat;

import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.epifront.internal.formula.Box;
import org.epifront.internal.space.grid.Sites;
import org.epifront.internal.space.mesh.HabitatShape;
import org.epifront.internal.space.mesh.Medium;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.Resolution;
import org.epifront.internal.support.Require;

/** The whole numbers of an interval, each joined to its two neighbours. */
public record Lattice(Box box) implements HabitatShape {
  /** A ring must be longer than a stencil, or left and right could not be told apart. */
  private static final int FEWEST_SITES = 4;

  @Override
  public String name() {
    return "lattice";
  }

  @Override
  public void save(BiConsumer<String, Object> member) {
    member.accept("x", List.of(box.x0(), box.x1()));
  }

  @Override
  public Mesh mesh(Medium medium, Resolution resolution) {
    Require.memory(box.width(), 100, "Use a shorter lattice.");
    return new Sites(medium.habitat());
  }

  @Override
  public boolean isContinuous() {
    return false;
  }

  @Override
  public Optional<HabitatShape> period(double x, double y) {
    if (x != Math.rint(x)) {
      throw new IllegalArgumentException("The period of a lattice is a whole number of sites.");
    }
    double left = Math.ceil(box.x0() / x) * x;
    double sites = x * Math.ceil(FEWEST_SITES / x);
    return Optional.of(new Lattice(new Box(left, left + sites - 1, 0, 0)));
  }
}
