package org.epifront.internal.io.saved;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.epifront.internal.geo.shapes.Projection;
import org.epifront.internal.io.text.InputFile;
import org.epifront.internal.io.text.ReadHints;
import org.epifront.internal.simulate.chance.Chance;
import org.epifront.internal.simulate.chance.RandomProcess;
import org.epifront.internal.simulate.events.Firing;
import org.epifront.internal.simulate.events.History;
import org.epifront.internal.simulate.loop.Accuracy;
import org.epifront.internal.simulate.run.RunSettings;
import org.epifront.internal.simulate.run.Solution;
import org.epifront.internal.simulate.run.Trajectory;
import org.epifront.internal.space.mesh.HabitatSpec;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.Resolution;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.support.AtomicFile;
import org.epifront.internal.support.Require;

/**
 * A run as an .npz archive. Arrays other than t, x, y and the compartments have a dot in their
 * names, which no compartment can have.
 */
public final class RunFile {
  private static final String KIND = "run";
  private static final int VERSION = 3;
  private static final String HEADER = "run.json";
  private static final String SCENARIO = "scenario.json";
  private static final int MOST_HEADER_BYTES = 20_000_000;
  private static final int MESH_BYTES_PER_CELL = 24;
  private static final String TOO_LARGE = "NumPy can read its arrays one at a time.";

  private RunFile() {}

  public static void save(Trajectory run, Path path) {
    byte[] scenario = ScenarioFile.bytes(run.bindings().typed());
    byte[] header = Json.bytes(header(run));
    AtomicFile.write(
        Require.value(path, "path"),
        out -> {
          try (NpzWriter npz = new NpzWriter(out)) {
            npz.file(HEADER, header);
            npz.file(SCENARIO, scenario);
            writePlaces(npz, run.problem());
            writeFrames(npz, run.solution());
          }
        });
  }

  private static ObjectNode header(Trajectory run) {
    Resolution grid = run.problem().resolution();
    Accuracy accuracy = run.solution().accuracy();
    // The oldest version that can hold it, so that older releases read what they can.
    int version =
        run.isRandom() ? VERSION : ScenarioFile.hasPopulations(run.bindings().typed()) ? 2 : 1;
    ObjectNode node = Json.document(KIND, version).put("frames", run.solution().times().length);
    node.putObject("grid")
        .put("nx", grid.nx())
        .put("ny", grid.ny())
        .put("highOrder", grid.highOrder());
    node.putObject("steps").put("tolerance", accuracy.tolerance()).put("growth", accuracy.growth());
    node.putObject("options")
        .put("every", run.settings().every())
        .put("tolerance", run.settings().tolerance());
    run.solution()
        .history()
        .firings()
        .forEach(firing -> node.withArrayProperty("events").add(EventJson.write(firing)));
    // The seed is text, since many readers of JSON round a long number.
    run.settings()
        .chance()
        .ifPresent(
            path ->
                node.putObject("chance")
                    .put("seed", String.valueOf(path.seed()))
                    .put("replicate", path.replicate())
                    .put("exact", path.exact())
                    .put("horizon", path.horizon()));
    node.set("warnings", Json.texts(run.warnings()));
    return node.set("gridWarnings", Json.texts(run.gridWarnings()));
  }

  private static void writePlaces(NpzWriter npz, Discretisation problem) throws IOException {
    for (Map.Entry<String, double[]> array : geometry(problem).entrySet()) {
      npz.vector(array.getKey(), array.getValue());
    }
    HabitatSpec habitat = problem.bindings().habitat();
    if (!habitat.shape().placeNames().isEmpty()) {
      npz.texts("place.name", habitat.shape().placeNames());
    }
    Projection projection = habitat.projection();
    if (projection.isGeographic()) {
      Mesh mesh = problem.mesh();
      npz.vector("place.longitude", each(mesh, i -> projection.unproject(mesh.x(i), mesh.y(i))[0]));
      npz.vector("place.latitude", each(mesh, i -> projection.unproject(mesh.x(i), mesh.y(i))[1]));
    }
  }

