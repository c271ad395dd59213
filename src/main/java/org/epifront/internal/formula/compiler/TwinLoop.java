package org.epifront.internal.formula.compiler;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.codehaus.commons.compiler.CompileException;
import org.codehaus.janino.ClassBodyEvaluator;
import org.jspecify.annotations.Nullable;

/**
 * A scalar loop and its vector twin. The scalar one starts; once it has had some work, the vector
 * one is made ready on another thread and takes over. The twins agree to the bit, so the choice
 * never shows in a result.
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
  private static final long CELLS_BEFORE_VECTORS = 500_000;
  private static final int SHORTEST_RUN = 16;
  private static final Map<Program, TwinLoop> CACHE = new ConcurrentHashMap<>();

  private static volatile Mode mode =
      "scalar".equals(System.getProperty("epifront.loops")) ? Mode.SCALAR : Mode.FASTER;

  private final Program program;
  private final Loop scalar;
  private volatile @Nullable Loop vector;
  private volatile @Nullable Loop chosen;
  private volatile boolean auditioned = !HAS_VECTORS;

  /** Threads race on this; a lost update only delays the audition. */
  private long cellsDone;

  private TwinLoop(Program program) {
    this.program = program;
    scalar = compile(new LoopSource(program, false));
  }

  /** Compiles once for each shape of program; its numbers are arguments. */
  public static TwinLoop of(Program program) {
    if (CACHE.size() > MOST_CACHED) {
      CACHE.clear();
    }
    return CACHE.computeIfAbsent(program, TwinLoop::new);
  }

  public static void use(Mode choice) {
    if (choice == Mode.VECTOR && !HAS_VECTORS) {
      throw new IllegalStateException("Start Java with --add-modules jdk.incubator.vector.");
    }
    mode = choice;
  }

  /** Runs as {@link Loop#run} does, to the end. */
  public void run(
      double[][] fields, double[] scalars, int[] offsets, double[] work, int from, int to) {
    Loop wide = to - from < SHORTEST_RUN ? null : vectorFor(to - from);
    int done = wide == null ? from : wide.run(fields, scalars, offsets, work, from, to);
    if (done < to) {
      scalar.run(fields, scalars, offsets, work, done, to);
    }
  }

  private @Nullable Loop vectorFor(int cells) {
    if (mode != Mode.FASTER) {
      return mode == Mode.SCALAR ? null : vector();
    }
    if (!auditioned) {
      cellsDone += cells;
      if (cellsDone > CELLS_BEFORE_VECTORS) {
        startAudition();
      }
    }
    return chosen;
  }

  private Loop vector() {
    Loop loop = vector;
    if (loop == null) {
      loop = compile(new LoopSource(program, true));
      vector = loop;
    }
    return loop;
  }

  private synchronized void startAudition() {
    if (!auditioned) {
      auditioned = true;
      Thread thread = new Thread(this::audition, "epifront-compiler");
      thread.setDaemon(true);
      thread.start();
    }
  }

  private void audition() {
    Loop candidate = vector();
    if (new VectorWarmUp(new LoopSource(program, false).slots()).isWonBy(candidate, scalar)) {
      chosen = candidate;
    }
  }

  private static Loop compile(LoopSource source) {
    ClassBodyEvaluator janino = new ClassBodyEvaluator();
    janino.setParentClassLoader(Loop.class.getClassLoader());
    janino.setImplementedInterfaces(new Class<?>[] {Loop.class});
    try {
      janino.cook(source.text());
      return (Loop) janino.getClazz().getConstructor().newInstance();
    } catch (CompileException | ReflectiveOperationException | RuntimeException e) {
      throw new IllegalArgumentException(
          "The rates of one compartment are too large to compile; simplify them. " + e.getMessage(),
          e);
    }
  }
}
