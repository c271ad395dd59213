package org.epifront.internal.simulate.ensemble;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.epifront.internal.simulate.chance.RandomProcess;
import org.epifront.internal.simulate.events.EventStepper;
import org.epifront.internal.simulate.events.History;
import org.epifront.internal.simulate.events.StateReader;
import org.epifront.internal.simulate.loop.Accuracy;
import org.epifront.internal.simulate.run.RunSettings;
import org.epifront.internal.simulate.threads.Workers;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.discrete.Discretisation;

/** Makes any replicate, on any thread, as often as it is needed. */
public final class Replicates {
  /** Work is cut up the same way for any number of threads, so that sums over it are the same. */
  private static final int MOST_BATCHES = 128;

  private static final double MOST_BYTES = 1e8;

  /** What one thread needs, and keeps from one replicate to the next. */
  private record Engine(Discretisation problem, double[][] start, RandomProcess process) {}

  /** A replicate that has not yet left its start. */
  record Pending(
      Discretisation problem, double[][] start, RunSettings settings, Accuracy accuracy) {
    double visit(double[] times, ObjIntConsumer<StateReader> visitor) {
      return settings.visit(problem, start, accuracy, times, visitor);
    }

    EventStepper stepper() {
      return settings.start(new History(problem, List.of()), start, 0, settings.until(), accuracy);
    }
  }

  private final Bindings bindings;
  private final Recipe recipe;
  private final RunSettings settings;
  private final Queue<Engine> idle = new ConcurrentLinkedQueue<>();

  public Replicates(Bindings bindings, Recipe recipe) {
    this.bindings = bindings;
    this.recipe = recipe;
    settings = RunSettings.until(recipe.until());
  }

  public Bindings bindings() {
    return bindings;
  }

  public Recipe recipe() {
    return recipe;
  }

  /**
   * Gives a replicate's totals, the compartments of one time after those of another, and last its
   * infections.
   */
  public double[] totals(int replicate) {
    return with(
        replicate,
        run -> {
          int count = bindings.model().compartments().size();
          double[] totals = new double[recipe.times().length * count + 1];
          totals[totals.length - 1] =
              run.visit(
                  recipe.times(),
                  (state, frame) -> {
                    for (int c = 0; c < count; c++) {
                      totals[frame * count + c] = Math.rint(state.total(c));
                    }
                  });
          return totals;
        });
  }

  <T> T with(int replicate, Function<Pending, T> work) {
    Engine engine = idle.poll();
    if (engine == null) {
      Discretisation problem = new Discretisation(bindings, recipe.grid());
      engine = new Engine(problem, problem.start(), new RandomProcess(recipe.chance(0)));
    }
    RandomProcess process = engine.process().replicate(replicate);
    T result =
        work.apply(
            new Pending(
                engine.problem(),
                process.whole(engine.problem(), engine.start()),
                settings.withStepper(process),
                recipe.accuracy()));
    idle.add(engine);
    return result;
  }

  /**
   * Does some work on each batch of so many replicates, under a progress bar, and gives the results
   * in order.
   */
  static <T> List<T> inBatches(
      String label, int count, int threads, double bytesPerBatch, Function<IntStream, T> work) {
    int batches =
        (int) Math.min(Math.min(count, MOST_BATCHES), Math.max(4, MOST_BYTES / bytesPerBatch));
    return Workers.map(
        label,
        batches,
        threads,
        batch ->
            work.apply(
                IntStream.range(
                    (int) ((long) count * batch / batches),
                    (int) ((long) count * (batch + 1) / batches))));
  }

  static <T> List<T> each(String label, int count, int threads, IntFunction<T> work) {
    return inBatches(label, count, threads, 0, batch -> batch.mapToObj(work).toList()).stream()
        .flatMap(List::stream)
        .toList();
  }
}
