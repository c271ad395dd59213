package org.epifront.populations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epifront.Fixtures.csv;
import static org.epifront.Fixtures.edges;
import static org.epifront.Fixtures.near;
import static org.epifront.Fixtures.refuses;
import static org.epifront.populations.Town.TOWN;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epifront.Scenario;
import org.epifront.data.Layer;
import org.epifront.data.Schedule;
import org.epifront.habitat.Habitat;
import org.epifront.internal.support.Facades;
import org.epifront.model.Contacts;
import org.epifront.model.Model;
import org.epifront.papers.GraphSir;
import org.epifront.simulation.Run;
import org.epifront.simulation.RunOptions;
import org.epifront.simulation.Snapshot;
import org.epifront.theory.Theory;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Table;

class GroupsTest {
  private static final Model PAIRS =
      Model.of("S", "I").by("age", "young", "old").by("risk", "low", "high");

  @Test
  void aTownHasItsReferenceValues() {
    near(TOWN.theory().r0(), Town.R0, 1e-8);
    near(TOWN.theory().finalState().value("R[old]"), 2035.93548, 1e-6);
    Run run = TOWN.simulate(RunOptions.until(70).every(10));
    near(run.at(20).value("I[child]"), 107.677065, 1e-6);
    near(run.at(20).value("I"), 107.677065 + 133.194586 + 46.497710, 1e-6);
    near(run.at(33).value("N"), 10_000, 1e-13);
    near(run.at(33).value("N[old]"), 3000, 1e-13);
    assertThat(run.warnings()).isEmpty();
  }

  /**
   * The example of the R package finalsize (Gupte, van Leeuwen and Kucharski), with POLYMOD's
   * contacts.
   */
  @Test
  void theUnitedKingdomHasThePublishedFinalSize() {
    Contacts polymod =
        Contacts.of(
            "age",
            new double[][] {
              {0.668125, 0.2644325, 0.25965909},
              {0.23679909, 0.41143805, 0.38983188},
              {0.13268703, 0.2224524, 0.42421231}
            });
    Model sir =
        Model.of("S", "I", "R")
            .by("age", "0-19", "20-39", "40+")
            .mixing("met", "I / (S + I + R)", polymod)
            .infection("S", "I", "1.5 * s * S * met")
            .flow("I", "R", "I");
    Theory uk =
        Scenario.of(sir, Habitat.point())
            .with("s", 0.5)
            .with("s[0-19]", 1)
            .start("S[0-19]", 14799290)
            .start("S[20-39]", 16526302)
            .start("S[40+]", 28961159)
            .start("I", 0.01)
            .theory();
    near(uk.r0(), 1.171758, 1e-6);
    near(uk.finalState().value("R[0-19]") / 14799290, 0.3284989, 1e-5);
    near(uk.finalState().value("R[40+]") / 28961159, 0.0699516, 1e-5);
  }

  @Test
  void groupsMayBeDeclaredLast() {
    Model late =
        Model.of("S", "I", "R")
            .define("N", "S + I + R")
            .mixing("met", "I / N", Town.CONTACTS)
            .infection("S", "I", "q * S * met")
            .named("cases")
            .flow("I", "R", "gamma * I")
            .by("age", "child", "adult", "old");
    assertThat(late).isEqualTo(Town.SIR).hasSameHashCodeAs(Town.SIR);
    assertThat(late.compartments()).containsExactly("S", "I", "R");
  }

  @Test
  void theMoreSpecificValueWinsInAnyOrder() {
    Scenario scenario =
        Scenario.of(PAIRS.outflow("I", "g * I"), Habitat.point())
            .start("I", 1)
            .with("g[high, old]", 3)
            .with("g[old]", 2)
            .with("g", 1);
    Snapshot end = scenario.simulate(1).last();
    near(end.value("I[old, high]"), Math.exp(-3), 1e-6);
    near(end.value("I[low,old]"), Math.exp(-2), 1e-6);
    near(end.value("I[young]"), 2 * Math.exp(-1), 1e-6);
    assertThat(scenario.parameter("g[old, low] + g[young, high]")).isEqualTo(3);
    refuses(() -> scenario.parameter("g"), "differs", "g[young, low]");
    refuses(() -> scenario.with("g[low]", 5).simulate(1), "g[old]", "g[low]", "g[old, low]");
    refuses(
        () -> Scenario.of(scenario.model(), Habitat.point()).with("g[old]", 1).simulate(1),
        "No value",
        "g[young, low]");
  }

