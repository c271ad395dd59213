package org.epifront.internal.spec;

import java.util.Optional;
import java.util.function.Predicate;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.support.Words;

/** Spots a rate per head that was typed where the whole flow belongs. */
public final class RatesPerHead {
  private RatesPerHead() {}

  /** Describes the first suspect flow whose rate does not depend on its source. */
  public static Optional<String> doubt(Bindings bindings, Predicate<Flow> suspect) {
    for (Flow flow : bindings.flows()) {
      Expr rate = flow.rate().expr();
      String from = flow.from();
      if (from != null
          && suspect.test(flow)
          && !rate.is(0)
          && !bindings.unmixed(rate).uses(from::equals)) {
        String typed = bindings.expansion().part(from).compartment();
        return Optional.of(
            "The rate %s does not contain %s, so it is a fixed number per unit of time. If it is meant per head, multiply it by %s."
                .formatted(Words.quote(flow.rate().text()), typed, typed));
      }
    }
    return Optional.empty();
  }
}
