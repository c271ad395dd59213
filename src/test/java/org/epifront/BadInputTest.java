package org.epifront;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epifront.Fixtures.SIR;
import static org.epifront.Fixtures.dye;
import static org.epifront.Fixtures.edges;
import static org.epifront.Fixtures.outbreak;
import static org.epifront.Fixtures.refuses;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.epifront.data.Data;
import org.epifront.data.Layer;
import org.epifront.data.ReadOptions;
import org.epifront.data.Schedule;
import org.epifront.data.Shapes;
import org.epifront.habitat.Habitat;
import org.epifront.model.Dispersal;
import org.epifront.model.DispersalKernel;
import org.epifront.model.Model;
import org.epifront.papers.Claims;
import org.epifront.papers.GraphSir;
import org.epifront.papers.HeterogeneousSir;
import org.epifront.papers.NonlocalSir;
import org.epifront.papers.PeriodicSirs;
import org.epifront.papers.RoadSir;
import org.epifront.plot.Charts;
import org.epifront.plot.Figure;
import org.epifront.simulation.Run;
import org.epifront.simulation.RunOptions;
import org.epifront.study.Cluster;
import org.epifront.study.Fit;
import org.epifront.study.Measure;
import org.epifront.study.Sensitivity;
import org.epifront.study.Sweep;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Each mistake gets a message that names it. */
class BadInputTest {
  private static final Habitat LINE = Habitat.line(0, 10);
  private static final Habitat PLANE = Habitat.rectangle(0, 4, 0, 4).spacing(0.5);
  private static final Scenario SMALL = outbreak(LINE).start("I", 0.1);
  private static final Scenario PAIR = dye(Dispersal.travel(1), edges("Lodi Milan 1"));

  private static void cannotRun(Scenario scenario, String... words) {
    refuses(() -> scenario.simulate(2), words);
  }

  private static Scenario growing(String rate) {
    return Scenario.of(Model.of("u").inflow("u", rate), Habitat.point()).start("u", 1);
  }

  @Test
  void names() {
    cannotRun(SMALL.with("betta", 3), "betta", "'beta'");
    cannotRun(Scenario.of(SIR, LINE).with("beta", 2), "gamma");
    cannotRun(SMALL.with("beta", "gamma").with("gamma", "beta"), "circle");
    refuses(() -> SMALL.start("i", 1), "'i'", "'I'");
    refuses(() -> SMALL.with("S", 1), "start(");
    refuses(() -> Model.of("S", "S"), "already");
    refuses(() -> Model.of("t"), "meaning");
    refuses(() -> Model.of("a b"), "letters");
    refuses(() -> SIR.flow("S", "S", 1), "itself");
  }

  @Test
  void numbers() {
    refuses(() -> SMALL.with("beta", Double.NaN), "beta");
    cannotRun(SMALL.with("beta", "1 / 0"), "1 / 0");
    cannotRun(SMALL.with("beta", "sqrt(x - 5)"), "beta", "NaN");

    cannotRun(SMALL.with("gamma", -1), "gamma", "negative");
    cannotRun(SMALL.start("I", "x - 1"), "start of I", "negative");
    cannotRun(SMALL.seed("I", -1, 3), "seed", "negative");
    refuses(() -> SMALL.simulate(0), "positive");
    refuses(() -> RunOptions.until(1).tolerance(0), "tolerance");
  }

  @Test
  void parametersThatMultiplyOneAnother() {
    Scenario doubling = growing("p0");
    for (int k = 0; k < 40; k++) {
      doubling = doubling.with("p" + k, "p%d * p%1$d".formatted(k + 1));
    }
    cannotRun(doubling.with("p40", "t"), "terms");
  }

  @Test
  void movement() {
    cannotRun(SMALL.with("d", "1 - x"), "diffusivity", "negative");
    cannotRun(SMALL.with("d", "1 - t"), "diffusivity", "negative");
    cannotRun(SMALL.with("d", "I"), "compartment");
    cannotRun(dye(Dispersal.diffusion(1, 2, 1), PLANE), "positive definite");
    cannotRun(dye(Dispersal.travel(1), LINE), "Dispersal.diffusion");
    cannotRun(SMALL.on(Habitat.lattice(0, 3)), "Dispersal.travel");
    cannotRun(
        dye(Dispersal.jumps(1, DispersalKernel.of("cos(x) * exp(-x)")), LINE),
        "cos(x)",
        "negative");
    cannotRun(
        dye(Dispersal.jumps(1, DispersalKernel.of("1 / (1 + x)")), LINE), "1 / (1 + x)", "mass");
    refuses(() -> DispersalKernel.gaussian(0), "width");
  }

