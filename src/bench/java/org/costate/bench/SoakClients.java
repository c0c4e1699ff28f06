package org.costate.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.costate.web.Client;
import org.costate.web.Events;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/** The mixed load of {@link Soak}, and the record of what its clients were promised. */
final class SoakClients {
  /** Each further job has the oldest deleted, so the store's contents stay level. */
  static final int KEPT_JOBS = 1000;

  private static final List<String> SMALL =
      List.of("influenza", "influenza", "eyam-plague", "lynx-hare", "robertson");

  /** An oscillator over 300 periods, which takes steps until it is cancelled. */
  private static final String LONG_FIT =
      """
      {"model": {"equations": {"x": "v", "v": "-x"}}, "initial": {"x": {"guess": 2}, "v": 0}, "t0": 0,
       "measurements": {"times": [1885], "values": {"x": [1]}},
       "optimizer": {"method": "gradient-descent", "learningRate": 1e-6, "tolerance": 0, "steps": 1000000}}
      """;

  private static final int FOLLOWED_STEPS = 150;
  private static final Duration PATIENCE = Duration.ofMinutes(5);

  final AtomicInteger accepted = new AtomicInteger();
  final Queue<String> faults = new ConcurrentLinkedQueue<>();
  volatile boolean over;

  private final Client client;

  /** The end of each kept job as a client first saw it, oldest first. */
  private final ConcurrentSkipListMap<String, JsonNode> ends = new ConcurrentSkipListMap<>();

  SoakClients(Client client) {
    this.client = client;
  }

  int kept() {
    return ends.size();
  }

  /** Every second job is first only accepted, so that kills also fall just after a 202. */
  Void postSmallJobs() throws IOException {
    for (int n = 0; !over; n++) {
      String request = Files.readString(Path.of("examples", SMALL.get(n % SMALL.size()) + ".json"));
      JsonNode job = submit(request, n % 2 == 0 ? "" : "?wait=60");
      while (job != null && List.of("queued", "running").contains(job.get("status").asString())) {
        job = read(job.get("id").asString(), "?wait=60");
      }
      keep(job, "succeeded");
    }
    return null;
  }

  Void followLongFits() {
    while (!over) {
      String id = submit(LONG_FIT, "").get("id").asString();
      List<JsonNode> seen = new ArrayList<>();
      // A job that was left to run through four kills in a row would be taken for their cause.
      follow(id, seen);
      JsonNode job = retried(() -> client.post("/jobs/" + id + "/cancel", "")).expect(200);
      JsonNode stored =
          retried(() -> client.get("/jobs/" + id + "/snapshots")).expect(200).get("items");
      if (!stored.valueStream().limit(seen.size()).toList().equals(seen)) {
        faults.add("Snapshots that were streamed have changed in job " + id);
      }
      keep(job, "cancelled");
    }
    return null;
  }

  /** Each call brings a model that the service has not seen. */
  Void solveAndImport() throws InterruptedException {
    String model =
        """
        {"model": {"equations": {"x": "-k*x + %d"}}, "parameters": {"k": {"guess": 1}},
         "initial": {"x": 1}, "t0": 0, "measurements": {"times": [1], "values": {"x": [1]}}}""";
    String table = "t,x\n" + "1,2\n".repeat(20_000);
    for (int n = 0; !over; n++, Thread.sleep(200)) {
      String request = model.formatted(n);
      retried(() -> client.post("/gradient", request)).expect(200);
      retried(() -> client.post("/imports/table", table)).expect(200);
      retried(() -> client.get("/jobs")).expect(200);
    }
    return null;
  }

  /** Reads every kept job again, and checks that the store holds no other. */
  void checkAll() {
    ends.forEach(this::check);
    long stored = client.get("/jobs?size=1").expect(200).get("total").asLong();
    if (stored != ends.size()) {
      faults.add("%d jobs are stored, and %d should be.".formatted(stored, ends.size()));
    }
  }

  private JsonNode submit(String request, String query) {
    Client keyed = client.with("Idempotency-Key", UUID.randomUUID().toString());
    JsonNode job = retried(() -> keyed.post("/jobs" + query, request)).json();
    accepted.incrementAndGet();
    return job;
  }

  /** Reads snapshots until there are enough, or the service is killed. */
  private void follow(String id, List<JsonNode> seen) {
    try (var events = new Events(client, "/jobs/" + id + "/events")) {
      while (seen.size() < FOLLOWED_STEPS && !over) {
        Optional<Events.Event> event = events.next();
        if (event.isEmpty() || !event.get().name().equals("snapshot")) {
          return;
        }
        seen.add(event.get().data());
      }
    } catch (IOException | UncheckedIOException | JacksonException killed) {
      // What came before the break must still be there after the restart.
    }
  }

  private void keep(JsonNode job, String wanted) {
    if (job == null) {
      return;
    }
    if (!job.get("status").asString().equals(wanted)) {
      faults.add("A job did not end as %s: %s".formatted(wanted, job));
    }
    ends.put(job.get("id").asString(), job);
    if (ends.size() > KEPT_JOBS) {
      Map.Entry<String, JsonNode> oldest = ends.pollFirstEntry();
      check(oldest.getKey(), oldest.getValue());
      retried(() -> client.delete("/jobs/" + oldest.getKey()));
    }
  }

  private void check(String id, JsonNode end) {
    JsonNode now = read(id, "");
    if (now != null && !now.equals(end)) {
      faults.add("An end changed from " + end + " to " + now);
    }
  }

  private JsonNode read(String id, String query) {
    Client.Answer answer = retried(() -> client.get("/jobs/" + id + query));
    if (answer.status() == 404) {
      faults.add("Job " + id + " is lost.");
      return null;
    }
    return answer.expect(200);
  }

  /** Repeats a call while the service is down. */
  private static Client.Answer retried(Supplier<Client.Answer> call) {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (true) {
      try {
        return call.get();
      } catch (UncheckedIOException down) {
        if (System.nanoTime() > deadline) {
          throw down;
        }
        LockSupport.parkNanos(Duration.ofMillis(300).toNanos());
      }
    }
  }
}
