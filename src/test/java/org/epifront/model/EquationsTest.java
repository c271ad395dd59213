package org.epifront.model;

import static org.assertj.core.api.Assertions.assertThat;

import org.epifront.internal.support.Facades;
import org.junit.jupiter.api.Test;

/** The equations that are shown are those that are solved. */
class EquationsTest {
  private static String latex(Model model) {
    return Equations.latex(Facades.open(model)).replace("\\,", "").replace(" ", "");
  }

  @Test
  void aRateThatMayVaryIsThatOfTheOrigin() {
    assertThat(latex(Model.of("I").move("I", Dispersal.travel("m"))))
        .contains("w_{vu}\\left[mI\\right](v)-w_{uv}\\left[mI\\right](u)");
    assertThat(latex(Model.of("I").move("I", Dispersal.jumps("m", DispersalKernel.gaussian(1)))))
        .contains("\\left(mI\\right)-mI");
  }

  @Test
  void whatBoardsARoadLeavesTheField() {
    Model road = Model.of("I").move("I", Dispersal.diffusion(1)).road("I", "T", "D", "nu", "mu");
    assertThat(road.toString().lines())
        .containsExactly(
            "dI/dt = diffusion(1) + at the roads((mu) * T - (nu) * I)",
            "dT/dt = road diffusion(D) + (nu) * I - (mu) * T");
  }
}
