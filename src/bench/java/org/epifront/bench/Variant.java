package org.epifront.bench;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.epifront.Scenario;

/** One of a problem's three variants, from the file that the peers read too. */
record Variant(Map<String, Double> numbers) {
  static List<Variant> of(String problem) {
    File file = new File(System.getProperty("epifront.problems"));
    try {
      Map<String, List<Map<String, Double>>> all =
          new ObjectMapper().readValue(file, new TypeReference<>() {});
      return Objects.requireNonNull(all.get(problem), problem).stream().map(Variant::new).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  double get(String name) {
    return Objects.requireNonNull(numbers.get(name), name);
  }

  /** Gives the scenario this variant's values of the parameters named. */
  Scenario into(Scenario scenario, String... parameters) {
    for (String name : parameters) {
      scenario = scenario.with(name, get(name));
    }
    return scenario;
  }

  /** A Gaussian about the variant's centre. */
  String seed(double height, boolean plane) {
    return height + " * exp(-(x - (" + get("centre") + "))^2" + (plane ? " - y^2)" : ")");
  }
}
