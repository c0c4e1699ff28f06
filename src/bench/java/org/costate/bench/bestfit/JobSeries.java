package org.costate.bench.bestfit;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.costate.bench.BenchService;
import org.costate.web.Client;
import tools.jackson.databind.JsonNode;

/** Runs one job after another on a service, and cancels the last when the budget is spent. */
final class JobSeries {
  private static final Set<String> UNFINISHED = Set.of("queued", "running");

  /** A poll costs the service time, so the next waits until the time has grown by this share. */
  private static final double POLL_SHARE = 0.05;

  private static final double LONGEST_POLL_SECONDS = 2;
  private static final long TICK_MILLIS = 100;

  private final BenchService service;
  private final RandomRequests requests;
  private final Options options;
  private final double secondsBefore;
  private final long began = System.nanoTime();

  private final List<Double> losses = new ArrayList<>();
  private final List<Run.Moment> records = new ArrayList<>();
  private final Map<String, Double> bestPoint = new LinkedHashMap<>();
  private double bestLoss = Double.POSITIVE_INFINITY;
  private int starts;

  JobSeries(BenchService service, RandomRequests requests, Options options) {
    this.service = service;
    this.requests = requests;
    this.options = options;
    secondsBefore = service.processorSeconds();
  }

  Run run() throws InterruptedException {
    while (spent() < options.seconds()) {
      collect(follow(service.client.post("/jobs", requests.nextJob(options.starts())).expect(202)));
    }
    double seconds = spent();
    if (bestPoint.isEmpty()) {
      return new Run(seconds, starts, losses, records, bestPoint, Double.NaN, 0);
    }
    // A cancelled job may give no likelihood, and its loss is that of a loose tolerance.
    Client.Answer check = service.client.post("/gradient", requests.at(bestPoint));
    if (check.status() != 200) {
      System.err.println("The lowest loss is unchecked, and holds any priors: " + check.text());
      return new Run(seconds, starts, losses, records, bestPoint, bestLoss, 0);
    }
    double lowest = check.json().get("negLogLikelihood").asDouble();
    double priors = check.json().get("loss").asDouble() - lowest;
    return new Run(seconds, starts, losses, records, bestPoint, lowest, priors);
  }

  private JsonNode follow(JsonNode submitted) throws InterruptedException {
    String path = "/jobs/" + submitted.get("id").asString();
    JsonNode job = submitted;
    while (UNFINISHED.contains(job.get("status").asString())) {
      double due = spent() + Math.min(LONGEST_POLL_SECONDS, POLL_SHARE * spent());
      double latest = elapsed() + LONGEST_POLL_SECONDS;
      do {
        Thread.sleep(TICK_MILLIS);
      } while (spent() < Math.min(due, options.seconds()) && elapsed() < latest);
      if (spent() >= options.seconds()) {
        service.client.post(path + "/cancel", "");
      }
      job = service.client.get(path).expect(200);
      note(job.at("/progress/loss"));
    }
    return job;
  }

  private void collect(JsonNode job) {
    JsonNode result = job.path("result");
    JsonNode ended = result.at("/starts/losses");
    ended.forEach(loss -> losses.add(loss.asDouble()));
    starts += Math.max(ended.size(), job.at("/progress/starts/done").asInt());
    if (job.has("error")) {
      System.err.println("A job failed: " + job.get("error"));
    }
    JsonNode loss = result.path("loss");
    note(loss);
    if (loss.isNumber() && loss.asDouble() < bestLoss) {
      bestLoss = loss.asDouble();
      result
          .at("/estimates/parameters")
          .forEachEntry((name, value) -> bestPoint.put(name, value.asDouble()));
    }
  }

  private void note(JsonNode loss) {
    if (loss.isNumber()
        && (records.isEmpty() || loss.asDouble() < records.get(records.size() - 1).loss())) {
      records.add(new Run.Moment(spent(), elapsed(), loss.asDouble()));
    }
  }

  private double spent() {
    return service.processorSeconds() - secondsBefore;
  }

  private double elapsed() {
    return (System.nanoTime() - began) / 1e9;
  }
}
