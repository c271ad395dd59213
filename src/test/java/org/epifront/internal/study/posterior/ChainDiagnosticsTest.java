package org.epifront.internal.study.posterior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epifront.Fixtures.near;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChainDiagnosticsTest {
  /** The values are ArviZ 0.23's, for four autoregressive chains from Lehmer's generator. */
  @ParameterizedTest
  @CsvSource({
    "0, 0, 0, 1.0002321, 1944.41, 1937.11",
    "0.9, 0, 0, 1.0360750, 113.348, 216.850",
    "0.5, 0.2, 0, 1.2595137, 11.8010, 57.6184",
    "0.5, 0, 1, 1.1866148, 721.178, 83.4150",
    "-0.5, 0, 0, 1.0001303, 6413.56, 2066.64"
  })
  void theyAreThoseOfArviZ(
      double memory, double shift, double stretch, double rHat, double bulk, double tail) {
    double[][] chains = new double[4][501];
    long state = 1;
    for (int c = 0; c < chains.length; c++) {
      double x = 0;
      for (int k = 0; k < chains[c].length; k++) {
        state = state * 16_807 % Integer.MAX_VALUE;
        x = memory * x + (double) state / Integer.MAX_VALUE - 0.5;
        chains[c][k] = x * (1 + stretch * c) + shift * c;
      }
    }
    ChainDiagnostics found = ChainDiagnostics.of(chains);
    near(found.rHat(), rHat, 1e-4);
    near(found.effectiveSize(), bulk, 0.02);
    near(found.tailSize(), tail, 0.02);
  }

  @Test
  void chainsThatNeverMoveAreWorthNothing() {
    ChainDiagnostics found = ChainDiagnostics.of(new double[4][100]);
    assertThat(found.rHat()).isInfinite();
    assertThat(found.effectiveSize()).isEqualTo(1);
  }
}
