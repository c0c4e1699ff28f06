package org.costate.web;

import jakarta.servlet.Filter;
import org.costate.web.io.ApiJson;
import org.springframework.boot.tomcat.servlet.TomcatServletWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.http.converter.HttpMessageConverters;
import org.springframework.http.converter.json.JacksonJsonHttpMessageConverter;
import org.springframework.validation.Validator;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** Sets how the servlet container takes in bodies, and how answers become JSON. */
@Configuration(proxyBeanMethods = false)
class ServerConfiguration implements WebMvcConfigurer {
  /**
   * A client that sends {@code Expect: 100-continue} is refused before it sends too large a body.
   */
  @Bean
  WebServerFactoryCustomizer<TomcatServletWebServerFactory> continueOnRead() {
    return factory ->
        factory.addConnectorCustomizers(
            connector -> connector.setProperty("continueResponseTiming", "onRead"));
  }

  /**
   * Opens the body as a stream before anything asks for a parameter. The container would otherwise
   * consume it as a form, which is what {@code curl -d} says that it sends.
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
    converters.withJsonConverter(new JacksonJsonHttpMessageConverter(ApiJson.MAPPER));
  }

  /**
   * Requests are checked by the request package. Without this, Spring would start a bean validator.
   */
  @Override
  public Validator getValidator() {
    return Validator.forInstanceOf(Void.class, (target, errors) -> {});
  }
}
