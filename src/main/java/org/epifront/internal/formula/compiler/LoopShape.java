package org.epifront.internal.formula.compiler;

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
      VectorWarmUp.start(this::vector, scalar, slots, loop -> warm = loop);
    }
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
    try {
      return (Loop) cooked(source).getClazz().getConstructor().newInstance();
    } catch (CompileException | ReflectiveOperationException e) {
      throw new IllegalStateException("A generated loop does not compile:\n" + source, e);
    }
  }

  static ClassBodyEvaluator cooked(String source) throws CompileException {
    ClassBodyEvaluator janino = new ClassBodyEvaluator();
    janino.setParentClassLoader(Loop.class.getClassLoader());
    janino.setImplementedInterfaces(new Class<?>[] {Loop.class});
    janino.cook(source);
    return janino;
  }
}
