package org.epifront.internal.formula.compiler;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Sparse rows times eight vectors that lie side by side, in vector code. The rows come in slices of
 * four, whose entries alternate. The sums agree to the bit with those of each vector alone.
 */
public final class WideProduct {
  public static final int WIDTH = 8;

  /** Generated classes implement it. */
  public interface Kernel {
    void run(
        int[] firstEntry, int[] rows, int[] columns, double[] values, double[] in, double[] out);
  }

  private static final long ENTRIES_BEFORE_VECTORS = 200_000;
  private static final int DUMMY_SLICES = 8;

  private static final String SOURCE =
      """
      public void run(int[] firstEntry, int[] rows, int[] columns, double[] values,
          double[] in, double[] out) {
        for (int slice = 0; slice + 1 < firstEntry.length; slice++) {
          for (int lane = 0; lane < 8; lane += 2 * LANES) {
            %s
            for (int k = firstEntry[slice], end = firstEntry[slice + 1]; k != end; k += 4) {
              %s
            }
            %s
          }
        }
      }
      """;

  private static final AtomicLong ASKED = new AtomicLong();
  private static volatile @Nullable Kernel warm;

  private WideProduct() {}

  /**
   * Gives the kernel if it is to do so many entries; until it is warm, single products are quicker.
   */
  public static @Nullable Kernel forEntries(int entries) {
    if (!LoopShape.HAS_VECTORS || TwinLoop.mode == TwinLoop.Mode.SCALAR) {
      return null;
    }
    if (warm == null && TwinLoop.mode == TwinLoop.Mode.VECTOR) {
      warm = vector();
    }
    long before = warm == null ? ASKED.getAndAdd(entries) : Long.MAX_VALUE;
    if (before < ENTRIES_BEFORE_VECTORS && before + entries >= ENTRIES_BEFORE_VECTORS) {
      VectorWarmUp.start(
          WideProduct::vector, WideProduct::scalar, exercise(), kernel -> warm = kernel);
    }
    return warm;
  }

  private static Kernel vector() {
    return compile(
        LoopSource.VECTOR_HEADER,
        "DoubleVector s# = DoubleVector.zero(S), t# = s#;",
        """
        int from# = 8 * columns[k + #] + lane;
        DoubleVector w# = DoubleVector.broadcast(S, values[k + #]);
        s# = s#.add(DoubleVector.fromArray(S, in, from#).mul(w#));
        if (LANES < 8) t# = t#.add(DoubleVector.fromArray(S, in, from# + LANES).mul(w#));
        """,
        """
        int to# = 8 * rows[4 * slice + #] + lane;
        s#.intoArray(out, to#);
        if (LANES < 8) t#.intoArray(out, to# + LANES);
        """);
  }

  /** Only sets the pace that the vector one must reach. */
  private static Kernel scalar() {
    return compile(
        "static final int LANES = 1;\n",
        "double s# = 0, t# = 0;",
        """
        s# += in[8 * columns[k + #] + lane] * values[k + #];
        t# += in[8 * columns[k + #] + lane + 1] * values[k + #];
        """,
        "out[8 * rows[4 * slice + #] + lane] = s#; out[8 * rows[4 * slice + #] + lane + 1] = t#;");
  }

  /** Each statement is written once for each row of a slice, whose number replaces #. */
  private static Kernel compile(String header, String... statements) {
    Object[] parts =
        Arrays.stream(statements)
            .map(
                line ->
                    Stream.of("0", "1", "2", "3")
                        .map(row -> line.replace("#", row))
                        .collect(Collectors.joining("\n")))
            .toArray();
    return LoopShape.compile(header + SOURCE.formatted(parts), Kernel.class);
  }

  private static Consumer<Kernel> exercise() {
    int[] firstEntry =
        IntStream.rangeClosed(0, DUMMY_SLICES)
            .map(slice -> 2 * slice * slice + 2 * slice)
            .toArray();
    int[] rows = IntStream.range(0, 4 * DUMMY_SLICES).toArray();
    int[] columns =
        IntStream.range(0, firstEntry[DUMMY_SLICES]).map(k -> k % rows.length).toArray();
    double[] values = new double[columns.length];
    double[] in = new double[WIDTH * rows.length];
    double[] out = in.clone();
    return kernel -> kernel.run(firstEntry, rows, columns, values, in, out);
  }
}
