package org.epifront.internal.formula.compiler;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.codehaus.commons.compiler.CompileException;
import org.codehaus.janino.ClassBodyEvaluator;
import org.epifront.internal.formula.compiler.Partition.Part;
import org.jspecify.annotations.Nullable;

/**
 * The two classes that serve all parts of one shape. The scalar one starts; once it has had some
 * work, the vector one is warmed up in the background and takes over.
 */
final class LoopShape {
  static final boolean HAS_VECTORS =
      ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent();

  private static final long CELLS_BEFORE_VECTORS = 500_000;
  private static final int SHORTEST_RUN = 16;
  private static final int DUMMY_CELLS = 128;
  private static final int DUMMY_MARGIN = 64;

  final String source;
  final Loop scalar;
  private final Part part;
  private volatile boolean queued = !HAS_VECTORS;
  private volatile @Nullable Loop vector;
  private volatile @Nullable Loop warm;

  /** Threads race on this; a lost update only delays the warm-up. */
  private long cellsDone;

  /** Takes any part of this shape, and its scalar source. */
  LoopShape(Part part, String source) {
    this.part = part;
    this.source = source;
    scalar = compile(source);
  }

  /** Gives the vector loop if it is to do these cells. */
  @Nullable Loop vectorFor(TwinLoop.Mode mode, int cells) {
    if (cells < SHORTEST_RUN || mode == TwinLoop.Mode.SCALAR) {
      return null;
    }
    if (mode == TwinLoop.Mode.VECTOR) {
      return vector();
    }
    if (!queued) {
      cellsDone += cells;
      if (cellsDone > CELLS_BEFORE_VECTORS) {
        queue();
      }
    }
    return warm;
  }

  /**
   * Stays out of the hot path, as {@link #vector()} does. The JIT would inline the writing of
   * source into every caller, and spend seconds on that while the loops wait for their turn.
   */
  private synchronized void queue() {
    if (!queued) {
      queued = true;
      int slots = new LoopSource(part, false).slots().length;
      VectorWarmUp.start(this::vector, () -> scalar, exercise(slots), loop -> warm = loop);
    }
  }

  private static Consumer<Loop> exercise(int slotCount) {
    int[] slots = IntStream.range(0, slotCount).toArray();
    double[][] fields = new double[slotCount][DUMMY_CELLS + 2 * DUMMY_MARGIN];
    double[] scalars = new double[slotCount];
    int[] offsets = new int[slotCount];
    double[] work = Program.workSpace();
    Arrays.fill(scalars, 0.5);
    // Every operand has an array of its own, so no result feeds back into the next call.
    Arrays.stream(fields).forEach(field -> Arrays.fill(field, 0.5));
    return loop ->
        loop.run(
            fields,
            scalars,
            offsets,
            work,
            slots,
            fields,
            0,
            DUMMY_MARGIN,
            DUMMY_MARGIN + DUMMY_CELLS);
  }

  private Loop vector() {
    Loop loop = vector;
    if (loop == null) {
      loop = compile(new LoopSource(part, true).text());
      vector = loop;
    }
    return loop;
  }

  private static Loop compile(String source) {
    return compile(source, Loop.class);
  }

  static <T> T compile(String source, Class<T> type) {
    try {
      return type.cast(cooked(source, type).getClazz().getConstructor().newInstance());
    } catch (CompileException | ReflectiveOperationException e) {
      throw new IllegalStateException("A generated loop does not compile:\n" + source, e);
    }
  }

  static ClassBodyEvaluator cooked(String source, Class<?> type) throws CompileException {
    ClassBodyEvaluator janino = new ClassBodyEvaluator();
    janino.setParentClassLoader(Loop.class.getClassLoader());
    janino.setImplementedInterfaces(new Class<?>[] {type});
    janino.cook(source);
    return janino;
  }
}
