package org.epifront;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.epifront.data.Data;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.Model;
import org.epifront.papers.RoadSir;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Models and assertions that the tests of the simulation share. */
public final class Fixtures {
  public static final Model SIR =
      Model.of("S", "I", "R").infection("S", "I", "beta * S * I").flow("I", "R", "gamma * I");

  private Fixtures() {}

  /** An epidemic with R0 = 2, whose front tends to the speed 2. */
  public static Scenario outbreak(Habitat habitat) {
    return Scenario.of(SIR.move("I", Dispersal.diffusion("d")), habitat)
        .with("beta", 2)
        .with("gamma", 1)
        .with("d", 1)
        .start("S", 1);
  }

  /** One compartment, u, that only moves. */
  public static Scenario dye(Dispersal dispersal, Habitat habitat) {
    return Scenario.of(Model.of("u").move("u", dispersal), habitat);
  }

  /** The model of Berestycki, Roquejoffre and Rossi, whose speed along a road is 3.20635668. */
  public static Scenario roadSir(Habitat habitat) {
    return RoadSir.example().on(habitat);
  }

  /** A directed network from edges written as "from to weight". */
  public static Habitat edges(String... edges) {
    List<String[]> rows = Arrays.stream(edges).map(edge -> edge.split(" ", -1)).toList();
    Table table =
        Table.create(
            StringColumn.create("from", rows.stream().map(row -> row[0])),
            StringColumn.create("to", rows.stream().map(row -> row[1])),
            DoubleColumn.create(
                "weight", rows.stream().mapToDouble(row -> Double.parseDouble(row[2]))));
    return Habitat.network(table, "from", "to", "weight");
  }

  /** Reads text as a user's file is read. */
  public static Table csv(String text) {
    try {
      Path file = Files.writeString(Files.createTempFile("epifront", ".csv"), text);
      try {
        return Data.table(file);
      } finally {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Asserts a relative error. */
  public static void near(double actual, double expected, double relative) {
    assertThat(actual).isCloseTo(expected, within(relative * Math.abs(expected)));
  }

  /** Asserts a refusal of the library's own, whose message holds the words. */
  public static void refuses(ThrowingCallable call, String... words) {
    assertThatThrownBy(call)
        .isInstanceOfAny(
            IllegalArgumentException.class, IllegalStateException.class, ArithmeticException.class)
        .hasMessageContainingAll(words);
  }
}
