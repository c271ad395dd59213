package org.epifront.internal.simulate.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.internal.formula.compiler.Program;
import org.epifront.internal.space.mesh.Resolution;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.support.Facades;
import org.epifront.model.Contacts;
import org.epifront.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FusedStageTest {
  private static final int AGES = 12;

  /** Infection is typed as one sum for each age, or as a flow for each pair of ages. */
  private static Scenario ages(boolean byPairs) {
    Model model =
        Model.of(
            IntStream.range(0, 2 * AGES)
                .mapToObj(k -> "SI".charAt(k % 2) + "" + k / 2)
                .toArray(String[]::new));
    for (int a = 0; a < AGES; a++) {
      List<String> terms = new ArrayList<>();
      for (int b = 0; b < AGES; b++) {
        terms.add("%s * I%s / (S%2$s + I%2$s)".formatted(contacts(a, b), b));
      }
      for (String force : byPairs ? terms : List.of("(" + String.join(" + ", terms) + ")")) {
        model = model.infection("S" + a, "I" + a, "S" + a + " * " + force);
      }
      model = model.flow("I" + a, "S" + a, "0.3 * I" + a);
    }
    return Scenario.of(model, Habitat.line(0, 1));
  }

  private static double contacts(int age, int other) {
    return 1.0 / (2 + Math.abs(age - other));
  }

  private static FusedStage stage(Scenario scenario) {
    Bindings bindings = Bindings.of(Facades.open(scenario));
    Sampler sampler = new Sampler(bindings, bindings.mesh(new Resolution(700, 1, true)));
    int count = bindings.model().compartments().size();
    return new FusedStage(
        bindings,
        sampler,
        IntStream.range(0, count).toArray(),
        new Layout(sampler.mesh()),
        new Accuracy(1e-3, 1),
        Collections.nCopies(count, List.of()));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void eachAgesPrevalenceIsComputedOnce(boolean byPairs) {
    List<String> parts = stage(ages(byPairs)).groups.get(0).rates().loop.sources();
    assertThat(parts.stream().flatMap(String::lines).filter(line -> line.contains(" / ")))
        .hasSize(AGES);
  }

  @Test
  void agesShareTheirCompiledLoops() {
    List<String> parts = stage(ages(false)).groups.get(0).rates().loop.sources();
    assertThat(parts).hasSizeGreaterThan(AGES);
    assertThat(Set.copyOf(parts)).hasSizeLessThanOrEqualTo(3);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aStageOfManyPartsGivesTheRightSide(boolean byPairs) {
    FusedStage fused = stage(ages(byPairs));
    Random random = new Random(3);
    double[][] y = new double[2 * AGES][];
    Arrays.setAll(y, c -> random.doubles(fused.layout.length).toArray());
    double[][] slope = new double[2 * AGES][fused.layout.length];
    Stage stage = new Stage(0).of(0, new double[2 * AGES][fused.layout.length], y, slope, 1);
    fused.prepare(stage, new double[0]);
    fused.run(0, stage, new double[][] {Program.workSpace()});
    for (int i = fused.layout.start(0); i < fused.layout.end(0); i++) {
      for (int a = 0; a < AGES; a++) {
        double gain = -0.3 * y[2 * a + 1][i];
        for (int b = 0; b < AGES; b++) {
          gain += y[2 * a][i] * contacts(a, b) * y[2 * b + 1][i] / (y[2 * b][i] + y[2 * b + 1][i]);
        }
        assertThat(slope[2 * a + 1][i]).isCloseTo(gain, within(1e-13));
        assertThat(slope[2 * a][i]).isEqualTo(-slope[2 * a + 1][i]);
      }
    }
  }

  @Test
  void allGroupsRunOneCompiledLoop() {
    Model model =
        Model.of("S", "I")
            .by("age", "a", "b", "c")
            .mixing(
                "met",
                "I / (S + I)",
                Contacts.of("age", new double[][] {{1, 2, 3}, {4, 0, 6}, {7, 8, 9}}))
            .infection("S", "I", "S * met")
            .outflow("I", "g * I");
    FusedStage stage = stage(Scenario.of(model, Habitat.point()).with("g", 1).with("g[b]", 2));
    assertThat(stage.groups.stream().map(group -> group.rates().loop))
        .hasSize(3)
        .containsOnly(stage.groups.get(0).rates().loop);
  }
}
