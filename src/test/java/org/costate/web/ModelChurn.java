package org.costate.web;

import java.lang.management.ClassLoadingMXBean;
import java.lang.management.ManagementFactory;

/** Has a service in this JVM compile many different models, and counts its classes. */
public final class ModelChurn {
  /** The classes of the JVM after a full collection. */
  public record Classes(long loaded, long everLoaded, long metaspaceBytes) {}

  private ModelChurn() {}

  /** Takes the gradient of the models numbered from {@code first} up to {@code end}. */
  public static Classes run(Client client, int first, int end) {
    for (int i = first; i < end; i++) {
      // The digits of the number choose the functions, so no two models share their code.
      StringBuilder term = new StringBuilder("x");
      for (int rest = i + 1; rest > 0; rest /= 2) {
        term.insert(0, rest % 2 == 0 ? "sin(" : "tanh(").append(')');
      }
      String model = "{\"model\": {\"equations\": {\"x\": \"-k*" + term + "\"}}}";
      client.post("/gradient", Requests.with(Requests.DECAY, model)).expect(200);
    }
    ManagementFactory.getMemoryMXBean().gc();
    ClassLoadingMXBean classes = ManagementFactory.getClassLoadingMXBean();
    return new Classes(
        classes.getLoadedClassCount(),
        classes.getTotalLoadedClassCount(),
        ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(pool -> pool.getName().equals("Metaspace"))
            .mapToLong(pool -> pool.getUsage().getUsed())
            .sum());
  }
}