  @Test
  void sumsRunOverAllGroupsOrOneGrouping() {
    Model model =
        PAIRS
            .define("all", "sum(I)")
            .define("ages", "sum(I, age)")
            .define("other", "I[high]")
            .define("count", "sum(1)");
    Snapshot start =
        Scenario.of(model, Habitat.point())
            .start("I[young, low]", 1)
            .start("I[young, high]", 2)
            .start("I[old, low]", 4)
            .start("I[old, high]", 8)
            .simulate(1)
            .at(0);
    assertThat(
            Stream.of(
                    "all", "all[old, low]", "ages[young, high]", "ages", "other[old, low]", "count")
                .map(start::value))
        .containsExactly(15.0, 15.0, 10.0, 15.0, 8.0, 4.0);
    assertThat(start.derive("share", "I[old] / I").value("share")).isEqualTo(0.8);
  }

  @Test
  void twoGroupingsMayShareALabel() {
    Model model = Model.of("S").by("vaccinated", "no", "yes").by("frail", "no", "yes");
    Scenario scenario =
        Scenario.of(model, Habitat.point()).start("S[frail=yes]", 2).start("S[yes, no]", 5);
    assertThat(scenario.simulate(1).last().value("S[vaccinated = yes]")).isEqualTo(7);
    refuses(() -> scenario.start("S[yes]", 1), "S[vaccinated=yes]");
  }

  /** The young are exp(−2t), and the old fill at their rate. */
  @Test
  void flowsLeadFromGroupToGroup() {
    Model model =
        PAIRS
            .flow("S[young]", "S[old]", "2 * S")
            .flow("I", "I[high]", "I")
            .inflow("S[young, low]", "0 * sum(S)");
    Snapshot end =
        Scenario.of(model, Habitat.point())
            .start("S[young, high]", 1)
            .start("I[old]", 1)
            .simulate(1)
            .last();
    near(end.value("S[old, high]"), 1 - Math.exp(-2), 1e-6);
    assertThat(end.value("S[low]")).isZero();
    near(end.value("I[old, high]"), 2 - Math.exp(-1), 1e-6);
  }

  @Test
  void mixingHoldsTheOtherGroupings() {
    Model model =
        PAIRS.mixing("met", "I", Contacts.of("risk", new double[][] {{1, 10}, {100, 1000}}));
    Snapshot start =
        Scenario.of(model, Habitat.point())
            .start("I[old, low]", 2)
            .start("I[old, high]", 3)
            .start("I[young]", 7)
            .simulate(1)
            .at(0);
    assertThat(start.value("met[old, low]")).isEqualTo(32);
    assertThat(start.value("met[old, high]")).isEqualTo(3200);
  }

  /** Schools close at t = 1, which leaves the growth of the homes alone. */
  @Test
  void settingsMayChangeInTime() {
    Model model =
        Model.of("S", "I")
            .by("age", "a", "b")
            .mixing("home", "I", Contacts.of("age", new double[][] {{1, 1}, {1, 1}}))
            .mixing("school", "I", Contacts.of("age", new double[][] {{3, 0}, {0, 3}}))
            .inflow("I", "home + open * school");
    Scenario scenario =
        Scenario.of(model, Habitat.point())
            .start("I", 1)
            .with("open", Schedule.steps(csv("t,v\n0,1\n1,0\n"), "t", "v"));
    near(scenario.simulate(2).last().value("I"), 2 * Math.exp(5 + 2), 1e-5);
  }

  @Test
  void tablesAreTidy() {
    Run run = TOWN.on(edges("a b 1")).simulate(RunOptions.until(20).every(10));
    assertThat(run.totals().columnNames()).containsExactly("t", "age", "S", "I", "R", "cases");
    Table table = run.table();
    assertThat(table.columnNames()).containsExactly("t", "place", "age", "S", "I", "R", "cases");
    assertThat(table.rowCount()).isEqualTo(18);
    assertThat(
            List.of(
                table.getString(15, "place"),
                table.getString(15, "age"),
                table.doubleColumn("t").get(15)))
        .isEqualTo(List.of("b", "child", 20.0));
    near(table.doubleColumn("I").get(15), 107.677065, 1e-6);
    near(run.totals().doubleColumn("I").get(6), 2 * 107.677065, 1e-6);
    assertThat(run.last().table("N").doubleColumn("N").round().asList())
        .containsExactly(2000.0, 5000.0, 3000.0, 2000.0, 5000.0, 3000.0);
    assertThat(run.last().table("I[old]").columnNames()).containsExactly("place", "I[old]");
    assertThat(run.accuracy().stringColumn("quantity").asList())
        .containsExactly("total S", "total I", "total R", "total cases");
  }

