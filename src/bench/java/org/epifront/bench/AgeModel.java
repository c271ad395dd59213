package org.epifront.bench;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Contacts;
import org.epifront.model.Dispersal;
import org.epifront.model.Model;

/** Sixteen ages by seven states on a random network. Its twin in Python is ages_scipy.py. */
public final class AgeModel {
  static final int PLACES = 400;

  static final List<String> STATES = List.of("S", "E", "A", "I", "H", "R", "D");

  private static final int AGES = 16;

  /** From, to and rate, with # where an age goes. */
  private static final String[][] FLOWS = {
    {"E", "A", "(1 - ill#) / 3 * E#"},
    {"E", "I", "ill# / 3 * E#"},
    {"A", "R", "0.2 * A#"},
    {"I", "R", "0.2 * I#"},
    {"I", "H", "admitted# * I#"},
    {"H", "R", "0.1 * H#"},
    {"H", "D", "admitted# * H#"}
  };

  private AgeModel() {}

  /** Gives the scenario, which still needs the parameters beta and travel. */
  public static Scenario seeded(double seed, int places) {
    String[] ages = IntStream.range(0, AGES).mapToObj(String::valueOf).toArray(String[]::new);
    Model model = oneGroup("met").by("age", ages).mixing("met", "(I + 0.5 * A) / N", contacts());
    Scenario scenario = Scenario.of(model, places(places)).seed("E[5]", seed, "p0");
    return byAge(scenario, age -> "[" + age + "]");
  }

  /** The same without groups: S0 to D15, and each force of infection as a sum of sixteen terms. */
  static Scenario typedOut(double seed, int places) {
    Model model = Model.of(STATES.stream().flatMap(AgeModel::ofAllAges).toArray(String[]::new));
    for (int age = 0; age < AGES; age++) {
      model = withFlows(model, String.valueOf(age), force(age));
    }
    return byAge(Scenario.of(model, places(places)).seed("E5", seed, "p0"), String::valueOf);
  }

  /** Names a state's compartments in the model that is typed out. */
  static Stream<String> ofAllAges(String state) {
    return IntStream.range(0, AGES).mapToObj(age -> state + age);
  }

  /** The same states and flows, with everyone in one group. */
  static Scenario withoutAges(double seed, int places) {
    return Scenario.of(oneGroup("10 * (I + 0.5 * A) / N"), places(places))
        .with("ill", 0.5)
        .with("admitted", 0.02)
        .start("S", 11_200)
        .seed("E", seed, "p0");
  }

  private static Scenario byAge(Scenario scenario, IntFunction<String> suffix) {
    for (int age = 0; age < AGES; age++) {
      String group = suffix.apply(age);
      scenario =
          scenario
              .with("ill" + group, 0.3 + 0.03 * age)
              .with("admitted" + group, 0.002 * (1 + age))
              .start("S" + group, 1000 - 40 * age);
    }
    return scenario;
  }

  private static Model oneGroup(String met) {
    return withFlows(Model.of(STATES.toArray(String[]::new)), "", met);
  }

  /** Adds the flows and the travel of the compartments whose names end in the suffix. */
  private static Model withFlows(Model model, String suffix, String met) {
    UnaryOperator<String> own = text -> text.replace("#", suffix);
    model =
        model
            .define(own.apply("N#"), own.apply("S# + E# + A# + I# + H# + R#"))
            .infection("S" + suffix, "E" + suffix, own.apply("beta * S# * ") + met);
    for (String[] flow : FLOWS) {
      model = model.flow(flow[0] + suffix, flow[1] + suffix, own.apply(flow[2]));
    }
    for (String name : List.of("S", "E", "A", "I", "R")) {
      model = model.move(name + suffix, Dispersal.travel("travel"));
    }
    return model;
  }

  private static String force(int age) {
    return IntStream.range(0, AGES)
        .mapToObj(other -> contact(age, other) + " * (I# + 0.5 * A#) / N#".replace("#", "" + other))
        .collect(Collectors.joining(" + ", "(", ")"));
  }

  private static Contacts contacts() {
    double[][] matrix = new double[AGES][AGES];
    for (int age = 0; age < AGES; age++) {
      for (int other = 0; other < AGES; other++) {
        matrix[age][other] = contact(age, other);
      }
    }
    return Contacts.of("age", matrix);
  }

  /** People meet those of their own age most, and the young more than the old. */
  private static double contact(int age, int other) {
    return (0.2 + 3.0 / (1 + Math.abs(age - other))) * (1 - other / 25.0);
  }

  private static Habitat places(int count) {
    return Habitat.network(Workloads.edges(count), "from", "to", "weight");
  }
}
