package org.costate.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandler;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Calls a running service as a user's script would. */
public record Client(String url, Map<String, String> headers) {
  public static final JsonMapper JSON = new JsonMapper();

  private static final HttpClient HTTP =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .build();

  /** A whole answer. */
  public record Answer(int status, HttpHeaders headers, String text) {
    public JsonNode json() {
      return JSON.readTree(text);
    }

    /** The header's value, or the empty string. */
    public String header(String name) {
      return headers.firstValue(name).orElse("");
    }

    /** The body, which must have come with this status. */
    public JsonNode expect(int wanted) {
      if (status != wanted) {
        throw new AssertionError("Wanted " + wanted + ", got " + status + ": " + text);
      }
      return json();
    }
  }

  /** One part of a multipart body. */
  public record Part(String disposition, byte[] content) {
    public static Part file(String name, byte[] content) {
      return new Part("name=\"" + name + "\"; filename=\"upload\"", content);
    }

    public static Part file(String name, String content) {
      return file(name, content.getBytes(UTF_8));
    }

    public static Part field(String name, String content) {
      return new Part("name=\"" + name + "\"", content.getBytes(UTF_8));
    }
  }

  public Client(String url) {
    this(url, Map.of());
  }

  /** A client that also sends this header. */
  public Client with(String name, String value) {
    Map<String, String> more = new HashMap<>(headers);
    more.put(name, value);
    return new Client(url, more);
  }

  public Answer get(String path) {
    return send("GET", path, BodyPublishers.noBody());
  }

  public Answer delete(String path) {
    return send("DELETE", path, BodyPublishers.noBody());
  }

  /** Posts JSON, given as text or as anything whose {@code toString} is JSON. */
  public Answer post(String path, Object json) {
    return post(path, "application/json", json.toString().getBytes(UTF_8));
  }

  public Answer post(String path, String type, byte[] body) {
    return with("Content-Type", type).send("POST", path, BodyPublishers.ofByteArray(body));
  }

  public Answer multipart(String path, Part... parts) {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    for (Part part : parts) {
      String head = "--EdGe\r\nContent-Disposition: form-data; " + part.disposition() + "\r\n\r\n";
      body.writeBytes(head.getBytes(UTF_8));
      body.writeBytes(part.content());
      body.writeBytes("\r\n".getBytes(UTF_8));
    }
    body.writeBytes("--EdGe--\r\n".getBytes(UTF_8));
    return post(path, "multipart/form-data; boundary=EdGe", body.toByteArray());
  }

  public Answer send(String method, String path, BodyPublisher body) {
    HttpResponse<String> response = exchange(method, path, body, BodyHandlers.ofString(UTF_8));
    return new Answer(response.statusCode(), response.headers(), response.body());
  }

  /** Returns once the headers have come. Closing the body drops the connection. */
  public HttpResponse<InputStream> open(String path) {
    return exchange("GET", path, BodyPublishers.noBody(), BodyHandlers.ofInputStream());
  }

  private <T> HttpResponse<T> exchange(
      String method, String path, BodyPublisher body, BodyHandler<T> handler) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(url + path))
            .timeout(Duration.ofMinutes(3))
            .method(method, body);
    headers.forEach(request::header);
    try {
      return HTTP.send(request.build(), handler);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }
}
