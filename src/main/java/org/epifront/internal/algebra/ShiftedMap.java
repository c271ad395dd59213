package org.epifront.internal.algebra;

/** The map identityWeight·I + mapWeight·map. */
public record ShiftedMap(LinearMap map, double identityWeight, double mapWeight)
    implements LinearMap {
  @Override
  public int size() {
    return map.size();
  }

  @Override
  public void apply(double[] vector, double[] result) {
    map.apply(vector, result);
    for (int i = 0; i < result.length; i++) {
      result[i] = identityWeight * vector[i] + mapWeight * result[i];
    }
  }
}
