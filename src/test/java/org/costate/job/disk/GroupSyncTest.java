package org.costate.job.disk;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;

class GroupSyncTest {
  @Test
  void thoseWhoArriveDuringASyncShareTheNextOne() throws InterruptedException {
    var changes = new AtomicLong();
    var syncs = new AtomicInteger();
    var mayEnd = new CompletableFuture<Void>();
    var group =
        new GroupSync(
            () -> {
              long stored = changes.get();
              syncs.incrementAndGet();
              mayEnd.join();
              return stored;
            });
    var answered = new AtomicInteger();
    List<Thread> callers = new ArrayList<>();
    for (int i = 0; i < 20; i++) {
      String job = "job " + i;
      group.note(job, changes.incrementAndGet());
      var caller = new Thread(() -> answered.addAndGet(group.await(job) ? 1 : 0));
      callers.add(caller);
      caller.start();
      Awaitility.await()
          .pollInterval(Duration.ofMillis(1))
          .until(() -> syncs.get() == 1 && caller.getState() == Thread.State.WAITING);
    }
    assertThat(answered).hasValue(0);

    mayEnd.complete(null);
    for (Thread caller : callers) {
      caller.join();
    }

    assertThat(answered).hasValue(20);
    assertThat(syncs).hasValue(2);
  }

  @Test
  void aChangeStaysUnsyncedUntilASyncSucceeds() {
    var stored = new AtomicLong();
    var group = new GroupSync(stored::get);
    group.note("job", 1);

    assertThat(group.await("job")).isFalse();
    assertThat(group.isSynced("job")).isFalse();
    stored.set(1);
    assertThat(group.await("job")).isTrue();
    assertThat(group.isSynced("job")).isTrue();
  }
}