  @Test
  void aDifferenceReadsADefinitionOnEachSide() {
    Run run = TOWN.using(Town.SIR.define("square", "I^2")).simulate(20);
    near(run.last().minus(run.at(0)).value("square[adult]"), Math.pow(133.194586, 2) - 1, 1e-6);
    near(run.last().minus(run.at(0)).table().doubleColumn("I").get(0), 107.677065, 1e-6);
  }

  @Test
  void equationsHaveIndices() {
    assertThat(Town.SIR.flow("S[child]", "S[adult]", "r * S").toString())
        .contains(
            "dS[a]/dt = -q * S[a] * met[a] - δ[a, child] * (r * S[a]) + δ[a, adult] * (r *"
                + " S[child])",
            "met[a] = the sum over a' of C_met[a, a'] * (I[a'] / N[a'])",
            "a in age: child, adult, old");
    assertThat(Facades.pageOf(Model.of("S").by("g", "<b>$}", "5%")).toString())
        .doesNotContain("<b>")
        .contains("\\lt \\text{b}\\gt \\$ \\} ", "5}\\%");
  }

  @Test
  void likelySlipsAreWarnedOf() {
    Model base =
        Model.of("S", "I", "R").by("age", "child", "adult", "old").flow("I", "R", "gamma * I");
    Scenario turned =
        TOWN.using(
            base.mixing("met", "I / (S + I + R)", Town.CONTACTS.transposed())
                .infection("S", "I", "q * S * met"));
    assertThat(turned.simulate(1).warnings()).singleElement().asString().contains("transposed");
    assertThat(turned.theory().toString()).contains("transposed");
    assertThat(TOWN.using(base.infection("S", "I", "q * S * I")).simulate(1).warnings())
        .singleElement()
        .asString()
        .contains("separate", "age");
    assertThat(TOWN.using(base.infection("S", "I", "q * S * sum(I) / 1e4")).simulate(1).warnings())
        .isEmpty();
  }

  /** Without children, R0 is that of the other two ages' matrix; the empty place has none. */
  @Test
  void aGroupOrAPlaceMayBeEmpty() {
    double[][] k = {{0.05 * 7 / 0.25, 0.05 * 1.2 / 0.125}, {0.05 * 2 / 0.25, 0.05 * 2.5 / 0.125}};
    double r0 =
        (k[0][0] + k[1][1]) / 2 + Math.sqrt(Math.pow(k[0][0] - k[1][1], 2) / 4 + k[0][1] * k[1][0]);
    Scenario grown = TOWN.start("S[child]", 0);
    near(grown.theory().r0(), r0, 1e-9);
    Layer first = Layer.of(Map.of("a", 1, "b", 0));
    Scenario village =
        grown
            .on(edges("a b 1"))
            .with("here", first)
            .start("S[adult]", "5000 * here")
            .start("S[old]", "3000 * here")
            .start("I[adult]", "1e-6 * here");
    near(village.theory().r0(), r0, 1e-9);
    Run run = village.simulate(600);
    near(run.reproductionNumber().doubleColumn("Rt").get(0), r0, 1e-8);
    near(village.theory().finalState().total("cases"), run.last().total("cases"), 1e-5);
  }

  @Test
  void aGroupThatNoInfectionCanReachIsWarnedOf() {
    Model jabs =
        Model.of("S", "I").by("jab", "no", "yes").flow("S[no]", "S[yes]", "S").outflow("I", "I");
    Scenario own =
        Scenario.of(jabs.infection("S", "I", "S * I"), Habitat.point())
            .start("S[no]", 1)
            .start("I[no]", 0.1);
    assertThat(own.simulate(1).warnings()).singleElement().asString().contains("sum(I, jab)");
    assertThat(own.using(jabs.infection("S", "I", "S * sum(I, jab)")).simulate(1).warnings())
        .isEmpty();
  }

  @Test
  void thePapersClosedFormsRefuseGroups() {
    Scenario paper = GraphSir.example();
    refuses(() -> GraphSir.survivors(paper.using(paper.model().by("age", "a", "b"))), "one group");
    refuses(() -> GraphSir.criticalRate(paper.using(paper.model().inStages(2))), "without stages");
  }

