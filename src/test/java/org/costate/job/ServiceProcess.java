package org.costate.job;

import java.io.IOException;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.costate.web.Client;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The packaged service in a process of its own, on a 512 MiB heap. */
public final class ServiceProcess implements AutoCloseable {
  /** For a test's short-lived service. */
  public static final List<String> QUICK_START =
      List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");

  /** Set costate.jar to put another jar, such as a release, through the same tests. */
  private static final String JAR = System.getProperty("costate.jar", "target/costate.jar");

  private static final Duration PATIENCE = Duration.ofSeconds(180);
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private final List<String> command = new ArrayList<>();
  private final Path log = Files.createTempFile(Path.of("target"), "service-", ".log");
  private final int port;
  private Process process;

  /** Starts the process, and does not wait for it. */
  public ServiceProcess(List<String> jvmOptions, List<String> arguments) throws IOException {
    try (var free = new ServerSocket(0)) {
      port = free.getLocalPort();
    }
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(jvmOptions);
    command.addAll(List.of("-Xmx512m", "-jar", JAR, "--server.port=" + port));
    command.addAll(arguments);
    start();
  }

  /** Starts it again after a kill, on the same port. */
  public void start() throws IOException {
    process =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()))
            .start();
  }

  public ServiceProcess awaitReady() throws IOException, InterruptedException {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (process.isAlive() && System.nanoTime() < deadline) {
      try {
        get("/actuator/health/readiness");
        return this;
      } catch (IOException notYet) {
        Thread.sleep(100);
      }
    }
    throw new IOException("The service did not start:\n" + Files.readString(log));
  }

  /** As {@code kill -9}. */
  public void kill() {
    process.destroyForcibly().onExit().join();
  }

  /** As SIGTERM. */
  public void stop() throws InterruptedException {
    process.destroy();
    if (!process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
      throw new IllegalStateException("The service did not stop.");
    }
  }

  /** Sends a signal, such as STOP. */
  void signal(String name) throws IOException {
    run("sh", "-c", "kill -" + name + " " + process.pid());
  }

  /** Has the kernel refuse every write beyond a size in any file, or with "unlimited" no longer. */
  void limitFileSize(String bytes) throws IOException {
    run("prlimit", "--pid", Long.toString(process.pid()), "--fsize=" + bytes + ":");
  }

  public long pid() {
    return process.pid();
  }

  public String log() throws IOException {
    return Files.readString(log);
  }

  public Client client() {
    return new Client(uri("").toString());
  }

  private static void run(String... command) throws IOException {
    if (new ProcessBuilder(command).start().onExit().join().exitValue() != 0) {
      throw new IOException(List.of(command) + " failed.");
    }
  }

  public URI uri(String path) {
    return URI.create("http://127.0.0.1:" + port + path);
  }

  public JsonNode get(String path) throws IOException, InterruptedException {
    return send(HttpRequest.newBuilder(uri(path)));
  }

  public JsonNode post(String path, String json, String idempotencyKey)
      throws IOException, InterruptedException {
    return send(
        HttpRequest.newBuilder(uri(path))
            .header("Content-Type", "application/json")
            .header("Idempotency-Key", idempotencyKey)
            .POST(HttpRequest.BodyPublishers.ofString(json)));
  }

  /** The body of an answer. Any status but 2xx is an {@link IOException}. */
  public String text(String path) throws IOException, InterruptedException {
    return body(HttpRequest.newBuilder(uri(path)));
  }

  @Override
  public void close() {
    kill();
  }

  private static JsonNode send(HttpRequest.Builder request)
      throws IOException, InterruptedException {
    return JsonMapper.shared().readTree(body(request));
  }

  private static String body(HttpRequest.Builder request) throws IOException, InterruptedException {
    var response =
        HTTP.send(request.timeout(PATIENCE).build(), HttpResponse.BodyHandlers.ofString());
    if (response.statusCode() / 100 != 2) {
      throw new IOException(response + ": " + response.body());
    }
    return response.body();
  }
}
