package org.costate.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/** Reads server-sent events. */
public final class Events implements AutoCloseable {
  public record Event(String id, String name, JsonNode data) {}

  public final HttpResponse<InputStream> response;
  private final BufferedReader lines;

  public Events(Client client, String path) {
    response = client.open(path);
    lines = new BufferedReader(new InputStreamReader(response.body(), UTF_8));
  }

  public static List<Event> all(Client client, String path) throws IOException {
    try (Events events = new Events(client, path)) {
      return events.rest();
    }
  }

  public Optional<Event> next() throws IOException {
    Map<String, String> fields = new HashMap<>();
    for (String line = lines.readLine(); line != null; line = lines.readLine()) {
      if (!line.isEmpty()) {
        String[] field = line.split(": ?", 2);
        fields.put(field[0], field[1]);
      } else if (fields.containsKey("data")) {
        JsonNode data = Client.JSON.readTree(fields.get("data"));
        return Optional.of(new Event(fields.getOrDefault("id", ""), fields.get("event"), data));
      }
    }
    return Optional.empty();
  }

  public List<Event> rest() throws IOException {
    List<Event> events = new ArrayList<>();
    for (Optional<Event> event = next(); event.isPresent(); event = next()) {
      events.add(event.get());
    }
    return events;
  }

  @Override
  public void close() throws IOException {
    response.body().close();
  }
}
