package org.epifront.papers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.function.Function;
import org.epifront.internal.support.Facades;
import org.epifront.internal.support.Page;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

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
  void eachRowSaysWhereItsTwoSidesComeFrom() {
    claims.compare("theory", "simulation").near("a", 2, 2.1, 0.1).holds("b", true);
    claims.atMost("c", 2, 1);
    Table table = claims.table();
    assertThat(table.columnNames())
        .containsExactly("claim", "expected", "from", "found", "by", "agreement");
    assertThat(table.stringColumn("expected").asList()).containsExactly("2", "true", "≤ 2");
    assertThat(table.stringColumn("from").asList()).containsExactly("theory", "theory", "paper");
    assertThat(table.stringColumn("found").asList()).containsExactly("2.1", "true", "1");
    assertThat(table.stringColumn("by").asList())
        .containsExactly("simulation", "simulation", "ours");
    assertThatIllegalStateException()
        .isThrownBy(() -> claims.compare("theory", "simulation").near("a", 2, 3, 0.1))
        .withMessageContaining("expected 2 (theory), and found 3 (simulation)");
  }

  @Test
  void refusesToCompareARouteWithItself() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> claims.compare("Theory ", "theory"))
        .withMessageContaining("another route");
  }

  @Test
  void aStrictInequalityNeedsItsMargin() {
    claims.above("a", 100, 102, 0.01).above("b", -100, -98, 0.01).above("c", 0, 0.02, 0.01);
    claims.below("d", 100, 98, 0.01).below("e", -100, -102, 0.01).below("f", 0, -0.02, 0.01);
    for (double found : new double[] {100, 100.5, 50, Double.NaN}) {
      assertThatIllegalStateException().isThrownBy(() -> claims.above("g", 100, found, 0.01));
      assertThatIllegalStateException().isThrownBy(() -> claims.below("h", -100, -found, 0.01));
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> claims.above("i", 1, 2, 0))
        .withMessageContaining("atLeast");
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

  @Test
  void aColumnIsCheckedByItsWorstValueAndAMissingOneFails() {
    DoubleColumn falling = DoubleColumn.create("v", 1.02, 1, 0.95);
    DoubleColumn gap = DoubleColumn.create("v", 1.02, Double.NaN, 0.95);
    Claims claims = Claims.of("columns");
    List<Function<DoubleColumn, Claims>> checks =
        List.of(
            column -> claims.near("near", 1, column, 0.06),
            column -> claims.atMost("at most", 1.02, column),
            column -> claims.atLeast("at least", 0.95, column),
            column -> claims.above("above", 0.9, column, 0.01),
            column -> claims.below("below", 1.1, column, 0.01),
            column -> claims.falls("falls", column),
            column -> claims.rises("rises", column.multiply(-1)));
    assertThat(checks.stream().map(check -> check.apply(falling).table().getString(0, "ours")))
        .containsExactly("0.95", "1.02", "0.95", "0.95", "1.02", "-0.02", "0.02");
    checks.forEach(
        check -> assertThatThrownBy(() -> check.apply(gap)).hasMessageContaining("fails"));
    assertThatThrownBy(() -> claims.rises("rises", falling)).hasMessageContaining("fails");
  }
}
