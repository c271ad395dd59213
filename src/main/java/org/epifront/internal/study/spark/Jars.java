package org.epifront.internal.study.spark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;

/** Finds the code that executors need beyond Spark's own, so that a cluster needs no set-up. */
final class Jars {
  /** A class from each library that measuring a scenario can load. */
  private static final List<String> LANDMARKS =
      List.of(
          "org.epifront.Scenario",
          "com.fasterxml.jackson.annotation.JsonValue",
          "com.fasterxml.jackson.core.JsonFactory",
          "com.fasterxml.jackson.databind.JsonNode",
          "org.apache.commons.math3.util.FastMath",
          "org.apache.commons.rng.UniformRandomProvider",
          "org.apache.commons.rng.core.BaseProvider",
          "org.apache.commons.rng.sampling.ObjectSampler",
          "org.apache.commons.rng.simple.RandomSource",
          "org.codehaus.commons.compiler.CompileException",
          "org.codehaus.janino.SimpleCompiler",
          "org.ejml.data.DMatrixRMaj",
          "org.ejml.dense.row.CommonOps_DDRM",
          "org.locationtech.jts.geom.Geometry",
          "org.locationtech.proj4j.Registry",
          "tech.tablesaw.api.Table");

  private Jars() {}

  static Set<String> needed() {
    Set<Path> sources = new LinkedHashSet<>();
    LANDMARKS.forEach(name -> sources.add(sourceOf(name)));
    Set<String> jars = new LinkedHashSet<>();
    for (Path source : sources) {
      jars.add((Files.isDirectory(source) ? packed(source) : source).toUri().toString());
    }
    return jars;
  }

  private static Path sourceOf(String name) {
    try {
      Class<?> type = Class.forName(name, false, Jars.class.getClassLoader());
      return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (ClassNotFoundException | URISyntaxException lost) {
      throw new IllegalStateException("Cannot find the jar of " + name + " to send it.", lost);
    }
  }

  /** Spark sends only jars, and a build under test has its classes in a folder. */
  private static Path packed(Path folder) {
    try (Stream<Path> tree = Files.walk(folder)) {
      Path jar = Files.createTempFile("epifront-", ".jar");
      jar.toFile().deleteOnExit();
      try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
        for (Path file : tree.filter(Files::isRegularFile).toList()) {
          out.putNextEntry(new JarEntry(folder.relativize(file).toString().replace('\\', '/')));
          Files.copy(file, out);
        }
      }
      return jar;
    } catch (IOException failure) {
      throw new UncheckedIOException("Cannot pack " + folder + " for Spark: " + failure, failure);
    }
  }
}
