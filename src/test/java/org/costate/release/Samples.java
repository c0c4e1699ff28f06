package org.costate.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.tools.ToolProvider;

/** Compiles small sources, with which the tests show what the guards catch. */
final class Samples {
  private Samples() {}

  /** Compiles sources, keyed by names such as {@code p.A}, into a new folder under the parent. */
  static Path compile(Path parent, Map<String, String> sources) throws IOException {
    Path folder = Files.createTempDirectory(parent, "sample");
    List<String> arguments =
        new ArrayList<>(List.of("-proc:none", "-cp", "target/classes", "-d", folder.toString()));
    for (Map.Entry<String, String> source : sources.entrySet()) {
      Path file = folder.resolve(source.getKey().replace('.', '/') + ".java");
      Files.createDirectories(file.getParent());
      arguments.add(Files.writeString(file, source.getValue()).toString());
    }
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(null, null, null, arguments.toArray(String[]::new));
    assertThat(status).as("the compiler's status for %s", sources).isZero();
    return folder;
  }
}
