package org.costate.job;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.costate.job.worker.DaemonThreads;

/** A network between one node and a test's database, which the test can cut. */
final class Relay implements AutoCloseable {
  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final Queue<Socket> sockets = new ConcurrentLinkedQueue<>();
  private final Postgres target;
  private boolean cut;

  Relay(Postgres target) throws IOException {
    this.target = target;
    inBackground(
        () -> {
          while (true) {
            connect(listener.accept());
          }
        });
  }

  int port() {
    return listener.getLocalPort();
  }

  /** Drops every connection, and each new one until {@link #mend}. */
  synchronized void cut() throws IOException {
    cut = true;
    for (Socket socket = sockets.poll(); socket != null; socket = sockets.poll()) {
      socket.close();
    }
  }

  synchronized void mend() {
    cut = false;
  }

  @Override
  public void close() throws IOException {
    listener.close();
    cut();
  }

  private synchronized void connect(Socket client) throws IOException {
    if (cut) {
      client.close();
      return;
    }
    var server = new Socket(target.host(), target.port());
    copy(client, server);
    copy(server, client);
  }

  private void copy(Socket from, Socket to) throws IOException {
    sockets.add(from);
    to.setTcpNoDelay(true);
    inBackground(
        () -> {
          try (from;
              to) {
            from.getInputStream().transferTo(to.getOutputStream());
          }
        });
  }

  private interface Io {
    void run() throws IOException;
  }

  private static void inBackground(Io work) {
    DaemonThreads.named("relay")
        .newThread(
            () -> {
              try {
                work.run();
              } catch (IOException closed) {
                // A closed socket is how this work ends.
              }
            })
        .start();
  }
}
