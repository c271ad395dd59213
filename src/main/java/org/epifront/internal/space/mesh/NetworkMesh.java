package org.epifront.internal.space.mesh;

import org.epifront.internal.algebra.SparseMatrix.Entries;
import org.epifront.internal.geo.layer.LayerData;
import org.epifront.internal.support.Words;
import org.epifront.internal.support.table.NameIndex;
import org.jspecify.annotations.Nullable;

/** The places of a network, or the one place of a point. */
public final class NetworkMesh implements Mesh {
  private static final int MOST_SCANS = 8;

  private final Network network;
  private final HabitatSpec habitat;
  private volatile @Nullable NameIndex places;
  private int scans;

  public NetworkMesh(HabitatSpec habitat, Network network) {
    this.network = network;
    this.habitat = habitat;
  }

  @Override
  public HabitatSpec habitat() {
    return habitat;
  }

  public Network network() {
    return network;
  }

  private int indexOf(String place) {
    NameIndex index = places;
    if (index == null) {
      // A run seeds a place or two, and scanning for those costs far less than an index.
      int found = scans++ < MOST_SCANS && place != null ? network.places().indexOf(place) : -1;
      if (found >= 0) {
        return found;
      }
      index = NameIndex.of(network.places());
      places = index;
    }
    return index.indexOf(place);
  }

  @Override
  public int size() {
    return network.places().size();
  }

  @Override
  public double volume(int place) {
    return 1;
  }

  @Override
  public double x(int place) {
    double[] x = network.x();
    return x == null ? 0 : x[place];
  }

  @Override
  public double y(int place) {
    double[] y = network.y();
    return y == null ? 0 : y[place];
  }

  @Override
  public String describe(int place) {
    return isAlone() ? "the one place" : Words.quote(network.places().get(place));
  }

  private boolean isAlone() {
    return size() == 1 && network.from().length == 0;
  }

  @Override
  public Footprint footprint(double[] point) {
    if (size() == 1 && point.length == 0) {
      return Footprint.of(0);
    }
    if (isAlone()) {
      throw new IllegalArgumentException(
          "A point has no coordinates: use start(c, amount) and value(c).");
    }
    Footprint.requireCoordinates(point, 1, "A place here is given by its name");
    return footprint(Words.number(point[0], 15));
  }

  @Override
  public Footprint footprint(String place) {
    return Footprint.of(indexOf(place));
  }

  @Override
  public double readFrom(Mesh other, double[] values, int place) {
    return other.footprint(network.places().get(place)).read(values);
  }

  @Override
  public double[] layer(LayerData layer, String name) {
    return layer.onPlaces(network.places(), name);
  }

  @Override
  public void forEachEdge(Entries edges) {
    for (int k = 0; k < network.from().length; k++) {
      edges.add(network.from()[k], network.to()[k], network.weights()[k]);
    }
  }

  @Override
  public double staying(int place) {
    return network.staying().length == 0 ? 0 : network.staying()[place];
  }
}
