package org.costate;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final List<String> LAYERS =
      List.of(
          "internal",
          "linalg",
          "formula",
          "ode",
          "optimize",
          "model",
          "measure",
          "loss",
          "gradient",
          "fit",
          "request",
          "imports",
          "job",
          "web");

  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(location -> hasMainSource(location.asURI().toString()))
          .importPackages("org.costate");

  private static boolean hasMainSource(String classFile) {
    String name = classFile.substring(classFile.lastIndexOf("org/costate"));
    return Files.exists(Path.of("src/main/java", name.replaceFirst("(\\$.*)?\\.class$", ".java")));
  }

  private static String[] packages(List<String> names) {
    return names.stream().map(name -> "org.costate." + name + "..").toArray(String[]::new);
  }

  @Test
  void eachPackageUsesOnlyThoseBeforeIt() {
    for (int i = 0; i < LAYERS.size() - 1; i++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(LAYERS.subList(i, i + 1)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(LAYERS.subList(i + 1, LAYERS.size())))
          .check(PRODUCT);
    }
  }

  @Test
  void everyClassButTheMainOneIsInALayer() {
    classes()
        .that()
        .doNotHaveSimpleName("Costate")
        .should()
        .resideInAnyPackage(packages(LAYERS))
        .check(PRODUCT);
  }

  @Test
  void onlyJobAndWebKnowSpring() {
    noClasses()
        .that()
        .resideInAnyPackage(packages(LAYERS.subList(0, LAYERS.indexOf("job"))))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.springframework..", "jakarta..")
        .check(PRODUCT);
  }

  @Test
  void theOptimiserKnowsNothingOfDifferentialEquations() {
    noClasses()
        .that()
        .resideInAPackage("org.costate.optimize..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(packages(List.of("formula", "ode")))
        .check(PRODUCT);
  }
}
