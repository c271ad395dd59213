package org.epifront.bench;

import java.util.SplittableRandom;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.Model;
import org.epifront.papers.NonlocalSir;
import org.epifront.papers.RoadSir;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** The scenarios that are timed. The scripts in environment/peers solve the same ones. */
public final class Workloads {
  static final Habitat LINE = Habitat.line(-130, 130);
  static final Habitat PLANE = Habitat.rectangle(-100, 100, -100, 100);
  static final Model SIR =
      Model.of("S", "I", "R").infection("S", "I", "beta * S * I").flow("I", "R", "gamma * I");

  private static final int EDGES_PER_PLACE = 10;

  private Workloads() {}

  static Scenario spreading(Dispersal dispersal, Habitat habitat) {
    return Scenario.of(SIR.move("I", dispersal), habitat)
        .with("beta", 2)
        .with("gamma", 1)
        .start("S", 1);
  }

  static Scenario line(Habitat habitat) {
    return spreading(Dispersal.diffusion("d"), habitat).with("d", 1).start("I", "0.1 * exp(-x^2)");
  }

  static Scenario plane(Habitat habitat) {
    return line(habitat).start("I", "0.1 * exp(-x^2 - y^2)");
  }

  /**
   * A square with infection in every cell, so that none is skipped, on a grid that needs no second
   * run.
   */
  public static Scenario busySquare(int side) {
    return line(Habitat.rectangle(0, side, 0, side).spacing(1))
        .with("d", 1.7)
        .start("I", "0.01 * (2 + cos(x / 9) * cos(y / 7))");
  }

  static Scenario road(Habitat habitat) {
    return RoadSir.example().on(habitat).with("D", 1000);
  }

  static Scenario jumps(Habitat habitat) {
    return NonlocalSir.example().on(habitat);
  }

  static Scenario heterogeneousPlane(double d, double slope) {
    return spreading(Dispersal.diffusion(d), Habitat.rectangle(0, 16, 0, 16).spacing(16 / 512.0))
        .with("beta", "2 + sin(x) * cos(0.7 * y) + (" + slope + ") * x")
        .with("gamma", "1 + 0.5 * cos(x + 0.5 * y)");
  }

  /** Edges to places chosen by SplitMix64, which is what SplittableRandom is. */
  static Table edges(int places) {
    return edges(places, EDGES_PER_PLACE);
  }

  static Table edges(int places, int fromEach) {
    SplittableRandom random = new SplittableRandom(0);
    StringColumn from = StringColumn.create("from");
    StringColumn to = StringColumn.create("to");
    DoubleColumn weight = DoubleColumn.create("weight");
    for (int edge = 0; edge < fromEach * places; edge++) {
      from.append("p" + edge / fromEach);
      to.append("p" + Long.remainderUnsigned(random.nextLong(), places));
      weight.append(0.1);
    }
    return Table.create("edges", from, to, weight);
  }

  static Habitat places() {
    return Habitat.network(edges(100_000), "from", "to", "weight");
  }

  static Scenario network(Habitat places, double travel, double seed) {
    return spreading(Dispersal.travel(travel), places).seed("I", seed, "p0");
  }
}
