package org.costate.web.body;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.costate.imports.petab.PetabImport;
import org.costate.imports.table.Tables;
import org.costate.internal.CallBudget;
import org.costate.request.Limits;
import org.costate.request.Request;
import org.costate.request.RequestJson;
import org.costate.web.errors.ApiException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.stereotype.Component;

/** Turns the bodies that the routes take into requests. */
@Component
public final class RequestBodyReader {
  private static final String REQUEST = "request";
  private static final String MEASUREMENTS = "measurements";
  private static final String PETAB = "petab";

  /**
   * The content types that are read as JSON: its own, and the defaults of clients that were given
   * none. For example, curl says that it sends a form.
   */
  private static final Pattern MAY_BE_JSON =
      Pattern.compile(
          "(.*[/+]json|text/plain|application/(x-www-form-urlencoded|octet-stream)|)\\s*(;.*)?");

  /** A longer body is not checked for being a file name that was sent by mistake. */
  private static final int LONGEST_PATH = 1024;

  private static final Pattern FILE_NAME = Pattern.compile("(?i)[^{\"]+\\.json");

  private final Limits limits;

  RequestBodyReader(Limits limits) {
    this.limits = limits;
  }

  /** The body of a route that takes a request. */
  public Upload receiveRequest(HttpServletRequest http) {
    String type = http.getContentType();
    if (type != null
        && !Upload.isMultipart(http)
        && !MAY_BE_JSON.matcher(type.toLowerCase(Locale.ROOT)).matches()) {
      throw new ApiException(
          415,
          "Send application/json, or multipart/form-data with the parts request and measurements,"
              + " or with the part petab.");
    }
    return receive(http, List.of(REQUEST, MEASUREMENTS, PETAB));
  }

  /** The body of a route that takes one file, whose part may be called "file" or {@code name}. */
  public Upload receiveFile(HttpServletRequest http, String name) {
    return receive(http, List.of("file", name));
  }

  private Upload receive(HttpServletRequest http, List<String> parts) {
    String encoding = http.getHeader(HttpHeaders.CONTENT_ENCODING);
    if (encoding != null && !encoding.equalsIgnoreCase("identity")) {
      throw new ApiException(415, "Send the body as it is, without a Content-Encoding.");
    }
    return Upload.read(http, limits.bodyBytes(), parts);
  }

  /**
   * Reads the request in an upload and its tables, and hands them to a use that must translate the
   * request.
   */
  public <T> T useRequestIn(Upload upload, Function<Tables.Expanded, T> use) {
    Function<Request, T> withTables =
        request -> use.apply(Tables.expand(request, upload.part(MEASUREMENTS), limits));
    byte[] petab = upload.part(PETAB);
    return petab != null && upload.part(REQUEST) == null
        ? PetabImport.readAndUse(petab, limits, withTables)
        : withTables.apply(bareRequestIn(upload));
  }

  private static void refuseFileName(byte @Nullable [] json) {
    String text = json == null || json.length > LONGEST_PATH ? "" : new String(json, UTF_8);
    if (FILE_NAME.matcher(text).matches()) {
      throw new ApiException(
          400,
          "The request is the name of a file, not JSON. To send the file with curl, write"
              + " -d @FILE or -F request=@FILE.");
    }
  }

  private Request bareRequestIn(Upload upload) {
    byte[] json = upload.part(REQUEST);
    refuseFileName(json);
    byte[] petab = upload.part(PETAB);

    if (json == null) {
      throw ApiException.ofParameter(REQUEST, "the part is missing. Add -F request=@model.json.");
    }
    if (petab == null) {
      CallBudget.require(HeapEstimate.ofLongestString(json));
      return RequestJson.read(json, limits);
    }
    return JsonMergePatch.apply(PetabImport.read(petab, limits), json, limits);
  }
}
