package org.epifront.internal.support;

import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Compares records by value, which their own {@code equals} does not do for arrays. */
public final class Values {
  private Values() {}

  /** Goes into records, lists and maps; the order of a map does not count. */
  public static boolean equal(@Nullable Object a, @Nullable Object b) {
    if (Objects.deepEquals(a, b)) {
      return true;
    }
    if (a instanceof List<?> first && b instanceof List<?> second) {
      return first.size() == second.size()
          && IntStream.range(0, first.size()).allMatch(k -> equal(first.get(k), second.get(k)));
    }
    if (a instanceof Map<?, ?> first && b instanceof Map<?, ?> second) {
      return first.keySet().equals(second.keySet())
          && first.keySet().stream().allMatch(key -> equal(first.get(key), second.get(key)));
    }
    return a instanceof Record
        && b != null
        && a.getClass() == b.getClass()
        && Arrays.stream(a.getClass().getRecordComponents())
            .allMatch(part -> equal(read(part, a), read(part, b)));
  }

  private static @Nullable Object read(RecordComponent part, Object record) {
    try {
      return part.getAccessor().invoke(record);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(record.getClass() + " is not public.", e);
    }
  }
}
