package org.epifront;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses LIBRARY =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.epifront");

  @Test
  void packagesFormNoCycle() {
    slices().matching("org.(**)").should().beFreeOfCycles().check(LIBRARY);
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
    List<String> allowed = List.of("plot", "drawing", "facade", "files", "progress", "text");
    assertThat(
            LIBRARY.stream()
                .filter(type -> type.getPackageName().matches(".*\\.(plot|drawing)"))
                .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                .map(dependency -> dependency.getTargetClass().getPackageName())
                .filter(name -> name.startsWith("org.epifront"))
                .map(name -> name.substring(name.lastIndexOf('.') + 1))
                .distinct())
        .isNotEmpty()
        .isSubsetOf(allowed);
  }

  @Test
  void everyPackageIsNullMarked() {
    assertThat(LIBRARY.stream().map(JavaClass::getPackage).distinct())
        .allMatch(each -> each.isAnnotatedWith(NullMarked.class));
  }
}
