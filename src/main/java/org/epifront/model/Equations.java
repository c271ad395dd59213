package org.epifront.model;

import static org.epifront.internal.formula.Notation.latexFactor;
import static org.epifront.internal.formula.Notation.symbol;

import java.util.ArrayList;
import java.util.List;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Notation;
import org.epifront.internal.spec.ModelSpec;

/** Writes a model as its equations. */
final class Equations {
  private Equations() {}

  static String plain(ModelSpec model) {
    List<String> lines = new ArrayList<>();
    for (String c : model.compartments()) {
      List<String> terms = new ArrayList<>();
      model.movementsOf(c).forEach(movement -> terms.add(movement.toString()));
      for (ModelSpec.Road road : model.roads()) {
        String boarding = "(%s) * %s".formatted(road.boarding(), road.compartment());
        String leaving = "(%s) * %s".formatted(road.leaving(), road.onRoad());
        if (road.onRoad().equals(c)) {
          terms.add(
              "road diffusion(%s) + %s - %s".formatted(road.diffusivity(), boarding, leaving));
        } else if (road.compartment().equals(c)) {
          terms.add("at the roads(%s - %s)".formatted(leaving, boarding));
        }
      }
      terms.add(Notation.plain(flows(model, c)));
      lines.add("d" + c + "/dt = " + sum(terms));
    }
    for (ModelSpec.Nearby near : model.nearby()) {
      lines.add(near.name() + " = " + near.mixing().plain(near.source().text()));
    }
    return String.join("\n", lines);
  }

  static String latex(ModelSpec model) {
    List<String> lines = new ArrayList<>();
    for (String c : model.compartments()) {
      List<String> terms = new ArrayList<>();
      model.movementsOf(c).forEach(movement -> terms.add(movement.latex(symbol(c))));
      for (ModelSpec.Road road : model.roads()) {
        String boarding =
            Notation.latexTimes(
                road.boarding().expr(),
                "{\\textstyle\\sum_{\\text{sides}}} " + symbol(road.compartment()));
        String leaving = Notation.latexTimes(road.leaving().expr(), symbol(road.onRoad()));
        if (road.onRoad().equals(c)) {
          terms.add(
              "\\partial_s("
                  + Notation.latexTimes(road.diffusivity().expr(), "\\partial_s " + symbol(c))
                  + ")");
          terms.add(boarding + " - " + leaving);
        } else if (road.compartment().equals(c)) {
          terms.add("\\left(" + leaving + " - " + boarding + "\\right) \\delta_{\\text{roads}}");
        }
      }
      terms.add(Notation.latex(flows(model, c)));
      String where = model.isOnRoad(c) ? " \\quad \\text{on the roads}" : "";
      lines.add("\\partial_t " + symbol(c) + " &= " + sum(terms) + where);
    }
    for (ModelSpec.Nearby near : model.nearby()) {
      lines.add(
          symbol(near.name()) + " &= " + near.mixing().latex(latexFactor(near.source().expr())));
    }
    return "\\begin{aligned}" + String.join(" \\\\ ", lines) + "\\end{aligned}";
  }

  private static Expr flows(ModelSpec model, String compartment) {
    return model.net(compartment, model.flows().stream().map(flow -> flow.rate().expr()).toList());
  }

  private static String sum(List<String> terms) {
    List<String> kept = terms.stream().filter(term -> !term.equals("0")).toList();
    return kept.isEmpty() ? "0" : String.join(" + ", kept).replace("+ -", "- ");
  }
}
