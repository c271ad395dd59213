package org.epifront.internal.spec;

import java.util.List;
import java.util.function.UnaryOperator;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.spec.groups.ContactMatrix;

/** A named quantity that each group has, for rates and results. */
public sealed interface Definition {
  String name();

  List<Formula> formulas();

  Definition with(UnaryOperator<Formula> rewrite);

  /** A formula. */
  record Written(String name, Formula formula) implements Definition {
    @Override
    public Definition with(UnaryOperator<Formula> rewrite) {
      return new Written(name, rewrite.apply(formula));
    }

    @Override
    public List<Formula> formulas() {
      return List.of(formula);
    }
  }

  /** name[a] = Σ C[a, b] formula[b], over one grouping. */
  record Contact(String name, Formula formula, ContactMatrix contacts) implements Definition {
    @Override
    public Definition with(UnaryOperator<Formula> rewrite) {
      return new Contact(name, rewrite.apply(formula), contacts);
    }

    @Override
    public List<Formula> formulas() {
      return List.of(formula);
    }
  }

  /** name = P (Pᵀ infectious / Pᵀ people), where P = (1 − away) + away W says where people are. */
  record Commuting(String name, Formula infectious, Formula people, Formula away)
      implements Definition {
    @Override
    public Definition with(UnaryOperator<Formula> rewrite) {
      return new Commuting(
          name, rewrite.apply(infectious), rewrite.apply(people), rewrite.apply(away));
    }

    @Override
    public List<Formula> formulas() {
      return List.of(infectious, people, away);
    }
  }
}
