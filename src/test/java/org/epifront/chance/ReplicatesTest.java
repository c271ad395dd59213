package org.epifront.chance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.epifront.Fixtures.edges;
import static org.epifront.Fixtures.near;
import static org.epifront.Fixtures.refuses;
import static org.epifront.chance.Sampled.SIR;
import static org.epifront.chance.Sampled.ends;
import static org.epifront.chance.Sampled.town;
import static org.epifront.chance.Sampled.until;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import org.epifront.Fixtures;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.internal.simulate.chance.Chance;
import org.epifront.internal.simulate.chance.RandomProcess;
import org.epifront.internal.simulate.run.RunSettings;
import org.epifront.internal.simulate.run.Trajectory;
import org.epifront.internal.support.Facades;
import org.epifront.internal.support.Progress;
import org.epifront.model.Dispersal;
import org.epifront.model.Event;
import org.epifront.model.Model;
import org.epifront.simulation.Ensemble;
import org.epifront.simulation.Run;
import org.epifront.simulation.Snapshot;
import org.epifront.study.Cluster;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** A replicate is one path, however it is looked at. */
class ReplicatesTest {
  private static final Scenario BUSY =
      town(3e4, 0)
          .using(SIR.move("I", Dispersal.travel(0.1)).move("S", Dispersal.travel(0.01)))
          .on(edges("a b 1", "b c 1", "c a 1"))
          .with("beta", "2.5 + 0.3 * sin(t)")
          .seed("I", 8, "a")
          .when("total(I) > 3000", Event.move("S", "R", "0.05 * S"))
          .at(3.3, Event.set("n", 2.9e4));

  @TempDir Path folder;

  @Test
  void itDependsOnTheSeedAndItsNumberAlone() {
    double[] ends = ends(BUSY.ensemble(9, until(12).threads(1)), "cases");
    assertThat(ends).doesNotHaveDuplicates();
    assertThat(ends(BUSY.ensemble(140, until(12).threads(3).every(0.37)), "cases"))
        .startsWith(ends);
    assertThat(ends(Cluster.threads(2).ensemble(BUSY, 9, until(12)), "cases"))
        .containsExactly(ends);
    assertThat(ends(BUSY.ensemble(9, until(12).randomSeed(8)), "cases")).isNotEqualTo(ends);
  }

  @Test
  void withoutASeedItSaysWhichItUsed() {
    Ensemble first = town(500, 5).ensemble(20, 9);
    assertThat(first.toString()).contains("randomSeed(" + first.randomSeed() + ")");
    assertThat(ends(town(500, 5).ensemble(20, until(9).randomSeed(first.randomSeed())), "R"))
        .containsExactly(ends(first, "R"));
  }

  @Test
  void itsRunShowsThePathThatTheEnsembleTook() {
    Ensemble many = BUSY.ensemble(3, until(12));
    Run run = many.run(2);
    Table table = many.table();
    assertThat(table.columnNames()).containsExactly("replicate", "t", "S", "I", "R", "cases");
    assertThat(
            table
                .where(table.intColumn("replicate").isEqualTo(2))
                .doubleColumn("I")
                .asDoubleArray())
        .containsExactly(run.totals().doubleColumn("I").asDoubleArray());
    assertThat(run.at(5.4321).total("I")).isEqualTo(Facades.open(many).at("I", 5.4321)[2]);
    DoubleColumn incidence = run.incidence("cases", 12 / 997.0).doubleColumn("cases");
    assertThat(incidence.min()).isNotNegative();
    assertThat(incidence.sum()).isEqualTo(run.last().total("cases"));
    double highest = run.totals().doubleColumn("I").max();
    assertThat(run.peak("I")).isBetween(highest - 15, 1.02 * highest);
    double arrival = run.arrivalTime("I", 1, "c");
    assertThat(
            new double[] {run.at(arrival - 1e-7).value("I", "c"), run.at(arrival).value("I", "c")})
        .containsExactly(0, 1);
    assertThat(run.extend(20).at(11.99).total("cases")).isEqualTo(run.at(11.99).total("cases"));
    refuses(run::accuracy, "one replicate");
  }

