package org.costate.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.domain.JavaType;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Keeps the next release from promising a type by accident. */
class InternalPackagesTest {
  /** The packages that no release has yet, and that the next one is meant to promise. */
  private static final Set<String> NEW_PUBLIC_PACKAGES = Set.of();

  private static final Path PRODUCT = Path.of("target/classes");

  @Test
  void aPackageIsPromisedExactlyWhenItIsReleasedOrListed() throws IOException {
    Set<String> intended = new HashSet<>(NEW_PUBLIC_PACKAGES);
    for (Release release : Release.all()) {
      intended.addAll(ClassFiles.inJar(release.apiJar()).packages());
    }
    assertThat(Signatures.promisedBy(ClassFiles.ofProduct()).packages())
        .as("Mark a new package @Internal or list it here, and never mark a released one")
        .containsExactlyInAnyOrderElementsOf(intended);
  }

  @Test
  void noPromisedTypeExposesAnInternalOne() throws IOException {
    assertThat(exposures(PRODUCT)).isEmpty();
  }

  @Test
  void everyWayToExposeAnInternalTypeIsReported(@TempDir Path folder) throws IOException {
    Path classes =
        Samples.compile(
            folder,
            Map.of(
                "q.package-info",
                "@org.costate.internal.Internal package q;",
                "q.B",
                "package q; public class B extends Exception { public B self; }",
                "p.A",
                """
                package p;
                public class A extends q.B {
                  public q.B[] field;
                  protected java.util.List<q.B> result() { return null; }
                  public void parameter(q.B b) {}
                  public void thrown() throws q.B {}
                  q.B hidden;
                  static class Hidden { public q.B field; }
                }
                """));
    assertThat(exposures(classes))
        .containsExactlyInAnyOrder(
            "p.A exposes q.B",
            "p.A.field exposes q.B",
            "p.A.result() exposes q.B",
            "p.A.parameter(q.B) exposes q.B",
            "p.A.thrown() exposes q.B");
  }

  private static Set<String> exposures(Path folder) throws IOException {
    ClassFiles classes = ClassFiles.inFolder(folder);
    Set<String> internal = Signatures.internalPackages(classes);
    Set<String> promised = Signatures.promisedBy(classes).byName().keySet();
    Set<String> exposures = new TreeSet<>();
    for (JavaClass type : new ClassFileImporter().importPath(folder)) {
      if (promised.contains(type.getName().replace('.', '/'))) {
        exposures.addAll(exposures(type.getName(), typesInHeader(type), internal));
        for (JavaMember member : type.getMembers()) {
          if (member.getModifiers().contains(JavaModifier.PUBLIC)
              || member.getModifiers().contains(JavaModifier.PROTECTED)) {
            exposures.addAll(exposures(member.getFullName(), typesIn(member), internal));
          }
        }
      }
    }
    return exposures;
  }

  private static List<String> exposures(String where, List<JavaType> types, Set<String> internal) {
    return types.stream()
        .flatMap(type -> type.getAllInvolvedRawTypes().stream())
        .filter(type -> internal.contains(type.getPackageName()))
        .map(type -> where + " exposes " + type.getName())
        .toList();
  }

  private static List<JavaType> typesInHeader(JavaClass type) {
    List<JavaType> types = new ArrayList<>(type.getInterfaces());
    type.getSuperclass().ifPresent(types::add);
    types.addAll(type.getTypeParameters());
    return types;
  }

  private static List<JavaType> typesIn(JavaMember member) {
    List<JavaType> types = new ArrayList<>(member.getAllInvolvedRawTypes());
    if (member instanceof JavaCodeUnit callable) {
      types.addAll(callable.getExceptionTypes());
    }
    return types;
  }
}
