package org.epifront.populations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epifront.Fixtures.near;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.epifront.Fixtures;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.internal.formula.compiler.TwinLoop;
import org.epifront.internal.support.Facades;
import org.epifront.model.Contacts;
import org.epifront.model.Dispersal;
import org.epifront.model.Model;
import org.epifront.simulation.RunOptions;
import org.epifront.simulation.Snapshot;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Enough groups and places for the threads to share out the groups, and for travel to go in blocks.
 */
@Tag("slow")
class ManyGroupsTest {
  private static final int AGES = 18;
  private static final int PLACES = 700;

  @AfterEach
  void restore() {
    TwinLoop.use(TwinLoop.Mode.FASTER);
  }

  private static Scenario scenario(Habitat habitat, Dispersal moving) {
    Random random = new Random(5);
    double[][] contacts = new double[AGES][];
    Arrays.setAll(contacts, row -> random.doubles(AGES, 0, 4.0 / AGES).toArray());
    Model model =
        Model.of("S", "I")
            .by("age", IntStream.range(0, AGES).mapToObj(k -> "a" + k).toArray(String[]::new))
            .mixing("met", "I / sum(S + I)", Contacts.of("age", contacts))
            .infection("S", "I", AGES + " * S * met")
            .flow("I", "S", "I")
            .move("S", moving)
            .move("I", moving);
    return Scenario.of(model, habitat).start("S", 1).seed("I[a3]", 0.5, 0);
  }

  private static Habitat network() {
    Random random = new Random(6);
    return Fixtures.edges(
        IntStream.range(0, 3 * PLACES)
            .mapToObj(
                k -> k % PLACES + " " + random.nextInt(PLACES - 9) + " " + random.nextDouble())
            .toArray(String[]::new));
  }

  private static double[][] end(Scenario scenario, TwinLoop.Mode mode, int threads) {
    TwinLoop.use(mode);
    return Facades.open(scenario.simulate(RunOptions.until(0.3).every(0.3).threads(threads)))
        .solution()
        .last();
  }

  @Test
  void neitherThreadsNorVectorsChangeABit() {
    for (Scenario scenario :
        List.of(
            scenario(network(), Dispersal.travel(1)),
            scenario(Habitat.line(0, 70).spacing(0.1), Dispersal.diffusion(0.1)))) {
      double[][] plain = end(scenario, TwinLoop.Mode.SCALAR, 1);
      assertThat(Arrays.deepEquals(end(scenario, TwinLoop.Mode.SCALAR, 2), plain)).isTrue();
      assertThat(Arrays.deepEquals(end(scenario, TwinLoop.Mode.VECTOR, 2), plain)).isTrue();
      near(
          Arrays.stream(plain).flatMapToDouble(Arrays::stream).sum(),
          AGES * PLACES + (scenario.habitat().toString().contains("line") ? 5 : 0.5),
          1e-12);
    }
  }

  /** With rates per head that are the same everywhere, travel changes no threshold. */
  @Test
  void travelKeepsTheThresholdOfOnePlace() {
    Scenario scenario = scenario(network(), Dispersal.travel(1));
    near(scenario.theory().r0(), scenario.withoutSeeds().on(Habitat.point()).theory().r0(), 1e-8);
  }

  /** Where travel leads to two ends, each group ends as its own start says. */
  @Test
  void groupsThatTravelAlikeMayEndApart() {
    Model model = Model.of("S").by("g", "a", "b").move("S", Dispersal.travel(1));
    Snapshot rest =
        Scenario.of(model, Fixtures.edges("p q 1", "r s 1"))
            .seed("S[a]", 1, "p")
            .seed("S[b]", 2, "r")
            .theory()
            .diseaseFree();
    near(rest.value("S[a]", "q"), 1, 1e-8);
    near(rest.value("S[b]", "s"), 2, 1e-8);
  }
}
