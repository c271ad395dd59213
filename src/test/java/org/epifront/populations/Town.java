package org.epifront.populations;

import java.util.List;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Contacts;
import org.epifront.model.Model;

/** A town of three ages. Its reference values were computed with SciPy. */
final class Town {
  static final double[][] MATRIX = {{9, 4, 1}, {1.6, 7, 1.2}, {2 / 3.0, 2, 2.5}};
  static final Contacts CONTACTS = Contacts.of("age", MATRIX);
  static final List<String> AGES = List.of("child", "adult", "old");
  static final double R0 = 2.29670413;

  static final Model SIR =
      Model.of("S", "I", "R")
          .by("age", "child", "adult", "old")
          .define("N", "S + I + R")
          .mixing("met", "I / N", CONTACTS)
          .infection("S", "I", "q * S * met")
          .named("cases")
          .flow("I", "R", "gamma * I");

  static final Scenario TOWN =
      Scenario.of(SIR, Habitat.point())
          .with("q", 0.05)
          .with("gamma", 0.25)
          .with("gamma[old]", 0.125)
          .start("S[child]", 2000)
          .start("S[adult]", 4999)
          .start("S[old]", 3000)
          .start("I[adult]", 1);

  private Town() {}
}
