package org.epifront.internal.support;

import java.lang.reflect.Constructor;

/** Opens and makes facades. */
public final class Facades {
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

  /** Calls the non-public constructor of {@code type} that takes only the content. */
  public static <T, F extends Facade<T>> F wrap(Class<F> type, T content) {
    for (Constructor<?> constructor : type.getDeclaredConstructors()) {
      if (constructor.getParameterCount() == 1
          && constructor.getParameterTypes()[0].isInstance(content)) {
        constructor.setAccessible(true);
        try {
          return type.cast(constructor.newInstance(content));
        } catch (ReflectiveOperationException e) {
          throw new LinkageError("Cannot construct " + type, e);
        }
      }
    }
    throw new LinkageError(type + " has no constructor for " + content.getClass());
  }
}
