package org.costate.request;

/** A body or an upload past a limit on its size (HTTP 413). The message names the limit. */
public final class RequestTooLarge extends RuntimeException {
  private static final long serialVersionUID = 1;

  public RequestTooLarge(String message) {
    super(message);
  }
}
