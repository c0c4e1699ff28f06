package org.costate.web.security;

import java.net.InetAddress;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.boot.tomcat.servlet.TomcatServletWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;

/** Refuses to start a service that has no keys and would listen beyond loopback. */
@Configuration(proxyBeanMethods = false)
class ExposureCheck {
  /** The check runs in a customizer because those are made before the server opens its port. */
  @Bean
  WebServerFactoryCustomizer<TomcatServletWebServerFactory> checkedExposure(
      AccessSettings access, Environment environment) {
    return factory -> checkExposure(access, Binder.get(environment));
  }

  static void checkExposure(AccessSettings access, Binder settings) {
    if (access.hasKeys() || access.allowUnauthenticated()) {
      return;
    }
    requireLoopback("server.address", settings);
    if (settings.bind("management.server.port", Integer.class).orElse(-1) >= 0) {
      requireLoopback("management.server.address", settings);
    }
  }

  private static void requireLoopback(String name, Binder settings) {
    @Nullable InetAddress address = settings.bind(name, InetAddress.class).orElse(null);
    if (address == null || !address.isLoopbackAddress()) {
      throw new InvalidConfigurationPropertyValueException(
          name,
          address == null ? "" : address.getHostAddress(),
          "Without API keys Costate listens on loopback only. Give it a key with"
              + " --costate.access.keys.NAME=SECRET, or let anyone who can reach it run, read and"
              + " delete every job with --costate.access.allow-unauthenticated=true.");
    }
  }
}
