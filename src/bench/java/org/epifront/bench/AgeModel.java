package org.epifront.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.Model;
import org.epifront.simulation.Run;

/**
 * Sixteen ages by seven states on 400 places, with all 112 compartments typed out and the contact
 * matrix written into the rates. Its twin in Python is ages_scipy.py.
 */
public final class AgeModel {
  private static final int AGES = 16;
  private static final int PLACES = 400;
  private static final List<String> STATES = List.of("S", "E", "A", "I", "H", "R", "D");
  private static final List<String> LIVING = STATES.subList(0, 6);
  private static final List<String> TRAVELLING = List.of("S", "E", "A", "I", "R");

  private AgeModel() {}

  /** Gives the scenario, which still needs the parameters beta and travel. */
  public static Scenario seeded(double seed) {
    Scenario scenario = Scenario.of(model(), places()).seed("E5", seed, "p0");
    for (int age = 0; age < AGES; age++) {
      scenario =
          scenario
              .with("N" + age, String.join(" + ", named(LIVING, age)))
              .start("S" + age, 1000 - 40 * age);
    }
    return scenario;
  }

  public static double deaths(Run run) {
    return IntStream.range(0, AGES).mapToDouble(age -> run.last().total("D" + age)).sum();
  }

  private static Model model() {
    List<String> all = new ArrayList<>();
    IntStream.range(0, AGES).forEach(age -> all.addAll(named(STATES, age)));
    Model model = Model.of(all.toArray(String[]::new));
    for (int age = 0; age < AGES; age++) {
      double ill = 0.3 + 0.03 * age;
      double admitted = 0.002 * (1 + age);
      model =
          model
              .infection("S" + age, "E" + age, "beta * S" + age + " * (" + contacts(age) + ")")
              .flow("E" + age, "A" + age, (1 - ill) / 3 + " * E" + age)
              .flow("E" + age, "I" + age, ill / 3 + " * E" + age)
              .flow("A" + age, "R" + age, "0.2 * A" + age)
              .flow("I" + age, "R" + age, "0.2 * I" + age)
              .flow("I" + age, "H" + age, admitted + " * I" + age)
              .flow("H" + age, "R" + age, "0.1 * H" + age)
              .flow("H" + age, "D" + age, admitted + " * H" + age);
      for (String name : named(TRAVELLING, age)) {
        model = model.move(name, Dispersal.travel("travel"));
      }
    }
    return model;
  }

  /** People meet those of their own age most, and the young more than the old. */
  private static String contacts(int age) {
    return IntStream.range(0, AGES)
        .mapToObj(
            other ->
                "%2$s * (I%1$s + 0.5 * A%1$s) / N%1$s"
                    .formatted(
                        other, (0.2 + 3.0 / (1 + Math.abs(age - other))) * (1 - other / 25.0)))
        .collect(Collectors.joining(" + "));
  }

  private static List<String> named(List<String> states, int age) {
    return states.stream().map(state -> state + age).toList();
  }

  private static Habitat places() {
    return Habitat.network(Workloads.edges(PLACES), "from", "to", "weight");
  }
}
