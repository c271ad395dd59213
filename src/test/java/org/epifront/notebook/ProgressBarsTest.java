package org.epifront.notebook;

import static org.assertj.core.api.Assertions.assertThat;

import org.epifront.internal.support.Progress;
import org.junit.jupiter.api.Test;

class ProgressBarsTest {
  private final RecordedScreen screen = new RecordedScreen();
  private double seconds;
  private final ProgressBars bars = new ProgressBars(screen, () -> (long) (seconds * 1e9));
  private final Progress.Bar bar = bars.start("Simulating");

  private void at(double time, double fraction) {
    seconds = time;
    bar.update(fraction);
  }

  @Test
  void quickWorkShowsNothing() {
    at(0.99, 0.9);
    bar.close();
    assertThat(screen.texts()).isEmpty();
  }

  @Test
  void tellsTheTimeLeftAFewTimesASecondAndThenVanishes() {
    at(2, 0.25);
    at(2.1, 0.3);
    assertThat(screen.texts()).containsExactly("Simulating: 25%, about 6 s left");
    at(300, 0.5);
    assertThat(screen.texts()).containsExactly("Simulating: 50%, about 5 min left");
    bar.close();
    at(400, 0.9);
    assertThat(screen.texts()).containsExactly("");
  }

  @Test
  void guessesNoTimeBeforeAnyProgress() {
    at(2, 0);
    assertThat(screen.texts()).containsExactly("Simulating");
    at(3, Double.NaN);
    assertThat(screen.texts()).containsExactly("Simulating");
  }

  @Test
  void theBarOfStoppedWorkGoesWithTheNextWork() {
    at(2, 0.5);
    screen.listening = false;
    bar.close();
    screen.listening = true;
    bars.start("Next").close();
    assertThat(screen.texts()).containsExactly("");
  }
}
