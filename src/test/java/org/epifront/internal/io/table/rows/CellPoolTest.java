package org.epifront.internal.io.table.rows;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class CellPoolTest {
  /** So many that the pool fills up, and that some share a hash. */
  @Test
  void everyCellKeepsItsTextAndARepeatIsShared() {
    CellPool pool = new CellPool();
    String first = pool.of("a,Rome,b", 2, 6);
    Random random = new Random(1);
    int wrong = 0;
    for (int k = 0; k < 300_000; k++) {
      String cell = Long.toHexString(random.nextLong());
      wrong += pool.of("," + cell + ",", 1, 1 + cell.length()).equals(cell) ? 0 : 1;
      if (k == 1000) {
        assertThat(pool.of("Rome", 0, 4)).isEqualTo("Rome").isSameAs(first);
      }
    }
    assertThat(wrong).isZero();
  }
}
