package org.epifront.internal.simulate.threads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ThreadTeamTest {
  /** Some pieces dawdle, so that others are taken from their owners. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5})
  void everyPieceIsDoneOnceInEveryRound(int threads) {
    int[] done = new int[64];
    ThreadTeam.Work count =
        (thread, piece) -> {
          if ((++done[piece] + 7 * piece) % 400 == 0) {
            LockSupport.parkNanos(300_000);
          }
        };
    try (ThreadTeam team = new ThreadTeam(threads, count)) {
      for (int round = 1; round <= 2000; round++) {
        team.run();
        int expected = round;
        assertThat(Arrays.stream(done, 0, team.pieces()).allMatch(n -> n == expected)).isTrue();
      }
    }
  }

  @Test
  void aFailureReachesTheCaller() {
    ThreadTeam.Work failing =
        (thread, piece) -> {
          if (piece == 11) {
            throw new ArithmeticException("overflow");
          }
        };
    try (ThreadTeam team = new ThreadTeam(2, failing)) {
      assertThatThrownBy(team::run).hasMessageContaining("overflow");
    }
  }
}
