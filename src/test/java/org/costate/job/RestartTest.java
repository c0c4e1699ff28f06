package org.costate.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.costate.job.TestNode.OWNER;
import static org.costate.job.TestNode.until;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.costate.job.worker.WatchedFitRunner;
import org.costate.request.Request;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One folder, opened by one node after another. */
class RestartTest {
  @TempDir Path folder;

  @Test
  void aShutdownHandsOverItsStartsAndNoneThatFinishedIsRepeated() {
    Request request = Decay.slow(400, 3);
    Job accepted;
    CompletableFuture<Job> waiting;
    try (var first = start("--costate.workers=1")) {
      accepted = first.reach(first.submit(request), 450);
      waiting = first.jobs().await(OWNER, accepted.id(), TestNode.PATIENCE);
    }
    assertThat(waiting.join().status().isFinal()).isFalse();

    WatchedFitRunner.fullSpeed(request.seed());
    // With the next heartbeat an hour away, only an orderly handover lets the job go on.
    try (var second = start("--costate.workers=1", "--costate.heartbeat=1h")) {
      Job job = second.end(accepted);
      List<WatchedFitRunner.Call> calls = second.runner().calls(request.seed());
      assertThat(calls).extracting(WatchedFitRunner.Call::start).doesNotContain(0).contains(2);
      assertThat(calls.get(0).from().step()).isPositive();
      assertThat(Decay.result(job).at("/starts/losses")).hasSize(3);
      Decay.assertOneSequenceToTheResult(second.snapshots(job), job);
    }
  }

  @Test
  void aNodeWithoutWorkersQueuesUpToTheLimitAndALaterOneRunsThemWithinItsOwn() {
    Job quick;
    Job endless;
    try (var front = start("--costate.workers=0", "--costate.limits.queued-jobs=2")) {
      Job dropped = front.submit(Decay.quick());
      quick = front.submit(Decay.quick());
      assertThatThrownBy(() -> front.submit(Decay.quick()))
          .isInstanceOf(JobRefusal.class)
          .hasMessageContaining("limit of 2 (costate.limits.queued-jobs)");
      assertThat(front.meters().get("costate.jobs.queued").gauge().value()).isEqualTo(2);
      assertThat(Decay.rate(front.cancel(dropped))).isEqualTo(2);
      endless = front.submit(Decay.slow(1_000_000, 3));
      assertThat(front.find(quick).status()).isEqualTo(JobStatus.QUEUED);
    }

    try (var worker =
        start(
            "--costate.limits.job-seconds=2",
            "--costate.limits.rows=1",
            "--costate.retention=4s")) {
      assertThat(worker.end(quick).status()).isEqualTo(JobStatus.SUCCEEDED);
      Job cut = worker.end(endless);
      assertThat(cut.status()).isEqualTo(JobStatus.SUCCEEDED);
      assertThat(Decay.result(cut).get("converged").asBoolean()).isFalse();
      assertThat(Decay.result(cut).get("stopReason").asString())
          .contains("costate.limits.job-seconds");
      assertThat(worker.meters().get("costate.gradients").counter().count()).isPositive();
      until(
          () ->
              worker.meters().get("costate.job.time").tag("status", "succeeded").timer().count()
                  == 2);
      until(() -> worker.jobs().list(OWNER, null, 0, 10).total() == 0);
    }
  }

  private TestNode start(String... settings) {
    return TestNode.start(List.of("--costate.data-dir=" + folder), settings);
  }
}
