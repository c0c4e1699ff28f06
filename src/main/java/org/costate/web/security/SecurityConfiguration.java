package org.costate.web.security;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import org.costate.web.errors.ProblemDocument;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.HttpHeaders;
import org.springframework.security.config.ObjectPostProcessor;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.AnonymousAuthenticationFilter;
import org.springframework.security.web.firewall.RequestRejectedHandler;
import org.springframework.security.web.header.HeaderWriterFilter;
import org.springframework.security.web.header.writers.ReferrerPolicyHeaderWriter.ReferrerPolicy;
import org.springframework.web.cors.CorsConfiguration;
import org.springframework.web.filter.CorsFilter;

/** Keys, origins and the headers that confine a browser. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(AccessSettings.class)
class SecurityConfiguration {
  /**
   * These paths need no key, because they hold no user's data: the page, the examples, the API's
   * description, and health.
   */
  private static final Pattern OPEN =
      Pattern.compile(
          "/|/(examples|webjars|swagger-ui|v3/api-docs|actuator/health)([/.].*)?"
              + "|/(?!jobs/|models/|actuator/).*\\.(html|m?js|css|svg|ico|png)");

  private static final String PAGE_POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'%s; img-src 'self' data: blob:;"
          + " connect-src 'self'; font-src 'self'; base-uri 'none'; form-action 'none';"
          + " frame-ancestors 'none'";
  private static final String STRICT_POLICY = PAGE_POLICY.formatted("");
  private static final String SWAGGER_POLICY = PAGE_POLICY.formatted(" 'unsafe-inline'");
  private static final String PICTURE_POLICY =
      "default-src 'none'; style-src 'unsafe-inline'; sandbox";

  /** A browser may reuse a preflight for this long, which saves one before every poll. */
  private static final Duration PREFLIGHT_MAX_AGE = Duration.ofHours(1);

  @Bean
  SecurityFilterChain securityFilterChain(HttpSecurity http, AccessSettings access) {
    CorsConfiguration cors = corsFor(access);
    // No call is authorised by a cookie, so a forged request gains no authority.
    return http.csrf(AbstractHttpConfigurer::disable)
        .logout(AbstractHttpConfigurer::disable)
        .requestCache(AbstractHttpConfigurer::disable)
        .sessionManagement(
            session -> session.sessionCreationPolicy(SessionCreationPolicy.STATELESS))
        .cors(
            setup ->
                setup.configurationSource(
                    request ->
                        cors.checkOrigin(request.getHeader(HttpHeaders.ORIGIN)) == null
                            ? null
                            : cors))
        .addFilterBefore(new CrossSiteFilter(access, cors), CorsFilter.class)
        .addFilterBefore(new ApiKeyFilter(access), AnonymousAuthenticationFilter.class)
        .authorizeHttpRequests(
            calls ->
                calls
                    // An asynchronous dispatch only finishes a call that was checked already.
                    .dispatcherTypeMatchers(DispatcherType.ASYNC)
                    .permitAll()
                    .requestMatchers(request -> OPEN.matcher(request.getServletPath()).matches())
                    .permitAll()
                    .anyRequest()
                    .authenticated())
        .exceptionHandling(
            errors ->
                errors.authenticationEntryPoint((request, response, e) -> askForKey(response)))
        .headers(
            headers ->
                headers
                    .withObjectPostProcessor(new EagerHeaders())
                    .referrerPolicy(referrer -> referrer.policy(ReferrerPolicy.SAME_ORIGIN))
                    .addHeaderWriter(
                        (request, response) ->
                            response.setHeader("Content-Security-Policy", policyFor(request))))
        .build();
  }

  @Bean
  RequestRejectedHandler requestRejectedHandler() {
    return (request, response, rejection) ->
        ProblemDocument.of(
                400, "The method, the path or a header holds something that is not allowed.")
            .send(response);
  }

  /**
   * Writes the security headers before the route runs. By default they come after it, when a
   * forward or an event stream has already committed the response.
   */
  private static final class EagerHeaders implements ObjectPostProcessor<HeaderWriterFilter> {
    @Override
    public <F extends HeaderWriterFilter> F postProcess(F filter) {
      filter.setShouldWriteHeadersEagerly(true);
      return filter;
    }
  }

  private static void askForKey(HttpServletResponse response) throws IOException {
    response.setHeader(HttpHeaders.WWW_AUTHENTICATE, "Bearer realm=\"Costate\"");
    ProblemDocument.of(
            401, "Send a valid API key, as \"Authorization: Bearer KEY\" or \"X-API-Key: KEY\".")
        .send(response);
  }

  private static String policyFor(HttpServletRequest request) {
    String path = request.getServletPath();
    if (path.endsWith(".svg")) {
      return PICTURE_POLICY;
    }
    return path.startsWith("/swagger-ui/") ? SWAGGER_POLICY : STRICT_POLICY;
  }

  private static CorsConfiguration corsFor(AccessSettings access) {
    if (!access.hasKeys() && access.origins().contains(CorsConfiguration.ALL)) {
      throw new IllegalArgumentException(
          "costate.access.origins may be * only with API keys: any web page could read every job.");
    }
    CorsConfiguration cors = new CorsConfiguration();
    cors.setAllowedOrigins(access.origins());
    cors.addAllowedMethod(CorsConfiguration.ALL);
    cors.addAllowedHeader(CorsConfiguration.ALL);
    cors.setExposedHeaders(
        List.of(HttpHeaders.LOCATION, HttpHeaders.RETRY_AFTER, HttpHeaders.CONTENT_DISPOSITION));
    cors.setMaxAge(PREFLIGHT_MAX_AGE);
    return cors;
  }
}
