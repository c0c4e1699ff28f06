package org.costate.web.errors;

import java.util.List;

/** Ends a call with a problem document. */
public final class ApiException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient ProblemDocument problem;

  public ApiException(int status, String detail) {
    this(ProblemDocument.of(status, detail));
  }

  ApiException(ProblemDocument problem) {
    super(problem.detail(), null, false, false);
    this.problem = problem;
  }

  /** A query parameter, header or multipart part that is wrong. */
  public static ApiException ofParameter(String name, String detail) {
    return new ApiException(
        ProblemDocument.of(
            400, name + ": " + detail, List.of(new ProblemDocument.Entry(null, name, detail))));
  }

  public ProblemDocument problem() {
    return problem;
  }
}
