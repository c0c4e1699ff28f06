package org.costate.job.disk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.util.FileSystemUtils;

/** A copy of an open database's file is what a kill would leave. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "An open file cannot be copied there.")
class EmbeddedDatabaseTest {
  /** Set costate.kills for a longer run. */
  private static final int KILLS = Integer.getInteger("costate.kills", 60);

  private static final String FILE = "costate.mv.db";

  @TempDir Path root;

  @Test
  void noSettledCommitIsLostOrTornOverKillAfterKill() throws Exception {
    var random = new Random(1);
    int promised = 0;
    for (int life = 0; life < KILLS; life++) {
      Path folder = root.resolve("life" + life);
      if (life % 2 == 1) {
        // A start that is stopped at once must leave the recovered state too.
        new Ledger(folder).close();
      }
      try (var ledger = new Ledger(folder)) {
        assertThat(ledger.last()).as("after kill %d", life).isGreaterThanOrEqualTo(promised);
        Path next = Files.createDirectory(root.resolve("life" + (life + 1)));
        promised =
            Math.max(promised, writeUntilKilled(ledger, 1 + random.nextInt(120), folder, next));
      }
      FileSystemUtils.deleteRecursively(folder);
    }
    assertThat(promised).isGreaterThan(5 * KILLS);
    assertThat(Files.size(root.resolve("life" + KILLS).resolve(FILE))).isLessThan(5 << 20);
  }

  /** Returns the last number that had been settled when the file was copied. */
  private static int writeUntilKilled(Ledger ledger, int moments, Path folder, Path next)
      throws Exception {
    var left = new AtomicInteger(moments);
    var settled = new AtomicInteger();
    var atKill = new CompletableFuture<Integer>();
    ledger.disk.onWrite =
        () -> {
          if (left.decrementAndGet() == 0) {
            copy(folder, next);
            atKill.complete(settled.get());
          }
        };
    Callable<Void> client =
        () -> {
          String job = Thread.currentThread().getName();
          while (!atKill.isDone()) {
            int number = ledger.add(job);
            if (number % 11 == 0) {
              ledger.database.tend();
            } else if (ledger.database.settle(job)) {
              settled.accumulateAndGet(number, Math::max);
            }
          }
          return null;
        };
    ExecutorService threads = Executors.newCachedThreadPool();
    for (Future<Void> done : threads.invokeAll(List.of(client, client, client))) {
      done.get();
    }
    threads.shutdown();
    return atKill.join();
  }

  @Test
  void aDiskThatRefusesAWriteStopsWritesButNotReadsUntilItHasRoom() throws Exception {
    try (var ledger = new Ledger(root.resolve("full"))) {
      ledger.disk.limit = 200_000;
      int number;
      do {
        number = ledger.add("job");
      } while (ledger.database.settle("job"));
      ledger.database.tend();

      assertThat(ledger.database.trouble().orElseThrow())
          .contains("disk", "No space left on device");
      assertThatThrownBy(() -> ledger.add("other")).isInstanceOf(DiskFullException.class);
      assertThat(ledger.last()).isEqualTo(number);
      assertThat(ledger.database.settle("job")).isFalse();
      assertThat(ledger.database.settle("other")).isTrue();
      assertThat(lastAfterAKill(root.resolve("full"), "killed while full")).isEqualTo(number - 1);

      ledger.disk.limit = Long.MAX_VALUE;
      ledger.database.tend();

      assertThat(ledger.database.trouble()).isEmpty();
      assertThat(lastAfterAKill(root.resolve("full"), "killed later")).isEqualTo(number);
      assertThat(ledger.add("other")).isEqualTo(number + 1);
    }
  }

  @Test
  void aRequestThatWouldFillTheDiskIsRefusedAlone() throws Exception {
    try (var ledger = new Ledger(root)) {
      assertThatThrownBy(() -> ledger.database.write(Long.MAX_VALUE / 4, () -> 1))
          .hasMessageContaining("too full for a request of this size");
      assertThat(ledger.database.trouble()).isEmpty();
    }
  }

  @Test
  void aDatabaseThatHasClosedItselfPromisesNothingMore() throws Exception {
    try (var ledger = new Ledger(root)) {
      ledger.add("job");
      ledger.shutDownAtOnce();
      ledger.database.tend();

      assertThat(ledger.database.settle("job")).isFalse();
      assertThat(ledger.database.isBroken()).isTrue();
      assertThatThrownBy(() -> ledger.add("other")).hasMessageContaining("Restart the service");
    }
  }

  @Test
  void anIdleDatabaseWritesNothing() throws Exception {
    try (var ledger = new Ledger(root)) {
      for (int i = 0; i < 300; i++) {
        ledger.add("job");
        ledger.database.settle("job");
      }
      IntStream.range(0, 20).forEach(round -> ledger.database.tend());
      var writes = new AtomicInteger();
      ledger.disk.onWrite = writes::incrementAndGet;

      IntStream.range(0, 20).forEach(round -> ledger.database.tend());

      assertThat(writes).hasValue(0);
    }
  }

  private int lastAfterAKill(Path folder, String name) throws IOException, SQLException {
    copy(folder, Files.createDirectory(root.resolve(name)));
    try (var ledger = new Ledger(root.resolve(name))) {
      return ledger.last();
    }
  }

  private static void copy(Path from, Path to) {
    try {
      Files.copy(from.resolve(FILE), to.resolve(FILE));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
