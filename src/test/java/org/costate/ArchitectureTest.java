package org.costate;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaPackage;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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

  /** The rooms of a package, each of which uses only those before it. */
  private static final Map<String, List<String>> ROOMS =
      Map.of(
          "fit",
              List.of(
                  "cost",
                  "curves",
                  "outputs",
                  "search",
                  "residuals",
                  "uncertainty",
                  "derived",
                  "diagnosis"),
          "request", List.of("fields", "check", "json", "notation", "recorded", "translate"),
          "imports.table",
              List.of("report", "cell", "file", "layout", "column", "records", "measurements"),
          "job", List.of("disk", "store", "worker"),
          "web", List.of("io", "plot", "errors", "body", "limits", "security", "streams"));

  /** Both types of each of these names were released, so neither can be renamed. */
  private static final Set<String> RELEASED_PAIRS = Set.of("LossSpec.java", "MeasureSpec.java");

  private static final int MOST_LINES = 400;
  private static final int MOST_FILES_IN_A_PACKAGE = 35;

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

  private static void checkOrder(List<String> names) {
    for (int i = 0; i < names.size() - 1; i++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(names.subList(i, i + 1)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(names.subList(i + 1, names.size())))
          .check(PRODUCT);
    }
  }

  private static List<Path> sources(String root) throws IOException {
    try (Stream<Path> files = Files.walk(Path.of(root))) {
      return files.filter(file -> file.getFileName().toString().matches("[A-Z].*\\.java")).toList();
    }
  }

  @Test
  void eachPackageUsesOnlyThoseBeforeIt() {
    checkOrder(LAYERS);
  }

  @Test
  void eachRoomUsesOnlyThoseBeforeIt() {
    ROOMS.forEach(
        (parent, rooms) -> checkOrder(rooms.stream().map(room -> parent + "." + room).toList()));
  }

  @Test
  void everyRoomHasAPlaceInTheOrder() {
    ROOMS.forEach(
        (parent, rooms) ->
            assertThat(PRODUCT.getPackage("org.costate." + parent).getSubpackages())
                .extracting(JavaPackage::getRelativeName)
                .containsExactlyInAnyOrderElementsOf(rooms));
  }

  @Test
  void noTwoFilesShareAName() throws IOException {
    assertThat(
            sources("src/main/java").stream()
                .map(file -> file.getFileName().toString())
                .filter(name -> !RELEASED_PAIRS.contains(name)))
        .doesNotHaveDuplicates();
  }

  @Test
  void filesAndPackagesStaySmallEnoughToRead() throws IOException {
    for (Path file : sources("src")) {
      assertThat(Files.readAllLines(file).size()).as("lines of %s", file).isLessThan(MOST_LINES);
    }
    sources("src/main/java").stream()
        .collect(Collectors.groupingBy(Path::getParent, Collectors.counting()))
        .forEach(
            (folder, count) ->
                assertThat(count)
                    .as("files in %s", folder)
                    .isLessThanOrEqualTo(MOST_FILES_IN_A_PACKAGE));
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
