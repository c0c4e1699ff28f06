package org.costate.bench;

import org.costate.web.ModelChurn;
import org.costate.web.Service;

/** Prints the class memory of a service as it compiles different models; 10,000 by default. */
public final class ClassMemory {
  private static final int STAGES = 10;

  private ClassMemory() {}

  public static void main(String[] args) {
    int stage = (args.length > 0 ? Integer.parseInt(args[0]) : 10_000) / STAGES;
    try (Service service = Service.start()) {
      System.out.println("models  classes  ever loaded  metaspace MiB");
      for (int done = stage; done <= stage * STAGES; done += stage) {
        ModelChurn.Classes now = ModelChurn.run(service.client(), done - stage, done);
        System.out.printf(
            "%6d  %7d  %11d  %13.1f%n",
            done, now.loaded(), now.everLoaded(), now.metaspaceBytes() / 1048576.0);
      }
    }
  }
}
