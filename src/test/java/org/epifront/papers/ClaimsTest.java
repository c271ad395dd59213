package org.epifront.papers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import org.epifront.internal.facade.Facades;
import org.epifront.internal.facade.Page;
import org.junit.jupiter.api.Test;

class ClaimsTest {
  private final Claims claims = Claims.of("A paper");

  @Test
  void aChainShowsItsOwnChecksAndTheRecordShowsAll() {
    claims.holds("first", true);
    Claims chain = claims.atMost("second", 2, 1).atLeast("third", 1, 2);
    assertThat(chain.table().stringColumn("paper").asList()).containsExactly("≤ 2", "≥ 1");
    assertThat(claims.table().stringColumn("claim").asList())
        .containsExactly("first", "second", "third");
  }

  @Test
  void theToleranceIsRelativeExceptAtZero() {
    claims.near("large", 1000, 1001, 2e-3).near("zero", 0, 1e-3, 2e-3);
    assertThatIllegalStateException()
        .isThrownBy(() -> claims.near("small", 1e-3, 2e-3, 2e-3))
        .withMessageContainingAll("small", "0.001", "0.002");
  }

  @Test
  void aFailureStaysOnRecordUntilItsCheckIsRunAgain() {
    assertThatIllegalStateException().isThrownBy(() -> claims.holds("it", false));
    assertThat(claims.table().stringColumn("agreement").asList()).containsExactly("NO");
    claims.holds("it", true);
    assertThat(claims.table().stringColumn("agreement").asList()).containsExactly("yes");
  }

  @Test
  void nanAgreesWithNothingAndInfinityOnlyWithItself() {
    double infinity = Double.POSITIVE_INFINITY;
    claims.near("same", infinity, infinity, 0);
    assertThatIllegalStateException().isThrownBy(() -> claims.near("a", infinity, 1e300, 1));
    assertThatIllegalStateException().isThrownBy(() -> claims.near("b", 1, Double.NaN, 1));
    assertThatIllegalStateException().isThrownBy(() -> claims.atMost("c", 1, Double.NaN));
    assertThatIllegalStateException().isThrownBy(() -> claims.atLeast("d", 1, Double.NaN));
  }

  @Test
  void aLongRecordIsShownWhole() {
    for (int i = 0; i < 65; i++) {
      claims.holds("claim " + i, true);
    }
    assertThat(Facades.pageOf(claims).blocks())
        .map(block -> ((Page.Rows) block).table().rowCount())
        .containsExactly(30, 30, 5);
  }

  @Test
  void refusesAnEmptyClaimAndAMeaninglessTolerance() {
    assertThatIllegalArgumentException().isThrownBy(() -> claims.holds(" ", true));
    assertThatIllegalArgumentException().isThrownBy(() -> claims.near("a", 1, 1, Double.NaN));
  }
}
