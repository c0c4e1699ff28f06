package org.costate.web.page;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A cable between the browser and the service that a test can pull out. */
final class Relay implements AutoCloseable {
  private final InetAddress loopback = InetAddress.getByName("127.0.0.1");
  private final ServerSocket server = new ServerSocket(0, 50, loopback);
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<Socket> sockets = new ArrayList<>();
  private final StringBuffer requests = new StringBuffer();
  private boolean connected = true;

  Relay(int servicePort) throws IOException {
    threads.submit(
        () -> {
          while (true) {
            join(server.accept(), servicePort);
          }
        });
  }

  String url() {
    return "http://127.0.0.1:" + server.getLocalPort();
  }

  /** Everything that the browser has sent. */
  String requests() {
    return requests.toString();
  }

  synchronized void setConnected(boolean value) throws IOException {
    connected = value;
    for (Socket socket : sockets) {
      socket.close();
    }
    sockets.clear();
  }

  private synchronized void join(Socket browser, int servicePort) throws IOException {
    if (!connected) {
      browser.close();
      return;
    }
    Socket service = new Socket(loopback, servicePort);
    sockets.addAll(List.of(browser, service));
    threads.submit(() -> copy(browser, service, true));
    threads.submit(() -> copy(service, browser, false));
  }

  private Void copy(Socket from, Socket to, boolean record) throws IOException {
    try (from;
        to) {
      byte[] buffer = new byte[16_384];
      for (int length; (length = from.getInputStream().read(buffer)) > 0; ) {
        if (record) {
          requests.append(new String(buffer, 0, length, StandardCharsets.ISO_8859_1));
        }
        to.getOutputStream().write(buffer, 0, length);
      }
    }
    return null;
  }

  @Override
  public void close() throws IOException {
    server.close();
    setConnected(false);
    threads.shutdownNow();
  }
}
