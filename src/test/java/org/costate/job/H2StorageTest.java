package org.costate.job;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;

/** Nodes in one JVM can share the embedded database. */
class H2StorageTest extends StorageSuite {
  @TempDir static Path folder;

  @Override
  List<String> database() {
    return List.of("--costate.data-dir=" + folder);
  }
}
