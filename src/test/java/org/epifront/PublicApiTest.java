package org.epifront;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What is public is kept for ever, so it changes only on purpose. */
class PublicApiTest {
  private static final String LISTING = "src/test/resources/org/epifront/public-api.txt";
  private static final String INTERNAL = "org.epifront.internal.";

  @Test
  void theSignaturesAreThoseListed() throws Exception {
    List<String> listed = Files.readAllLines(Path.of(LISTING));
    List<String> found = signatures();
    assertThat(without(listed, found))
        .withFailMessage(
            "These were removed or changed, which breaks users' notebooks:%n%n%s%n%nPut them back."
                + " A better form goes beside the old one, which may become @Deprecated.",
            String.join("\n", without(listed, found)))
        .isEmpty();
    assertThat(without(found, listed))
        .withFailMessage(
            "These are newly public, and would have to be kept for ever:%n%n%s%n%nMake them"
                + " package-private, or move them under org.epifront.internal. If users need them,"
                + " document them and add these lines to %s.",
            String.join("\n", without(found, listed)), LISTING)
        .isEmpty();
  }

  @Test
  void noSignatureMentionsAnInternalType() throws Exception {
    assertThat(signatures()).isNotEmpty().noneMatch(line -> line.contains(INTERNAL));
  }

  /** A subclass would see the protected members of the internal superclasses. */
  @Test
  void noClassCanBeExtended() throws Exception {
    assertThat(publicTypes()).allMatch(type -> Modifier.isFinal(type.getModifiers()));
  }

  private static List<String> without(List<String> lines, List<String> others) {
    return lines.stream().filter(line -> !line.isBlank() && !others.contains(line)).toList();
  }

  private static List<Class<?>> publicTypes()
      throws IOException, URISyntaxException, ClassNotFoundException {
    Path root = Path.of(Scenario.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    List<Class<?>> types = new ArrayList<>();
    try (Stream<Path> files = Files.walk(root)) {
      for (Path file : files.filter(each -> each.toString().endsWith(".class")).toList()) {
        String name =
            root.relativize(file)
                .toString()
                .replace(File.separatorChar, '.')
                .replaceFirst("\\.class$", "");
        if (!name.startsWith(INTERNAL)) {
          types.add(Class.forName(name, false, Scenario.class.getClassLoader()));
        }
      }
    }
    return types.stream().filter(PublicApiTest::isVisible).toList();
  }

  private static boolean isVisible(Class<?> type) {
    return Modifier.isPublic(type.getModifiers())
        && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
  }

  /** A line per type and member. Inherited ones count, except those that every object has. */
  static List<String> signatures() throws IOException, URISyntaxException, ClassNotFoundException {
    List<String> lines = new ArrayList<>();
    for (Class<?> type : publicTypes()) {
      String name = type.getName();
      lines.add(name);
      Stream.concat(
              Stream.ofNullable(type.getGenericSuperclass()),
              Stream.of(type.getGenericInterfaces()))
          .filter(
              parent -> !parent.equals(Object.class) && !parent.getTypeName().startsWith(INTERNAL))
          .forEach(parent -> lines.add(name + " is a " + parent.getTypeName()));
      for (Constructor<?> constructor : type.getConstructors()) {
        lines.add(name + ".new" + parameters(constructor));
      }
      for (Field field : type.getFields()) {
        lines.add(
            name + "." + field.getName() + result(field.getModifiers(), field.getGenericType()));
      }
      for (Method method : type.getMethods()) {
        if (!method.isSynthetic() && !isOfEveryObject(method)) {
          lines.add(
              name
                  + "."
                  + method.getName()
                  + parameters(method)
                  + result(method.getModifiers(), method.getGenericReturnType()));
        }
      }
    }
    return lines.stream().map(line -> line.replace("java.lang.", "")).sorted().toList();
  }

  private static boolean isOfEveryObject(Method method) {
    return Stream.of(Object.class.getMethods())
        .anyMatch(
            common ->
                common.getName().equals(method.getName())
                    && Arrays.equals(common.getParameterTypes(), method.getParameterTypes()));
  }

  private static String parameters(Executable call) {
    String list = "(" + names(call.getGenericParameterTypes()) + ")";
    String thrown = names(call.getGenericExceptionTypes());
    return (call.isVarArgs() ? list.replace("[])", "...)") : list)
        + (thrown.isEmpty() ? "" : " throws " + thrown);
  }

  private static String result(int modifiers, Type type) {
    return ": " + (Modifier.isStatic(modifiers) ? "static " : "") + type.getTypeName();
  }

  private static String names(Type[] types) {
    return Stream.of(types).map(Type::getTypeName).collect(Collectors.joining(", "));
  }
}
