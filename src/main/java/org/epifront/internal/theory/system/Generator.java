package org.epifront.internal.theory.system;

import java.util.function.UnaryOperator;

/** The three parts of F − V, at one time: new infections, all other flows, and movement. */
public record Generator(
    BlockOperator infections, BlockOperator progression, BlockOperator transport) {
  public Generator with(UnaryOperator<BlockOperator> change) {
    return new Generator(
        change.apply(infections), change.apply(progression), change.apply(transport));
  }

  /** Gives V. */
  public BlockOperator transitions() {
    return transport.combine(-1, progression, -1);
  }
}
