package org.epifront.internal.spec;

import java.util.ArrayList;
import java.util.List;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.space.convolution.KernelSpec;
import org.epifront.internal.space.operator.Movement;
import org.epifront.internal.support.Words;
import org.jspecify.annotations.Nullable;

/** A model. The compartments include those that live on roads. */
public record ModelSpec(
    List<String> compartments,
    List<Transition> transitions,
    List<Move> moves,
    List<Nearby> nearby,
    List<Road> roads) {

  /** A flow; a birth has no {@code from}, and a death no {@code to}. */
  public record Transition(
      @Nullable String from, @Nullable String to, Formula rate, boolean infection) {
    /**
     * Whether, at this bound rate, it keeps its pace until its source is empty, then stops dead.
     */
    public boolean stopsAbruptly(Expr bound) {
      String source = from;
      // Tests see the last of it, so that if(S > 0, doses, 0) counts as the doses alone do.
      return source != null
          && !Calculus.atZero(Calculus.justAbove(bound, source), source::equals).is(0);
    }
  }

  /** A compartment and one way in which it moves. */
  public record Move(String compartment, Movement movement) {}

  /** The name of a compartment's convolution with a kernel. */
  public record Nearby(String name, String compartment, KernelSpec kernel) {}

  /** A compartment's exchange with its twin on the roads. */
  public record Road(
      String compartment, String onRoad, Formula diffusivity, Formula boarding, Formula leaving) {}

  /** Finds a compartment, or names the nearest. */
  public int indexOf(String compartment) {
    int index = compartment == null ? -1 : compartments.indexOf(compartment);
    if (index < 0) {
      throw Words.unknown("compartment", String.valueOf(compartment), compartments);
    }
    return index;
  }

  /** Gives a compartment's name back, or names the nearest. */
  public String known(String compartment) {
    return compartments.get(indexOf(compartment));
  }

  /** Sums the rates, one per transition, into a compartment, less those out of it. */
  public Expr net(String compartment, List<Expr> rates) {
    Expr sum = Calculus.ZERO;
    for (int k = 0; k < rates.size(); k++) {
      Transition flow = transitions.get(k);
      if (compartment.equals(flow.to())) {
        sum = Calculus.add(sum, rates.get(k));
      } else if (compartment.equals(flow.from())) {
        sum = Calculus.subtract(sum, rates.get(k));
      }
    }
    return sum;
  }

  public boolean isOnRoad(@Nullable String compartment) {
    return roads.stream().anyMatch(road -> road.onRoad().equals(compartment));
  }

  /** Whether a name is a compartment or a convolution of one. */
  public boolean isState(String name) {
    return compartments.contains(name) || nearby.stream().anyMatch(n -> n.name().equals(name));
  }

  /** Gives the compartment that a name convolves, or else the name itself. */
  public String compartmentBehind(String name) {
    return nearby.stream()
        .filter(near -> near.name().equals(name))
        .map(Nearby::compartment)
        .findFirst()
        .orElse(name);
  }

  public List<Movement> movementsOf(String compartment) {
    return moves.stream()
        .filter(move -> move.compartment().equals(compartment))
        .map(Move::movement)
        .toList();
  }

  public List<KernelSpec> kernels() {
    List<KernelSpec> kernels = new ArrayList<>();
    nearby.forEach(near -> kernels.add(near.kernel()));
    for (Move move : moves) {
      if (move.movement() instanceof Movement.Jumps jumps) {
        kernels.add(jumps.kernel());
      }
    }
    return kernels;
  }

  /** Lists the formulas of movement, kernels and roads, which cannot depend on the state. */
  public List<Formula> coefficients() {
    List<Formula> all = new ArrayList<>();
    moves.forEach(move -> all.addAll(move.movement().formulas()));
    nearby.forEach(near -> all.add(near.kernel().formula()));
    roads.forEach(road -> all.addAll(List.of(road.diffusivity(), road.boarding(), road.leaving())));
    return all;
  }
}
