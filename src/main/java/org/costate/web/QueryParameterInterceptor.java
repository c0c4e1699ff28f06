package org.costate.web;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.costate.formula.Spelling;
import org.costate.web.errors.ApiException;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.MethodParameter;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/**
 * Refuses a query parameter that the route would ignore, so that a typo such as {@code ?stepp=3}
 * does not silently give the latest step.
 */
@Configuration(proxyBeanMethods = false)
class QueryParameterInterceptor implements WebMvcConfigurer, HandlerInterceptor {
  @Override
  public void addInterceptors(InterceptorRegistry registry) {
    registry.addInterceptor(this);
  }

  @Override
  public boolean preHandle(
      HttpServletRequest request, HttpServletResponse response, Object handler) {
    if (request.getQueryString() != null
        && handler instanceof HandlerMethod route
        && route.getBeanType().getPackage().equals(QueryParameterInterceptor.class.getPackage())) {
      check(request, route);
    }
    return true;
  }

  private static void check(HttpServletRequest request, HandlerMethod route) {
    Map<String, String[]> query;
    try {
      query = request.getParameterMap();
    } catch (IllegalStateException malformed) {
      throw new ApiException(400, "The query is not valid percent-encoded UTF-8, or is too long.");
    }
    List<String> known = new ArrayList<>();
    for (MethodParameter parameter : route.getMethodParameters()) {
      if (parameter.hasParameterAnnotation(RequestParam.class)) {
        if (Map.class.isAssignableFrom(parameter.getParameterType())) {
          return;
        }
        known.add(parameter.getParameter().getName());
      }
    }
    query.forEach(
        (name, values) -> {
          if (!known.contains(name)) {
            String takes = known.isEmpty() ? "none" : String.join(", ", known);
            String hint = Spelling.suggestion(name, known);
            throw ApiException.ofParameter(
                name, ("unknown parameter. This route takes " + takes + ". " + hint).strip());
          }
          if (values.length > 1) {
            throw ApiException.ofParameter(name, "is given twice.");
          }
        });
  }
}
