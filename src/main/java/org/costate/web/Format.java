package org.costate.web;

import jakarta.servlet.http.HttpServletRequest;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.InvalidMediaTypeException;
import org.springframework.http.MediaType;

/** The two forms of a table of numbers. */
enum Format {
  JSON(MediaType.APPLICATION_JSON_VALUE),
  CSV(Reply.CSV);

  private final String type;

  Format(String type) {
    this.type = type;
  }

  /** What {@code ?format=} names, or else what the caller accepts best. */
  static Format of(@Nullable String asked, HttpServletRequest request) {
    if (asked == null) {
      return accepted(request.getHeader(HttpHeaders.ACCEPT));
    }
    for (Format format : values()) {
      if (format.name().equalsIgnoreCase(asked)) {
        return format;
      }
    }
    throw Refusal.ofParameter("format", "must be json or csv.");
  }

  private static Format accepted(@Nullable String header) {
    if (header == null || header.isBlank()) {
      return JSON;
    }
    List<MediaType> wanted;
    try {
      wanted = new ArrayList<>(MediaType.parseMediaTypes(header));
    } catch (InvalidMediaTypeException e) {
      throw Refusal.ofParameter(HttpHeaders.ACCEPT, "is not a list of media types.");
    }
    wanted.sort(
        Comparator.comparingDouble(MediaType::getQualityValue)
            .thenComparing(MediaType::isConcrete)
            .reversed());
    for (MediaType type : wanted) {
      for (Format format : values()) {
        if (type.getQualityValue() > 0 && type.includes(MediaType.valueOf(format.type))) {
          return format;
        }
      }
    }
    throw new Refusal(406, "This route answers with application/json or text/csv.");
  }
}