  @Test
  void habitats() {
    refuses(() -> Habitat.line(1, 0), "lower first");
    refuses(() -> LINE.absorbing().wrapped(), "not both");
    refuses(() -> LINE.road(0, 0, 1, 1), "rectangle");
    refuses(() -> edges("A B -1"), "'A'", "negative");
    refuses(() -> edges("A B 1", "B A 2").undirected(), "ambiguous");
    cannotRun(SMALL.on(PLANE.where("x > 5")), "empty", "x > 5");
    cannotRun(SMALL.start("I", "y"), "uses y");
    cannotRun(SMALL.on(Habitat.rectangle(0, 1e4, 0, 1e4).spacing(1e-3)), "spacing");
    cannotRun(SMALL.on(Habitat.rectangle(0, 3e4, 0, 3e4).spacing(1)), "spacing");
    cannotRun(SMALL.on(Habitat.rectangle(0, 3e4, 0, 3e4).where("x > y").spacing(1)), "spacing");
    cannotRun(PAIR.on(Habitat.lattice(Integer.MIN_VALUE, Integer.MAX_VALUE)), "lattice");
    refuses(() -> Habitat.tree(1, Integer.MAX_VALUE), "depth");
  }

  @Test
  void places() {
    cannotRun(PAIR.seed("u", 1, "Lody"), "Lody", "'Lodi'");
    cannotRun(PAIR.start("u", Layer.of(Map.of("Lodi", 1))), "Milan");
    cannotRun(SMALL.seed("I", 1, 11), "outside");
    cannotRun(SMALL.seed("I", 1, 1, 1), "given by x");
    Run run = SMALL.simulate(1);
    refuses(() -> run.last().value("I", Double.NaN), "outside");
    refuses(() -> run.last().value("I"), "given by x");
    refuses(() -> run.at(2), "extend");
    refuses(() -> run.extend(1), "later");
    refuses(() -> run.speed(30), "0 or 180");
    refuses(() -> run.arrivalTimes("I", 0), "level");
    refuses(() -> PAIR.simulate(1).speed(), "network");
  }

  @Test
  void solutionsThatGoWrong() {
    cannotRun(growing("u^2"), "blows up near t = 1");
    cannotRun(growing("1000 * u"), "blows up");
    cannotRun(growing("sqrt(1 - t)"), "t = 1");
    cannotRun(growing("-1"), "u", "negative");
    refuses(() -> SMALL.simulate(RunOptions.until(1).every(1e-9)), "frames");
    assertThat(SMALL.with("beta", "0.1 + cos(t)").simulate(4).warnings())
        .singleElement()
        .asString()
        .contains("beta * S * I", "backwards");
  }

  @Test
  void aNullArgumentIsNeverANullPointerException() throws IllegalAccessException {
    Run run = SMALL.simulate(0.1);
    Table table = Table.create(StringColumn.create("I", "1"));
    Map<Class<?>, Object> valid =
        new HashMap<>(
            Map.of(
                String.class,
                "I",
                Object.class,
                1,
                double.class,
                1.0,
                int.class,
                1,
                Table.class,
                table));
    Figure figure = run.plot();
    Sweep sweep = Sweep.over(SMALL).vary("d", 1).vary("beta", 2).measure(Measure.r0());
    Table stops =
        Table.create(StringColumn.create("I", "A", "A"), DoubleColumn.create("x", 9.0, 10));
    List<Object> receivers =
        List.of(
            figure,
            run.animate(),
            sweep,
            sweep.sliders(point -> figure),
            Measure.r0(),
            Cluster.threads(1),
            Fit.of(SMALL),
            Sensitivity.of(SMALL),
            SMALL.theory(),
            Layer.of(Map.of("Lodi", 1)),
            Shapes.lines(stops, "I", "x", "x"),
            ReadOptions.defaults(),
            Claims.of("A paper"),
            Data.class,
            Schedule.class,
            Charts.class,
            RoadSir.class,
            HeterogeneousSir.class,
            GraphSir.class,
            PeriodicSirs.class,
            NonlocalSir.class,
            SIR,
            SMALL,
            PAIR,
            PLANE,
            PAIR.habitat(),
            run,
            run.last(),
            PAIR.simulate(1).last(),
            Dispersal.travel(1),
            DispersalKernel.gaussian(1),
            RunOptions.until(1));
    receivers.forEach(receiver -> valid.put(receiver.getClass(), receiver));
    valid.put(boolean.class, true);
    valid.put(String[].class, new String[] {"I"});
    valid.put(double[].class, new double[] {1});
    List<String> careless = new ArrayList<>();
    for (Object receiver : receivers) {
      Class<?> owner = receiver instanceof Class<?> ofStatics ? ofStatics : receiver.getClass();
      for (Method method : owner.getDeclaredMethods()) {
        Class<?>[] types = method.getParameterTypes();
        for (int k = 0; k < types.length && Modifier.isPublic(method.getModifiers()); k++) {
          Object[] arguments = Arrays.stream(types).map(valid::get).toArray();
          arguments[k] = null;
          if (!types[k].isPrimitive()
              && !method.getName().equals("equals")
              && !isRefused(method, receiver, arguments)) {
            careless.add(method + ", argument " + k);
          }
        }
      }
    }
    assertThat(careless).isEmpty();
  }

  private static boolean isRefused(Method method, Object receiver, Object[] arguments)
      throws IllegalAccessException {
    try {
      method.invoke(receiver, arguments);
      return false;
    } catch (InvocationTargetException e) {
      return e.getCause() instanceof IllegalArgumentException;
    }
  }
}
