package org.costate.job;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;

/** A database on a {@link PostgresServer}. */
public record Postgres(String host, int port, String database) {
  private static PostgresServer shared;

  /** A new one, on a server that lasts as long as the JVM. */
  public static synchronized Postgres create() {
    if (shared == null) {
      shared = new PostgresServer();
      Runtime.getRuntime().addShutdownHook(new Thread(shared::close));
    }
    return shared.newDatabase();
  }

  /** The arguments that put a service on this database. */
  public List<String> arguments() {
    return List.of(
        "--spring.datasource.url=" + url(), "--spring.datasource.username=" + PostgresServer.USER);
  }

  Postgres through(Relay relay) {
    return new Postgres("127.0.0.1", relay.port(), database);
  }

  void execute(String sql) {
    try (Connection connection = DriverManager.getConnection(url(), PostgresServer.USER, "");
        Statement statement = connection.createStatement()) {
      statement.execute(sql);
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  private String url() {
    return "jdbc:postgresql://%s:%d/%s".formatted(host, port, database);
  }
}
