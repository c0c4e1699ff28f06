package org.costate.bench;

import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Start-up, small fits a second and the size of the store, on this jar and on another, such as a
 * release, which is the argument. The two take turns, each alone on the machine with its clients.
 */
public final class Throughput {
  private static final int STARTS = 3;
  private static final int CLIENTS = 16;
  private static final int JOBS_PER_ROUND = 2000;
  private static final int ROUNDS = 4;
  private static final List<String> HEAP = List.of("-Xmx512m");

  private Throughput() {}

  public static void main(String[] arguments) throws Exception {
    if (arguments.length != 1) {
      System.err.println("usage: ./bench Throughput OTHER.jar");
      System.exit(2);
    }
    System.setProperty("http.maxConnections", Integer.toString(CLIENTS));
    Path otherJar = Path.of(arguments[0]);
    System.out.println("| | The other jar | This jar | Ratio |");
    System.out.println("| --- ".repeat(4) + "|");
    double[][] starts = new double[2][STARTS];
    for (int i = 0; i < STARTS; i++) {
      starts[0][i] = startUpSeconds(otherJar);
      starts[1][i] = startUpSeconds(BenchService.THIS_JAR);
    }
    Arrays.stream(starts).forEach(Arrays::sort);
    row("Start-up, processor seconds", starts[0][STARTS / 2], starts[1][STARTS / 2]);

    String request = Files.readString(Path.of("examples/influenza.json"));
    try (var other = new BenchService(otherJar, HEAP);
        var ours = new BenchService(BenchService.THIS_JAR, HEAP)) {
      for (int round = 1; round <= ROUNDS; round++) {
        row(
            "Fits a second, round " + round,
            fitsPerSecond(other, request),
            fitsPerSecond(ours, request));
      }
      double jobs = ROUNDS * JOBS_PER_ROUND;
      row(
          "Stored for a job, kB",
          other.storedBytes() / jobs / 1e3,
          ours.storedBytes() / jobs / 1e3);
    }
  }

  private static double startUpSeconds(Path jar) throws IOException, InterruptedException {
    try (var service = new BenchService(jar, HEAP)) {
      return service.processorSeconds();
    }
  }

  private static double fitsPerSecond(BenchService service, String request)
      throws InterruptedException, ExecutionException {
    var left = new AtomicInteger(JOBS_PER_ROUND);
    Callable<Void> client =
        () -> {
          while (left.getAndDecrement() > 0) {
            post(service, request);
          }
          return null;
        };
    ExecutorService threads = Executors.newFixedThreadPool(CLIENTS);
    long began = System.nanoTime();
    for (Future<Void> done : threads.invokeAll(Collections.nCopies(CLIENTS, client))) {
      done.get();
    }
    double seconds = (System.nanoTime() - began) / 1e9;
    threads.shutdown();
    return JOBS_PER_ROUND / seconds;
  }

  /** The JDK's newer client would take as much of the two cores as the service does. */
  private static void post(BenchService service, String request) throws IOException {
    var call =
        URI.create(service.client.url() + "/jobs?wait=60").toURL().openConnection(Proxy.NO_PROXY);
    call.setDoOutput(true);
    call.getOutputStream().write(request.getBytes(StandardCharsets.UTF_8));
    try (InputStream answer = call.getInputStream()) {
      String job = new String(answer.readAllBytes(), StandardCharsets.UTF_8);
      if (!job.contains("\"converged\":true")) {
        throw new IOException(job);
      }
    }
  }

  private static void row(String name, double other, double ours) {
    System.out.printf("| %s | %.1f | %.1f | %.2f |%n", name, other, ours, ours / other);
  }
}
