package org.epifront.internal.io.saved;

import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.epifront.Fixtures;
import org.epifront.Scenario;
import org.epifront.data.Data;
import org.epifront.data.Layer;
import org.epifront.data.Schedule;
import org.epifront.data.Shapes;
import org.epifront.habitat.Habitat;
import org.epifront.model.Contacts;
import org.epifront.model.Dispersal;
import org.epifront.model.DispersalKernel;
import org.epifront.model.Event;
import org.epifront.model.Model;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Scenarios that between them use everything that a file can hold. */
final class Samples {
  static final Model SIR =
      Model.of("S", "I", "R").infection("S", "I", "β * S * I").flow("I", "R", "I");

  private Samples() {}

  static Path resource(String name) {
    try {
      return Path.of(Samples.class.getResource(name).toURI());
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }

  static Scenario sir(Model model, Habitat habitat) {
    return Scenario.of(model, habitat).with("β", 7.0 / 3).start("S", 1);
  }

  static Scenario towns() {
    Table edges =
        Table.create(
            StringColumn.create("from", "Forlì", "\"B\" \\ 𝔅", "=1+1"),
            StringColumn.create("to", "\"B\" \\ 𝔅", "=1+1", "Forlì"),
            DoubleColumn.create("weight", 0.1, 1.0 / 3, 2e-7),
            DoubleColumn.create("t", 0, 0.25, 0.5));
    return sir(
            SIR.move("I", Dispersal.travel("open")),
            Habitat.network(edges, "from", "to", "weight").located(edges, "from", "weight", "t"))
        .with("open", Schedule.steps(edges, "t", "weight"))
        .start("S", Layer.of(Map.of("Forlì", 2.0)).orElse(1))
        .seed("I", 0.01, "Forlì");
  }

  static Scenario map() {
    Shapes land = Data.shapes(resource("land.geojson"));
    Model model = SIR.move("I", Dispersal.diffusion(30)).road("I", "T", 500, 1, "0.5 * β");
    return sir(model, Habitat.region(land).spacing(12).road(9.2, 45.1, 9.9, 45.2, 10.8, 45.1))
        .start("S", land.layer("name", "people").perArea())
        .seed("I", 10, 9.3, 45.15);
  }

  static Scenario spreadTowns() {
    Table towns =
        Table.create(
            DoubleColumn.create("lon", 9.3, 10.2),
            DoubleColumn.create("lat", 45.2, 45.01),
            DoubleColumn.create("people", 900, 400),
            DoubleColumn.create("size", 10.0 / 3, 12));
    Layer people = Layer.points(towns, "lon", "lat", "people");
    return map().start("S", people.spread("size")).with("β", people.spread(20));
  }

  static Scenario provinces() {
    Shapes land = Data.shapes(resource("land.geojson"));
    return sir(
            SIR.move("I", Dispersal.travel(1)), Fixtures.edges("East West 1").located(land, "name"))
        .seed("I", 0.01, "East");
  }

  /** Groups, contacts, commuting, stages, a named flow and events. */
  static Scenario populations() {
    Table census =
        Table.create(
            StringColumn.create("age", "0-64", "65+", "0-64", "65+"),
            StringColumn.create("town", "A", "A", "B", "B"),
            DoubleColumn.create("people", 80, 20, 30, 10));
    Table flows =
        Table.create(
            StringColumn.create("from", "A", "B"),
            DoubleColumn.create("A", 5, 2),
            DoubleColumn.create("B", 1, 3));
    Table contacts =
        Table.create(DoubleColumn.create("[65,Inf)", 2, 1), DoubleColumn.create("[0,65)", 4, 9));
    Model model =
        Model.of("S", "I", "R")
            .by("age", "0-64", "65+")
            .by("jab", "no", "yes")
            .define("N", "S + I + R")
            .commuting("around", "sum(I, jab)", "sum(N, jab)", "1 / 3")
            .mixing("met", "around", Contacts.of("age", contacts))
            .infection("S", "I", "q * S * met")
            .named("cases")
            .flow("I", "R", "I")
            .inStages(2);
    return Scenario.of(model, Habitat.network(flows))
        .with("q", 0.5)
        .with("q[yes]", 0.1)
        .start("S[no]", census, "people")
        .seed("I[0-64, no]", 1, "A")
        .at(0.3, Event.move("S[65+, no]", "S[yes]", 15).named("jabs"))
        .when("total(I) > 2", Event.set("q[no]", "q / total(I)"));
  }

  static List<Scenario> all() {
    Model diffusing = SIR.move("I", Dispersal.diffusion(0.5));
    Model travelling = SIR.move("I", Dispersal.travel(0.3));
    Model distant =
        Model.of("S", "I")
            .nearby("J", "I", DispersalKernel.of("exp(-x^3)"))
            .infection("S", "I", "β * S * J")
            .inflow("S", 1e-7 / 3)
            .outflow("I", "I")
            .move("I", Dispersal.jumps(0.2, DispersalKernel.laplace(0.7)))
            .move("S", Dispersal.jumps("1 / 3", DispersalKernel.uniform("β")));
    Stream<Scenario> smooth =
        Stream.of(
                sir(diffusing, Habitat.line(-8, 8).wrapped().period(4)),
                sir(diffusing, Habitat.radial(6).absorbing()),
                sir(distant, Habitat.line(-9, 9).spacing(0.25)),
                sir(travelling, Habitat.lattice(-5, 6).period(2)),
                sir(travelling, Habitat.tree(2, 6)),
                sir(
                    SIR.move("I", Dispersal.diffusion(1, -0.2, "1 / 2")),
                    Habitat.rectangle(-4, 4, -3, 3).spacing(0.5).period(2, 3).where("x + y < 5")),
                sir(
                    diffusing.road("I", "T", 5, 1, 2),
                    Habitat.halfPlane(-5, 5, 4).spacing(0.5).road(-3, 2, 3, 3)))
            .map(scenario -> scenario.start("I", "0.1 * exp(-x^2)"));
    Scenario varying = sir(diffusing, Habitat.line(-8, 8)).with("β", "2 + x / 9").seed("I", 0.1, 1);
    return Stream.concat(
            smooth,
            Stream.of(
                sir(SIR, Habitat.point()).start("I", 0.1),
                towns(),
                map(),
                spreadTowns(),
                provinces(),
                populations(),
                populations().averaged(),
                varying,
                varying.averaged()))
        .toList();
  }
}
