package org.costate.web;

import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.costate.Costate;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;

/** The whole service inside the tests' JVM, on a free port and a database in memory. */
public record Service(ConfigurableApplicationContext context) implements AutoCloseable {
  public static final String ALICE = "alice-has-a-long-test-key";
  public static final String BOB = "bob-has-a-long-test-key";
  public static final String LISTED_ORIGIN = "https://lab.example";

  private static final class Shared {
    static final Service SERVICE = start();
  }

  private static final class Keyed {
    static final Service SERVICE =
        start(
            "--costate.access.keys.alice=" + ALICE,
            "--costate.access.keys.bob=sha256:a768136fa29671847cf0e8cb762f4601bfe1acf79997f486b648482af5997d8f",
            "--costate.access.origins=" + LISTED_ORIGIN);
  }

  /** A shared service that needs a key. Do not close it. */
  public static Service keyed() {
    return Keyed.SERVICE;
  }

  /** The service with default settings that all tests share. Do not close it. */
  public static Service shared() {
    return Shared.SERVICE;
  }

  /** Starts another service, with settings such as {@code --costate.workers=0}. */
  public static Service start(String... settings) {
    List<String> arguments = new ArrayList<>(List.of(settings));
    arguments.add("--server.port=0");
    arguments.add("--spring.main.banner-mode=off");
    arguments.add("--logging.level.root=warn");
    arguments.add(
        "--spring.datasource.url=jdbc:h2:mem:" + UUID.randomUUID() + ";DB_CLOSE_DELAY=-1");
    return new Service(SpringApplication.run(Costate.class, arguments.toArray(String[]::new)));
  }

  public int port() {
    return context.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
  }

  public String url() {
    return "http://127.0.0.1:" + port();
  }

  public Client client() {
    return new Client(url());
  }

  @Override
  public void close() {
    context.close();
  }
}
