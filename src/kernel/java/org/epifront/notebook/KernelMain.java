package org.epifront.notebook;

import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.List;
import org.dflib.jjava.jupyter.channels.JupyterConnection;
import org.dflib.jjava.jupyter.channels.ShellChannel;
import org.dflib.jjava.jupyter.kernel.KernelConnectionProperties;
import org.dflib.jjava.kernel.magics.ClasspathMagic;
import org.dflib.jjava.kernel.magics.JarsMagic;
import org.dflib.jjava.kernel.magics.LoadMagic;
import org.dflib.jjava.kernel.magics.TimeMagic;
import org.dflib.jjava.maven.MavenDependencyResolver;
import org.dflib.jjava.maven.magics.AddMavenDependencyMagic;
import org.dflib.jjava.maven.magics.LoadFromPomCellMagic;
import org.dflib.jjava.maven.magics.LoadFromPomLineMagic;
import org.dflib.jjava.maven.magics.MavenMagic;
import org.dflib.jjava.maven.magics.MavenRepoMagic;
import org.jspecify.annotations.Nullable;

/** Starts the {@code epifront} kernel, with the magics and the variables that JJava's own has. */
final class KernelMain {
  /** JJava looks for a message every 50 ms, which a slider would feel. */
  private static final long POLL_MILLIS = 4;

  private KernelMain() {}

  /** Takes Jupyter's connection file. */
  @SuppressWarnings("removal") // Notebooks may still use the old names of two magics.
  public static void main(String[] arguments)
      throws IOException, GeneralSecurityException, ReflectiveOperationException {
    JupyterConnection connection =
        new JupyterConnection(
            KernelConnectionProperties.parse(Files.readString(Path.of(arguments[0]))));
    Object shell = field(JupyterConnection.class, "shell").get(connection);
    field(ShellChannel.class, "sleep").setLong(shell, POLL_MILLIS);

    MavenDependencyResolver maven = new MavenDependencyResolver();
    TimeMagic time = new TimeMagic();
    EpifrontKernel kernel =
        new EpifrontKernel.Builder()
            .compilerOpts(texts("compilerOpts"))
            .lineMagic("load", new LoadMagic())
            .lineMagic("classpath", new ClasspathMagic())
            .lineMagic("jars", new JarsMagic())
            .lineMagic("maven", new MavenMagic(maven))
            .lineMagic("addMavenDependency", new AddMavenDependencyMagic(maven))
            .lineMagic("mavenRepo", new MavenRepoMagic(maven))
            .lineMagic("loadFromPOM", new LoadFromPomLineMagic(maven))
            .cellMagic("loadFromPOM", new LoadFromPomCellMagic(maven))
            .lineMagic("time", time)
            .cellMagic("time", time)
            .build();
    kernel.onStartup();
    kernel.addToClasspath((String) variable("extraClasspath"));
    texts("startupSnippets").forEach(code -> kernel.evalBuilder(code).resolveMagics().eval());
    kernel.becomeHandlerForConnection(connection);
    connection.connect();
    connection.waitUntilClose();
  }

  /** JJava reads its variables, such as JJAVA_CLASSPATH, in a class that is not public. */
  private static @Nullable Object variable(String name) throws ReflectiveOperationException {
    Method reader = Class.forName("org.dflib.jjava.distro.Env").getMethod(name);
    reader.setAccessible(true);
    return reader.invoke(null);
  }

  private static List<String> texts(String name) throws ReflectiveOperationException {
    return variable(name) instanceof List<?> all
        ? all.stream().map(String::valueOf).toList()
        : List.of();
  }

  static Field field(Class<?> type, String name) throws NoSuchFieldException {
    Field field = type.getDeclaredField(name);
    field.setAccessible(true);
    return field;
  }
}
