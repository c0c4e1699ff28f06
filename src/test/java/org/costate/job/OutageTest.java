package org.costate.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.costate.job.TestNode.OWNER;
import static org.costate.job.TestNode.until;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.costate.job.store.DatabaseOutage;
import org.costate.job.worker.WatchedFitRunner;
import org.costate.request.Request;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** A node that loses its connection to PostgreSQL. */
class OutageTest {
  private static final String HEARTBEAT = "--costate.heartbeat=200ms";

  /** Well past the time after which a worker is taken for dead. */
  private static final long OUTAGE_MILLIS = 1000 * Long.getLong("costate.test.outage-seconds", 3);

  private static Postgres database;
  private static Relay relay;
  private static TestNode node;

  @BeforeAll
  static void start() throws IOException {
    database = Postgres.create();
    relay = new Relay(database);
    node =
        TestNode.start(
            database.through(relay).arguments(),
            HEARTBEAT,
            "--costate.workers=2",
            "--spring.datasource.hikari.connection-timeout=500");
  }

  @AfterAll
  static void stop() throws IOException {
    if (node != null) {
      node.close();
      relay.close();
    }
  }

  @Test
  void anOutageCostsNoJobNoStepAndNoBit() throws Exception {
    Request endsMeanwhile = Decay.slow(10_000, 1);
    Request runsThrough = Decay.endless();
    Job first = node.reach(node.submit(endsMeanwhile), 5);
    Job second = node.reach(node.submit(runsThrough), 5);
    var waiting = node.jobs().await(OWNER, first.id(), TestNode.PATIENCE.plusMillis(OUTAGE_MILLIS));

    relay.cut();
    WatchedFitRunner.fullSpeed(endsMeanwhile.seed());
    until(() -> !node.runner().runs(endsMeanwhile.seed()));
    assertThatThrownBy(() -> node.submit(Decay.quick())).matches(DatabaseOutage::caused);
    Thread.sleep(OUTAGE_MILLIS);
    relay.mend();

    Job ended = waiting.join();
    assertThat(Decay.result(ended)).isEqualTo(Decay.undisturbed(endsMeanwhile));
    assertThat(node.snapshots(ended).get(200).step()).isEqualTo(200);
    node.reach(second, node.find(second).progress().step() + 700);
    assertThat(node.runner().calls(runsThrough.seed())).hasSize(1);
    assertThat(node.cancel(second).warnings()).noneMatch(text -> text.contains("lost its worker"));
    assertThat(node.end(node.submit(Decay.quick())).status()).isEqualTo(JobStatus.SUCCEEDED);
  }

  @Test
  void aNodeThatWasOnlyPausedCannotOverwriteItsSuccessor() throws Exception {
    Request request = Decay.slow(10_000, 1);
    Job seen = node.reach(node.submit(request), 20);
    var thaw = new CompletableFuture<Void>();
    var paused = new CompletableFuture<Thread>();
    var successorMayGo = new CompletableFuture<Void>();
    WatchedFitRunner.atStep(
        request.seed(),
        step -> {
          paused.complete(Thread.currentThread());
          (paused.join() == Thread.currentThread() ? thaw : successorMayGo).join();
        });
    paused.join();
    relay.cut();

    try (var successor = TestNode.start(database.arguments(), HEARTBEAT, "--costate.workers=1")) {
      until(() -> successor.runner().runs(request.seed()));
      assertThat(successor.runner().calls(request.seed()).get(0).from().step())
          .isGreaterThanOrEqualTo((int) seen.progress().step());

      // The first node races to the end while its successor still stands at its first step.
      thaw.complete(null);
      until(() -> !node.runner().runs(request.seed()));
      relay.mend();
      until(() -> node.meters().get("costate.lanes").gauge().value() == 0);
      Job untouched = successor.find(seen);
      successorMayGo.complete(null);

      assertThat(untouched.status()).isEqualTo(JobStatus.RUNNING);
      assertThat(untouched.progress().step()).isLessThan(10_000);
      Job job = successor.end(seen);
      assertThat(job.warnings()).anyMatch(text -> text.contains("lost its worker"));
      List<Snapshot> snapshots = successor.snapshots(job);
      Decay.assertOneSequenceToTheResult(snapshots, job);
    }
  }
}
