package org.epifront.model;

import static org.epifront.internal.formula.Notation.latexFactor;
import static org.epifront.internal.formula.Notation.symbol;

import java.util.ArrayList;
import java.util.List;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.formula.Notation;
import org.epifront.internal.space.convolution.KernelSpec;
import org.epifront.internal.space.operator.Movement;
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
        if (road.onRoad().equals(c)) {
          terms.add(
              "road diffusion(%s) + (%s) * %s - (%s) * %s"
                  .formatted(
                      road.diffusivity(), road.boarding(), road.compartment(), road.leaving(), c));
        }
      }
      terms.add(Notation.plain(flows(model, c)));
      lines.add("d" + c + "/dt = " + sum(terms));
    }
    for (ModelSpec.Nearby near : model.nearby()) {
      lines.add(near.name() + " = " + near.compartment() + " convolved with " + near.kernel());
    }
    return String.join("\n", lines);
  }

  static String latex(ModelSpec model) {
    List<String> lines = new ArrayList<>();
    for (String c : model.compartments()) {
      List<String> terms = new ArrayList<>();
      model.movementsOf(c).forEach(movement -> terms.add(moving(movement, symbol(c))));
      for (ModelSpec.Road road : model.roads()) {
        if (road.onRoad().equals(c)) {
          terms.add("\\partial_s(" + times(road.diffusivity(), "\\partial_s " + symbol(c)) + ")");
          terms.add(times(road.boarding(), symbol(road.compartment())));
          terms.add("-" + times(road.leaving(), symbol(c)));
        }
      }
      terms.add(Notation.latex(flows(model, c)));
      String where = model.isOnRoad(c) ? " \\quad \\text{on the roads}" : "";
      lines.add("\\partial_t " + symbol(c) + " &= " + sum(terms) + where);
    }
    for (ModelSpec.Nearby near : model.nearby()) {
      lines.add(
          symbol(near.name())
              + " &= "
              + kernel(near.kernel())
              + " \\ast "
              + symbol(near.compartment()));
    }
    return "\\begin{aligned}" + String.join(" \\\\ ", lines) + "\\end{aligned}";
  }

  private static Expr flows(ModelSpec model, String compartment) {
    return model.net(
        compartment, model.transitions().stream().map(flow -> flow.rate().expr()).toList());
  }

  private static String sum(List<String> terms) {
    List<String> kept = terms.stream().filter(term -> !term.equals("0")).toList();
    return kept.isEmpty() ? "0" : String.join(" + ", kept).replace("+ -", "- ");
  }

  private static String moving(Movement movement, String c) {
    if (movement instanceof Movement.Jumps jumps) {
      return times(jumps.rate(), "(" + kernel(jumps.kernel()) + " \\ast " + c + " - " + c + ")");
    }
    if (movement instanceof Movement.Diffusion d) {
      String tensor =
          d.isScalar()
              ? latexFactor(d.xx().expr())
              : "\\begin{pmatrix}%s & %s \\\\ %2$s & %s\\end{pmatrix}"
                  .formatted(
                      Notation.latex(d.xx().expr()),
                      Notation.latex(d.xy().expr()),
                      Notation.latex(d.yy().expr()));
      return "\\nabla \\cdot \\left(" + tensor + " \\nabla " + c + "\\right)";
    }
    return times(
        ((Movement.Travel) movement).rate(),
        "\\sum_v \\left(w_{vu} %s(v) - w_{uv} %1$s(u)\\right)".formatted(c));
  }

  private static String kernel(KernelSpec kernel) {
    String name =
        kernel.kind() == KernelSpec.Kind.TYPED ? "" : kernel.toString().split("\\(", 2)[0];
    return "J_{\\mathrm{" + name + "}(" + Notation.latex(kernel.formula().expr()) + ")}";
  }

  private static String times(Formula factor, String rest) {
    return factor.expr().is(1) ? rest : latexFactor(factor.expr()) + " \\, " + rest;
  }
}
