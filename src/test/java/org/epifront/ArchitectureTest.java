package org.epifront;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaPackage;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ArchitectureTest {
  private static final String INTERNAL = "org.epifront.internal.";
  private static final JavaClasses LIBRARY =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.epifront");

  /** Each may use only those before it. */
  private static final List<String> TOP_FOLDERS =
      List.of(
          "support",
          "formula",
          "algebra",
          "geo",
          "space",
          "spec",
          "simulate",
          "theory",
          "figure",
          "io",
          "study");

  static Stream<String> folders() {
    return LIBRARY.stream()
        .map(JavaClass::getPackageName)
        .filter(name -> name.startsWith(INTERNAL))
        .map(name -> name.substring(INTERNAL.length()))
        .distinct();
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("org.(**)").should().beFreeOfCycles().check(LIBRARY);
  }

  @Test
  void topFoldersUseOnlyThoseBeforeThem() {
    assertThat(folders().map(name -> name.split("\\.", -1)[0]).distinct())
        .containsExactlyInAnyOrderElementsOf(TOP_FOLDERS);
    for (int k = 1; k < TOP_FOLDERS.size(); k++) {
      noClasses()
          .that()
          .resideInAnyPackage(
              TOP_FOLDERS.subList(0, k).stream()
                  .map(top -> INTERNAL + top + "..")
                  .toArray(String[]::new))
          .should()
          .dependOnClassesThat()
          .resideInAPackage(INTERNAL + TOP_FOLDERS.get(k) + "..")
          .check(LIBRARY);
    }
  }

  @ParameterizedTest
  @MethodSource("folders")
  void aFolderUsesOnlyWhatItsPackageInfoAllows(String folder) throws IOException {
    Path info =
        Path.of("src/main/java", (INTERNAL + folder).replace('.', '/'), "package-info.java");
    Matcher line =
        Pattern.compile("May use: (.*?)\\. /")
            .matcher(Files.readString(info).replaceAll("[\\s*]+", " "));
    assertThat(line.find()).as("%s has a line \"May use: ...\"", info).isTrue();
    List<String> allowed = List.of(line.group(1).split(", "));
    String top = folder.split("\\.", -1)[0];
    assertThat(
            LIBRARY.getPackage(INTERNAL + folder).getClasses().stream()
                .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                .map(dependency -> dependency.getTargetClass().getPackageName())
                .filter(name -> name.startsWith("org.epifront") && !name.equals(INTERNAL + folder))
                .map(name -> asListed(name, top))
                .distinct())
        .as("what %s uses", folder)
        .isSubsetOf(allowed);
  }

  /** A folder under the same top is listed in full, and any other by its top. */
  private static String asListed(String name, String ownTop) {
    if (!name.startsWith(INTERNAL)) {
      return "public packages";
    }
    String folder = name.substring(INTERNAL.length());
    String top = folder.split("\\.", -1)[0];
    return top.equals(ownTop) ? folder : top;
  }

  @Test
  void onlyTheNotebookPackageKnowsJupyter() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.epifront.notebook")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.epifront.notebook", "org.dflib.jjava..", "io.github.spencerpark..")
        .check(LIBRARY);
  }

  @Test
  void plottingKnowsNothingOfEpidemics() {
    String[] plotting = {"org.epifront.plot", INTERNAL + "figure..", INTERNAL + "support"};
    noClasses()
        .that()
        .resideInAnyPackage(plotting)
        .and()
        .resideOutsideOfPackage(INTERNAL + "figure.view")
        .should()
        .dependOnClassesThat(
            resideInAPackage("org.epifront..")
                .and(resideOutsideOfPackages(plotting))
                .and(resideOutsideOfPackages(INTERNAL + "formula", INTERNAL + "geo.shapes"))
                .or(resideInAPackage(INTERNAL + "figure.view")))
        .check(LIBRARY);
  }

  @Test
  void everyPackageIsNullMarked() {
    Stream<JavaPackage> packages = LIBRARY.stream().map(JavaClass::getPackage).distinct();
    assertThat(packages).allMatch(each -> each.isAnnotatedWith(NullMarked.class));
  }

  /** The reader of saved files, with a line for each movement or habitat, is one more. */
  @ParameterizedTest
  @CsvSource({"operator.Movement, 2", "mesh.HabitatShape, 4", "mesh.Mesh, 6"})
  void fewFilesAskForAKind(String type, int most) throws IOException {
    String kinds =
        LIBRARY.get(INTERNAL + "space." + type).getAllSubclasses().stream()
            .map(JavaClass::getSimpleName)
            .collect(Collectors.joining("|", "(", ")"));
    Pattern asking =
        Pattern.compile(
            "instanceof " + kinds + "\\b|\\(" + kinds + "\\) \\w|\\b" + kinds + "\\.class");
    List<Path> files = new ArrayList<>();
    for (Path file : sources()) {
      if (asking.matcher(Files.readString(file)).find()) {
        files.add(file.getFileName());
      }
    }
    assertThat(files).hasSizeBetween(1, most);
  }

  @Test
  void aFolderHoldsFifteenClassesAtMost() throws IOException {
    var counts =
        sources().stream().collect(Collectors.groupingBy(Path::getParent, Collectors.counting()));
    assertThat(counts.keySet().stream().filter(folder -> counts.get(folder) > 15)).isEmpty();
  }

  private static List<Path> sources() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
      return files.filter(file -> file.getFileName().toString().matches("[A-Z].*\\.java")).toList();
    }
  }

  @Test
  void theGuideNamesOnlyClassesThatExist() throws IOException {
    List<String> named =
        Pattern.compile("`([A-Z][a-z]\\w*)[`.]")
            .matcher(Files.readString(Path.of("docs/architecture.md")))
            .results()
            .map(match -> match.group(1))
            .filter(name -> !name.equals("Table"))
            .toList();
    try (Stream<Path> files = Files.walk(Path.of("src"))) {
      List<String> known =
          files.map(file -> file.getFileName().toString().replace(".java", "")).toList();
      assertThat(named.stream().filter(name -> !known.contains(name))).isEmpty();
      assertThat(named).contains("Simulator");
    }
  }
}
