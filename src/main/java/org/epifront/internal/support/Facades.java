package org.epifront.internal.support;

import java.lang.invoke.MethodHandles;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** Opens and makes facades. */
public final class Facades {
  private static final Map<Class<?>, Function<?, ?>> CONSTRUCTORS = new ConcurrentHashMap<>();

  private Facades() {}

  public static <T> T open(Facade<T> facade) {
    if (facade == null) {
      throw new IllegalArgumentException(
          "An argument is null. In a notebook a variable stays null when the cell that sets it"
              + " fails: run that cell again.");
    }
    return facade.content;
  }

  public static Page pageOf(Shown value) {
    return value.page();
  }

  /** Lends a facade's constructor, which is not public, to {@link #wrap}. Its class calls this. */
  public static <T, F extends Facade<T>> void register(Class<F> type, Function<T, F> constructor) {
    CONSTRUCTORS.put(type, constructor);
  }

  @SuppressWarnings("unchecked")
  public static <T, F extends Facade<T>> F wrap(Class<F> type, T content) {
    try {
      MethodHandles.publicLookup().ensureInitialized(type);
    } catch (IllegalAccessException e) {
      throw new LinkageError(type + " is not public.", e);
    }
    var constructor = Objects.requireNonNull(CONSTRUCTORS.get(type), "An unregistered facade");
    return ((Function<T, F>) constructor).apply(content);
  }
}
