package org.epifront.internal.space.mesh;

import org.epifront.internal.formula.Formula;
import org.epifront.internal.geo.layer.LayerData;
import org.epifront.internal.geo.layer.StepFunction;

/** What a parameter or a starting value is. */
public sealed interface Value {
  /** A number or a formula. */
  record Written(Formula formula) implements Value {
    @Override
    public String toString() {
      return formula.text();
    }
  }

  /** A value per place. */
  record ByPlace(LayerData layer) implements Value {
    @Override
    public String toString() {
      return "a layer";
    }
  }

  /** A value over time. */
  record ByTime(StepFunction steps) implements Value {
    @Override
    public String toString() {
      return "a schedule of " + steps.times().length + " steps";
    }
  }
}
