package org.epifront.internal.formula.compiler;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.epifront.internal.formula.compiler.Partition.Part;

/**
 * A compiled program: a loop for each of its parts, in scalars and in vectors. These twins agree to
 * the bit, so the choice between them never shows in a result.
 */
public final class TwinLoop {
  /** Which twin runs. Tests and benchmarks force one; so does -Depifront.loops=scalar. */
  public enum Mode {
    FASTER,
    SCALAR,
    VECTOR
  }

  private static final int MOST_CACHED = 2000;

  /** The parts take turns on so many cells, whose scratch then stays in cache. */
  private static final int BLOCK = 512;

  private static final Map<Program, TwinLoop> BY_PROGRAM = new ConcurrentHashMap<>();
  private static final Map<String, LoopShape> BY_SOURCE = new ConcurrentHashMap<>();
  private static final double[][] NO_SCRATCH = new double[0][];
  private static final ThreadLocal<double[][]> SCRATCH = ThreadLocal.withInitial(() -> NO_SCRATCH);

  static volatile Mode mode =
      "scalar".equals(System.getProperty("epifront.loops")) ? Mode.SCALAR : Mode.FASTER;

  private final LoopShape[] shapes;
  private final int[][] slots;
  private final int scratchRows;

  private TwinLoop(Program program) {
    List<Part> parts = Partition.of(program);
    shapes = new LoopShape[parts.size()];
    slots = new int[parts.size()][];
    for (int k = 0; k < shapes.length; k++) {
      Part part = parts.get(k);
      LoopSource source = new LoopSource(part, false);
      shapes[k] = BY_SOURCE.computeIfAbsent(source.text(), text -> new LoopShape(part, text));
      slots[k] = source.slots();
    }
    scratchRows =
        parts.stream().flatMap(part -> part.writes().values().stream()).reduce(-1, Math::max) + 1;
  }

  /** Compiles once for each shape of loop; its numbers are arguments. */
  public static TwinLoop of(Program program) {
    if (BY_PROGRAM.size() + BY_SOURCE.size() > MOST_CACHED) {
      BY_PROGRAM.clear();
      BY_SOURCE.clear();
    }
    return BY_PROGRAM.computeIfAbsent(program, TwinLoop::new);
  }

  public static void use(Mode choice) {
    if (choice == Mode.VECTOR && !LoopShape.HAS_VECTORS) {
      throw new IllegalStateException("Start Java with --add-modules jdk.incubator.vector.");
    }
    mode = choice;
  }

  /**
   * Does the cells from {@code from} up to {@code to}. Several threads may do so at once.
   *
   * @param work from {@link Program#workSpace()}, which gathers the maxima
   */
  public void run(
      double[][] fields, double[] scalars, int[] offsets, double[] work, int from, int to) {
    double[][] scratch = scratchRows == 0 ? NO_SCRATCH : scratch();
    for (int start = from, end; start < to; start = end) {
      end = scratchRows == 0 ? to : Math.min(to, start + BLOCK);
      for (int k = 0; k < shapes.length; k++) {
        Loop vector = shapes[k].vectorFor(mode, end - start);
        int done =
            vector == null
                ? start
                : vector.run(fields, scalars, offsets, work, slots[k], scratch, start, start, end);
        if (done < end) {
          shapes[k].scalar.run(fields, scalars, offsets, work, slots[k], scratch, start, done, end);
        }
      }
    }
  }

  private double[][] scratch() {
    if (SCRATCH.get().length < scratchRows) {
      SCRATCH.set(new double[scratchRows][BLOCK]);
    }
    return SCRATCH.get();
  }

  /** Lists the scalar source of each part, in the order in which they run. */
  public List<String> sources() {
    return Arrays.stream(shapes).map(shape -> shape.source).toList();
  }
}
