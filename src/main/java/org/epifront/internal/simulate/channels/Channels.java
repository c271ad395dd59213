package org.epifront.internal.simulate.channels;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Op;
import org.epifront.internal.formula.compiler.PlaceProgram;
import org.epifront.internal.formula.compiler.Program;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.operator.Columns;
import org.epifront.internal.space.operator.Mixing;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.Flow;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.spec.discrete.Reading;
import org.epifront.internal.support.Require;
import org.jspecify.annotations.Nullable;

/**
 * All that can happen to a person in a scenario on its mesh, with the rates compiled. It serves one
 * thread, and any number of replicates in turn.
 *
 * <p>A site is a place of the field or, after those, a node of a road. Its values lie side by side:
 * the people in each compartment, its infections so far, a slot for nobody, the maps, each route's
 * rate per head, and its coefficients. So do its results: the propensity of each flow and of each
 * route, which are the channels, then each map's source and each watched total's summand.
 */
public final class Channels {
  /**
   * The slots that one passage changes: it takes one from the first, and adds one to the others.
   */
  public record Passage(int from, int to, int counter, int tally, Flow flow) {}

  /** A map, and how many others it reads one inside another. */
  public record SiteMap(Columns columns, int depth) {}

  public final Discretisation problem;
  public final int places;
  public final int sites;
  public final int compartments;
  public final int infections;
  public final int nobody;
  public final int firstMap;
  public final int firstRoute;
  public final int width;

  public final Passage[] flows;

  public final Routes routes;
  public final SiteMap[] maps;
  public final Thresholds thresholds;
  public final Windows windows;
  public final int count;
  public final int resultWidth;

  /** By compartment. */
  public final Mesh[] meshes;

  public final int[] firstSite;

  public final PlaceProgram inField;
  private final PlaceProgram onRoads;
  private final DoubleFunction<double[]> scalars;
  private final List<SiteFormulas.Field> fields;

  public Channels(Discretisation problem, double horizon, double growth) {
    this.problem = problem;
    Bindings bindings = problem.bindings();
    ModelSpec model = problem.model();
    Clock clock = new Clock(bindings);
    List<String> names = model.compartments();
    meshes = names.stream().map(problem::meshOf).toArray(Mesh[]::new);
    places = problem.mesh().size();
    sites =
        places
            + (model.roads().isEmpty() ? 0 : problem.meshOf(model.roads().get(0).onRoad()).size());
    firstSite = names.stream().mapToInt(name -> model.isOnRoad(name) ? places : 0).toArray();
    routes = new Routes(problem, clock);
    thresholds = new Thresholds(bindings, clock);
    List<Expr> watched = new ArrayList<>(bindings.dynamics());
    watched.addAll(thresholds.conditions);
    windows = new Windows(bindings, clock, watched, horizon, growth);

    List<ModelSpec.Nearby> nearby = List.copyOf(bindings.nearby());
    maps = maps(nearby);
    compartments = names.size();
    infections = compartments;
    nobody = infections + 1;
    firstMap = nobody + 1;
    firstRoute = firstMap + maps.length;
    Map<String, Integer> named = new HashMap<>();
    names.forEach(name -> named.put(name, named.size()));
    IntStream.range(0, maps.length).forEach(k -> named.put(nearby.get(k).name(), firstMap + k));
    SiteFormulas formulas = new SiteFormulas(problem, clock, named, firstRoute + routes.all.size());

    List<Result> results = new ArrayList<>();
    flows = addFlows(formulas, results);

    for (int k = 0; k < routes.all.size(); k++) {
      int from = routes.all.get(k).from();
      results.add(
          new Result(
              Calculus.multiply(Program.field(from), Program.field(firstRoute + k)),
              firstSite[from] > 0));
    }
    count = results.size();
    nearby.forEach(
        near -> results.add(new Result(formulas.of(near.source().expr(), false), false)));
    for (Expr summand : thresholds.summands) {
      Reading reading = new Reading(bindings, "A total", summand);
      boolean onRoad = reading.samplerIn(problem).mesh() != problem.mesh();
      results.add(new Result(formulas.amount(summand, onRoad), onRoad));
    }
    resultWidth = results.size();
    fields = formulas.fields;
    width = firstRoute + routes.all.size() + fields.size();
    Require.memory(
        sites, 8.0 * (5 * width + 4 * resultWidth), "Use a larger spacing or a smaller habitat.");
    scalars = clock.evaluating(formulas.scalars);
    inField = compiled(results, false, formulas.scalars.size());
    onRoads = sites == places ? inField : compiled(results, true, formulas.scalars.size());
  }

  private record Result(Expr expr, boolean onRoad) {}

