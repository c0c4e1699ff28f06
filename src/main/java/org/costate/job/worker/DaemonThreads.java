package org.costate.job.worker;

import java.util.concurrent.ThreadFactory;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;

/** Makes named threads that do not keep the JVM alive. */
public final class DaemonThreads {
  private DaemonThreads() {}

  public static ThreadFactory named(String role) {
    var factory = new CustomizableThreadFactory("costate-" + role + "-");
    factory.setDaemon(true);
    return factory;
  }
}
