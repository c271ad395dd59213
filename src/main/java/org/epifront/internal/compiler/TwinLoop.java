package org.epifront.internal.compiler;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.codehaus.commons.compiler.CompileException;
import org.codehaus.janino.ClassBodyEvaluator;
import org.epifront.internal.formula.Expr;
import org.jspecify.annotations.Nullable;

/**
 * A scalar loop and its vector twin. Vector code is very slow until the JIT has compiled it, and
 * stays so if it is too large, so it gets a share of the time and takes over once it has proved
 * faster. The twins agree to the bit, so the choice never shows in a result.
 */
public final class TwinLoop {
  /** Which twin runs. Tests and benchmarks force one; so does -Depifront.loops=scalar. */
  public enum Mode {
    FASTER,
    SCALAR,
    VECTOR
  }

  private static final boolean HAS_VECTORS =
      ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent();
  private static final int MOST_CACHED = 2000;
  private static final long NANOS_BEFORE_VECTORS = 10_000_000;
  private static final long NANOS_OF_TRIAL = 1_500_000_000;

  /** A busy machine can keep the JIT waiting, so the trial never ends; it only becomes rare. */
  private static final int RARITY_AFTER_TRIAL = 20;

  private static final int SHORTEST_RUN = 16;
  private static final int WINS_NEEDED = 5;
  private static final Map<List<Object>, TwinLoop> CACHE = new ConcurrentHashMap<>();
  private static volatile Mode mode =
      "scalar".equals(System.getProperty("epifront.loops")) ? Mode.SCALAR : Mode.FASTER;

  private final Expr rightSide;
  private final Stage stage;
  private final Loop scalar;
  private volatile @Nullable Loop vector;
  private volatile @Nullable Loop chosen;
  private boolean compiling;

  // Threads race on these; a lost update only delays the choice.
  private long scalarNanos;
  private long vectorNanos;
  private double bestScalarPace = Double.MAX_VALUE;
  private int wins;

  private TwinLoop(Expr rightSide, Stage stage) {
    this.rightSide = rightSide;
    this.stage = stage;
    scalar = compile(false);
    chosen = HAS_VECTORS ? null : scalar;
  }

  /** Compiles once for each shape of right side; its numbers are arguments. */
  public static TwinLoop of(Expr rightSide, Stage stage) {
    if (CACHE.size() > MOST_CACHED) {
      CACHE.clear();
    }
    return CACHE.computeIfAbsent(List.of(rightSide, stage), key -> new TwinLoop(rightSide, stage));
  }

  public static void use(Mode choice) {
    if (choice == Mode.VECTOR && !HAS_VECTORS) {
      throw new IllegalStateException("Start Java with --add-modules jdk.incubator.vector.");
    }
    mode = choice;
  }

  /** Runs as {@link Loop#run} does, to the end. */
  public void run(
      double[][] fields, double[] scalars, int[] offsets, double[] norms, int from, int to) {
    Loop loop = to - from < SHORTEST_RUN ? scalar : mode == Mode.FASTER ? chosen : forced();
    int done;
    if (loop != null) {
      done = loop.run(fields, scalars, offsets, norms, from, to);
    } else {
      Loop candidate = vector;
      Loop tried = candidate != null && isVectorsTurn() ? candidate : scalar;
      long start = System.nanoTime();
      done = tried.run(fields, scalars, offsets, norms, from, to);
      record(tried, System.nanoTime() - start, done - from);
    }
    if (done < to) {
      scalar.run(fields, scalars, offsets, norms, done, to);
    }
  }

  private boolean isVectorsTurn() {
    long overdue = Math.max(0, vectorNanos - NANOS_OF_TRIAL);
    return vectorNanos + RARITY_AFTER_TRIAL * overdue < scalarNanos;
  }

  private Loop forced() {
    Loop loop = mode == Mode.SCALAR ? scalar : vector;
    if (loop == null) {
      loop = compile(true);
      vector = loop;
    }
    return loop;
  }

  @SuppressWarnings("ReferenceEquality")
  private void record(Loop tried, long nanos, int cells) {
    double pace = (double) nanos / cells;
    if (tried == scalar) {
      scalarNanos += nanos;
      bestScalarPace = nanos > 0 ? Math.min(bestScalarPace, pace) : bestScalarPace;
      if (scalarNanos > NANOS_BEFORE_VECTORS && !compiling) {
        compileInBackground();
      }
    } else {
      vectorNanos += nanos;
      wins = pace < bestScalarPace ? wins + 1 : 0;
      if (wins >= WINS_NEEDED) {
        chosen = tried;
      }
    }
  }

  private synchronized void compileInBackground() {
    if (!compiling) {
      compiling = true;
      Thread thread = new Thread(() -> vector = compile(true), "epifront-compiler");
      thread.setDaemon(true);
      thread.start();
    }
  }

  private Loop compile(boolean inVectors) {
    ClassBodyEvaluator janino = new ClassBodyEvaluator();
    janino.setParentClassLoader(Loop.class.getClassLoader());
    janino.setImplementedInterfaces(new Class<?>[] {Loop.class});
    try {
      janino.cook(LoopSource.of(rightSide, stage, inVectors));
      return (Loop) janino.getClazz().getConstructor().newInstance();
    } catch (CompileException | ReflectiveOperationException | RuntimeException e) {
      throw new IllegalArgumentException(
          "The rates of one compartment are too large to compile; simplify them. " + e.getMessage(),
          e);
    }
  }
}
