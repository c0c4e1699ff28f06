package org.costate.request;

/** A body that is not JSON (HTTP 400). The message gives the line and the column. */
public final class MalformedRequest extends RuntimeException {
  private static final long serialVersionUID = 1;

  public MalformedRequest(String message) {
    super(message);
  }
}
