package org.costate.web.security;

import java.util.List;
import java.util.Map;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Who may call the service.
 *
 * @param keys the owner's name to a secret, or to {@code sha256:} and its digest in hexadecimal
 * @param origins the web origins that get CORS
 * @param hosts host names that a service without keys answers to, besides its own
 * @param allowUnauthenticated whether a service without keys may listen beyond loopback
 */
@ConfigurationProperties("costate.access")
record AccessSettings(
    @DefaultValue Map<String, String> keys,
    @DefaultValue List<String> origins,
    @DefaultValue List<String> hosts,
    @DefaultValue("false") boolean allowUnauthenticated) {

  boolean hasKeys() {
    return !keys.isEmpty();
  }

  /** Leaves the secrets out, so that they cannot reach a log. */
  @Override
  public String toString() {
    return "AccessSettings" + keys.keySet();
  }
}
