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
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The packaged service in a process of its own, on a 512 MiB heap. */
public final class ServiceProcess implements AutoCloseable {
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
    command.addAll(List.of("-Xmx512m", "-jar", "target/costate.jar", "--server.port=" + port));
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