  @Test
  void sumAndTotalAreStillFreeAsNames() {
    Model model = Model.of("total").outflow("total", "sum * total");
    near(
        Scenario.of(model, Habitat.point())
            .with("sum", 2)
            .start("total", 1)
            .simulate(1)
            .last()
            .value("total"),
        Math.exp(-2),
        1e-6);
  }

  @Test
  void badInputNamesItsCause() {
    refuses(() -> TOWN.with("gamma[elderly]", 1), "elderly", "child, adult, old");
    refuses(() -> TOWN.with("gamma[old, child]", 1), "two groups");
    refuses(() -> TOWN.with("gamma[old", 1), "brackets");
    refuses(() -> TOWN.with("N", 1), "defines N");
    refuses(() -> TOWN.with("gama[old]", 1).simulate(1), "gama", "gamma");
    refuses(() -> TOWN.start("cases", 1), "counts a flow");
    refuses(() -> TOWN.simulate(1).last().value("I[teen]"), "teen");
    refuses(() -> TOWN.using(Town.SIR.outflow("I", "sum(I, sex)")).simulate(1), "sex", "age");
    refuses(() -> TOWN.using(Town.SIR.outflow("I", "total(I)")).simulate(1), "only an event");
    refuses(() -> TOWN.using(Town.SIR.define("u", "v").define("v", "u")).simulate(1), "circle");
    refuses(
        () -> Scenario.of(Model.of("S").outflow("S[old]", "S"), Habitat.point()).simulate(1),
        "needs groups");
    refuses(() -> Model.of("S").by("age", "[0,5)"), "0-4");
    refuses(() -> Model.of("S").by("age", "a", "a"), "twice");
    refuses(() -> Town.SIR.by("age", "a"), "already");
  }

  @Test
  void tooLargeAnExpansionIsRefusedAtOnce() {
    String[] many = IntStream.range(0, 1000).mapToObj(k -> "g" + k).toArray(String[]::new);
    Model large = Model.of("S", "I", "R").by("a", many);
    refuses(() -> large.by("b", many), "5000");
    refuses(() -> large.flow("I", "R", "I").inStages(10), "5000");
    Model nested = large.define("u", "sum(S * I)").define("v", "sum(u * S)").outflow("S", "v");
    refuses(() -> Scenario.of(nested, Habitat.point()).simulate(1), "terms", "limit");
  }

  @Test
  void valuesComeFromTables() {
    Table census =
        csv(
"""
Town,Age,people,note
b,old,4,x
a,old,3,x
a,child,1,y
b,child,2,z
b,adult,6,x
a,adult,5,x
elsewhere,old,9,x
a,Total,9,x
""");
    Scenario two = TOWN.on(edges("a b 1"));
    Snapshot start = two.start("S", census, "people").simulate(1).at(0);
    assertThat(start.table("S").doubleColumn("S").asList())
        .containsExactly(1.0, 5.0, 3.0, 2.0, 6.0, 4.0);
    assertThat(
            two.start("R", 0)
                .start("R", csv("age,place,n\nold,b,7\n"), "n")
                .simulate(1)
                .at(0)
                .total("R"))
        .isEqualTo(7);
    assertThat(
            TOWN.with("gamma", csv("age,g\nold,1\nadult,2\nchild,3\n"), "g")
                .parameter("gamma[adult]"))
        .isEqualTo(2);
    refuses(() -> two.start("R", csv("age,place,n\nchild,b,7\n"), "n"), "R[child] at 'a'");
    refuses(() -> TOWN.start("R", csv("age,n\nchild,7\n"), "n"), "R[adult]");
    refuses(
        () -> two.start("R", 0).start("R", csv("age,place,n\nold,a,1\nold,bb,7\n"), "n"),
        "'bb'",
        "no place");
    refuses(
        () -> two.start("R", csv("age,town,n\nold,p,1\nold,q,7\n"), "n"),
        "no column names places",
        "a, b");
    refuses(() -> TOWN.start("S", csv("age,n\nteen,7\n"), "n"), "teen");
    refuses(() -> TOWN.start("S", csv("band,n\nold,7\n"), "n"), "no column 'age'");
    refuses(() -> TOWN.start("S", census, "people"), "both give S[child]");
  }
}
