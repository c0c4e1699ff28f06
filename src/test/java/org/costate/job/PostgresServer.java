package org.costate.job;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.springframework.util.FileSystemUtils;

/**
 * An installed PostgreSQL, run on a folder and a port of its own. Its programs are looked for on
 * the PATH and where Debian puts them. Without them the tests that need it are skipped, or fail if
 * COSTATE_REQUIRE_POSTGRES is set.
 */
final class PostgresServer implements AutoCloseable {
  static final String USER = "postgres";

  /** PostgreSQL refuses to run as root, as it would in many a CI container. */
  private static final boolean ROOT = System.getProperty("user.name").equals("root");

  private static final List<String> AS_NOBODY =
      List.of("setpriv", "--reuid=65534", "--regid=65534", "--clear-groups");

  private final Path programs = findPrograms();
  private final Path folder;
  private final int port;

  PostgresServer() {
    try (var free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
      folder = Files.createTempDirectory("costate-postgres");
      if (ROOT) {
        Files.setAttribute(folder, "unix:uid", 65534);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    run(
        "initdb",
        "-D",
        "data",
        "-U",
        USER,
        "-A",
        "trust",
        "-E",
        "UTF8",
        "--no-locale",
        "--no-sync");
    start();
  }

  void start() {
    String options =
        "-p %d -c listen_addresses=127.0.0.1 -c unix_socket_directories=".formatted(port);
    run("pg_ctl", "-D", "data", "-l", "log", "-o", options, "-w", "start");
  }

  /** Ends every process of the server at once, so that the next start must recover. */
  void crash() {
    run("pg_ctl", "-D", "data", "-m", "immediate", "-w", "stop");
  }

  Postgres newDatabase() {
    String name = "costate_" + UUID.randomUUID().toString().replace("-", "");
    new Postgres("127.0.0.1", port, "postgres").execute("create database " + name);
    return new Postgres("127.0.0.1", port, name);
  }

  @Override
  public void close() {
    if (Files.exists(folder.resolve("data/postmaster.pid"))) {
      crash();
    }
    FileSystemUtils.deleteRecursively(folder.toFile());
  }

  private void run(String program, String... arguments) {
    List<String> command = new ArrayList<>(ROOT ? AS_NOBODY : List.of());
    command.add(programs.resolve(program).toString());
    command.addAll(List.of(arguments));
    Path output = folder.resolve("output");
    try {
      Process process =
          new ProcessBuilder(command)
              .directory(folder.toFile())
              .redirectErrorStream(true)
              .redirectOutput(output.toFile())
              .start();
      if (process.onExit().join().exitValue() != 0) {
        throw new IOException(command + " failed: " + Files.readString(output));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Path findPrograms() {
    File[] versions =
        Objects.requireNonNullElse(new File("/usr/lib/postgresql").listFiles(), new File[0]);
    Optional<Path> found =
        Stream.concat(
                Stream.of(System.getenv("PATH").split(File.pathSeparator)).map(File::new),
                Stream.of(versions)
                    .sorted(Comparator.reverseOrder())
                    .map(version -> new File(version, "bin")))
            .filter(
                place ->
                    new File(place, "initdb").canExecute()
                        && new File(place, "pg_ctl").canExecute())
            .map(File::toPath)
            .findFirst();
    Assumptions.assumeTrue(
        found.isPresent() || System.getenv("COSTATE_REQUIRE_POSTGRES") != null,
        "PostgreSQL is not installed.");
    return found.orElseThrow(() -> new IllegalStateException("PostgreSQL is not installed."));
  }
}
