package org.costate.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.costate.job.TestNode.OWNER;
import static org.costate.job.TestNode.until;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.costate.job.worker.SlotCounts;
import org.costate.job.worker.WatchedFitRunner;
import org.costate.request.Request;
import org.costate.request.RequestJson;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.springframework.jdbc.core.JdbcTemplate;

/** What must hold on every database, with two nodes of one worker each. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class StorageSuite {
  private TestNode one;
  private TestNode other;

  abstract List<String> database() throws IOException;

  @BeforeAll
  void startNodes() throws IOException {
    List<String> database = database();
    one = TestNode.start(database, "--costate.workers=1");
    other = TestNode.start(database, "--costate.workers=1");
  }

  @AfterAll
  void stopNodes() {
    // Both are missing where the suite is skipped for want of its database.
    Stream.of(other, one).filter(Objects::nonNull).forEach(TestNode::close);
  }

  @Test
  void aJobGivesTheLibrarysResultAndEveryStepOnAnyNode() {
    Request request = Decay.quick();
    Job job = other.end(one.submit(request));

    assertThat(job.status()).isEqualTo(JobStatus.SUCCEEDED);
    assertThat(Decay.rate(job)).isCloseTo(Math.log(2), within(0.002));
    assertThat(Decay.result(job)).isEqualTo(Decay.undisturbed(request));
    assertThat(job.progress().fraction()).isEqualTo(1);
    assertThat(List.of(job.createdAt(), job.startedAt(), job.finishedAt())).isSorted();
    Decay.assertOneSequenceToTheResult(other.snapshots(job), job);
    assertThat(other.jobs().unknownsAt(OWNER, job.id(), 0L)[0]).isCloseTo(2, within(1e-12));
    assertThat(other.jobs().unknownsAt(OWNER, job.id(), null)).containsExactly(Decay.rate(job));
    assertRefused(JobRefusal.Reason.NOT_FOUND, () -> one.jobs().unknownsAt(OWNER, job.id(), 9999L));
  }

  @Test
  void theFirstTwoHundredStepsAreKeptAndTheRestThinned() {
    Job job = one.end(one.submit(Decay.of(10_000, 1)));
    List<Snapshot> snapshots = one.snapshots(job);

    assertThat(snapshots.subList(0, 201))
        .extracting(Snapshot::step)
        .isEqualTo(LongStream.rangeClosed(0, 200).boxed().toList());
    assertThat(snapshots).hasSizeBetween(350, 450);
    assertThat(job.progress().step()).isEqualTo(10_000);
    Decay.assertOneSequenceToTheResult(snapshots, job);
  }

  @Test
  void startsSpreadOverNodesAndGiveTheSameBits() {
    Request request = Decay.slow(100, 40);
    Job accepted = one.submit(request);
    until(() -> one.runner().runs(request.seed()) && other.runner().runs(request.seed()));
    WatchedFitRunner.fullSpeed(request.seed());
    Job job = one.end(accepted);

    assertThat(calls(request).map(WatchedFitRunner.Call::start).sorted())
        .isEqualTo(IntStream.range(0, 40).boxed().toList());
    assertThat(Decay.result(job)).isEqualTo(Decay.undisturbed(request));
    assertThat(job.progress().starts()).isEqualTo(new JobProgress.Count(40, 40));
    List<Snapshot> snapshots = other.snapshots(job);
    Decay.assertOneSequenceToTheResult(snapshots, job);
    assertThat(snapshots.subList(0, snapshots.size() - 1)).extracting(s -> -s.loss()).isSorted();
  }

  @Test
  void profilesRunAfterTheStartsAndAreCounted() {
    Request request =
        Decay.parse(Decay.json("\"starts\": 3", "\"uncertainty\": {\"profiles\": true},"));
    Job job = one.end(one.submit(request));

    assertThat(job.progress().profiles()).isEqualTo(new JobProgress.Count(1, 1));
    assertThat(Decay.result(job).at("/profiles/parameters.k/lower").asDouble())
        .isBetween(0.6, Decay.rate(job));
    assertThat(Decay.result(job)).isEqualTo(Decay.undisturbed(request));
  }

  @Test
  void anotherNodeCancelsAJobAndKeepsItsBestPoint() {
    for (int starts : new int[] {1, 5}) {
      Request request = Decay.slow(1_000_000, starts);
      Job seen = one.reach(one.submit(request), 20);
      Job job = (one.runner().runs(request.seed()) ? other : one).cancel(seen);

      assertThat(job.status()).isEqualTo(JobStatus.CANCELLED);
      assertThat(Decay.result(job).get("converged").asBoolean()).isFalse();
      assertThat(Decay.result(job).get("stopReason").asString()).contains("cancelled");
      assertThat(job.progress().loss()).isLessThanOrEqualTo(seen.progress().loss() * (1 + 1e-6));
      Decay.assertOneSequenceToTheResult(one.snapshots(job), job);
      untilStopped(request);
      assertThat(one.cancel(job)).isEqualTo(job);
    }
  }

  @Test
  void aJobIsCancelledEvenIfItsWorkerHangs() {
    Request request = Decay.endless();
    var release = new CompletableFuture<Void>();
    Job seen = one.reach(one.submit(request), 20);
    WatchedFitRunner.atStep(request.seed(), step -> release.join());
    Job job = other.cancel(seen);
    List<Snapshot> snapshots = one.snapshots(job);
    release.complete(null);
    untilStopped(request);

    assertThat(job.status()).isEqualTo(JobStatus.CANCELLED);
    Decay.assertOneSequenceToTheResult(snapshots, job);
    assertThat(one.find(job)).isEqualTo(job);
    assertThat(one.snapshots(job)).isEqualTo(snapshots);
  }

  @Test
  void deletingStopsAJobAndLeavesNoRow() {
    Request request = Decay.endless();
    Job job = one.reach(one.submit(request), 5);
    var waiting = other.jobs().await(OWNER, job.id(), TestNode.PATIENCE);
    one.jobs().delete(OWNER, job.id());

    assertThatThrownBy(waiting::join).hasCauseInstanceOf(JobRefusal.class);
    untilStopped(request);
    for (String table : List.of("job_document", "job_piece", "job_snapshots")) {
      assertThat(count(table + " where job_id = ?", job.id())).isZero();
    }
    until(() -> count("scheduled_tasks where task_instance like ?", job.id() + "%") == 0);
  }

  @Test
  void aWatcherOnAnIdleNodeHearsOfProgress() {
    Request request = Decay.endless();
    Job job = one.reach(one.submit(request), 1);
    TestNode idle = one.runner().runs(request.seed()) ? other : one;
    var heard = new AtomicInteger();
    Jobs.Watch watch = idle.jobs().watch(job.id(), heard::incrementAndGet);
    until(() -> heard.get() > 3);
    watch.close();

    assertThat(idle.jobs().await(OWNER, job.id(), Duration.ofMillis(50)).join().status())
        .isEqualTo(JobStatus.RUNNING);
    idle.cancel(job);
  }

  @Test
  void anOwnerSeesOnlyItsOwnJobsNewestFirst() {
    List<String> ids = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      ids.add(0, one.jobs().submit("ada", null, Decay.quick(), List.of()).id());
    }
    ids.forEach(id -> one.jobs().await("ada", id, TestNode.PATIENCE).join());

    assertThat(other.jobs().list("ada", null, 0, 2).items())
        .extracting(Job::id)
        .isEqualTo(ids.subList(0, 2));
    assertThat(other.jobs().list("ada", JobStatus.SUCCEEDED, 1, 2).items())
        .extracting(Job::id)
        .containsExactly(ids.get(2));
    assertThat(other.jobs().list("ada", null, Integer.MAX_VALUE, 50).total()).isEqualTo(3);
    assertThat(other.jobs().list("ada", JobStatus.FAILED, 0, 2).total()).isZero();
    assertThat(other.jobs().list("bob", null, 0, 2).total()).isZero();
    String id = ids.get(0);
    Stream.<ThrowingCallable>of(
            () -> one.jobs().find("bob", id),
            () -> one.jobs().snapshots("bob", id, -1, 10),
            () -> one.jobs().request("bob", id),
            () -> one.jobs().problem("bob", id),
            () -> one.jobs().cancel("bob", id),
            () -> one.jobs().delete("bob", id),
            () -> one.jobs().find("ada", "\0"))
        .forEach(call -> assertRefused(JobRefusal.Reason.NOT_FOUND, call));
  }

  @Test
  void oneKeySentToTwoNodesAtOnceGivesOneJob() throws Exception {
    Request request = Decay.quick().withSeed(null);
    var together = new CyclicBarrier(8);
    List<Callable<Job>> clients = new ArrayList<>();
    for (int i = 0; i < 8; i++) {
      Jobs jobs = (i % 2 == 0 ? one : other).jobs();
      clients.add(
          () -> {
            together.await();
            return jobs.submit("racer", "key", request, List.of());
          });
    }
    var threads = Executors.newFixedThreadPool(8);
    List<String> ids = new ArrayList<>();
    for (Future<Job> answer : threads.invokeAll(clients)) {
      ids.add(answer.get().id());
    }
    threads.shutdown();

    assertThat(ids).containsOnly(ids.get(0));
    assertThat(one.jobs().list("racer", null, 0, 10).total()).isEqualTo(1);
    assertRefused(
        JobRefusal.Reason.KEY_REUSED,
        () -> one.jobs().submit("racer", "key", Decay.quick(), List.of()));
    assertRefused(
        JobRefusal.Reason.BAD_KEY,
        () -> one.jobs().submit("racer", "k".repeat(256), request, List.of()));
    assertThat(one.jobs().submit("rival", "key", request, List.of()).id()).isNotEqualTo(ids.get(0));
  }

  @Test
  void aLargeRequestAndAnyTextComeBackAsTheyWent() {
    String times = new Random(1).doubles(60_000, 0, 4).boxed().toList().toString();
    String json =
        Decay.json("\"steps\": 1", "")
            .replace("[1, 2, 3, 4]", times)
            .replace("[0.501, 0.249, 0.126, 0.062]", times);
    Request request = Decay.parse(json).withName("β \0 '; drop table job; -- 🧪");
    Job job = other.end(one.jobs().submit(OWNER, null, request, List.of("a\0b")));

    assertThat(count("job_document where kind = 'REQUEST' and job_id = ?", job.id()))
        .isGreaterThan(1);
    assertThat(RequestJson.write(other.jobs().request(OWNER, job.id())))
        .isEqualTo(RequestJson.write(request));
    assertThat(job.name()).isEqualTo(request.name());
    assertThat(job.warnings()).startsWith("a\0b");
  }

  @Test
  void aGuessThatCannotBeSolvedFailsTheJobWithTheReason() {
    Job job = one.end(one.submit(Decay.parse(Decay.json("", "").replace("-k*x", "k*x^2"))));

    assertThat(job.status()).isEqualTo(JobStatus.FAILED);
    assertThat(job.error().status()).isEqualTo(422);
    assertThat(job.error().detail()).contains("t = 0.");
    assertThat(job.result()).isNull();
  }

  @Test
  void aJobThatKeepsKillingItsWorkerFailsAndItsBystanderDoesNot() {
    Request poison = Decay.of(100, 1);
    Request bystander = Decay.of(100, 1);
    var hits = new AtomicInteger();
    WatchedFitRunner.atStep(
        poison.seed(),
        step -> {
          throw new OutOfMemoryError("staged by a test");
        });
    WatchedFitRunner.atStep(
        bystander.seed(),
        step -> {
          if (hits.incrementAndGet() <= 3) {
            throw new OutOfMemoryError("staged by a test");
          }
        });
    Job second = one.submit(bystander);
    Job job = one.end(one.submit(poison));

    assertThat(job.status()).isEqualTo(JobStatus.FAILED);
    assertThat(job.error().detail()).contains("4 tries", "ran out of memory");
    assertThat(calls(poison)).hasSize(4);
    assertThat(one.end(second).status()).isEqualTo(JobStatus.SUCCEEDED);
  }

  @Test
  void longJobsOnEverySlotNeitherStarveAShortOneNorChangeTheirBits() {
    List<Request> requests =
        Stream.generate(() -> Decay.of(1000, 1)).limit(2 * SlotCounts.SLOW_PER_WORKER + 1).toList();

    for (Request request : requests) {
      WatchedFitRunner.atStep(request.seed(), step -> LockSupport.parkNanos(100_000_000));
    }
    List<Job> slow = requests.stream().map(one::submit).toList();
    // One of them has been sent back to the queue, and has come again.
    until(() -> requests.stream().anyMatch(request -> calls(request).count() > 1));

    assertThat(one.end(one.submit(Decay.quick())).status()).isEqualTo(JobStatus.SUCCEEDED);
    assertThat(slow).noneMatch(job -> one.find(job).status().isFinal());

    requests.forEach(request -> WatchedFitRunner.fullSpeed(request.seed()));
    for (int i = 0; i < slow.size(); i++) {
      Job job = one.end(slow.get(i));
      assertThat(Decay.result(job)).isEqualTo(Decay.undisturbed(requests.get(i)));
      Decay.assertOneSequenceToTheResult(one.snapshots(job), job);
    }
  }

  private Stream<WatchedFitRunner.Call> calls(Request request) {
    return Stream.of(one, other).flatMap(node -> node.runner().calls(request.seed()).stream());
  }

  private void untilStopped(Request request) {
    until(() -> !one.runner().runs(request.seed()) && !other.runner().runs(request.seed()));
  }

  private int count(String rows, String value) {
    return one.context()
        .getBean(JdbcTemplate.class)
        .queryForObject("select count(*) from " + rows, Integer.class, value);
  }

  private static void assertRefused(JobRefusal.Reason reason, ThrowingCallable call) {
    assertThatThrownBy(call)
        .isInstanceOfSatisfying(
            JobRefusal.class, refusal -> assertThat(refusal.reason()).isEqualTo(reason));
  }
}
