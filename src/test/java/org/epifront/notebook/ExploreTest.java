package org.epifront.notebook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.Fixtures.near;
import static org.epifront.Fixtures.outbreak;
import static org.epifront.Fixtures.refuses;

import java.util.List;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import org.epifront.Scenario;
import org.epifront.data.Data;
import org.epifront.habitat.Habitat;
import org.epifront.internal.support.Progress;
import org.epifront.internal.support.Words;
import org.epifront.model.Model;
import org.epifront.plot.Figure;
import org.epifront.study.Sweep;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** What needs no kernel. The sliders themselves are tested in a browser. */
@Timeout(300)
class ExploreTest {
  private static final Scenario LINE = outbreak(Habitat.line(0, 10));

  private final BlockingQueue<String> shown = new LinkedBlockingQueue<>();
  private final BlockingQueue<Runnable> timers = new LinkedBlockingQueue<>();
  private final BlockingQueue<Object> begun = new LinkedBlockingQueue<>();
  private final Semaphore gate = new Semaphore(0);
  private final Widgets.Panel panel =
      new Widgets.Panel() {
        @Override
        public void show(String html) {
          shown.add(html);
        }

        @Override
        public void setWorking(boolean working) {}
      };
  private final LiveView view =
      new LiveView(
          values -> {
            begun.add(values.get(0));
            try {
              gate.acquire();
            } catch (InterruptedException e) {
              throw Progress.stopped();
            }
            return "drawn " + values.get(0);
          },
          timers::add);

  @Test
  void withoutAKernelTheScenariosOwnValuesAreShown() {
    Explore explore =
        Explore.of(LINE.with("beta", "r0 * gamma").with("r0", 7))
            .slider("r0", 1, 3)
            .logSlider("d", 0.1, 10)
            .choice("gamma", 2, 3);
    assertThat(explore.<Double>show(s -> s.parameter("beta + d"))).isEqualTo(8);
    Scenario open = Scenario.of(Model.of("u").inflow("u", "a + b"), Habitat.point());
    near(
        Explore.of(open)
            .slider("a", 1, 3)
            .logSlider("b", 1, 100)
            .<Double>show(s -> s.parameter("a + b")),
        12,
        1e-12);
  }

  @Test
  void aSliderThatCouldNotWorkIsRefused() {
    refuses(() -> Explore.of(LINE).slider("betta", 0, 1), "'betta'", "'beta'");
    refuses(() -> Explore.of(LINE).slider("S", 0, 1), "compartment");
    refuses(() -> Explore.of(LINE).slider("d", 0, 1).choice("d", 1), "already");
    refuses(() -> Explore.of(LINE).slider("d", 2, 1), "d");
    refuses(() -> Explore.of(LINE).logSlider("d", 0, 1), "d");
    refuses(() -> Explore.of(LINE.with("d", "1 + x")).slider("d", 0, 1), "varies");
    refuses(() -> Explore.of(LINE).show(s -> s), "Add slider");
    refuses(
        () ->
            Explore.of(LINE.with("d", "k").with("k", 1))
                .slider("d", 0, 1)
                .slider("k", 0, 1)
                .show(s -> s),
        "would do nothing");
  }

  @Test
  void aSlidersStepsLandOnItsStartAndCanBeToldApart() {
    Random random = new Random(14);
    for (int trial = 0; trial < 200; trial++) {
      double low = Math.pow(10, 12 * random.nextDouble() - 6);
      double high = low * (1 + Math.pow(10, 6 * random.nextDouble() - 3));
      var range =
          new Control.Range(
              "k",
              low,
              high,
              trial % 2 == 0,
              low + (0.1 + 0.8 * random.nextDouble()) * (high - low));
      double steps = (range.position(range.start()) - range.position(low)) / range.step();
      assertThat(steps).isCloseTo(Math.rint(steps), within(1e-6));
      double before = range.position(high) - range.step();
      assertThat(
              Words.number(
                  range.log() ? Math.pow(10, before) : before * range.unit(), range.digits()))
          .isNotEqualTo(Words.number(high, range.digits()));
    }
  }

  @Test
  void quickWorkFinishesAndOnlyTheLatestValueFollowsIt() throws InterruptedException {
    view.moved(panel, List.of(1));
    assertThat(begun.take()).isEqualTo(1);
    List.of(2, 3, 4).forEach(value -> view.moved(panel, List.of(value)));
    gate.release(9);
    assertThat(List.of(shown.take(), shown.take())).containsExactly("drawn 1", "drawn 4");
  }

  @Test
  void slowWorkIsInterruptedAndShowsNothing() throws InterruptedException {
    view.moved(panel, List.of(1));
    assertThat(begun.take()).isEqualTo(1);
    view.moved(panel, List.of(2));
    timers.take().run();
    assertThat(begun.take()).isEqualTo(2);
    timers.take().run();
    view.moved(panel, List.of(3));
    assertThat(begun.take()).isEqualTo(3);
    gate.release();
    assertThat(shown.take()).isEqualTo("drawn 3");
  }

  @Test
  void onlyARefusalOfTheLibraryLosesItsTrace() {
    assertThat(reportOf(() -> LINE.with("betta", 1).simulate(1)))
        .singleElement()
        .asString()
        .startsWith("No formula uses");
    assertThat(reportOf(() -> Data.table("no such file.csv")))
        .singleElement()
        .asString()
        .contains("no such file.csv");
    List<Runnable> bugs =
        List.of(
            () -> gate.release(Integer.parseInt("many")),
            () -> gate.release(1 / gate.availablePermits()),
            () ->
                Sweep.over(LINE)
                    .vary("d", 1)
                    .sliders(s -> new Figure[] {}[gate.availablePermits()]));
    for (Runnable bug : bugs) {
      assertThat(reportOf(bug))
          .anyMatch(line -> line.contains("at org.epifront.notebook.ExploreTest"));
    }
  }

  private static List<String> reportOf(Runnable work) {
    return Mistakes.report(catchThrowable(work::run));
  }
}
