package org.costate.web.security;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.springframework.http.HttpHeaders;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.web.filter.OncePerRequestFilter;

/**
 * Works out whose jobs a call may see: those of its key, or the common ones if there are no keys.
 */
public final class ApiKeyFilter extends OncePerRequestFilter {
  /** The request attribute with the owner's name. It is absent unless the caller is let in. */
  public static final String OWNER = "costate.owner";

  static final String KEY_HEADER = "X-API-Key";
  private static final String BEARER = "Bearer ";

  private final ApiKeys keys;
  private final boolean keyNeeded;

  ApiKeyFilter(AccessSettings access) {
    keys = new ApiKeys(access.keys());
    keyNeeded = access.hasKeys();
  }

  @Override
  protected void doFilterInternal(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws ServletException, IOException {
    Optional<String> owner = keyNeeded ? secretOf(request).flatMap(keys::ownerOf) : Optional.of("");
    if (owner.isPresent()) {
      request.setAttribute(OWNER, owner.get());
      SecurityContextHolder.setContext(
          new SecurityContextImpl(
              UsernamePasswordAuthenticationToken.authenticated(owner.get(), null, List.of())));
    }
    chain.doFilter(request, response);
  }

  private static Optional<String> secretOf(HttpServletRequest request) {
    return Optional.ofNullable(request.getHeader(KEY_HEADER))
        .or(
            () ->
                Optional.ofNullable(request.getHeader(HttpHeaders.AUTHORIZATION))
                    .filter(value -> value.regionMatches(true, 0, BEARER, 0, BEARER.length()))
                    .map(value -> value.substring(BEARER.length())))
        .map(String::strip);
  }
}
