package org.costate.request;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import org.costate.request.check.FaultCollector;
import org.costate.request.json.RecordReader;
import org.costate.request.json.RecordWriter;
import org.costate.request.translate.PartialRequestCheck;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;

/** Reads and writes requests as JSON. What is written reads back as the same request. */
public final class RequestJson {
  private static final JsonFactory WRITING =
      JsonFactory.builder().disable(StreamWriteFeature.AUTO_CLOSE_TARGET).build();

  private RequestJson() {}

  /**
   * Reads a request, streaming its columns into flat arrays.
   *
   * @throws MalformedRequest if the body is not JSON
   * @throws RequestTooLarge if the body is past the limit on its size
   * @throws InvalidRequest with every fault, if a field is unknown or holds the wrong thing
   */
  public static Request read(InputStream body, Limits limits) {
    return read(body, Request.class, limits);
  }

  public static Request read(byte[] body, Limits limits) {
    return read(new ByteArrayInputStream(body), limits);
  }

  /** Reads one of the request's records on its own, such as {@link MeasurementsSpec}. */
  public static <R extends Record> R read(InputStream body, Class<R> type, Limits limits) {
    FaultCollector faults = new FaultCollector(limits);
    R read = RecordReader.read(body, type, faults);
    if (faults.count() > 0 && read instanceof Request request) {
      PartialRequestCheck.addFaults(request, faults);
    }
    faults.throwIfAny();
    return read;
  }

  /** Writes a request or a part of one in UTF-8, without the fields that are left out. */
  public static void write(Record request, OutputStream out) {
    try (JsonGenerator json = WRITING.createGenerator(ObjectWriteContext.empty(), out)) {
      new RecordWriter(json).write(request);
    }
  }

  public static byte[] write(Record request) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    write(request, out);
    return out.toByteArray();
  }

  /** Lets any Jackson mapper write a request in its own form. */
  static final class Serializer extends ValueSerializer<Record> {
    @Override
    public void serialize(Record value, JsonGenerator json, SerializationContext context) {
      new RecordWriter(json).write(value);
    }
  }
}
