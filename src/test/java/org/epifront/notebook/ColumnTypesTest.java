package org.epifront.notebook;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.lang.reflect.Method;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tablesaw's column types deadlock unless one thread initialises them all. */
class ColumnTypesTest {
  /** Loads the library afresh, and notes which thread first needs each class. */
  private static final class Fresh extends URLClassLoader {
    final Map<String, Thread> loadedBy = new ConcurrentHashMap<>();

    Fresh() throws MalformedURLException {
      super(classPath(), getPlatformClassLoader());
    }

    private static URL[] classPath() throws MalformedURLException {
      List<URL> urls = new ArrayList<>();
      for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
        urls.add(new File(entry).toURI().toURL());
      }
      return urls.toArray(URL[]::new);
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      loadedBy.putIfAbsent(name, Thread.currentThread());
      return super.findClass(name);
    }
  }

  @ParameterizedTest
  @CsvSource({"notebook.WarmUp, start", "habitat.Habitat, point"})
  void theCallerInitialisesThemBeforeAnyOtherThreadCan(String type, String call) throws Exception {
    try (Fresh loader = new Fresh()) {
      Method method = loader.loadClass("org.epifront." + type).getDeclaredMethod(call);
      method.setAccessible(true);
      method.invoke(null);
      assertThat(loader.loadedBy)
          .containsEntry("tech.tablesaw.columns.times.TimeColumnType", Thread.currentThread());
    }
  }
}
