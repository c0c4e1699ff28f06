package org.costate.bench;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.BlockingDeque;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.costate.job.ServiceProcess;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** One round of {@link LoadRun}: clients that post jobs, streams that follow them, and a poller. */
final class LoadRound {
  static final String HEADER =
      "round  jobs  seconds  fits/s  poll p50 ms  poll p99 ms  median streams  restart s";
  private static final int CLIENTS = 32;
  private static final int JOBS_IN_FLIGHT_PER_CLIENT = 10;
  private static final int STREAMS = 200;
  private static final long PATIENCE_NANOS = TimeUnit.MINUTES.toNanos(3);
  private static final JsonMapper JSON = new JsonMapper();

  private final String name;
  private final ServiceProcess service;
  private final String request;
  private final int jobs;
  private final AtomicInteger posted = new AtomicInteger();
  private final AtomicInteger openStreams = new AtomicInteger();
  private final BlockingDeque<String> unwatched = new LinkedBlockingDeque<>();
  private final Map<String, JsonNode> ends = new ConcurrentHashMap<>();
  private final Queue<String> faults = new ConcurrentLinkedQueue<>();
  private final List<Double> pollMillis = new ArrayList<>();
  private final List<Double> streamCounts = new ArrayList<>();
  private volatile String newest;
  private volatile boolean over;

  LoadRound(String name, ServiceProcess service, String request, int jobs) {
    this.name = name;
    this.service = service;
    this.request = request;
    this.jobs = jobs;
  }

  /** Prints the round's line, and returns what went wrong. */
  List<String> run(boolean kill) throws Exception {
    long before = storedJobs();
    ExecutorService threads = Executors.newCachedThreadPool();
    List<Future<Void>> readers = new ArrayList<>(launch(threads, STREAMS, this::watchJobs));
    readers.add(threads.submit(this::poll));
    long began = System.nanoTime();
    List<Future<Void>> clients = launch(threads, CLIENTS, this::postJobs);
    double restart = kill ? killHalfway() : 0;
    join(clients);
    double seconds = (System.nanoTime() - began) / 1e9;
    over = true;
    join(readers);
    threads.shutdown();

    for (String id : ends.keySet()) {
      sawEnd(service.get("/jobs/" + id));
    }
    long stored = storedJobs() - before;
    if (ends.size() != jobs || stored != jobs) {
      faults.add("Of %d jobs, %d ended and %d are stored.".formatted(jobs, ends.size(), stored));
    }
    System.out.printf(
        "%-5s %5d %8.1f %7.0f %12.1f %12.1f %15.0f %10.1f%n",
        name,
        jobs,
        seconds,
        jobs / seconds,
        quantile(pollMillis, 0.5),
        quantile(pollMillis, 0.99),
        quantile(streamCounts, 0.5),
        restart);
    return List.copyOf(faults);
  }

  private double killHalfway() throws IOException, InterruptedException {
    long deadline = System.nanoTime() + PATIENCE_NANOS;
    while (ends.size() < jobs / 2 && System.nanoTime() < deadline) {
      Thread.sleep(5);
    }
    long killed = System.nanoTime();
    service.kill();
    service.start();
    service.awaitReady();
    return (System.nanoTime() - killed) / 1e9;
  }

  private Void postJobs() throws Exception {
    Deque<String> inFlight = new ArrayDeque<>();
    for (int n = posted.getAndIncrement(); n < jobs; n = posted.getAndIncrement()) {
      String key = name + "-" + n;
      String id = retried(() -> service.post("/jobs", request, key)).get("id").asString();
      newest = id;
      unwatched.add(id);
      inFlight.add(id);
      if (inFlight.size() == JOBS_IN_FLIGHT_PER_CLIENT) {
        awaitEnd(inFlight.remove());
      }
    }
    for (String id : inFlight) {
      awaitEnd(id);
    }
    return null;
  }

  private void awaitEnd(String id) throws Exception {
    sawEnd(retried(() -> service.get("/jobs/" + id + "?wait=150")));
  }

  /** A job that was finished twice would show another time of finishing, or another result. */
  private void sawEnd(JsonNode job) {
    JsonNode first = ends.putIfAbsent(job.get("id").asString(), job);
    if (!job.get("status").asString().equals("succeeded")) {
      faults.add("A job did not succeed: " + job);
    } else if (first != null && !first.equals(job)) {
      faults.add("A job ended twice: " + first + " and " + job);
    }
  }

  private Void watchJobs() throws Exception {
    while (!over) {
      String id = unwatched.pollLast(500, TimeUnit.MILLISECONDS);
      if (id != null) {
        long[] lastStep = {-1};
        sawEnd(retried(() -> follow(id, lastStep)));
      }
    }
    return null;
  }

  private JsonNode follow(String id, long[] lastStep) throws IOException {
    var connection = service.uri("/jobs/" + id + "/events").toURL().openConnection();
    if (lastStep[0] >= 0) {
      connection.setRequestProperty("Last-Event-ID", Long.toString(lastStep[0]));
    }
    var in = connection.getInputStream();
    openStreams.incrementAndGet();
    try (var lines = new BufferedReader(new InputStreamReader(in, StandardCharsets.UTF_8))) {
      String event = "";
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        String value = line.substring(line.indexOf(':') + 1).strip();
        event = line.startsWith("event:") ? value : event;
        if (line.startsWith("data:") && value.endsWith("}")) {
          JsonNode data = JSON.readTree(value);
          if (event.equals("end")) {
            return data;
          }
          if (data.get("step").asLong() <= lastStep[0]) {
            faults.add("The stream of job " + id + " repeated a step: " + value);
          }
          lastStep[0] = data.get("step").asLong();
        }
      }
      throw new IOException("The stream of job " + id + " broke off.");
    } finally {
      openStreams.decrementAndGet();
    }
  }

  /** Times the polls that are answered. */
  private Void poll() throws InterruptedException {
    for (; !over; Thread.sleep(20)) {
      long began = System.nanoTime();
      try {
        if (newest != null) {
          service.text("/jobs/" + newest);
          pollMillis.add((System.nanoTime() - began) / 1e6);
          streamCounts.add((double) openStreams.get());
        }
      } catch (IOException down) {
        Thread.sleep(200);
      }
    }
    return null;
  }

  private long storedJobs() throws IOException, InterruptedException {
    return service.get("/jobs?size=1").get("total").asLong();
  }

  /** A lost job ends the run here, with its 404. */
  private static JsonNode retried(Callable<JsonNode> call) throws Exception {
    long deadline = System.nanoTime() + PATIENCE_NANOS;
    while (true) {
      try {
        return call.call();
      } catch (IOException e) {
        if (System.nanoTime() > deadline) {
          throw e;
        }
        Thread.sleep(500);
      }
    }
  }

  private static List<Future<Void>> launch(
      ExecutorService threads, int count, Callable<Void> work) {
    return Stream.generate(() -> threads.submit(work)).limit(count).toList();
  }

  private void join(List<Future<Void>> futures) throws InterruptedException {
    for (Future<Void> future : futures) {
      try {
        future.get();
      } catch (ExecutionException e) {
        faults.add("A client gave up: " + e.getCause());
      }
    }
  }

  private static double quantile(List<Double> values, double share) {
    return values.stream()
        .sorted()
        .skip((long) (share * values.size()))
        .findFirst()
        .orElse(Double.NaN);
  }
}
