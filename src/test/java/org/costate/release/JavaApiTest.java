package org.costate.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class JavaApiTest {
  @TempDir Path folder;

  @ParameterizedTest
  @MethodSource("org.costate.release.Release#all")
  void everyReleasedTypeAndMemberIsStillThere(Release release) throws IOException {
    ClassFiles released = ClassFiles.inJar(release.apiJar());
    assertThat(released.byName()).containsKey("org/costate/fit/Fit");
    assertThat(JavaApiComparison.breaks(released, ClassFiles.ofProduct()))
        .as("breaks of the Java API of %s; see docs/compatibility.md", release.version())
        .isEmpty();
  }

  @Test
  void aClassThatTheProductLosesIsReported() throws IOException {
    ClassFiles damaged = ClassFiles.ofProduct().without("org/costate/fit/Fit"::equals);
    assertThat(JavaApiComparison.breaks(ClassFiles.inJar(Release.FIRST.apiJar()), damaged))
        .contains("org.costate.fit.Fit: CLASS_REMOVED");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          public class A {} | class A {} | CLASS_REMOVED
          public class A {} | public final class A {} | CLASS_NOW_NOT_EXTENDABLE
          public class A {} | public class A { private A() {} } | CONSTRUCTOR_REMOVED
          public class A { protected void f() {} } | public class A {} | METHOD_REMOVED
          public class A { public int x; } | public class A { public long x; } | FIELD_TYPE_CHANGED
          public class A { public class B {} } | public class A { class B {} } | CLASS_REMOVED
          public class A implements Cloneable {} | public class A {} | INTERFACE_REMOVED
          public class A extends Exception {} | public class A {} | SUPERCLASS_REMOVED
          public class A<T> {} | public class A<T, U> {} | CLASS_GENERIC_TEMPLATE_CHANGED
          public record A(int x) {} | public record A(int x, int y) {} | CONSTRUCTOR_REMOVED
          public enum A { X, Y } | public enum A { X } | FIELD_REMOVED
          public interface A {} | public interface A { void f(); } | METHOD_ADDED_TO_INTERFACE
          public interface A {} | public interface A extends Runnable {} | METHOD_ABSTRACT_ADDED
          public interface A {} | public sealed interface A { record B() implements A {} } | SEALED
          public abstract class A {} | public abstract class A { public abstract void f(); } | ABSTRACT_ADDED
          public interface A { int f(); } | public interface A { long f(); } | RETURN_TYPE_CHANGED
          public interface A { void f(); } | public interface A { void f() throws Exception; } | NOW_THROWS
          public interface A { List<Long> f(); } | public interface A { List<Byte> f(); } | GENERICS_CHANGED
          public interface A { void f(List<Long> x); } | public interface A { void f(List<Byte> x); } | GENERICS_CHANGED
          public class A extends B {} class B { public int x; } | public class A extends B {} class B {} | FIELD_REMOVED
          """)
  void aBreakingChangeIsReported(String before, String after, String change) throws IOException {
    assertThat(breaks(before, after)).anyMatch(one -> one.contains(change));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          public class A { void f() {} } | public class A { public void g() {} }
          public class A {} class B { public class C {} } | public class A {}
          public interface A {} | public interface A { default void f() {} }
          public interface A {} | public interface A { interface B { void f(); } }
          public enum A { X } | public enum A { X, Y }
          public record A(int x) {} | public record A(int x, int y) { public A(int x) { this(x, 0); } }
          """)
  void aCompatibleChangeIsAllowed(String before, String after) throws IOException {
    assertThat(breaks(before, after)).isEmpty();
  }

  @Test
  void onlyAMarkAtTheTimeOfTheReleaseLeavesAPackageOut() throws IOException {
    ClassFiles unmarked = compile("public class A { public int x; }");
    ClassFiles marked =
        ClassFiles.inFolder(
            Samples.compile(
                folder,
                Map.of(
                    "p.package-info", "@org.costate.internal.Internal package p;",
                    "p.A", "package p; public class A {}")));

    assertThat(Signatures.promisedBy(marked).byName()).isEmpty();
    assertThat(JavaApiComparison.breaks(Signatures.promisedBy(unmarked), marked))
        .containsExactly("p.A.x: FIELD_REMOVED");
  }

  @Test
  void theJarDependsOnTheSignaturesAlone() throws IOException {
    ClassFiles one = compile("public class A { public int f() { return 1; } }");
    ClassFiles other = compile("public class A { private int x; public int f() { return x; } }");
    assertThat(Signatures.promisedBy(one).toJar()).isEqualTo(Signatures.promisedBy(other).toJar());
  }

  private List<String> breaks(String before, String after) throws IOException {
    return JavaApiComparison.breaks(Signatures.promisedBy(compile(before)), compile(after));
  }

  private ClassFiles compile(String source) throws IOException {
    return ClassFiles.inFolder(
        Samples.compile(folder, Map.of("p.A", "package p; import java.util.List; " + source)));
  }
}
