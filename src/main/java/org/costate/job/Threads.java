package org.costate.job;

import java.util.concurrent.ThreadFactory;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;

/** Names the package's threads. */
final class Threads {
  private Threads() {}

  static ThreadFactory named(String role) {
    var factory = new CustomizableThreadFactory("costate-" + role + "-");
    factory.setDaemon(true);
    return factory;
  }
}