  private PlaceProgram compiled(List<Result> results, boolean onRoad, int scalarCount) {
    return new PlaceProgram(
        results.stream()
            .map(result -> result.onRoad() == onRoad ? result.expr() : Calculus.ZERO)
            .toList(),
        count,
        scalarCount,
        sites == 1 && resultWidth == flows.length
            ? Arrays.stream(flows).map(this::changes).toList()
            : List.of());
  }

  private Map<Integer, Integer> changes(Passage flow) {
    Map<Integer, Integer> changes = new TreeMap<>(Map.of(flow.from(), -1));
    IntStream.of(flow.to(), flow.counter(), flow.tally()).forEach(slot -> changes.put(slot, 1));
    changes.remove(nobody);
    return changes;
  }

  private SiteMap[] maps(List<ModelSpec.Nearby> nearby) {
    Map<Mixing, Columns> columns = new HashMap<>();
    Map<String, SiteMap> made = new LinkedHashMap<>();
    for (ModelSpec.Nearby near : nearby) {
      int depth =
          near.source().expr().names().stream()
              .map(made::get)
              .filter(Objects::nonNull)
              .mapToInt(inner -> inner.depth() + 1)
              .max()
              .orElse(0);
      made.put(
          near.name(),
          new SiteMap(
              columns.computeIfAbsent(near.mixing(), mixing -> problem.coupling(mixing).columns()),
              depth));
    }
    return made.values().toArray(SiteMap[]::new);
  }

  /**
   * A rate that is negative takes people the other way, as it does without chance; r X (1 - X / K)
   * is so above K.
   */
  private Passage[] addFlows(SiteFormulas formulas, List<Result> results) {
    List<Passage> passages = new ArrayList<>();
    for (Flow flow : problem.bindings().flows()) {
      boolean onRoad = problem.model().isOnRoad(flow.home());
      Expr rate = formulas.amount(flow.rate().expr(), onRoad);
      int from = slot(flow.from());
      int to = slot(flow.to());
      boolean signed = formulas.mayBeNegative(rate);
      passages.add(
          new Passage(from, to, slot(flow.name()), flow.infection() ? infections : nobody, flow));
      results.add(
          new Result(whileAny(from, signed ? Expr.of(Op.MAX, rate, Calculus.ZERO) : rate), onRoad));
      if (signed) {
        passages.add(new Passage(to, from, nobody, nobody, flow));
        results.add(
            new Result(
                whileAny(to, Expr.of(Op.MAX, Expr.of(Op.NEGATE, rate), Calculus.ZERO)), onRoad));
      }
    }
    return passages.toArray(Passage[]::new);
  }

  private Expr whileAny(int source, Expr rate) {
    return source == nobody || rate.is(0)
        ? rate
        : Expr.of(Op.IF, Program.field(source), rate, Calculus.ZERO);
  }

  private int slot(@Nullable String compartment) {
    return compartment == null ? nobody : problem.model().indexOf(compartment);
  }

  /** Lays out the values of a state whose people are whole. */
  public double[] values(double[][] state) {
    double[] values = new double[sites * width];
    for (int c = 0; c < compartments; c++) {
      for (int place = 0; place < state[c].length; place++) {
        values[index(c, place)] = Math.rint(state[c][place] * meshes[c].volume(place));
      }
    }
    for (SiteFormulas.Field field : fields) {
      for (int place = 0; place < field.values().length; place++) {
        values[((field.onRoad() ? places : 0) + place) * width + field.slot()] =
            field.values()[place];
      }
    }
    return values;
  }

  /**
   * Gives the index of a compartment's people at a place of its mesh, or of nobody if that is
   * outside.
   */
  public int index(int compartment, int place) {
    return place == Columns.OUTSIDE
        ? nobody
        : (firstSite[compartment] + place) * width + compartment;
  }

  /** Gives the index of a route's rate per head, at a place of the mesh that it leaves. */
  public int rateIndex(int route, int place) {
    return (firstSite[routes.all.get(route).from()] + place) * width + firstRoute + route;
  }

  public void setTime(double time) {
    double[] values = scalars.apply(time);
    inField.setScalars(values);
    onRoads.setScalars(values);
  }

  /** Writes a site's results, and gives the sum of its propensities. */
  public double evaluate(int site, double[] values, double[] results) {
    return (site < places ? inField : onRoads)
        .run(values, site * width, results, site * resultWidth);
  }

  /**
   * Whether nothing can ever happen again, whatever the time, while these compartments are empty.
   */
  public boolean isOver(IntPredicate empty) {
    Bindings bindings = problem.bindings();
    ModelSpec model = problem.model();
    Predicate<String> absent =
        name -> model.compartments().contains(name) && empty.test(model.indexOf(name));
    return !thresholds.exist()
        && routes.all.stream().allMatch(route -> empty.test(route.from()))
        && bindings.rates().stream().allMatch(rate -> bindings.without(rate, absent).is(0));
  }
}
