package org.costate.web.streams;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.costate.web.Requests.THIRTY_STEPS;
import static org.costate.web.Requests.finish;
import static org.costate.web.Requests.submit;
import static org.costate.web.Requests.with;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.http.HttpRequest.BodyPublishers;
import java.time.Duration;
import java.util.List;
import org.costate.web.Client;
import org.costate.web.Client.Answer;
import org.costate.web.Events;
import org.costate.web.Events.Event;
import org.costate.web.Requests;
import org.costate.web.Service;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import tools.jackson.databind.node.ObjectNode;

class JobEventStreamsTest {
  private final Client client = Service.shared().client();

  @Test
  void theStreamReplaysFromTheStartOrFromTheLastEvent() throws IOException {
    String job = finish(client, with(THIRTY_STEPS, "{\"name\": \"a\\n\\nevent: forged\"}"));
    List<Event> all = Events.all(client, job + "/events");
    assertThat(all).hasSize(32);
    assertThat(all.subList(0, 31)).allMatch(event -> event.name().equals("snapshot"));
    assertThat(all.get(31).name()).isEqualTo("end");
    assertThat(all.get(31).data()).isEqualTo(client.get(job).json());
    assertThat(Events.all(client.with("Last-Event-ID", all.get(27).id()), job + "/events"))
        .isEqualTo(all.subList(28, 32));
  }

  @Test
  void theStreamFollowsARunningJobPastAListenerThatReadsNothing() throws IOException {
    String job = submit(client, Requests.MANY_STEPS);
    try (Events idle = new Events(client, job + "/events");
        Events live = new Events(client, job + "/events")) {
      assertThat(idle.response.headers().firstValue("Content-Type").orElseThrow())
          .startsWith("text/event-stream");
      assertThat(live.next().orElseThrow().id()).isEqualTo("0");
      client.post(job + "/cancel", "").expect(200);
      List<Event> rest = live.rest();
      assertThat(rest.get(rest.size() - 1).data().get("status").asString()).isEqualTo("cancelled");
      assertThat(rest.subList(0, rest.size() - 1).stream().map(event -> Long.valueOf(event.id())))
          .isSorted()
          .doesNotHaveDuplicates();
    }
  }

  @Test
  void eventsKeepTheirExactBytesAndHeaders() {
    String job = finish(client, with(THIRTY_STEPS, "{\"name\": \"β 🧪\"}"));
    String page = client.get(job + "/snapshots?after=29").text();
    String last = page.substring(page.indexOf('[') + 1, page.lastIndexOf(']'));

    Answer stream = client.with("Accept", "application/json").get(job + "/events?after=29");

    assertThat(stream.text())
        .isEqualTo(
            "id: 30\nevent: snapshot\ndata: %s\n\nevent: end\ndata: %s\n\n"
                .formatted(last, client.get(job).text()));
    assertThat(stream.headers().allValues("Content-Type")).containsExactly("text/event-stream");
    assertThat(stream.headers().allValues("X-Accel-Buffering")).containsExactly("no");
    assertThat(stream.headers().allValues("Content-Length")).isEmpty();
  }

  @Test
  void anIdleStreamSendsHeartbeatsAndEndsCleanlyAtShutdown() throws IOException {
    InputStream stream;
    try (Service service =
        Service.start("--costate.workers=0", "--costate.limits.open-streams=1")) {
      Client own = service.client();
      String events = submit(own, THIRTY_STEPS) + "/events";
      for (int i = 0; i < 2; i++) {
        Answer head = own.send("HEAD", events, BodyPublishers.noBody());
        assertThat(head.status()).isEqualTo(200);
        assertThat(head.header("Content-Type")).isEqualTo("text/event-stream");
      }
      stream = openWhenFree(own, events);
      assertThat(stream.readNBytes(6)).asString(UTF_8).isEqualTo(":\n\n:\n\n");
    }
    // A connection that was cut, and not ended, would make this read throw.
    assertThat(stream.readAllBytes()).asString(UTF_8).matches("(:\n\n)*");
  }

  @Test
  @ExtendWith(OutputCaptureExtension.class)
  void listenersThatStallOrLeaveFreeTheirPlacesAndAreNotLoggedAsFaults(CapturedOutput log)
      throws IOException {
    try (Service service =
            Service.start(
                "--costate.limits.open-streams=1", "--server.tomcat.connection-timeout=2s");
        Socket stalled = new Socket()) {
      Client own = service.client();
      String events = finish(own, megabytesOfSnapshots()) + "/events";
      stalled.setReceiveBufferSize(1024);
      stalled.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), service.port()));
      stalled
          .getOutputStream()
          .write(("GET " + events + " HTTP/1.1\r\nHost: localhost\r\n\r\n").getBytes(UTF_8));
      assertThat(stalled.getInputStream().readNBytes(12)).asString(UTF_8).isEqualTo("HTTP/1.1 200");

      openWhenFree(own, events).close();

      try (InputStream whole = openWhenFree(own, events)) {
        String text = new String(whole.readAllBytes(), UTF_8);
        assertThat(text.length()).as("more than the sockets can buffer").isGreaterThan(8 << 20);
        assertThat(text.lines().filter(line -> line.startsWith("event: ")))
            .hasSize(202)
            .endsWith("event: snapshot", "event: end");
      }
    }
    assertThat(log.getAll().lines().filter(line -> line.matches(".* (WARN|ERROR) .*")))
        .noneMatch(
            line -> line.matches(".*(costate\\.web|o\\.c\\.web|o\\.c\\.w\\.|dispatcherServlet).*"));
  }

  /** Long names make each of the 201 snapshots large, and leave the fit cheap. */
  private static String megabytesOfSnapshots() {
    ObjectNode request = (ObjectNode) Client.JSON.readTree(THIRTY_STEPS);
    request.withObjectProperty("optimizer").put("steps", 200).put("learningRate", 1e-4);
    for (int i = 0; i < 100; i++) {
      String state = "y".repeat(500) + i;
      request.withObject("/model/equations").put(state, "0");
      request.withObjectProperty("initial").putObject(state).put("guess", 1);
    }
    return request.toString();
  }

  private static InputStream openWhenFree(Client client, String events) {
    return await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> client.open(events), response -> response.statusCode() == 200)
        .body();
  }
}
