package org.costate.job;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.UUID;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.postgresql.PostgreSQLContainer;

/**
 * A new database on a real PostgreSQL server, which lasts as long as the JVM. The server is a
 * container where there is a Docker engine, and otherwise an embedded one. {@code
 * COSTATE_TEST_POSTGRES=embedded} takes the embedded one without looking for an engine.
 */
public record Postgres(String host, int port, String database) {
  private static final String USER = "postgres";
  private static Postgres server;

  public static synchronized Postgres create() {
    if (server == null) {
      server = startServer();
    }
    String name = "costate_" + UUID.randomUUID().toString().replace("-", "");
    try (var connection = DriverManager.getConnection(server.url(), USER, USER);
        var statement = connection.createStatement()) {
      statement.execute("create database " + name);
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
    return new Postgres(server.host, server.port, name);
  }

  /** The arguments that put a service on this database. */
  public List<String> arguments() {
    return List.of(
        "--spring.datasource.url=" + url(),
        "--spring.datasource.username=" + USER,
        "--spring.datasource.password=" + USER);
  }

  Postgres through(Relay relay) {
    return new Postgres("127.0.0.1", relay.port(), database);
  }

  private String url() {
    return "jdbc:postgresql://%s:%d/%s".formatted(host, port, database);
  }

  private static Postgres startServer() {
    if (!"embedded".equals(System.getenv("COSTATE_TEST_POSTGRES"))
        && DockerClientFactory.instance().isDockerAvailable()) {
      var container =
          new PostgreSQLContainer("postgres:17-alpine").withUsername(USER).withPassword(USER);
      container.start();
      return new Postgres(
          container.getHost(), container.getFirstMappedPort(), container.getDatabaseName());
    }
    try {
      return new Postgres("localhost", EmbeddedPostgres.start().getPort(), "postgres");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
