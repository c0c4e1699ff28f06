package org.costate.bench;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.costate.job.ServiceProcess;
import org.springframework.util.FileSystemUtils;

/**
 * The long run of docs/production.md: {@code Soak [MINUTES]}. Its first half has kills, and its
 * second has none, so that a leak would show. It exits with 1 if a job is lost or changes. It needs
 * Linux, where it reads the size of the process.
 */
public final class Soak {
  private static final int SMALL_JOB_CLIENTS = 6;

  /** A life lasts from one to two times this, which lets the last one's jobs be taken over. */
  private static final long SHORTEST_LIFE_MILLIS = 15_000;

  private final ServiceProcess service;
  private final SoakClients clients;
  private final Path file;
  private final long began = System.nanoTime();
  private int kills;

  private Soak(ServiceProcess service, Path folder) {
    this.service = service;
    this.clients = new SoakClients(service.client());
    this.file = folder.resolve("costate.mv.db");
  }

  public static void main(String[] arguments) throws Exception {
    double minutes = arguments.length > 0 ? Double.parseDouble(arguments[0]) : 30;
    Path folder = Files.createTempDirectory("costate-soak");
    List<String> faults;
    try (var service =
        new ServiceProcess(
            List.of("-XX:+ExitOnOutOfMemoryError"), List.of("--costate.data-dir=" + folder))) {
      faults = new Soak(service.awaitReady(), folder).run(minutes);
    } finally {
      FileSystemUtils.deleteRecursively(folder);
    }
    faults.forEach(System.out::println);
    System.out.println(faults.isEmpty() ? "None lost, none changed." : "FAILED");
    System.exit(faults.isEmpty() ? 0 : 1);
  }

  private List<String> run(double minutes) throws Exception {
    System.out.println(
        "| Minute | Kills | Jobs accepted | Jobs kept | File, MB | Live heap, MB | Process, MB |");
    System.out.println("| --- ".repeat(7) + "|");
    report();
    ExecutorService threads = Executors.newCachedThreadPool();
    List<Callable<Void>> work =
        new ArrayList<>(Collections.nCopies(SMALL_JOB_CLIENTS, clients::postSmallJobs));
    work.add(clients::followLongFits);
    work.add(clients::solveAndImport);
    List<Future<Void>> running = work.stream().map(threads::submit).toList();
    var random = new Random(1);
    while (minute() < minutes / 2) {
      Thread.sleep(random.nextLong(SHORTEST_LIFE_MILLIS, 2 * SHORTEST_LIFE_MILLIS));
      service.kill();
      kills++;
      service.start();
      service.awaitReady();
    }
    for (int sixth = 3; sixth <= 6; sixth++) {
      Thread.sleep((long) Math.max(0, (minutes * sixth / 6 - minute()) * 60_000));
      report();
    }
    clients.over = true;
    for (Future<Void> client : running) {
      try {
        client.get();
      } catch (ExecutionException e) {
        clients.faults.add("A client gave up: " + e.getCause());
      }
    }
    threads.shutdown();
    clients.checkAll();
    return List.copyOf(clients.faults);
  }

  private double minute() {
    return (System.nanoTime() - began) / 60e9;
  }

  private void report() throws IOException, InterruptedException {
    String pid = Long.toString(service.pid());
    // A histogram collects the heap first, and ends with the total of what is alive.
    Path jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd");
    Process histogram = new ProcessBuilder(jcmd.toString(), pid, "GC.class_histogram").start();
    String[] words =
        new String(histogram.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
            .strip()
            .split("\\s+");
    String resident =
        Files.readString(Path.of("/proc", pid, "status"))
            .replaceFirst("(?s).*VmRSS:\\s*(\\d+).*", "$1");
    System.out.printf(
        "| %.0f | %d | %,d | %,d | %.1f | %.0f | %.0f |%n",
        minute(),
        kills,
        clients.accepted.get(),
        clients.kept(),
        Files.size(file) / 1e6,
        Long.parseLong(words[words.length - 1]) / 1e6,
        Long.parseLong(resident) * 1024 / 1e6);
  }
}