  @Test
  void randomModelsKeepTheirPeopleWholeAndNeverNegative() {
    SplittableRandom random = new SplittableRandom(5);
    for (int trial = 0; trial < 25; trial++) {
      String[] names = {"A", "B", "C"};
      Model model =
          Model.of(names).move(names[random.nextInt(3)], Dispersal.travel(random.nextDouble(3)));
      double people = Math.rint(Math.pow(10, random.nextDouble(0.5, 6)));
      for (int flow = 0; flow < 4; flow++) {
        int from = random.nextInt(3);
        String[] forms = {
          names[from],
          names[from] + " * " + names[random.nextInt(3)] + " / " + people,
          String.valueOf(people / 5),
          "min(" + names[from] + ", 150)"
        };
        model =
            model.flow(
                names[from],
                names[(from + random.nextInt(1, 3)) % 3],
                random.nextDouble(4) + " * " + forms[random.nextInt(4)]);
      }
      Run run =
          Scenario.of(model, Habitat.lattice(0, 3))
              .start("A", people)
              .seed("B", 3, 0)
              .ensemble(1, until(4))
              .run(0);
      for (double time : run.times()) {
        Snapshot state = run.at(time);
        assertThat(state.total("A") + state.total("B") + state.total("C"))
            .isEqualTo(4 * people + 3);
      }
      Table places = run.table();
      Arrays.stream(names)
          .forEach(
              name ->
                  assertThat(places.doubleColumn(name).asList())
                      .allMatch(count -> count >= 0 && count == Math.rint(count)));
    }
  }

  @Test
  void aSavedReplicateGoesOnAlongItsPath() {
    Run run = BUSY.ensemble(2, until(6).randomSeed(Long.MIN_VALUE)).run(1);
    run.save(folder.resolve("one.npz"));
    Run loaded = Run.load(folder.resolve("one.npz"));
    assertThat(loaded.toString()).isEqualTo(run.toString()).contains("Replicate 1");
    assertThat(loaded.extend(9).last().total("R")).isEqualTo(run.extend(9).last().total("R"));
  }

  @Test
  void oneThatCannotBeRetracedKeepsItsFramesAndSaysSo() {
    Trajectory run = Facades.open(BUSY.ensemble(1, until(6)).run(0));
    RunSettings other = run.settings().withStepper(new RandomProcess(new Chance(99, 0, false, 6)));
    Run changed = Facades.wrap(Run.class, new Trajectory(run.solution(), other, List.of(), null));
    assertThat(changed.last().total("R")).isEqualTo(run.totals("R")[changed.times().length - 1]);
    refuses(() -> changed.at(1.2345), "only its frames");
  }

  @Test
  void stopEndsAnEnsembleThatWouldTakeHours() throws InterruptedException {
    FutureTask<Ensemble> task =
        new FutureTask<>(() -> town(1e13, 1e9).ensemble(4, until(50).exact()));
    CountDownLatch started = new CountDownLatch(1);
    Progress.showWith(
        label ->
            new Progress.Bar() {
              @Override
              public void update(double fraction) {
                started.countDown();
              }
            });
    try {
      Thread cell = new Thread(task);
      cell.start();
      started.await();
      cell.interrupt();
      assertThatThrownBy(task::get).hasCauseInstanceOf(CancellationException.class);
    } finally {
      Progress.showWith(label -> new Progress.Bar() {});
    }
  }

  @Test
  void badInputNamesItsCause() {
    Ensemble many = town(50, 1).ensemble(5, until(3));
    refuses(() -> town(1, 1e-12).ensemble(5, until(3)), "shares", "whole people", "Multiply");
    refuses(
        () -> Fixtures.roadSir(Habitat.halfPlane(-40, 40, 16)).ensemble(5, until(3)),
        "shares",
        "per unit");
    refuses(() -> town(50, 1).ensemble(0, until(3)), "replicates");
    refuses(() -> many.mean("Q", 1), "no compartment 'Q'");
    refuses(() -> many.mean("R", 4), "t = 0 to 3");
    refuses(() -> many.quantile("R", 1, 95), "0.95");
    refuses(() -> many.probability("R"), "no test");
    refuses(() -> many.probability("r > 5"), "The nearest is 'R'");
    refuses(() -> many.run(5), "from 0 to 4");
    refuses(
        () ->
            Scenario.of(Model.of("X").outflow("X", "X").inflow("X", "1 / X"), Habitat.point())
                .start("X", 2)
                .ensemble(9, until(99)),
        "'1 / X' is not finite");
    assertThat(many.probability("total(R) + I + S > n").value()).isEqualTo(1);
  }

  @Test
  void aFormulaInTotalsStandsForACompartment() {
    Ensemble many = BUSY.ensemble(3, until(12));
    for (double time : new double[] {12, 7.777}) {
      near(
          many.mean("R / (S + I + R)", time).value(), many.mean("R", time).value() / 90_008, 1e-12);
    }
    refuses(() -> many.probability("I = 0"), "a == b");
  }

  @Test
  void arrivalsAreExactOnManyPlacesHoweverLongTheRun() {
    Run run =
        Fixtures.dye(Dispersal.travel(1), Habitat.lattice(-100, 100))
            .seed("u", 1, 0)
            .ensemble(1, until(5000))
            .run(0);
    double arrival = run.arrivalTime("u", 1, 3);
    assertThat(new double[] {run.at(arrival - 1e-6).value("u", 3), run.at(arrival).value("u", 3)})
        .containsExactly(0, 1);
  }
}
