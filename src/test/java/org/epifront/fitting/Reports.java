package org.epifront.fitting;

import java.time.LocalDate;
import org.epifront.Scenario;
import org.epifront.habitat.Habitat;
import org.epifront.model.Model;
import org.epifront.study.Fit;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.Table;

/** Tables and scenarios with closed forms, which the tests of fitting share. */
final class Reports {
  static final LocalDate MONDAY = LocalDate.of(2021, 1, 4);

  /** Cases come at the steady rate b. */
  static final Scenario STEADY =
      Scenario.of(Model.of("X").inflow("X", "b").named("cases"), Habitat.point());

  /** Of 1000 people, each is a case at the rate g. */
  static final Scenario DECAY =
      Scenario.of(Model.of("X").outflow("X", "g * X").named("cases"), Habitat.point())
          .start("X", 1000);

  private Reports() {}

  static double decayed(double rate, double from, double to) {
    return 1000 * (Math.exp(-rate * from) - Math.exp(-rate * to));
  }

  static Table daily(double... counts) {
    return Table.create(
        IntColumn.indexColumn("day", counts.length, 1), DoubleColumn.create("n", counts));
  }

  static Fit steady(double... counts) {
    return Fit.of(STEADY).free("b", 0.01, 100).toIncidence(daily(counts), "day", "cases", "n");
  }
}
