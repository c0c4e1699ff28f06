package org.costate;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

/** The service. */
@SpringBootApplication(proxyBeanMethods = false)
public class Costate {
  public static void main(String[] args) {
    SpringApplication.run(Costate.class, args);
  }
}
