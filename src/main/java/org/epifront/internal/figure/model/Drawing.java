package org.epifront.internal.figure.model;

import java.util.List;
import java.util.function.UnaryOperator;

/** A figure as data. Nothing is painted until it is shown or saved; arrays are never changed. */
public sealed interface Drawing permits Plot, Panels {
  /** Empty if there is none. */
  String title();

  Drawing titled(String text);

  /** The same arrangement, with each plot changed. */
  Drawing map(UnaryOperator<Plot> change);

  /** This drawing and all that nest in it, in reading order. */
  List<Drawing> parts();

  /** Says in words what the drawing shows. */
  String describe();

  default List<Plot> plots() {
    return parts().stream().filter(Plot.class::isInstance).map(Plot.class::cast).toList();
  }
}
