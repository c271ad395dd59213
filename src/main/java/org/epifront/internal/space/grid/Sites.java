package org.epifront.internal.space.grid;

import java.util.Arrays;
import org.epifront.internal.algebra.SparseMatrix.Entries;
import org.epifront.internal.geo.layer.LayerData;
import org.epifront.internal.space.mesh.Axis;
import org.epifront.internal.space.mesh.Footprint;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Resolution;

/** Sites at the whole numbers of x, each with an edge to its two neighbours. */
public class Sites extends Grid {
  public Sites(HabitatSpec habitat) {
    super(
        habitat,
        new Axis(habitat.box().x0() - 0.5, 1, (int) habitat.box().width() + 1, habitat.isWrapped()),
        Resolution.GIVEN.axis(habitat, 1),
        false,
        null);
  }

  @Override
  public Footprint footprint(double[] point) {
    if (point.length == 1 && point[0] != Math.rint(point[0])) {
      throw outside(point, "whole number");
    }
    return super.footprint(point);
  }

  @Override
  public Footprint footprint(String place) {
    return place != null && place.matches("-?\\d{1,9}")
        ? footprint(new double[] {Integer.parseInt(place)})
        : super.footprint(place);
  }

  @Override
  public double[] layer(LayerData layer, String name) {
    return layer.onPlaces(
        Arrays.stream(coordinates("x")).mapToObj(x -> String.valueOf((int) x)).toList(), name);
  }

  @Override
  public void forEachEdge(Entries edges) {
    for (int site = 0; site < size(); site++) {
      for (int next = site - 1; next <= site + 1; next += 2) {
        if (xs().has(next) || habitat().isAbsorbing()) {
          edges.add(site, xs().has(next) ? xs().fold(next) : size(), 1);
        }
      }
    }
  }
}
