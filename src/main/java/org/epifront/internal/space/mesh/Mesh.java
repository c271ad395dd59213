package org.epifront.internal.space.mesh;

/** The places at which a compartment has a value. */
public interface Mesh {
  int size();

  /** Gives the length, area or number of vertices that a place stands for. */
  double volume(int place);

  double x(int place);

  double y(int place);

  /** Says where a place is, for a message. */
  String describe(int place);

  default double total(double[] values) {
    double sum = 0;
    for (int i = 0; i < values.length; i++) {
      sum += volume(i) * values[i];
    }
    return sum;
  }

  default double mean(double[] values) {
    double volume = 0;
    for (int i = 0; i < values.length; i++) {
      volume += volume(i);
    }
    return total(values) / volume;
  }
}
