package org.epifront.internal.simulate.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epifront.Fixtures.near;

import java.util.stream.IntStream;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.Model;
import org.epifront.simulation.RunOptions;
import org.epifront.simulation.Snapshot;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.Table;

/** A network so large, and with edges so long, that its rows are swept in blocks. */
class FarFlungEdgesTest {
  private static final int PLACES = 70_001;
  private static final int LEAP = 31_013;

  private static int onward(int place) {
    return (place + LEAP) % PLACES;
  }

  /** Each place has one way out, so the number of journeys is Poisson. */
  @Test
  void travellersSpreadAlongTheirOneRouteOnAnyNumberOfThreads() {
    // Edges without weight come first, and number the places in order.
    int[] from = IntStream.range(0, 2 * PLACES).map(k -> k % PLACES).toArray();
    int[] to =
        IntStream.range(0, 2 * PLACES)
            .map(k -> k < PLACES ? (k + 1) % PLACES : onward(k - PLACES))
            .toArray();
    double[] weights =
        IntStream.range(0, 2 * PLACES).mapToDouble(k -> k < PLACES ? 0 : 1).toArray();
    Table edges =
        Table.create(
            IntColumn.create("from", from),
            IntColumn.create("to", to),
            DoubleColumn.create("weight", weights));
    Model model = Model.of("u", "v").move("u", Dispersal.travel(1)).move("v", Dispersal.travel(1));
    Scenario scenario =
        Scenario.of(model, Habitat.network(edges, "from", "to", "weight"))
            .seed("u", 1, "0")
            .seed("v", 3, "70000");
    RunOptions options = RunOptions.until(2).every(2).tolerance(1e-6);
    Snapshot end = scenario.simulate(options.threads(2)).last();
    double share = Math.exp(-2);
    for (int journeys = 0, u = 0, v = 70_000; journeys < 8; u = onward(u), v = onward(v)) {
      near(end.value("u", String.valueOf(u)), share, 1e-5);
      near(end.value("v", String.valueOf(v)), 3 * share, 1e-5);
      share *= 2.0 / ++journeys;
    }
    near(end.total("u"), 1, 1e-13);
    assertThat(scenario.simulate(options.threads(1)).last().value("u", String.valueOf(LEAP)))
        .isEqualTo(end.value("u", String.valueOf(LEAP)));
  }
}
