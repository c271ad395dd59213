package org.epifront.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.epifront.Fixtures.near;
import static org.epifront.Fixtures.refuses;
import static org.epifront.Fixtures.roadSir;

import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.Model;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class RoadsTest {
  private static final Habitat FIELD = Habitat.rectangle(-12, 12, -12, 12).spacing(0.5);

  /** Travellers who never leave the road. */
  private static Scenario traffic(Habitat habitat) {
    return Scenario.of(
        Model.of("u").move("u", Dispersal.diffusion(1)).road("u", "T", 50, 0, 0), habitat);
  }

  private static Snapshot withRoadAt(double degrees, double spacing) {
    double x = 30 * Math.cos(Math.toRadians(degrees));
    double y = 30 * Math.sin(Math.toRadians(degrees));
    return roadSir(Habitat.rectangle(-14, 14, -14, 14).spacing(spacing).road(-x, -y, x, y))
        .simulate(1.5)
        .last();
  }

  @Test
  void aRoadActsAlikeAtAnyAngle() {
    Snapshot aligned = withRoadAt(0, 0.2);
    for (double degrees : new double[] {3, 30, 45}) {
      double cos = Math.cos(Math.toRadians(degrees));
      double sin = Math.sin(Math.toRadians(degrees));
      Snapshot coarse = withRoadAt(degrees, 0.7);
      Snapshot fine = withRoadAt(degrees, 0.3);
      near(fine.value("T", 3 * cos, 3 * sin), aligned.value("T", 3, 0), 3e-3);
      near(fine.total("I"), aligned.total("I"), 2e-3);
      assertThat(Math.abs(fine.total("I") - aligned.total("I")))
          .isLessThan(Math.abs(coarse.total("I") - aligned.total("I")) / 2);
    }
  }

  @Test
  void aCrossingKeepsMassAndSymmetry() {
    Snapshot end =
        roadSir(FIELD.road(-12, 0, 12, 0).road(3, -12, 3, 12))
            .with("beta", 0)
            .with("alpha", 0)
            .simulate(3)
            .last();
    near(end.total("I") + end.total("T"), 0.5 * Math.PI, 1e-9);
    near(end.value("T", 3, 5), end.value("T", 3, -5), 1e-6);
  }

  @Test
  void travellersFillLoopsAndDeadEndsEvenly() {
    Habitat town = FIELD.road(0, 0, 4, 0, 4, 3, 0, 0).road(2, 0, 2, -5).road(2, -1, 2, -4);
    Snapshot end = traffic(town).seed("T", 34, 2, -5).simulate(20).last();
    near(end.min("T"), 2, 1e-2);
    near(end.max("T"), 2, 1e-2);
  }

  @Test
  void aJunctionSharesTheFluxAmongItsArms() {
    Habitat star = FIELD.road(0, 0, 12, 0).road(0, 0, -7, 9).road(0, 0, -7, -9);
    Snapshot end = traffic(star).seed("T", 3, 0, 0).simulate(0.1).last();
    near(end.value("T", 2, 0), 2 * Math.exp(-0.2) / Math.sqrt(20 * Math.PI), 2e-3);
  }

  @Test
  void endsThatNearlyMeetAreJoined() {
    for (double gap : new double[] {0.02, 0.1}) {
      Habitat broken = FIELD.road(-5, 0, 0, 0).road(gap, 0, 5, 0).road(-2, gap, -2, 5);
      Snapshot end = traffic(broken).seed("T", 15, -4, 0).simulate(10).last();
      assertThat(end.value("T", 4, 0)).isCloseTo(gap < 0.024 ? 1 : 0, within(0.01));
      assertThat(end.value("T", -2, 4)).isCloseTo(gap < 0.024 ? 1 : 0, within(0.01));
    }
  }

  @Test
  void whatLiesOutsideIsClippedWithAWarning() {
    Run boxed = traffic(FIELD.road(-20, 1, 20, 1)).start("T", 1).simulate(0.1);
    near(boxed.last().total("T"), 24, 1e-9);
    assertThat(boxed.warnings()).singleElement().asString().contains("16", "clipped");
    Run lake =
        traffic(FIELD.where("x^2 + y^2 > 9").road(-12, 0, 12, 0)).start("T", "x < 0").simulate(1);
    near(lake.last().total("T"), 9, 0.02);
    assertThat(lake.last().value("T", 5, 0)).isZero();
    assertThat(lake.warnings()).first().asString().contains("clipped", "gap", "y = 0.");
    refuses(() -> traffic(FIELD.road(20, 20, 30, 30)).simulate(1), "No road");
    refuses(() -> traffic(FIELD).simulate(1), "no road");
  }

  @Test
  void roadAndFieldSettleInTheRatioOfTheirRates() {
    Model model = Model.of("u").move("u", Dispersal.diffusion(5)).road("u", "T", 3, 2, 0.5);
    Habitat small = Habitat.rectangle(0, 4, 0, 4).spacing(0.25);
    Snapshot inside =
        Scenario.of(model, small.road(0.3, 0.5, 3, 3.1)).start("u", 1).simulate(60).last();
    near(inside.mean("T"), 8 * inside.mean("u"), 1e-4);
    Snapshot onEdge = Scenario.of(model, small.road(0, 4, 4, 4)).start("u", 1).simulate(60).last();
    near(onEdge.mean("T"), 4 * onEdge.mean("u"), 1e-4);
  }

  @Test
  void anyModelMayUseRoads() {
    Model seir =
        Model.of("S", "E", "I", "R")
            .infection("S", "E", "3 * S * I")
            .flow("E", "I", "E")
            .flow("I", "R", "I")
            .move("S", Dispersal.diffusion(0.5))
            .move("E", Dispersal.diffusion(1))
            .move("I", Dispersal.diffusion(1))
            .road("S", "Sr", 100, 1, 2)
            .road("E", "Er", 100, 1, 2)
            .road("I", "Ir", 100, 1, 2)
            .infection("Sr", "Er", "Sr * Ir")
            .flow("Er", "Ir", "Er");
    Snapshot end =
        Scenario.of(seir, FIELD.road(-12, -3, 0, 0, 12, 0))
            .start("S", 1)
            .seed("I", 1, 0, 1)
            .simulate(4)
            .last();
    near(seir.compartments().stream().mapToDouble(end::total).sum(), 577, 1e-10);
    assertThat(end.value("I", 10, 0.5)).isGreaterThan(10 * end.value("I", 0, 11));
  }

  @Test
  void tenThousandSegmentsKeepTheirMass() {
    Habitat city = Habitat.rectangle(0, 102, 0, 102).spacing(1);
    for (int street = 0; street < 100; street++) {
      double[] points = new double[202];
      for (int k = 0; k <= 100; k++) {
        points[2 * k + street % 2] = 1 + k;
        points[2 * k + 1 - street % 2] = 1.5 + street + 0.3 * Math.sin(k);
      }
      city = city.road(points);
    }
    Snapshot end =
        roadSir(city)
            .with("beta", 0)
            .with("alpha", 0)
            .start("I", 0)
            .seed("I", 1, 50, 50)
            .simulate(0.2)
            .last();
    near(end.total("I") + end.total("T"), 1, 1e-9);
    assertThat(end.total("T")).isBetween(0.1, 0.5);
  }
}
