package org.epifront.promise;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.epifront.Scenario;
import org.epifront.simulation.Run;
import org.epifront.simulation.RunOptions;

/** The answers of far finer runs, which would take too long to make in every test. */
public final class ConvergedAnswers {
  /**
   * One case's answer.
   *
   * @param doubt how far a coarser run with longer steps lies from it
   */
  record Answer(double doubt, double[] front, double[][] totals) {}

  private ConvergedAnswers() {}

  static Map<String, Answer> stored() {
    try (InputStream json = ConvergedAnswers.class.getResourceAsStream("converged.json")) {
      return new ObjectMapper().readValue(json, new TypeReference<>() {});
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Prints the line of converged.json for each case named, or for all. */
  public static void main(String[] names) throws IOException {
    for (Case one : Cases.all()) {
      if (names.length == 0 || List.of(names).contains(one.name())) {
        Run fine = run(one, 1, 1e-8);
        double[][] totals = one.totals(fine);
        double doubt = Case.error(one.totals(run(one, 1.3, 1e-7)), totals);
        Answer answer =
            new Answer(
                rounded(doubt, 1),
                rounded(one.front(fine)),
                Arrays.stream(totals).map(ConvergedAnswers::rounded).toArray(double[][]::new));
        System.out.println(
            "\"" + one.name() + "\": " + new ObjectMapper().writeValueAsString(answer) + ",");
      }
    }
  }

  private static Run run(Case one, double coarsening, double tolerance) {
    Scenario scenario = one.scenario();
    if (one.fineSpacing() > 0) {
      scenario = scenario.on(scenario.habitat().spacing(coarsening * one.fineSpacing()));
    }
    return scenario.simulate(RunOptions.until(one.until()).tolerance(tolerance));
  }

  /** Twelve digits show a change of a millionth of a total to within a millionth. */
  private static double[] rounded(double[] values) {
    return Arrays.stream(values).map(value -> rounded(value, 12)).toArray();
  }

  private static double rounded(double value, int digits) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).round(new MathContext(digits)).doubleValue()
        : value;
  }
}
