package org.costate;

import org.costate.internal.CompilerHints;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

/** The service. */
// A scan reads every class file in its packages, and only these two have beans.
@SpringBootApplication(
    proxyBeanMethods = false,
    scanBasePackages = {"org.costate.job", "org.costate.web"})
public class Costate {
  public static void main(String[] args) {
    CompilerHints.apply();
    // It would load, on another core, classes of which the service needs few.
    System.setProperty("spring.backgroundpreinitializer.ignore", "true");
    SpringApplication.run(Costate.class, args);
  }
}
