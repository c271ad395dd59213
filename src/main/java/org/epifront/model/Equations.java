package org.epifront.model;

import static org.epifront.internal.formula.IndexedName.baseOf;
import static org.epifront.internal.formula.Notation.latexFactor;
import static org.epifront.internal.formula.Notation.symbol;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.IndexedName;
import org.epifront.internal.formula.Notation;
import org.epifront.internal.formula.Op;
import org.epifront.internal.spec.Definition;
import org.epifront.internal.spec.Flow;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.groups.Groups;
import org.epifront.internal.spec.groups.Selection;
import org.epifront.internal.support.Words;

/** Writes a model as its equations. Groups show as an index, and are not written out. */
final class Equations {
  private final ModelSpec model;
  private final Groups groups;

  private Equations(ModelSpec model) {
    this.model = model;
    groups = model.groups();
  }

  static String plain(ModelSpec model) {
    return String.join("\n", new Equations(model).lines(false));
  }

  static String latex(ModelSpec model) {
    return "\\begin{aligned}"
        + String.join(" \\\\ ", new Equations(model).lines(true))
        + "\\end{aligned}";
  }

  private List<String> lines(boolean latex) {
    List<String> lines = new ArrayList<>();
    model.compartments().forEach(c -> lines.add(latex ? latexOf(c) : plainOf(c)));
    for (ModelSpec.Nearby near : model.nearby()) {
      Expr source = indexed(near.source().expr(), "");
      lines.add(
          equation(
              near.name(),
              latex,
              latex
                  ? near.mixing().latex(latexFactor(source))
                  : near.mixing()
                      .plain(groups.isEmpty() ? near.source().text() : Notation.plain(source))));
    }
    model
        .definitions()
        .forEach(
            definition ->
                lines.add(equation(definition.name(), latex, rightSide(definition, latex))));
    for (Flow flow : model.flows()) {
      if (flow.stages() > 1) {
        String note =
            "%s is left%s in %d stages"
                .formatted(
                    flow.from(), flow.to() == null ? "" : " for " + flow.to(), flow.stages());
        lines.add(latex ? "& " + Notation.text(note) : note);
      }
    }
    for (int k = 0; k < groups.groupings().size(); k++) {
      String all = groups.get(k).name() + ": " + Words.list(groups.get(k).groups());
      lines.add(latex ? index(k) + " &\\in " + Notation.text(all) : index(k) + " in " + all);
    }
    return lines;
  }

  private String equation(String name, boolean latex, String rightSide) {
    return latex ? symbol(indexed(name)) + " &= " + rightSide : indexed(name) + " = " + rightSide;
  }

  private String plainOf(String c) {
    List<String> terms = new ArrayList<>();
    moves(c)
        .forEach(move -> terms.add(only(move.compartment(), false, move.movement().toString())));
    for (ModelSpec.Road road : model.roads()) {
      String boarding =
          only(
              road.compartment(),
              false,
              "(%s) * %s".formatted(road.boarding(), indexed(baseOf(road.compartment()))));
      String leaving = "(%s) * %s".formatted(road.leaving(), indexed(road.onRoad()));
      if (road.onRoad().equals(c)) {
        terms.add("road diffusion(%s) + %s - %s".formatted(road.diffusivity(), boarding, leaving));
      } else if (baseOf(road.compartment()).equals(c)) {
        terms.add("at the roads(%s - %s)".formatted(leaving, boarding));
      }
    }
    terms.add(Notation.plain(flows(c)));
    return "d" + indexed(c) + "/dt = " + sum(terms);
  }

  private String latexOf(String c) {
    String own = symbol(indexed(c));
    List<String> terms = new ArrayList<>();
    moves(c).forEach(move -> terms.add(only(move.compartment(), true, move.movement().latex(own))));
    for (ModelSpec.Road road : model.roads()) {
      String boarding =
          only(
              road.compartment(),
              true,
              Notation.latexTimes(
                  road.boarding().expr(),
                  "{\\textstyle\\sum_{\\text{sides}}} "
                      + symbol(indexed(baseOf(road.compartment())))));
      String leaving = Notation.latexTimes(road.leaving().expr(), symbol(indexed(road.onRoad())));
      if (road.onRoad().equals(c)) {
        terms.add(
            "\\partial_s("
                + Notation.latexTimes(road.diffusivity().expr(), "\\partial_s " + own)
                + ")");
        terms.add(boarding + " - " + leaving);
      } else if (baseOf(road.compartment()).equals(c)) {
        terms.add("\\left(" + leaving + " - " + boarding + "\\right) \\delta_{\\text{roads}}");
      }
    }
    terms.add(Notation.latex(flows(c)));
    return "\\partial_t "
        + own
        + " &= "
        + sum(terms)
        + (model.isOnRoad(c) ? " \\quad \\text{on the roads}" : "");
  }

  private Stream<ModelSpec.Move> moves(String compartment) {
    return model.moves().stream().filter(move -> baseOf(move.compartment()).equals(compartment));
  }

