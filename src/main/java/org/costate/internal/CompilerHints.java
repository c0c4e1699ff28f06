package org.costate.internal;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import javax.management.JMException;
import javax.management.JMRuntimeException;
import javax.management.ObjectName;

/**
 * Keeps HotSpot's optimising compiler for the numerics (JEP 165). Left alone, it spends two fifths
 * of the start-up on code that never runs again, and a small machine's first minutes on code that
 * runs once in a job while the solvers wait their turn. The quick compiler still compiles these
 * packages.
 */
public final class CompilerHints {
  private static final List<String> LEFT_TO_THE_QUICK_COMPILER =
      List.of(
          "org/springframework/",
          "org/h2/",
          "org/apache/catalina/",
          "org/apache/coyote/",
          "com/github/kagkarlsson/",
          "com/zaxxer/",
          "io/micrometer/",
          "org/costate/job/",
          "org/costate/request/check/",
          "org/costate/request/translate/",
          "org/costate/fit/search/",
          "java/time/format/DateTimeFormatterBuilder$Instant",
          "jdk/internal/org/objectweb/",
          "jdk/internal/classfile/",
          "jdk/internal/jimage/",
          "jdk/internal/loader/",
          "jdk/internal/module/",
          "java/lang/ClassLoader",
          "java/lang/invoke/InnerClassLambdaMetafactory",
          "java/net/URL",
          "java/util/jar/",
          "java/util/zip/ZipFile",
          "sun/reflect/",
          "sun/util/locale/");

  /** These mostly link and reflect, but calls pass through them, so they may still be inlined. */
  private static final List<String> ONLY_INLINED =
      List.of(
          "java/lang/invoke/",
          "sun/invoke/",
          "java/lang/reflect/",
          "jdk/internal/reflect/",
          "java/lang/Class",
          "sun/net/");

  private CompilerHints() {}

  /** Returns whether the JVM took them. One that does not is only slower. */
  public static boolean apply() {
    // Without the second rule, a lambda or a JDK method would draw the same code in.
    String directives =
        "[{match: [%s,%s], c2: {Exclude: true}}, {match: \"*.*\", c2: {inline: [%s]}}]"
            .formatted(
                patterns("", LEFT_TO_THE_QUICK_COMPILER),
                patterns("", ONLY_INLINED),
                patterns("-", LEFT_TO_THE_QUICK_COMPILER));
    try {
      Path file = Files.createTempFile("costate", ".json");
      try {
        Files.writeString(file, directives);
        return String.valueOf(addDirectives(file)).contains("added");
      } finally {
        Files.delete(file);
      }
    } catch (IOException | JMException | JMRuntimeException unsupported) {
      return false;
    }
  }

  private static String patterns(String sign, List<String> prefixes) {
    return prefixes.stream()
        .map(prefix -> '"' + sign + prefix + "*.*\"")
        .collect(Collectors.joining(","));
  }

  private static Object addDirectives(Path file) throws JMException {
    return ManagementFactory.getPlatformMBeanServer()
        .invoke(
            new ObjectName("com.sun.management:type=DiagnosticCommand"),
            "compilerDirectivesAdd",
            new Object[] {new String[] {'"' + file.toString() + '"'}},
            new String[] {String[].class.getName()});
  }
}
