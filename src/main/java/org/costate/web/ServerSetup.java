package org.costate.web;

import jakarta.servlet.Filter;
import java.net.InetAddress;
import java.util.Arrays;
import org.apache.catalina.Context;
import org.apache.catalina.Pipeline;
import org.apache.catalina.core.StandardHost;
import org.apache.catalina.valves.ErrorReportValve;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.boot.tomcat.servlet.TomcatServletWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.core.env.Environment;
import org.springframework.http.converter.HttpMessageConverters;
import org.springframework.http.converter.json.JacksonJsonHttpMessageConverter;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** Sets up the servlet container, and refuses to expose a service that has no keys. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties({AccessSettings.class, WebLimits.class})
class ServerSetup implements WebMvcConfigurer {
  @Bean
  WebServerFactoryCustomizer<TomcatServletWebServerFactory> container(
      AccessSettings access, Environment environment) {
    checkExposure(access, Binder.get(environment));
    return factory -> {
      factory.addContextCustomizers(ServerSetup::reportProblems);
      // A client that asks first is refused before it sends a body that is too large.
      factory.addConnectorCustomizers(
          connector -> connector.setProperty("continueResponseTiming", "onRead"));
    };
  }

  /**
   * Claims the body before anything asks for a parameter. The container would otherwise consume it
   * as a form, which is what {@code curl -d} says that it sends.
   */
  @Bean
  FilterRegistrationBean<Filter> bodyClaim() {
    FilterRegistrationBean<Filter> registration =
        new FilterRegistrationBean<>(
            (request, response, chain) -> {
              request.getInputStream();
              chain.doFilter(request, response);
            });
    registration.setOrder(Ordered.HIGHEST_PRECEDENCE);
    return registration;
  }

  @Override
  public void configureMessageConverters(HttpMessageConverters.ServerBuilder converters) {
    converters.withJsonConverter(new JacksonJsonHttpMessageConverter(Json.MAPPER));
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

  private static void reportProblems(Context context) {
    StandardHost host = (StandardHost) context.getParent();
    Pipeline pipeline = host.getPipeline();
    Arrays.stream(pipeline.getValves())
        .filter(ErrorReportValve.class::isInstance)
        .forEach(pipeline::removeValve);
    pipeline.addValve(new ProblemValve());
    host.setErrorReportValveClass(ProblemValve.class.getName());
  }
}
