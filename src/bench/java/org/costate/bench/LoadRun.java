package org.costate.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.costate.job.Postgres;
import org.costate.job.ServiceProcess;
import org.springframework.util.FileSystemUtils;

/**
 * The load run of docs/production.md, against target/costate.jar: {@code LoadRun [JOBS]
 * [h2|postgres]}. It exits with 1 if a job is lost or ends twice.
 */
public final class LoadRun {
  private LoadRun() {}

  public static void main(String[] args) throws Exception {
    int jobs = args.length > 0 ? Integer.parseInt(args[0]) : 2000;
    boolean postgres = args.length > 1 && args[1].equals("postgres");
    String request = Files.readString(Path.of("examples/influenza.json"));
    Path folder = Files.createTempDirectory("costate-load");
    List<String> database =
        postgres ? Postgres.create().arguments() : List.of("--costate.data-dir=" + folder);
    List<String> faults = new ArrayList<>();
    try (var service = new ServiceProcess(List.of(), database).awaitReady()) {
      System.out.println(LoadRound.HEADER);
      for (String name : List.of("cold", "warm")) {
        faults.addAll(new LoadRound(name, service, request, jobs).run(false));
      }
      double alone = medianMillisAlone(service, request);
      faults.addAll(new LoadRound("kill", service, request, jobs).run(true));
      System.out.printf("One fit on the idle, warm service: median %.1f ms%n", alone);
    } finally {
      FileSystemUtils.deleteRecursively(folder);
    }
    faults.forEach(System.out::println);
    System.out.println(faults.isEmpty() ? "None lost, none finished twice." : "FAILED");
    System.exit(faults.isEmpty() ? 0 : 1);
  }

  private static double medianMillisAlone(ServiceProcess service, String request)
      throws IOException, InterruptedException {
    double[] millis = new double[101];
    for (int i = 0; i < millis.length; i++) {
      long began = System.nanoTime();
      service.post("/jobs?wait=10", request, "alone-" + i).required("result");
      millis[i] = (System.nanoTime() - began) / 1e6;
    }
    Arrays.sort(millis);
    return millis[millis.length / 2];
  }
}
