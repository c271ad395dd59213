package org.epifront.bench;

import java.util.List;
import java.util.stream.IntStream;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Contacts;
import org.epifront.model.Dispersal;
import org.epifront.model.Model;

/** Sixteen ages by seven states on a random network. Its twin in Python is ages_scipy.py. */
public final class AgeModel {
  static final int PLACES = 400;

  private static final int AGES = 16;

  private AgeModel() {}

  /** Gives the scenario, which still needs the parameters beta and travel. */
  public static Scenario seeded(double seed, int places) {
    String[] ages = IntStream.range(0, AGES).mapToObj(String::valueOf).toArray(String[]::new);
    Model model = flows("met").by("age", ages).mixing("met", "(I + 0.5 * A) / N", contacts());
    Scenario scenario = Scenario.of(model, places(places)).seed("E[5]", seed, "p0");
    for (int age = 0; age < AGES; age++) {
      String group = "[" + age + "]";
      scenario =
          scenario
              .with("ill" + group, 0.3 + 0.03 * age)
              .with("admitted" + group, 0.002 * (1 + age))
              .start("S" + group, 1000 - 40 * age);
    }
    return scenario;
  }

  /** The same states and flows, with everyone in one group. */
  static Scenario withoutAges(double seed, int places) {
    return Scenario.of(flows("10 * (I + 0.5 * A) / N"), places(places))
        .with("ill", 0.5)
        .with("admitted", 0.02)
        .start("S", 11_200)
        .seed("E", seed, "p0");
  }

  private static Model flows(String met) {
    Model model =
        Model.of("S", "E", "A", "I", "H", "R", "D")
            .define("N", "S + E + A + I + H + R")
            .infection("S", "E", "beta * S * " + met)
            .flow("E", "A", "(1 - ill) / 3 * E")
            .flow("E", "I", "ill / 3 * E")
            .flow("A", "R", "0.2 * A")
            .flow("I", "R", "0.2 * I")
            .flow("I", "H", "admitted * I")
            .flow("H", "R", "0.1 * H")
            .flow("H", "D", "admitted * H");
    for (String name : List.of("S", "E", "A", "I", "R")) {
      model = model.move(name, Dispersal.travel("travel"));
    }
    return model;
  }

  /** People meet those of their own age most, and the young more than the old. */
  private static Contacts contacts() {
    double[][] matrix = new double[AGES][AGES];
    for (int age = 0; age < AGES; age++) {
      for (int other = 0; other < AGES; other++) {
        matrix[age][other] = (0.2 + 3.0 / (1 + Math.abs(age - other))) * (1 - other / 25.0);
      }
    }
    return Contacts.of("age", matrix);
  }

  private static Habitat places(int count) {
    return Habitat.network(Workloads.edges(count), "from", "to", "weight");
  }
}
