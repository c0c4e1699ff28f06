package org.costate.job.disk;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Properties;

/** A database whose every transaction adds the next number to two tables and drops an old one. */
final class Ledger implements AutoCloseable {
  private static final int KEPT = 150;

  final EmbeddedDatabase database;
  FaultyFile disk;

  Ledger(Path folder) throws SQLException {
    database = EmbeddedDatabase.open(folder, new Properties(), path -> disk = new FaultyFile(path));
    try (Connection connection = connect();
        Statement sql = connection.createStatement()) {
      sql.execute("create table if not exists head (id int primary key, state int)");
      sql.execute("create index if not exists head_state on head (state)");
      sql.execute("create table if not exists body (id int primary key, content bytea)");
    }
  }

  /** Returns the new number, which is committed but may not be on the disk. */
  int add(String job) {
    return database.write(
        0,
        () -> {
          database.noteChange(job);
          try (Connection connection = connect();
              Statement sql = connection.createStatement()) {
            connection.setAutoCommit(false);
            int id = (int) number(sql, "select coalesce(max(id), 0) + 1 from head");
            sql.execute("insert into head values (%d, 0)".formatted(id));
            sql.execute(
                "insert into body values (%d, stringtoutf8(repeat('x', %d)))"
                    .formatted(id, 500 + id % 7 * 900));
            sql.execute("update head set state = id where id = " + (id - 3));
            sql.execute("delete from head where id <= " + (id - KEPT));
            sql.execute("delete from body where id <= " + (id - KEPT));
            connection.commit();
            return id;
          } catch (SQLException e) {
            throw new IllegalStateException(e);
          }
        });
  }

  /** The last number, once every page has been read and the tables are found to agree. */
  int last() throws SQLException {
    try (Connection connection = connect();
        Statement sql = connection.createStatement()) {
      int last = (int) number(sql, "select coalesce(max(id), 0) from head");
      assertThat(number(sql, "select count(*) from head where state >= 0"))
          .isEqualTo(Math.min(last, KEPT));
      assertThat(
              number(
                  sql,
                  "select coalesce(sum(id), 0) from body where octet_length(content) = 500 + mod(id, 7) * 900"))
          .isEqualTo(number(sql, "select coalesce(sum(id), 0) from head"));
      return last;
    }
  }

  /** What H2 does when a statement runs out of memory. */
  void shutDownAtOnce() throws SQLException {
    try (Connection connection = connect();
        Statement sql = connection.createStatement()) {
      sql.execute("shutdown immediately");
    }
  }

  @Override
  public void close() {
    database.close();
  }

  private Connection connect() throws SQLException {
    return DriverManager.getConnection(database.url());
  }

  private static long number(Statement sql, String query) throws SQLException {
    try (ResultSet row = sql.executeQuery(query)) {
      row.next();
      return row.getLong(1);
    }
  }
}
