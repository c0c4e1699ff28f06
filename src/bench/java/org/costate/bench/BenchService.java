package org.costate.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.costate.web.Client;
import org.springframework.util.FileSystemUtils;
import tools.jackson.databind.JsonNode;

/** A packaged jar in a process of its own, with a new database. */
public final class BenchService implements AutoCloseable {
  public static final Path THIS_JAR = Path.of("target/costate.jar");

  private static final Duration PATIENCE = Duration.ofMinutes(5);

  public final Client client;
  private final Path folder;
  private final Process process;

  /** This jar on a 512 MiB heap. */
  BenchService(int workers) throws IOException, InterruptedException {
    this(THIS_JAR, List.of("-Xmx512m", "-Dcostate.workers=" + workers));
  }

  public BenchService(Path jar, List<String> jvmOptions) throws IOException, InterruptedException {
    folder = Files.createTempDirectory(Files.createDirectories(Path.of("target")), "bench-data");
    int port;
    try (var free = new ServerSocket(0)) {
      port = free.getLocalPort();
    }
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(jvmOptions);
    command.addAll(
        List.of("-jar", jar.toString(), "--server.port=" + port, "--costate.data-dir=" + folder));
    Path log = folder.resolve("service.log");
    process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    // An interrupted benchmark must not leave a service behind that slows the next one.
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
    client = new Client("http://127.0.0.1:" + port);
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (!isReady()) {
      if (!process.isAlive() || System.nanoTime() > deadline) {
        throw new IOException(jar + " did not start:\n" + Files.readString(log));
      }
      Thread.sleep(200);
    }
  }

  private boolean isReady() {
    try {
      return client.get("/actuator/health/readiness").status() == 200;
    } catch (UncheckedIOException notListening) {
      return false;
    }
  }

  /** Over all threads, those of the JIT, the collector and the database included. */
  public double processorSeconds() {
    return process.info().totalCpuDuration().orElseThrow().toNanos() / 1e9;
  }

  long storedBytes() throws IOException {
    return Files.size(folder.resolve("costate.mv.db"));
  }

  /** Runs a job to its end, and returns its result. */
  JsonNode fit(Object request) {
    JsonNode job = client.post("/jobs?wait=120", request).expect(200);
    if (!job.get("status").asString().equals("succeeded")) {
      throw new IllegalStateException(job.toString());
    }
    return job.get("result");
  }

  @Override
  public void close() throws IOException {
    process.destroyForcibly().onExit().join();
    FileSystemUtils.deleteRecursively(folder);
  }
}
