package org.epifront.internal.figure.model;

/** A labelled point; or, with x NaN, a horizontal line, and with y NaN, a vertical one. */
public record Annotation(double x, double y, String label) {
  public Annotation moved(double across, double up) {
    return new Annotation(x + across, y + up, label);
  }

  public boolean isPoint() {
    return !Double.isNaN(x + y);
  }
}
