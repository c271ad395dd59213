package org.epifront.promise;

import static org.epifront.Fixtures.SIR;
import static org.epifront.Fixtures.outbreak;
import static org.epifront.Fixtures.roadSir;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntBinaryOperator;
import java.util.stream.Stream;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Contacts;
import org.epifront.model.Dispersal;
import org.epifront.model.DispersalKernel;
import org.epifront.model.Event;
import org.epifront.model.Model;
import org.epifront.papers.NonlocalSir;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Scenarios as unlike each other as may be. */
final class Cases {
  private static final String BUMP = "0.1 * exp(-x^2)";
  private static final String HILL = "0.1 * exp(-x^2 - y^2)";
  private static final Habitat LINE = Habitat.line(-40, 40);
  private static final Habitat SQUARE = Habitat.rectangle(-30, 30, -30, 30);
  private static final Model SEIR =
      Model.of("S", "E", "I", "R")
          .infection("S", "E", "beta * S * I / (S + E + I + R)")
          .flow("E", "I", "sigma * E")
          .flow("I", "R", "I / 7");

  private Cases() {}

  static List<Case> all() {
    return Stream.of(onLines(), inPlanes(), withKernels(), onGraphs(), heldOut())
        .flatMap(List::stream)
        .toList();
  }

  private static List<Case> onLines() {
    Scenario line = outbreak(LINE);
    Scenario bump = line.start("I", BUMP);
    return List.of(
        new Case("kilometres and days", seir(Habitat.line(0, 500)).seed("I", 10, 150), 120, 0.7),
        new Case(
            "micrometres",
            outbreak(Habitat.line(0, 8e-5))
                .with("d", 1e-9)
                .with("beta", 2e-9)
                .with("gamma", 1e3)
                .start("S", 1e12)
                .seed("I", 1e4, 3e-5),
            0.015,
            4e-8),
        new Case(
            "tiny densities",
            line.with("beta", 2e30).start("S", 1e-30).start("I", "1e-31 * exp(-x^2)"),
            15,
            0.05),
        new Case("the tour", bump.on(Habitat.line(-130, 130)), 40, 0.1),
        new Case("a seed", line.seed("I", 0.01, 0.3), 15, 0.03),
        new Case("a faint seed at the edge", line.seed("I", 1e-12, -40), 35, 0.03),
        new Case("a step", line.start("I", "if(x < -30.17, 0.2, 0)"), 20, 0.03),
        new Case("a narrow start", line.start("I", "exp(-(1000 * (x - 1))^2)"), 15, 0.03),
        new Case("a short run", bump, 0.01, 0.01),
        new Case("a long run", outbreak(Habitat.line(0, 450)).start("I", BUMP), 200, 0.2),
        new Case("near the threshold", bump.with("beta", 1.05), 60, 0.05),
        new Case("below the threshold", bump.with("beta", 0.5), 30, 0.05),
        new Case("a fierce disease", bump.on(Habitat.line(-16, 16)).with("beta", 50), 0.8, 0.02),
        new Case(
            "a stiff latent period",
            seir(Habitat.line(0, 500)).with("sigma", 2000).seed("I", 10, 100),
            30,
            1),
        new Case(
            "a faint even start on a line",
            line.start("I", "1e-15 * (2 + cos(pi * x / 40))"),
            44,
            0.4),
        new Case(
            "a periodic medium",
            bump.on(LINE.period(2))
                .with("beta", "2 + 1.9 * cos(pi * x)")
                .with("d", "0.2 + 0.1 * sin(pi * x)"),
            20,
            0.02),
        new Case(
            "layers",
            bump.on(LINE.period(1)).with("d", "if(x - floor(x) < 0.5, 0.1, 0.9)"),
            20,
            0.02),
        new Case("a barrier", bump.with("beta", "if(x > 5 && x < 9.3, 0, 2)"), 18, 0.02),
        new Case(
            "a lockdown",
            bump.with("beta", "if(t > 5 && t < 25, 0.2, 3)")
                .with("d", "if(t > 5 && t < 25, 0.1, 1)"),
            32,
            0.04),
        new Case("a town", bump.start("S", "0.3 + 5 * exp(-(x - 3)^2)"), 10, 0.02),
        new Case("a lethal edge", bump.on(Habitat.line(-3, 9).absorbing()), 10, 0.02),
        new Case(
            "a river", moving(bump, Dispersal.drift(1.5)).on(Habitat.line(-30, 90)), 20, 0.05));
  }