  private static void writeFrames(NpzWriter npz, Solution solution) throws IOException {
    npz.vector("t", solution.times());
    Bindings bindings = solution.problem().bindings();
    for (String name : bindings.typed().model().compartments()) {
      List<String> parts = bindings.expansion().partsOf(name);
      List<Integer> indices = parts.stream().map(bindings.model()::indexOf).toList();
      npz.matrix(
          name,
          parts.size(),
          indices.stream()
              .flatMap(c -> Arrays.stream(solution.states()).map(state -> state[c]))
              .toList());
      if (parts.size() > 1) {
        npz.matrix("total." + name, 1, indices.stream().map(c -> solution.totals()[c]).toList());
        npz.texts("parts." + name, parts);
      } else {
        npz.vector("total." + name, solution.totals()[indices.get(0)]);
      }
    }
  }

  /** Gives the arrays that say where the places are, by their names in the file. */
  private static Map<String, double[]> geometry(Discretisation problem) {
    Map<String, double[]> arrays = new LinkedHashMap<>();
    Mesh field = problem.mesh();
    arrays.put("x", each(field, field::x));
    arrays.put("y", each(field, field::y));
    arrays.put("place.size", each(field, field::volume));
    if (!problem.model().roads().isEmpty()) {
      Mesh roads = problem.meshOf(problem.model().roads().get(0).onRoad());
      arrays.put("road.x", each(roads, roads::x));
      arrays.put("road.y", each(roads, roads::y));
      arrays.put("road.size", each(roads, roads::volume));
    }
    return arrays;
  }

  private static double[] each(Mesh mesh, IntToDoubleFunction value) {
    return IntStream.range(0, mesh.size()).mapToDouble(value).toArray();
  }

  public static Trajectory load(Path path) {
    String failed = "Cannot read " + Require.value(path, "path") + ". ";
    if (!Files.isRegularFile(path)) {
      // The common reader says best what is there instead.
      InputFile.read(path, new ReadHints(), InputFile::bytes);
    }
    try {
      requireZip(path);
      try (NpzReader npz = new NpzReader(path)) {
        return read(npz);
      }
    } catch (IllegalArgumentException refusal) {
      throw new IllegalArgumentException(failed + refusal.getMessage(), refusal);
    } catch (AccessDeniedException denied) {
      throw new UncheckedIOException(failed + "Permission is denied.", denied);
    } catch (IOException damage) {
      String detail = damage.getMessage() == null ? "" : " (" + damage.getMessage() + ")";
      throw new IllegalArgumentException(
          failed + "It is damaged or cut short" + detail + ". Fetch or save it again.", damage);
    }
  }

  private static void requireZip(Path path) throws IOException {
    try (InputStream in = Files.newInputStream(path)) {
      byte[] start = in.readNBytes(2);
      if (start.length == 0) {
        throw new IllegalArgumentException("It is empty. Fetch or save it again.");
      }
      if (!Arrays.equals(start, new byte[] {'P', 'K'})) {
        throw new IllegalArgumentException(
            "It is not a saved run, which is a zip archive. A scenario is read by Scenario.load.");
      }
    }
  }

  private static Trajectory read(NpzReader npz) throws IOException {
    if (!npz.has(HEADER)) {
      throw new IllegalArgumentException(
          "It is an archive without " + HEADER + ", so not one that Run.save wrote.");
    }
    JsonPart header = new JsonPart(Json.parse(npz.file(HEADER, MOST_HEADER_BYTES)), "");
    Json.requireFormat(header.node(), KIND, VERSION);
    ScenarioSpec scenario = ScenarioFile.read(npz.file(SCENARIO, InputFile.MOST_BYTES));
    Discretisation problem =
        new Discretisation(
            Bindings.of(scenario), resolution(header.get("grid"), scenario.habitat()));
    requireSamePlaces(npz, problem);
    Solution solution = solution(npz, header, problem);
    JsonPart every = header.get("options").get("every");
    JsonPart tolerance = header.get("options").get("tolerance");
    every.require(every.number() >= 0, "0 or more");
    tolerance.require(tolerance.number() >= 0, "0 or more");

    RunSettings settings =
        RunSettings.until(solution.until())
            .withEvery(every.number())
            .withTolerance(tolerance.number());
    return new Trajectory(
        solution,
        header.node().has("chance")
            ? settings.withStepper(new RandomProcess(chance(header.get("chance"))))
            : settings,
        header.get("gridWarnings").texts(),
        null);
  }