  private String rightSide(Definition definition, boolean latex) {
    List<Expr> parts =
        definition.formulas().stream().map(formula -> indexed(formula.expr(), "")).toList();
    if (definition instanceof Definition.Contact contact) {
      String grouping = contact.contacts().grouping();
      String a = index(Math.max(0, groups.names().indexOf(grouping)));
      Expr met =
          Calculus.multiply(
              new Expr.Var("C_" + contact.name() + "[" + a + ", " + a + "']"),
              indexed(contact.formula().expr(), grouping));
      return latex
          ? "\\sum_{" + a + "'} " + latexFactor(met)
          : "the sum over " + a + "' of " + Notation.plain(met);
    }
    List<String> words =
        parts.stream()
            .map(latex ? Notation::latexFactor : part -> "(" + Notation.plain(part) + ")")
            .toList();
    if (definition instanceof Definition.Commuting) {
      return (latex
              ? "P \\frac{P^{\\top} %s}{P^{\\top} %s}, \\quad P = 1 + %s \\, (W - 1)"
              : "P (P' %s / P' %s), with P = 1 + %s (W - 1)")
          .formatted(words.get(0), words.get(1), words.get(2));
    }
    return latex ? Notation.latex(parts.get(0)) : Notation.plain(parts.get(0));
  }

  private Expr flows(String compartment) {
    Expr sum = Calculus.ZERO;
    for (Flow flow : model.flows()) {
      String from = flow.from();
      String to = flow.to();
      Expr rate = Calculus.multiply(among(flow.home()), indexed(flow.rate().expr(), ""));
      if (from != null && baseOf(from).equals(compartment)) {
        sum = Calculus.subtract(sum, rate);
      }
      if (to != null && baseOf(to).equals(compartment)) {
        sum =
            Calculus.add(
                sum,
                from == null || to.equals(compartment)
                    ? rate
                    : arriving(flow.rate().expr(), from, to));
      }
      sum = compartment.equals(flow.name()) ? Calculus.add(sum, rate) : sum;
    }
    return sum;
  }

  /**
   * Those who change their group arrive at the rate of the group, or of all groups, that they left.
   */
  private Expr arriving(Expr rate, String from, String to) {
    Selection source = selection(from);
    Selection target = selection(to);
    Expr term = named(rate, source, "");
    for (int k = 0; k < groups.groupings().size(); k++) {
      if (source.get(k) == Selection.ANY && target.get(k) != Selection.ANY) {
        term = Expr.over(Op.SUM, term, groups.get(k).name());
      }
    }
    return Calculus.multiply(among(source.with(target)), term);
  }

  private Expr among(String name) {
    return among(selection(name));
  }

  /** Gives Kronecker's delta for each group that is named. */
  private Expr among(Selection some) {
    Expr product = Calculus.ONE;
    for (int k = 0; k < groups.groupings().size(); k++) {
      if (some.get(k) != Selection.ANY) {
        product =
            Calculus.multiply(
                product,
                new Expr.Var(
                    "δ[" + index(k) + ", " + groups.get(k).groups().get(some.get(k)) + "]"));
      }
    }
    return product;
  }

  private String only(String name, boolean latex, String term) {
    Expr among = among(name);
    return among.is(1)
        ? term
        : latex ? Notation.latexTimes(among, term) : Notation.plain(among) + " * " + term;
  }

  /** The groups may be declared later, and a model must show itself all the same. */
  private Selection selection(String name) {
    try {
      return groups.in(name);
    } catch (IllegalArgumentException notYet) {
      return groups.everyone();
    }
  }

  /** Gives each compartment and definition its indices; that of one grouping may be primed. */
  private Expr indexed(Expr expr, String primed) {
    return named(expr, groups.everyone(), primed);
  }

  private Expr named(Expr expr, Selection fixed, String primed) {
    return groups.isEmpty()
        ? expr
        : expr.replace(
            part -> part instanceof Expr.Var name && model.isState(baseOf(name.name())),
            part -> new Expr.Var(indexed(((Expr.Var) part).name(), fixed, primed)));
  }

  private String indexed(String name) {
    return indexed(name, groups.everyone(), "");
  }

  private String indexed(String name, Selection fixed, String primed) {
    Selection own = fixed.with(selection(name));
    List<String> indices =
        IntStream.range(0, groups.groupings().size())
            .mapToObj(
                k ->
                    own.get(k) != Selection.ANY
                        ? groups.get(k).groups().get(own.get(k))
                        : index(k) + (groups.get(k).name().equals(primed) ? "'" : ""))
            .toList();
    return new IndexedName(baseOf(name), indices).toString();
  }

  private static String index(int grouping) {
    return Character.toString('a' + grouping % 26);
  }

  private static String sum(List<String> terms) {
    List<String> kept = terms.stream().filter(term -> !term.equals("0")).toList();
    return kept.isEmpty() ? "0" : String.join(" + ", kept).replace("+ -", "- ");
  }
}