  private static List<Case> inPlanes() {
    Scenario hill = outbreak(SQUARE).start("I", HILL);
    return List.of(
        new Case("a disc", outbreak(Habitat.radial(50)).seed("I", 0.01, 0), 20, 0.03),
        new Case(
            "a seed in a plane",
            outbreak(Habitat.rectangle(0, 16, 0, 12)).seed("I", 0.1, 3.1, 4),
            5,
            0.1),
        new Case("a hill in a plane", hill.on(Habitat.rectangle(0, 70, 0, 70)), 30, 0.3),
        new Case(
            "a slow wave in a plane",
            hill.with("beta", 1.3).start("I", "0.3 * exp(-(x - 2.2)^2 - 2 * y^2)"),
            20,
            0.25),
        new Case("a patchy plane", hill.with("beta", "2 + sin(x / 2) * cos(y / 3)"), 12, 0.25),
        new Case("a road", roadSir(Habitat.halfPlane(-40, 40, 16)), 10, 0.1));
  }

  private static List<Case> withKernels() {
    return List.of(
        new Case("contacts", contact(DispersalKernel.laplace(0.5)).seed("I", 0.1, 0), 12, 0.02),
        new Case(
            "contacts from a step",
            contact(DispersalKernel.uniform(1)).start("I", "0.1 * (abs(x) < 0.77)"),
            15,
            0.01),
        new Case("Gaussian jumps", NonlocalSir.example().on(Habitat.line(-200, 200)), 80, 0.2),
        new Case(
            "Gaussian contacts",
            contact(DispersalKernel.gaussian(0.6)).start("I", "0.01 * exp(-(x - 0.2)^2)"),
            25,
            0.1));
  }

  private static List<Case> onGraphs() {
    SplittableRandom random = new SplittableRandom(1);
    Habitat mixed = graph(6000, 5, (place, edge) -> random.nextInt(6000));
    Habitat ring = graph(6000, 2, (place, edge) -> Math.floorMod(place + 2 * edge - 1, 6000));
    return List.of(
        new Case("a random network", travelling(mixed, 0.5).seed("I", 0.01, "p0"), 20, 0),
        new Case("a faint seed in a network", travelling(mixed, 0.1).seed("I", 1e-12, "p0"), 44, 0),
        new Case("an even start", travelling(mixed, 0.5).with("beta", 10).start("I", 1e-8), 3, 0),
        new Case(
            "a faint even start",
            travelling(Habitat.lattice(0, 6000), 0.1).start("I", 1e-30),
            80,
            0),
        new Case("a long ring", travelling(ring, 0.3).seed("I", 0.01, "p0"), 200, 0),
        new Case("ages in towns", ages(graph(2000, 3, (p, e) -> random.nextInt(2000))), 200, 0),
        new Case(
            "recurring waves",
            withBirths(travelling(mixed, 0.2), 0.02).with("beta", 4).seed("I", 0.01, "p0"),
            100,
            0));
  }

