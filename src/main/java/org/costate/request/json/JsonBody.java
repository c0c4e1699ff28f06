package org.costate.request.json;

import java.io.InputStream;
import java.util.function.Function;
import org.costate.request.Limits;
import org.costate.request.MalformedRequest;
import org.costate.request.RequestTooLarge;
import org.costate.request.check.FaultCollector;
import org.costate.request.check.SchemaCheck;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.TokenStreamFactory;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.json.JsonFactory;

/** Opens a body as one JSON value within the limits, and words the parser's own failures. */
final class JsonBody {

  /** Far more than a request needs, and it bounds the reader's recursion. */
  private static final int DEEPEST = 32;

  private static final int LONGEST_NUMBER = SchemaCheck.LONGEST_NAME;

  /** The parser measures a name in bytes of UTF-8, and our limit is in characters. */
  private static final int MOST_BYTES_IN_A_CHARACTER = 3;

  private JsonBody() {}

  /** Calls the reader with the parser on the first token of the value. */
  static <T> T parse(InputStream body, FaultCollector faults, Function<JsonParser, T> reader) {
    Limits limits = faults.limits();
    try (JsonParser json = factory(limits).createParser(ObjectReadContext.empty(), body)) {
      if (json.nextToken() == null) {
        throw new MalformedRequest("The body is empty. Send a JSON object.");
      }
      T value = reader.apply(json);
      if (json.nextToken() != null) {
        throw malformed("more follows the end of the object", json.currentTokenLocation());
      }
      if (json.currentLocation().getByteOffset() > limits.bodyBytes()) {
        throw tooLarge(limits);
      }
      return value;
    } catch (StreamConstraintsException e) {
      if (e.getOriginalMessage().startsWith("Document length")) {
        throw tooLarge(limits);
      }
      throw faults.fatal(
          "",
          "the JSON is past a fixed limit: it may nest %d deep, and a name or a number may have %d characters."
              .formatted(DEEPEST, SchemaCheck.LONGEST_NAME));
    } catch (JacksonException e) {
      // The parser's advice on its own settings is of no use to a client.
      String cause =
          e.getOriginalMessage().split(": enable `| \\(start marker| \\(for | \\(not rec", 2)[0];
      throw malformed(cause, e.getLocation());
    }
  }

  private static JsonFactory factory(Limits limits) {
    return JsonFactory.builder()
        .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
        .disable(TokenStreamFactory.Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW)
        .streamReadConstraints(
            StreamReadConstraints.builder()
                .maxNestingDepth(DEEPEST)
                .maxNameLength(MOST_BYTES_IN_A_CHARACTER * SchemaCheck.LONGEST_NAME)
                .maxNumberLength(LONGEST_NUMBER)
                .maxStringLength(Integer.MAX_VALUE)
                .maxDocumentLength(limits.bodyBytes())
                .build())
        .build();
  }

  private static RequestTooLarge tooLarge(Limits limits) {
    return new RequestTooLarge(limits.breach("bodyBytes", "The body has too many bytes"));
  }

  private static MalformedRequest malformed(String cause, @Nullable TokenStreamLocation place) {
    String where =
        place == null || place.getLineNr() < 1
            ? ""
            : " at line " + place.getLineNr() + ", column " + place.getColumnNr();
    return new MalformedRequest("The body is not JSON" + where + ": " + cause + ".");
  }
}