  private static Chance chance(JsonPart saved) {
    JsonPart seed = saved.get("seed");
    seed.require(
        seed.text().matches("-?\\d{1,19}") && new BigInteger(seed.text()).bitLength() < Long.SIZE,
        "a whole number of 64 bits, as text");
    JsonPart horizon = saved.get("horizon");
    horizon.require(horizon.number() > 0, "a positive number");
    return new Chance(
        Long.parseLong(seed.text()),
        saved.get("replicate").whole(),
        saved.get("exact").flag(),
        horizon.number());
  }

  private static Resolution resolution(JsonPart saved, HabitatSpec habitat) {
    Resolution grid =
        new Resolution(
            saved.get("nx").whole(), saved.get("ny").whole(), saved.get("highOrder").flag());
    saved.require(
        grid.nx() >= 1
            && grid.ny() >= 1
            && grid.cells() * Double.BYTES <= Integer.MAX_VALUE
            && (habitat.isPlane() || grid.ny() == 1),
        "a grid that suits the habitat, with at most 268 million cells");
    Require.memory(grid.cells(), MESH_BYTES_PER_CELL, TOO_LARGE);
    return grid;
  }

  private static void requireSamePlaces(NpzReader npz, Discretisation problem) throws IOException {
    for (Map.Entry<String, double[]> array : geometry(problem).entrySet()) {
      double[] rebuilt = array.getValue();
      // The slack allows for another machine's sines in a projection.
      double slack = 1e-9 * Arrays.stream(rebuilt).map(Math::abs).max().orElse(0);
      double[] saved =
          npz.length(array.getKey()) == rebuilt.length
              ? npz.vector(array.getKey(), rebuilt.length)
              : new double[0];
      if (saved.length != rebuilt.length
          || IntStream.range(0, saved.length)
              .anyMatch(i -> Math.abs(saved[i] - rebuilt[i]) > slack)) {
        throw new IllegalArgumentException(
            "Its array "
                + array.getKey()
                + " does not match the places of its scenario's grid, so the file was edited or"
                + " this release lays that grid out otherwise. NumPy still opens it; or unzip its "
                + SCENARIO
                + " and simulate again.");
      }
    }
  }

  private static Solution solution(NpzReader npz, JsonPart header, Discretisation problem)
      throws IOException {
    int frames = header.get("frames").whole();
    header
        .get("frames")
        .require(frames >= 2 && frames == npz.length("t"), "the length of t, 2 or more");
    List<String> names = problem.model().compartments();
    double values = names.stream().mapToDouble(c -> problem.meshOf(c).size() + 4).sum();
    int places = problem.mesh().size();
    Require.memory(places, Double.BYTES * values * frames / places, TOO_LARGE);
    double[] times = npz.vector("t", frames);
    if (times[0] != 0 || IntStream.range(1, frames).anyMatch(k -> times[k] <= times[k - 1])) {
      throw new IllegalArgumentException("Its times do not rise from 0. Save it again.");
    }
    double[][][] states = new double[frames][names.size()][];
    double[][] totals = new double[names.size()][];
    for (String name : problem.bindings().typed().model().compartments()) {
      List<String> parts = problem.bindings().expansion().partsOf(name);
      double[][] rows = npz.matrix(name, parts.size(), frames, problem.meshOf(parts.get(0)).size());
      double[][] sums =
          parts.size() > 1
              ? npz.matrix("total." + name, 1, parts.size(), frames)
              : new double[][] {npz.vector("total." + name, frames)};
      for (int part = 0; part < sums.length; part++) {
        int c = names.indexOf(parts.get(part));
        totals[c] = sums[part];
        for (int k = 0; k < frames; k++) {
          states[k][c] = rows[part * frames + k];
        }
      }
    }
    JsonPart steps = header.get("steps");
    Accuracy accuracy = new Accuracy(steps.get("tolerance").number(), steps.get("growth").number());
    steps.require(accuracy.tolerance() > 0 && accuracy.growth() > 0, "positive numbers");
    List<Firing> firings =
        EventJson.readFirings(
            header.get("events"), problem.bindings().scenario().triggers(), times[frames - 1]);
    return new Solution(
        problem, accuracy, times, states, totals, 0, true, new History(problem, firings));
  }
}
