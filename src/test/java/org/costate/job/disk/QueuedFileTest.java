package org.costate.job.disk;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class QueuedFileTest {
  @TempDir Path folder;

  @Test
  void readsSeeEveryWriteWhetherOrNotTheDiskHasTakenIt() throws IOException {
    var random = new Random(1);
    var disk = new FaultyFile(folder.resolve("file").toString());
    byte[] expected = {};
    int refusals = 0;
    try (var file = new QueuedFile(disk)) {
      for (int round = 0; round < 400; round++) {
        int position = random.nextInt(4) == 0 ? 0 : random.nextInt(expected.length + 50);
        switch (random.nextInt(6)) {
          case 0 -> {
            disk.limit = random.nextBoolean() ? Long.MAX_VALUE : random.nextInt(2000);
            refusals += file.flush() ? 0 : 1;
          }
          case 1 -> {
            file.truncate(position);
            expected = Arrays.copyOf(expected, Math.min(expected.length, position));
          }
          default -> {
            byte[] bytes = new byte[1 + random.nextInt(3000)];
            random.nextBytes(bytes);
            file.write(ByteBuffer.wrap(bytes), position);
            expected = Arrays.copyOf(expected, Math.max(expected.length, position + bytes.length));
            System.arraycopy(bytes, 0, expected, position, bytes.length);
          }
        }
        int from = random.nextInt(expected.length + 1);
        ByteBuffer read = ByteBuffer.allocate(expected.length - from);
        file.read(read, from);
        assertThat(file.size()).isEqualTo(expected.length);
        assertThat(read.array()).isEqualTo(Arrays.copyOfRange(expected, from, expected.length));
      }
      disk.limit = Long.MAX_VALUE;
    }
    assertThat(refusals).isGreaterThan(10);
    assertThat(folder.resolve("file")).hasBinaryContent(expected);
  }

  @Test
  void anInterruptDoesNotCloseIt() throws IOException {
    try (var file = new QueuedFile(new FaultyFile(folder.resolve("file").toString()))) {
      Thread.currentThread().interrupt();
      file.write(ByteBuffer.wrap(new byte[] {7}), 0);
      boolean flushed = file.flush();
      ByteBuffer read = ByteBuffer.allocate(1);
      file.read(read, 0);

      assertThat(Thread.interrupted()).isTrue();
      assertThat(flushed).isTrue();
      assertThat(read.array()).containsExactly(7);
    }
  }
}
