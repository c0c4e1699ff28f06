package org.costate.job;

import org.costate.request.Limits;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.util.unit.DataSize;

/** Reads the {@code costate.limits} settings. */
@Configuration(proxyBeanMethods = false)
class LimitsConfiguration {
  @Bean
  Limits limits(Environment environment) {
    Binder binder = Binder.get(environment);
    Limits limits = Limits.DEFAULT;
    for (String name : Limits.names()) {
      String property = Limits.property(name);
      long value =
          name.endsWith("Bytes")
              ? binder
                  .bind(property, DataSize.class)
                  .map(DataSize::toBytes)
                  .orElse(limits.get(name))
              : binder.bind(property, Long.class).orElse(limits.get(name));
      limits = limits.with(name, value);
    }
    return limits;
  }
}
