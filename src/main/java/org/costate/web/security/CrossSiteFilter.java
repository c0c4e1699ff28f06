package org.costate.web.security;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.regex.Pattern;
import org.costate.web.errors.ProblemDocument;
import org.springframework.http.HttpHeaders;
import org.springframework.web.cors.CorsConfiguration;
import org.springframework.web.cors.CorsUtils;
import org.springframework.web.filter.OncePerRequestFilter;

/**
 * Keeps other web sites from driving a service that has no keys. A page elsewhere gives itself away
 * by its Origin, or by its Host if it has pointed its own name at this machine.
 */
final class CrossSiteFilter extends OncePerRequestFilter {
  private static final Pattern LOOPBACK =
      Pattern.compile("(?i)localhost|127(\\.\\d{1,3}){3}|\\[(::1|0:0:0:0:0:0:0:1)]");
  private static final Pattern ADDRESS = Pattern.compile("\\d{1,3}(\\.\\d{1,3}){3}|\\[.*]");

  private final AccessSettings access;
  private final CorsConfiguration cors;

  CrossSiteFilter(AccessSettings access, CorsConfiguration cors) {
    this.access = access;
    this.cors = cors;
  }

  @Override
  protected void doFilterInternal(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws ServletException, IOException {
    if (!access.hasKeys() && !isOwnHost(request.getServerName())) {
      ProblemDocument.of(
              403, "This Host is foreign. Use localhost, or list it in costate.access.hosts.")
          .send(response);
    } else if ((!access.hasKeys() || CorsUtils.isPreFlightRequest(request))
        && isForeignOrigin(request)) {
      ProblemDocument.of(403, "This Origin is foreign. List it in costate.access.origins.")
          .send(response);
    } else {
      chain.doFilter(request, response);
    }
  }

  private boolean isOwnHost(String host) {
    return LOOPBACK.matcher(host).matches()
        || (access.allowUnauthenticated() && ADDRESS.matcher(host).matches())
        || access.hosts().stream().anyMatch(host::equalsIgnoreCase);
  }

  private boolean isForeignOrigin(HttpServletRequest request) {
    String origin = request.getHeader(HttpHeaders.ORIGIN);
    if (origin == null || cors.checkOrigin(origin) != null) {
      return false;
    }
    // Either scheme, because a proxy in front may end TLS.
    String host = request.getHeader(HttpHeaders.HOST);
    return !origin.equalsIgnoreCase("http://" + host)
        && !origin.equalsIgnoreCase("https://" + host);
  }
}
