package org.costate.web.body;

import jakarta.servlet.http.HttpServletRequest;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.costate.web.errors.ApiException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.InvalidMediaTypeException;
import org.springframework.http.MediaType;

/** The formats in which a route can answer with a table of numbers. */
public enum ResponseFormat {
  JSON(MediaType.APPLICATION_JSON_VALUE),
  CSV(PendingResponse.CSV);

  private final String type;

  ResponseFormat(String type) {
    this.type = type;
  }

  /** The format that {@code ?format=} names, or else the one that the Accept header prefers. */
  public static ResponseFormat of(@Nullable String asked, HttpServletRequest request) {
    if (asked == null) {
      return accepted(request.getHeader(HttpHeaders.ACCEPT));
    }
    for (ResponseFormat format : values()) {
      if (format.name().equalsIgnoreCase(asked)) {
        return format;
      }
    }
    throw ApiException.ofParameter("format", "must be json or csv.");
  }

  private static ResponseFormat accepted(@Nullable String header) {
    if (header == null || header.isBlank()) {
      return JSON;
    }
    List<MediaType> wanted;
    try {
      wanted = new ArrayList<>(MediaType.parseMediaTypes(header));
    } catch (InvalidMediaTypeException e) {
      throw ApiException.ofParameter(HttpHeaders.ACCEPT, "is not a list of media types.");
    }
    wanted.sort(
        Comparator.comparingDouble(MediaType::getQualityValue)
            .thenComparing(MediaType::isConcrete)
            .reversed());
    for (MediaType type : wanted) {
      for (ResponseFormat format : values()) {
        if (type.getQualityValue() > 0 && type.includes(MediaType.valueOf(format.type))) {
          return format;
        }
      }
    }
    throw new ApiException(406, "This route answers with application/json or text/csv.");
  }
}