  /** These played no part in choosing the defaults' constants. Keep it so. */
  private static List<Case> heldOut() {
    SplittableRandom random = new SplittableRandom(2);
    Habitat hubs = graph(5500, 3, (place, edge) -> random.nextInt(1 + random.nextInt(place + 1)));
    Scenario bump = outbreak(Habitat.line(-90, 90)).start("I", BUMP);
    Model vectors =
        Model.of("S", "I", "R", "U", "V")
            .infection("S", "I", "1.2 * S * V")
            .infection("U", "V", "0.9 * U * I")
            .flow("I", "R", "0.2 * I")
            .flow("V", "U", "0.7 * V")
            .move("U", Dispersal.diffusion(2))
            .move("V", Dispersal.diffusion(2));
    Model pushed =
        Model.of("S", "I", "R")
            .infection("S", "I", "S * I * (1.2 + 12 * I)")
            .flow("I", "R", "I")
            .move("I", Dispersal.diffusion(1));
    return List.of(
        new Case(
            "mosquitoes",
            Scenario.of(vectors, Habitat.line(0, 150))
                .start("S", 1)
                .start("U", 1)
                .start("I", "0.02 * exp(-(x - 20)^2 / 9)"),
            60,
            0.15),
        new Case(
            "a pushed front",
            Scenario.of(pushed, Habitat.line(-90, 90))
                .start("S", 1)
                .start("I", "0.8 / (exp(x) + exp(-x))"),
            20,
            0.05),
        new Case("seasons", bump.with("beta", "2 + 1.5 * sin(t)"), 40, 0.08),
        new Case("a wave with births", withBirths(bump, 0.1).with("beta", 3), 25, 0.06),
        new Case("a faint wide start", bump.start("I", "1e-9 * exp(-x^2 / 30)"), 40, 0.1),
        new Case(
            "a campaign",
            bump.at(8, Event.move("S", "R", "0.3 * S"))
                .when("total(R) > 70", Event.set("beta", 2.6)),
            30,
            0.06),
        new Case(
            "two foci in a plane",
            seir(Habitat.rectangle(0, 600, 0, 400))
                .start(
                    "I",
                    "exp(-((x - 200)^2 + (y - 150)^2) / 400) + exp(-((x - 420)^2 + (y - 260)^2) /"
                        + " 900)"),
            80,
            3),
        new Case(
            "a skewed plane",
            outbreak(SQUARE)
                .using(SIR.move("I", Dispersal.diffusion("d", 0.4, 0.6)))
                .start("I", HILL),
            12,
            0.2),
        new Case(
            "a wrapped plane",
            outbreak(SQUARE.wrapped()).with("beta", 3).start("I", "1e-3 * exp(-(x^2 + y^2) / 4)"),
            12,
            0.2),
        new Case(
            "jumps in a plane",
            outbreak(SQUARE)
                .using(SIR.move("I", Dispersal.jumps("d", DispersalKernel.gaussian(1.2))))
                .start("I", HILL),
            12,
            0.35),
        new Case(
            "rare long jumps",
            bump.using(SIR.move("I", Dispersal.jumps("0.1 * d", DispersalKernel.laplace(1.5)))),
            24,
            0.05),
        new Case(
            "hubs",
            travelling(hubs.undirected(), 0.05).with("beta", 3).seed("I", 1e-4, "p5000"),
            20,
            0),
        new Case(
            "waning on hubs",
            travelling(hubs.undirected(), 0.02)
                .using(SIR.flow("R", "S", "0.05 * R").move("I", Dispersal.travel(0.02)))
                .with("beta", "2 + 0.6 * cos(t / 3)")
                .seed("I", 0.01, "p7"),
            120,
            0),
        new Case(
            "a long lattice",
            travelling(Habitat.lattice(-3000, 3000), 2).with("beta", 6).seed("I", 1e-6, 0),
            40,
            0));
  }

  private static Scenario seir(Habitat habitat) {
    Model model = SEIR;
    for (String compartment : model.compartments()) {
      model = model.move(compartment, Dispersal.diffusion("d"));
    }
    return Scenario.of(model, habitat)
        .with("beta", 0.45)
        .with("sigma", 0.2)
        .with("d", 25)
        .start("S", 200);
  }

  private static Scenario ages(Habitat habitat) {
    Model model =
        Model.of("S", "E", "I", "R")
            .by("age", "child", "adult", "old")
            .mixing(
                "met",
                "I / (S + E + I + R)",
                Contacts.of("age", new double[][] {{9, 5, 1}, {2, 8, 1}, {1, 2, 3}}))
            .infection("S", "E", "0.04 * S * met")
            .flow("E", "I", "E / 3")
            .flow("I", "R", "I / 5")
            .move("E", Dispersal.travel(0.01));
    return Scenario.of(model, habitat).start("S", 5000).seed("E[adult]", 1, "p0");
  }

  private static Scenario contact(DispersalKernel kernel) {
    Model model =
        Model.of("S", "I", "R")
            .nearby("J", "I", kernel)
            .infection("S", "I", "2 * S * J")
            .flow("I", "R", "I");
    return Scenario.of(model, LINE).start("S", 1);
  }

  private static Scenario travelling(Habitat habitat, double rate) {
    return Scenario.of(SIR.move("I", Dispersal.travel(rate)), habitat)
        .with("beta", 2)
        .with("gamma", 1)
        .start("S", 1);
  }

  private static Scenario moving(Scenario scenario, Dispersal also) {
    return scenario.using(scenario.model().move("I", also));
  }

  private static Scenario withBirths(Scenario scenario, double rate) {
    Model model = scenario.model().inflow("S", rate);
    for (String compartment : model.compartments()) {
      model = model.outflow(compartment, rate + " * " + compartment);
    }
    return scenario.using(model);
  }

  private static Habitat graph(int places, int edgesFromEach, IntBinaryOperator target) {
    StringColumn from = StringColumn.create("from");
    StringColumn to = StringColumn.create("to");
    DoubleColumn weight = DoubleColumn.create("weight");
    for (int place = 0; place < places; place++) {
      for (int edge = 0; edge < edgesFromEach; edge++) {
        from.append("p" + place);
        to.append("p" + target.applyAsInt(place, edge));
        weight.append(1.0 / edgesFromEach);
      }
    }
    return Habitat.network(Table.create(from, to, weight), "from", "to", "weight");
  }
}
