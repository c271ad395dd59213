package org.epifront.internal.simulate.events;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.space.mesh.Value;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.Change;
import org.epifront.internal.spec.Trigger;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.support.Words;

/**
 * The events of a run so far, in order. What they have set is as much its state as the compartments
 * are.
 */
public final class History {
  private static final int REMEMBERED = 16;

  private final List<Firing> firings = new ArrayList<>();

  /** Before any event, and then after each. */
  private final List<Bindings> values = new ArrayList<>();

  private final Discretisation first;

  /** Most events switch between a few sets of values. */
  private final Map<Map<String, Value>, Discretisation> recent = new HashMap<>();

  public History(Discretisation first, List<Firing> earlier) {
    this.first = first;
    values.add(first.bindings());
    earlier.forEach(this::add);
  }

  void add(Firing firing) {
    Bindings before = values.get(firings.size());
    Trigger trigger = trigger(firing);
    Bindings after =
        trigger.sets() ? trigger.applyTo(before, firing.time(), firing.totals()) : before;
    Discretisation known = recent.get(after.scenario().values());
    values.add(known == null ? after : known.bindings());
    firings.add(firing);
  }

  public List<Firing> firings() {
    return Collections.unmodifiableList(firings);
  }

  /**
   * Lists the firings that a user should see. Where tests switch one parameter back and forth, one
   * that finds its value in place is left out: a lockdown that is not in force does not end.
   */
  public List<Firing> noteworthy() {
    return IntStream.range(0, firings.size())
        .filter(k -> !isIdle(k))
        .mapToObj(firings::get)
        .toList();
  }

  private boolean isIdle(int index) {
    Trigger trigger = trigger(firings.get(index));
    if (trigger.timed() || !trigger.sets()) {
      return false;
    }
    Set<String> names = trigger.changes().stream().map(Change::name).collect(Collectors.toSet());
    long setters =
        first.bindings().scenario().triggers().stream()
            .filter(
                other -> other.changes().stream().anyMatch(change -> names.contains(change.name())))
            .count();
    return setters > 1
        && names.stream()
            .map(name -> new Formula(name, new Expr.Var(name)))
            .allMatch(
                name -> values.get(index).expand(name).equals(values.get(index + 1).expand(name)));
  }

  public Trigger trigger(Firing firing) {
    return first.bindings().scenario().triggers().get(firing.trigger());
  }

  /** Gives what had happened by a time, at that time included. */
  public History until(double time) {
    History part = new History(first, List.of());
    int count = countBy(time);
    part.firings.addAll(firings.subList(0, count));
    part.values.addAll(values.subList(1, count + 1));
    return part;
  }

  private int countBy(double time) {
    int count = firings.size();
    while (count > 0 && firings.get(count - 1).time() > time) {
      count--;
    }
    return count;
  }

  /** Gives the scenario on its mesh, with the values that hold at a time. */
  public synchronized Discretisation problemAt(double time) {
    Bindings then = values.get(countBy(time));
    if (then.equals(first.bindings())) {
      return first;
    }
    if (recent.size() > REMEMBERED) {
      recent.clear();
    }
    return recent.computeIfAbsent(then.scenario().values(), key -> first.with(then));
  }

  /** Says which events found fewer people than they were to move. */
  public List<String> warnings() {
    Map<Integer, List<Firing>> capped =
        firings.stream()
            .filter(firing -> firing.shortfall() > 0)
            .collect(Collectors.groupingBy(Firing::trigger, TreeMap::new, Collectors.toList()));
    return capped.values().stream()
        .map(
            times ->
                "At t = %s%s the event %s asked for %s more than there were, and took what there was. If that is meant, cap its amount with min(...)."
                    .formatted(
                        Words.number(times.get(0).time()),
                        times.size() > 1 ? " (and " + (times.size() - 1) + " more times)" : "",
                        Words.quote(trigger(times.get(0)).label()),
                        Words.number(times.get(0).shortfall(), 3)))
        .toList();
  }
}
