package org.epifront.internal.study.observe;

import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.epifront.internal.space.mesh.Mesh;

/**
 * Where something was observed: in all the habitat, at a place or a point, or within an area.
 *
 * @param reader gives, for a mesh, what turns its values into the one that is observed
 * @param isPoint whether a layer has one value there
 */
public record Site(
    String label, Function<Mesh, ToDoubleFunction<double[]>> reader, boolean isPoint) {
  static final Site EVERYWHERE = new Site("", mesh -> mesh::total, false);

  double read(Mesh mesh, double[] values) {
    return reader.apply(mesh).applyAsDouble(values);
  }
}
