package org.epifront.internal.spec;

import static org.assertj.core.api.Assertions.assertThat;

import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.internal.support.Facades;
import org.epifront.model.Dispersal;
import org.epifront.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InfectedTest {
  private static Infected of(Model model) {
    return Bindings.of(Facades.open(Scenario.of(model, Habitat.point()))).infected();
  }

  @ParameterizedTest
  @CsvSource({"0.5, sick", "1, silent", "3, silent"})
  void theMostInfectiousStageIsFeaturedWhateverItsName(double silent, String featured) {
    Infected infected =
        of(
            Model.of("well", "I", "silent", "sick", "ward", "over")
                .infection("well", "I", "well * (sick + " + silent + " * silent) / (well + over)")
                .flow("I", "silent", "I")
                .flow("I", "sick", "I")
                .flow("sick", "ward", "sick")
                .flow("silent", "over", "silent"));
    assertThat(infected.names()).containsExactly("I", "silent", "sick");
    assertThat(infected.featured()).isEqualTo(featured);
  }

  @Test
  void thoseWhoShedAreFeaturedAndNotTheWater() {
    Infected infected =
        of(
            Model.of("water", "S", "E", "C")
                .infection("S", "E", "9 * S * water")
                .flow("E", "C", "E")
                .inflow("water", "0.1 * C")
                .outflow("water", "water"));
    assertThat(infected.names()).containsExactly("water", "E", "C");
    assertThat(infected.featured()).isEqualTo("C");
  }

  @Test
  void theFirstHostIsFeaturedAndNotItsVector() {
    Model malaria =
        Model.of("Sh", "Ih", "Sv", "Iv")
            .infection("Sv", "Iv", "Sv * Ih")
            .infection("Sh", "Ih", "50 * Sh * Iv");
    assertThat(of(malaria).featured()).isEqualTo("Ih");
  }

  @Test
  void withoutAnInfectionTheFirstThatMovesIsFeatured() {
    Model model = Model.of("grass", "deer").move("deer", Dispersal.diffusion(1));
    var scenario = Facades.open(Scenario.of(model, Habitat.line(0, 1)));
    assertThat(Bindings.of(scenario).infected().featured()).isEqualTo("deer");
  }
}
