package org.epifront.internal.space.habitat;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.epifront.internal.formula.Box;
import org.epifront.internal.geo.shapes.Projection;
import org.epifront.internal.geo.shapes.ShapeSet;
import org.epifront.internal.space.mesh.HabitatShape;
import org.epifront.internal.space.mesh.Medium;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.Network;
import org.epifront.internal.space.mesh.NetworkMesh;
import org.epifront.internal.space.mesh.Resolution;
import org.jspecify.annotations.Nullable;

/**
 * Named places joined by edges.
 *
 * @param shapes one for each place, if maps are to colour those
 */
public record PlaceNetwork(Network network, @Nullable ShapeSet shapes) implements HabitatShape {
  @Override
  public String name() {
    return "network";
  }

  @Override
  public void save(BiConsumer<String, Object> member) {
    List<String> places = network.places();
    member.accept("places", places);
    if (network.x() != null && network.y() != null) {
      member.accept("x", network.x());
      member.accept("y", network.y());
    }
    member.accept(
        "edges",
        IntStream.range(0, network.from().length)
            .mapToObj(
                k ->
                    List.of(
                        places.get(network.from()[k]),
                        places.get(network.to()[k]),
                        network.weights()[k]))
            .toList());
    if (network.staying().length > 0) {
      member.accept("staying", network.staying());
    }
    if (shapes != null) {
      member.accept("shapes", shapes);
    }
  }

  @Override
  public Mesh mesh(Medium medium, Resolution resolution) {
    return new NetworkMesh(medium.habitat(), network);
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
  public double places(Resolution resolution) {
    return network.places().size();
  }

  @Override
  public List<String> coordinates() {
    return network.x() == null ? List.of() : Box.AXES;
  }

  @Override
  public List<String> placeNames() {
    return network.places();
  }

  @Override
  public Projection projection() {
    return shapes == null ? Projection.NONE : shapes.projection();
  }

  @Override
  public boolean isCartesian() {
    return false;
  }

  @Override
  public boolean isBalanced() {
    return false;
  }

  @Override
  public String describe() {
    return "a network of %d places and %d edges"
        .formatted(network.places().size(), network.from().length);
  }
}
