package org.costate.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.costate.job.TestNode.OWNER;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The size of the embedded database's file. */
class StoreSizeTest {
  private static final int JOBS = 400;

  @TempDir Path folder;

  @Test
  void aSmallJobTakesUnder15KilobytesAndNewJobsTakeTheRoomOfDeletedOnes() throws IOException {
    try (var node = TestNode.start(List.of("--costate.data-dir=" + folder))) {
      Deque<Job> jobs = new ArrayDeque<>();
      long largest = 0;
      for (int i = 0; i < JOBS; i++) {
        jobs.add(node.end(node.submit(Decay.quick())));
        largest = Math.max(largest, size());
      }
      assertThat(largest).isLessThan(15_000L * JOBS);

      for (int i = 0; i < 2 * JOBS; i++) {
        node.jobs().delete(OWNER, jobs.remove().id());
        jobs.add(node.end(node.submit(Decay.quick())));
      }
      // The file's end moves to and fro by a round of compacting.
      assertThat(size()).isLessThan(largest + (1 << 20));
    }
  }

  private long size() throws IOException {
    return Files.size(folder.resolve("costate.mv.db"));
  }
}
